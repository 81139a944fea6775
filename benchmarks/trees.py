"""A run of any planner in a fresh process, on today's code or on that of an earlier commit.

for name, tree in trees().items():
    run = trace(tree, "locos", tables, limit=10, cap=60)
    row(name, seconds(run.first_plan), seconds(run.seconds), number(run.figure("cost")))
"""

import argparse
import json
import math
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from benchmarks.harness import heading, number, row
from solver.tables import Tables, load_tables, write_tables

TODAY = Path(__file__).resolve().parents[1]
RELEASE = "0101f88df0ed46842aed228ae46a24ee66fd9378"


class Point(NamedTuple):
    """A report of progress that had news."""

    seconds: float
    stage: str
    cost: float | None
    lower_bound: float | None
    uncovered: int | None


@dataclass(frozen=True)
class Trace:
    """Times are of `solve` alone. A run ended at its cap has infinite times, and no plan.

    `pickled` is the plan as `solve` returned it.
    """

    points: tuple[Point, ...]
    megabytes: float
    seconds: float = math.inf
    processor: float = math.inf
    summary: dict[str, Any] = field(default_factory=dict)
    plan: Tables | None = None
    pickled: bytes = b""

    @property
    def first_plan(self) -> float:
        return self.time_to()

    def time_to(self, cost: float = math.inf, uncovered: float = math.inf) -> float:
        """When a plan this good was first announced, or else returned."""
        end = Point(self.seconds, "", self.figure("cost"), None, self.figure("uncovered"))
        plans = (p for p in (*self.points, end) if p.cost is not None and p.cost <= cost)
        return next((p.seconds for p in plans if (p.uncovered or 0) <= uncovered), math.inf)

    def figure(self, name: str) -> Any:
        """From the summary, or for a run that was ended, from its last report. It may be None."""
        if self.summary or not self.points:
            return self.summary.get(name)
        return self.points[-1]._asdict().get(name)


def offer_release(parser: argparse.ArgumentParser) -> argparse.ArgumentParser:
    action = argparse.BooleanOptionalAction
    parser.add_argument("--release", action=action, default=True, help="run the release too")
    return parser


def trees(release: bool = True) -> dict[str, Path]:
    """KOURO_RELEASE names another commit to compare with, or a folder that holds one."""
    if not release:
        return {"Today": TODAY}
    return {"Today": TODAY, "Release": checkout(os.environ.get("KOURO_RELEASE") or RELEASE)}


def checkout(commit: str) -> Path:
    """It is kept in the cache folder, so that its kernels are compiled only once."""
    if (Path(commit) / "solver").is_dir():
        return Path(commit).resolve()
    commit = subprocess.check_output(["git", "rev-parse", commit], cwd=TODAY, text=True).strip()
    home = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "kouro" / "trees"
    if not (home / commit).exists():
        home.mkdir(parents=True, exist_ok=True)
        archive = subprocess.check_output(["git", "archive", commit], cwd=TODAY)
        with TemporaryDirectory(dir=home) as scratch:
            (tree := Path(scratch, "tree")).mkdir()
            subprocess.run(["tar", "-x", "-C", tree], input=archive, check=True)
            tree.rename(home / commit)
    return home / commit


def trace(
    tree: Path,
    planner: str,
    tables: Tables,
    seed: int = 0,
    limit: float | None = None,
    *,
    overrides: Mapping[str, str] | None = None,
    stop_after: float | None = None,
    enough: float | None = None,
    cap: float | None = None,
) -> Trace:
    """Stop is pressed at `stop_after` seconds or a cost of `enough`. At `cap` it is killed."""
    _compile(tree, planner)
    job: dict[str, object] = {"planner": planner, "overrides": dict(overrides or {})}
    job |= {"seed": seed, "limit": limit, "stop_after": stop_after, "enough": enough}
    with TemporaryDirectory() as folder:
        write_tables(tables, Path(folder, "case"))
        lines = run_script(tree, "traced.py", job | {"folder": folder}, cap)
        plan = load_tables(Path(folder, "plan")) if "summary" in lines[-1] else None
        pickled = Path(folder, "pickled").read_bytes() if plan else b""
    told = {key: value for line in lines for key, value in line.items()}
    return Trace(
        tuple(Point(*line["point"]) for line in lines if "point" in line),
        plan=plan,
        pickled=pickled,
        **{k: told[k] for k in ("megabytes", "seconds", "processor", "summary") if k in told},
    )


def first_plans(planner: str, cases: Mapping[str, Sequence[Tables]], seed: int = 0) -> None:
    """A table of the time to a first plan, at best of two runs. A case is at two sizes."""
    own = "Ten times the size", "Ratio"
    heading("The first plan", "Case", "Today", *own, "Release", *own)
    for name, sizes in cases.items():
        cells = list[str]()
        for tree in trees().values():
            small, large = (
                min(trace(tree, planner, tables, seed, enough=1e300).first_plan for _ in range(2))
                for tables in sizes
            )
            cells += number(small, 3, " s"), number(large, 3, " s"), number(large / small)
        row(name, *cells)


@cache
def _compile(tree: Path, planner: str) -> None:
    """Fill the kernel cache first, so that the compiler's memory counts against no run."""
    run_script(tree, "traced.py", {"planner": planner, "folder": None})


def run_script(
    tree: Path, script: str, job: Mapping[str, object], cap: float | None = None
) -> list[dict[str, Any]]:
    """The lines of JSON that one of today's scripts tells, when its imports come from `tree`."""
    command = [sys.executable, "-P", str(TODAY / "benchmarks" / script)]
    environment, pipe = os.environ | {"PYTHONPATH": str(tree)}, subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, env=environment, text=True) as child:
        assert child.stdin
        assert child.stdout
        json.dump(job, child.stdin)
        child.stdin.close()
        lines, ending = [], threading.Timer(cap or 0, child.kill)
        for line in child.stdout:
            if line.endswith("\n"):
                lines.append(news := json.loads(line))
                if "began" in news and cap:
                    ending.start()
                elif "seconds" in news:
                    ending.cancel()
        ending.cancel()
    if child.returncode and not (child.returncode == -signal.SIGKILL and ending.ident):
        raise SystemExit(f"The solver of {tree} failed with status {child.returncode}.")
    if not Path(source := lines[0]["source"]).resolve().is_relative_to(tree.resolve()):
        raise SystemExit(f"The code came from {source}, not from {tree}.")
    return lines

"""The crew solver beside that of an earlier commit, run by turns."""

import json
import subprocess
import sys
from pathlib import Path
from statistics import mean
from tempfile import TemporaryDirectory

from benchmarks.data import find
from benchmarks.harness import heading, introduce, number, parser_for, row, seconds

_ROOT = Path(__file__).resolve().parents[1]
# It runs in either tree, so it uses only what every release offers.
_RUN = """
import json, sys, time
from pathlib import Path
from solver import crew
from solver.planner import Stop
from solver.tables import load_tables

folder, seed, limit = json.loads(sys.argv[1])
case = crew.read_case(load_tables(Path(folder)))
crew.warm_up()
began = time.perf_counter()
plan = crew.solve(case, seed=seed, stop=Stop(limit))
print(json.dumps([time.perf_counter() - began, crew.summary(case, plan)["cost"], crew.__file__]))
"""


def timed(tree: Path, case: str, seed: int, limit: float | None) -> tuple[float, float]:
    """The seconds and the cost of a whole run."""
    job = json.dumps([str(find(f"cases/crew/{case}")), seed, limit])
    output = subprocess.check_output([sys.executable, "-c", _RUN, job], cwd=tree)
    elapsed, cost, module = json.loads(output)
    if not Path(module).resolve().is_relative_to(tree.resolve()):
        raise SystemExit(f"The solver came from {module}, not from {tree}.")
    return elapsed, cost


def main() -> None:
    parser = parser_for(__doc__, seeds=list(range(6)), limit=None)
    parser.add_argument("commit")
    parser.add_argument("cases", nargs="+", help="folders in cases/crew")
    options = parser.parse_args()
    introduce(options.seeds, options.time_limit)
    heading(
        f"Means over the seeds. The baseline is {options.commit}.",
        *("Case", "Whole run", "Baseline", "Change", "Cost", "Baseline"),
    )
    with TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", options.commit, "solver"], cwd=_ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for case in options.cases:
            turns = [
                [timed(tree, case, seed, options.time_limit) for tree in (_ROOT, Path(folder))]
                for seed in options.seeds
            ]
            (now, cost), (then, old_cost) = (
                map(mean, zip(*runs, strict=True)) for runs in zip(*turns, strict=True)
            )
            times = seconds(now), seconds(then), f"{now / then - 1:+.0%}"
            row(f"`{case}`", *times, number(cost), number(old_cost))


if __name__ == "__main__":
    main()

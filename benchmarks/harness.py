"""What every benchmark shares: its arguments, fresh processes, and Markdown tables."""

import argparse
import math
import multiprocessing
import platform
import resource
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import ParamSpec, TypeVar

import psutil

from solver.engine.threads import cores

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")
Part = Callable[[int, float | None], None]


def parser_for(text: str | None, seeds: list[int], limit: float | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        description=text, formatter_class=argparse.ArgumentDefaultsHelpFormatter
    )
    parser.add_argument("--seeds", type=int, nargs="+", default=seeds, help="a run for each")
    parser.add_argument(
        "--time-limit",
        type=float,
        default=limit,
        help="seconds for each run; with none, a run stops by itself",
    )
    return parser


def run_parts(
    text: str | None, limit: float | None, usual: Sequence[Part], others: Sequence[Part]
) -> None:
    """A benchmark in parts, each called with a seed and the limit. `others` must be asked for."""
    parser, parts = (
        parser_for(text, [0], limit),
        {part.__name__: part for part in (*usual, *others)},
    )
    default = [part.__name__ for part in usual]
    parser.add_argument("--parts", nargs="+", choices=parts, default=default, help="what to run")
    asked = parser.parse_args()
    introduce(asked.seeds, asked.time_limit)
    for seed in asked.seeds:
        for name in asked.parts:
            parts[name](seed, asked.time_limit)


def fresh(
    function: Callable[Arguments, Result], *args: Arguments.args, **kwargs: Arguments.kwargs
) -> Result:
    """Call a function in a new process, which inherits no memory, threads or libraries."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(function, *args, **kwargs).result()


def peak_megabytes() -> float:
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (1 << 20 if sys.platform == "darwin" else 1 << 10)


def introduce(seeds: list[int], limit: float | str | None) -> None:
    memory = psutil.virtual_memory().total / (1 << 30)
    ending = f"a limit of {limit:g} s" if isinstance(limit, int | float) else limit
    print(
        f"{_processor()}, {cores()} core{'s' * (cores() > 1)}, {memory:.0f} GB, "
        f"{platform.system()}, Python {platform.python_version()}. "
        f"Seeds {', '.join(map(str, seeds))}; {ending or 'no time limit'}.",
        flush=True,
    )


def heading(title: str, *columns: str) -> None:
    print(f"\n{title}\n")
    row(*columns)
    print("|---" * len(columns) + "|", flush=True)


def row(*cells: object) -> None:
    print("|", " | ".join(map(str, cells)), "|", flush=True)


def number(value: float | None, digits: int = 1, unit: str = "") -> str:
    return "–" if value is None or not math.isfinite(value) else f"{value:,.{digits}f}{unit}"


def seconds(value: float) -> str:
    """A mark that was never reached takes infinite time, so that it counts in a median."""
    return number(value, 2 if value < 10 else 1, " s") if math.isfinite(value) else "not reached"


def _processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = (line.partition(":")[2].strip() for line in lines if line.startswith("model name"))
    return next(names, platform.processor() or platform.machine())

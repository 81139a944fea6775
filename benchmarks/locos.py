"""The locomotive planner: the cases, growth with the fleet, and the paper's way to the LP."""

import math
import time
from collections.abc import Callable
from functools import partial
from statistics import median
from typing import NamedTuple

from benchmarks import covering
from benchmarks.data import check_outside, find
from benchmarks.fleets import Recipe, fleet_tables
from benchmarks.harness import fresh, heading, introduce, number, parser_for, peak_megabytes, row
from benchmarks.harness import seconds as shown
from solver import locos
from solver.engine.clock import Clock, TimeUpError
from solver.locos.search.model import Model
from solver.planner import Figures, Stop
from solver.tables import Tables, load_tables

CASES = ("tiny", "undisturbed-48h", "minor-48h", "major-72h", "short-36h")
_COLUMNS = ("Tasks", "Uncovered importance", "Cost", "Bound", "Time", "CPU time", "Memory")
_PAPERS_WAYS = {
    "Set covering, interior point (the paper)": (True, True),
    "Set covering, simplex": (True, False),
    "Set partitioning, simplex": (False, False),
}


class Measured(NamedTuple):
    summary: Figures
    tasks: int
    seconds: float
    processor: float
    megabytes: float


def measure(tables: Tables, seed: int, limit: float | None) -> Measured:
    """From tables to a checked and explained plan, once compiled."""
    locos.warm_up()
    started, used = time.perf_counter(), time.process_time()
    case = locos.read_case(tables)
    plan = locos.solve(case, seed=seed, stop=Stop(limit))
    taken = time.perf_counter() - started, time.process_time() - used
    summary = locos.summary(case, plan)
    check_outside("locos", tables, locos.plan_tables(plan), summary)
    return Measured(summary, len(case.scope.tasks), *taken, peak_megabytes())


def _report(name: str, runs: list[Measured]) -> None:
    """The worst plan of the runs, and their median and greatest times."""
    worst = max(runs, key=lambda r: (r.summary["uncovered_importance"], r.summary["cost"])).summary
    importance, least = worst["uncovered_importance"], worst["importance_bound"]
    times = [run.seconds for run in runs]
    row(
        name,
        number(runs[0].tasks, 0),
        importance if importance == least else f"{importance} (at least {least})",
        number(worst["cost"], 0),
        number(worst["lower_bound"], 0),
        shown(median(times)) + (f" (at most {shown(max(times))})" if len(runs) > 1 else ""),
        shown(median(run.processor for run in runs)),
        number(max(run.megabytes for run in runs), 0, " MB"),
    )


def cases(seeds: list[int], limit: float | None) -> None:
    heading("The cases", "Case", *_COLUMNS)
    for name in CASES:
        tables = load_tables(find(f"cases/locos/{name}"))
        _report(f"`{name}`", [fresh(measure, tables, seed, limit) for seed in seeds])


def growth(sizes: list[int], seeds: list[int], limit: float | None) -> None:
    """A larger fleet meets the usual disruption, and then one that has grown with it."""
    heading("Generated fleets over 72 hours", "Locomotives, trains delayed, seed", *_COLUMNS)
    usual = Recipe()
    for size in sizes:
        for share in dict.fromkeys([usual.delayed * min(1, usual.locos / size), usual.delayed]):
            for seed in seeds:
                tables = fleet_tables(Recipe(locos=size, delayed=share, seed=seed))
                _report(f"{size:,}, {share:.1%}, {seed}", [fresh(measure, tables, seed, limit)])


def relaxations(seed: int, limit: float) -> None:
    heading("To the LP's optimum", "Case", "Method", "Bound", "Rounds", "Time", "CPU time")
    locos.warm_up()
    for name in ("minor-48h", "major-72h"):
        model = Model(locos.read_case(load_tables(find(f"cases/locos/{name}"))))
        _time(name, "Kouro's", partial(covering.by_kouro, model, seed=seed), limit)
        for method, (relaxed, interior) in _PAPERS_WAYS.items():
            way = partial(covering.by_paper, model, relaxed=relaxed, interior=interior)
            _time(name, method, way, limit)


def _time(name: str, method: str, way: Callable[[Clock], tuple[float, int]], limit: float) -> None:
    clock, used = Clock.start(Stop(limit)), time.process_time()
    try:
        bound, rounds = map(float, way(clock))
    except TimeUpError:
        bound = rounds = math.inf
    over = "over " * math.isinf(bound)
    times = over + shown(clock.seconds), over + shown(time.process_time() - used)
    row(f"`{name}`", method, number(bound, 0), number(rounds, 0), *times)


def main() -> None:
    parser = parser_for(__doc__, [0, 1, 2], 120)
    parts = ["cases", "growth", "relaxations"]
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts, help="what to measure")
    parser.add_argument("--sizes", type=int, nargs="+", default=[144, 1440], help="fleets")
    asked = parser.parse_args()
    introduce(asked.seeds, asked.time_limit)
    if "cases" in asked.parts:
        cases(asked.seeds, asked.time_limit)
    if "growth" in asked.parts:
        growth(asked.sizes, asked.seeds, asked.time_limit)
    if "relaxations" in asked.parts:
        relaxations(asked.seeds[0], asked.time_limit)


if __name__ == "__main__":
    main()

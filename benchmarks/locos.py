"""The locomotive planner beside the release: the cases, growth, and the paper's way to the LP."""

import math
import time
from collections.abc import Callable
from functools import partial
from statistics import median

from benchmarks import covering
from benchmarks.data import check_outside, find
from benchmarks.fleets import Recipe, fleet_tables
from benchmarks.harness import heading, introduce, number, parser_for, row
from benchmarks.harness import seconds as shown
from benchmarks.trees import Trace, trace, trees
from solver import locos
from solver.engine.clock import Clock, TimeUpError
from solver.locos.search.model import Model
from solver.planner import Stop
from solver.tables import Tables, load_tables

CASES = ("minor-48h", "major-72h", "short-36h")
_COLUMNS = ("Code", "First plan", "Its uncovered", "Whole run", "Importance", "Cost", "Bound")
_PAPERS_WAYS = {
    "Set covering, interior point (the paper)": (True, True),
    "Set covering, simplex": (True, False),
    "Set partitioning, simplex": (False, False),
}
# A first plan takes so little time that one run would measure mostly noise.
_REPEATS = 3


def measure(tables: Tables, seed: int, limit: float) -> dict[str, Trace]:
    """A run of each code, whose plan the outside checker accepts."""
    runs = {
        code: trace(tree, "locos", tables, seed, limit, cap=limit + 10)
        for code, tree in trees().items()
    }
    for run in runs.values():
        if run.plan:
            check_outside("locos", tables, run.plan, run.summary)
    return runs


def _cells(run: Trace) -> list[object]:
    first = next((point.uncovered for point in run.points if point.cost is not None), None)
    importance, least = run.figure("uncovered_importance"), run.figure("importance_bound")
    return [
        shown(run.first_plan),
        number(first, 0),
        shown(run.seconds),
        number(importance, 0) + f" (at least {least})" * (importance != least),
        number(run.figure("cost"), 0),
        number(run.figure("lower_bound"), 0),
    ]


def _proven(run: Trace) -> float:
    """The time of a run that proved its plan best."""
    pairs = ("cost", "lower_bound"), ("uncovered_importance", "importance_bound")
    proven = run.summary and all(run.figure(one) == run.figure(other) for one, other in pairs)
    return run.seconds if proven else math.inf


def cases(seeds: list[int], limit: float) -> None:
    heading("The cases", "Case", *_COLUMNS)
    for name in CASES:
        tables = load_tables(find(f"cases/locos/{name}"))
        for seed in seeds:
            for code, run in measure(tables, seed, limit).items():
                row(f"`{name}`", code, *_cells(run))


def fleets(count: int, seed: int, limit: float) -> None:
    title = "Generated fleets of 144 over 72 hours: the time to a proven optimum"
    heading(title, "Code", *(f"Fleet {n}" for n in range(count)))
    runs = [measure(fleet_tables(Recipe(seed=n)), seed, limit) for n in range(count)]
    for code in trees():
        row(code, *(shown(_proven(run[code])) for run in runs))


def growth(size: int, seed: int, limit: float) -> None:
    """A larger fleet meets the usual disruption, and then one that has grown with it."""
    usual = Recipe()
    heading("Larger fleets over 72 hours", "Locomotives, trains delayed", *_COLUMNS, "Memory")
    for share in (usual.delayed * usual.locos / size, usual.delayed):
        tables = fleet_tables(Recipe(locos=size, delayed=share))
        for code, run in measure(tables, seed, limit).items():
            row(f"{size:,}, {share:.1%}", code, *_cells(run), number(run.megabytes, 0, " MB"))
    heading(f"To a first plan, median of {_REPEATS}", "Code", "144", f"{size:,}", "Times later")
    both = fleet_tables(usual), fleet_tables(Recipe(locos=size))
    for code, tree in trees().items():
        first = partial(trace, tree, "locos", seed=seed, enough=math.inf)
        small, large = (median(first(t).first_plan for _ in range(_REPEATS)) for t in both)
        row(code, number(small, 3, " s"), shown(large), number(large / small))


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
    parser = parser_for(__doc__, [0], 10)
    parts = ["cases", "fleets", "growth", "relaxations"]
    parser.add_argument("--parts", nargs="+", choices=parts, default=parts[:3], help="to measure")
    parser.add_argument("--fleets", type=int, default=10, help="how many to generate")
    parser.add_argument("--size", type=int, default=1440, help="the larger fleet")
    asked = parser.parse_args()
    introduce(asked.seeds, asked.time_limit)
    if "cases" in asked.parts:
        cases(asked.seeds, asked.time_limit)
    for seed in asked.seeds:
        if "fleets" in asked.parts:
            fleets(asked.fleets, seed, asked.time_limit)
        if "growth" in asked.parts:
            growth(asked.size, seed, asked.time_limit)
    if "relaxations" in asked.parts:
        relaxations(asked.seeds[0], asked.time_limit)


if __name__ == "__main__":
    main()

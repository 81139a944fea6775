"""The pairing planner: the cases, long pairings, growth, and the paper's two models on HiGHS."""

import math
import time
from statistics import median
from typing import NamedTuple

from benchmarks import compact
from benchmarks.data import check_outside, find
from benchmarks.harness import fresh, heading, introduce, number, parser_for, peak_megabytes, row
from benchmarks.harness import seconds as shown
from benchmarks.networks import hubs, scattered
from solver import pairings
from solver.planner import Figures, Stop
from solver.tables import Tables, load_tables, make_table

CASES = ("tiny", "random-800", "national-1600")
_COLUMNS = ("Case", "Trips", "Cost", "Gap", "Crews (bound)", "Time", "CPU time", "Memory")


class Measured(NamedTuple):
    summary: Figures
    trips: int
    seconds: float
    processor: float
    megabytes: float


def measure(tables: Tables, seed: int, limit: float | None) -> Measured:
    """From tables to a checked plan of both stages, once compiled."""
    pairings.warm_up()
    started, used = time.perf_counter(), time.process_time()
    case = pairings.read_case(tables)
    plan = pairings.solve(case, seed=seed, stop=Stop(limit))
    taken = time.perf_counter() - started, time.process_time() - used
    summary = pairings.summary(case, plan)
    check_outside("pairings", tables, pairings.plan_tables(plan), summary)
    return Measured(summary, len(case.trips), *taken, peak_megabytes())


def report(name: str, tables: Tables, seeds: list[int], limit: float | None) -> None:
    """The worst plan of the runs, and their median times."""
    runs = [fresh(measure, tables, seed, limit) for seed in seeds]
    worst = max(runs, key=lambda run: (run.summary["cost"], run.summary["crews"])).summary
    cost, bound = worst["cost"] or 0, worst["lower_bound"] or 0
    row(
        name,
        number(runs[0].trips, 0),
        number(cost, 0),
        "proven" if cost == bound else number(100 * (cost - bound) / cost, 3, "%"),
        f"{worst['crews']:,} ({worst['crews_lower_bound']:,})",
        shown(median(run.seconds for run in runs)),
        shown(median(run.processor for run in runs)),
        number(max(run.megabytes for run in runs), 0, " MB"),
    )


def _case(name: str) -> Tables:
    return {k: t for k, t in load_tables(find(f"cases/pairings/{name}")).items() if k != "plan"}


def cases(seeds: list[int], limit: float | None) -> None:
    heading("The cases", *_COLUMNS)
    for name in CASES:
        report(f"`{name}`", _case(name), seeds, limit)
    tables = _case("random-800")
    rules = {one[0]: one[1] for one in tables["rules"].rows}
    rules |= {"max_pairing": "5760", "max_workload": "5760"}
    tables["rules"] = make_table("rules.csv", ("rule", "value"), rules.items())
    report("`random-800`, pairings of 96 h", tables, seeds, limit)


def generated(seeds: list[int], limit: float | None) -> None:
    heading("Generated cases", *_COLUMNS)
    for seed in seeds:
        report(f"Scattered, seed {seed}", scattered(800, seed), [seed], limit)
        report(f"Hubs, seed {seed}", hubs(1600, seed), [seed], limit)


def growth(seeds: list[int], limit: float | None) -> None:
    heading("Growth", *_COLUMNS)
    for times in (1, 3, 10):
        report(f"Hubs × {times}", hubs(1600 * times, seeds[0]), seeds[:1], limit)
    report("Scattered × 10, on 70 depots", scattered(8000, seeds[0], 70), seeds[:1], limit)


def paper(_seeds: list[int], limit: float | None) -> None:
    heading("The paper's models, given whole to HiGHS", "Case", "Model", "Cost", "Bound", "Time")
    for name in CASES[1:]:
        case = pairings.read_case(_case(name))
        for model, solve in (("Pairings", compact.choose), ("Largest depot", compact.assign)):
            result = solve(case, limit or math.inf)
            row(f"`{name}`", model, *(number(n, 0) for n in result[:2]), shown(result[2]))


def main() -> None:
    parser, parts = parser_for(__doc__, [0, 1, 2], 300), (cases, generated, growth, paper)
    names = [part.__name__ for part in parts]
    parser.add_argument("--parts", nargs="+", choices=names, default=names, help="what to measure")
    asked = parser.parse_args()
    introduce(asked.seeds, asked.time_limit)
    for part in parts:
        if part.__name__ in asked.parts:
            part(asked.seeds, asked.time_limit)


if __name__ == "__main__":
    main()

"""The shunting planner: the cases, other seeds, growth, and the program solved whole."""

import time
from functools import partial
from statistics import median
from typing import Any, NamedTuple

from benchmarks.data import find
from benchmarks.harness import fresh, heading, introduce, number, parser_for, peak_megabytes, row
from benchmarks.harness import seconds as shown
from benchmarks.yards import unlike_drivers, yard
from solver import shunting
from solver.planner import Progress, Stop
from solver.tables import Tables, load_tables

CASES = ("tiny", "cost-80", "cost-80-schedule", "cost-160-short", "cost-240")
CASES_BALANCE = ("balance-23", "balance-120")
PARTS = ("cases", "others", "growth", "baseline")
_COLUMNS = ("Tasks", "Drivers", "Cost", "Bound", "Result", "Plan", "Whole run", "CPU", "Memory")


class Measured(NamedTuple):
    """`planned` is the time before the staffing curve is begun."""

    summary: dict[str, Any]
    tasks: int
    result: str
    planned: float
    seconds: float
    processor: float
    megabytes: float


def measure(tables: Tables, seed: int, limit: float | None, whole: bool) -> Measured:
    """From tables to a checked plan, once compiled. `whole` leaves out the pricing of links."""
    shunting.warm_up()
    if whole:
        from solver.shunting.cost import optimiser

        optimiser.WHOLE_LINKS = optimiser.WHOLE_PIVOTS = 2**31 - 1
    began, processor, stages = time.perf_counter(), time.process_time(), dict[str, float]()

    def listen(progress: Progress[shunting.Plan]) -> None:
        stages.setdefault(progress.stage, time.perf_counter() - began)

    case = shunting.read_case(tables)
    plan = shunting.solve(case, seed=seed, stop=Stop(limit), on_progress=listen)
    seconds, used = time.perf_counter() - began, time.process_time() - processor
    planned, summary = stages.get("trying other numbers of drivers"), shunting.summary(case, plan)
    times = planned or seconds, seconds, used
    return Measured(summary, len(case.tasks), _result(plan), *times, peak_megabytes())


def _result(plan: shunting.Plan) -> str:
    if plan.frontier:
        first, last = (number(plan.frontier[end].imbalance, 2) for end in (0, -1))
        proof = "exact" if plan.exact else "not proven"
        return f"{len(plan.frontier)} points, {proof}; imbalance {first} to {last}"
    proven = sum(level.proven for level in plan.staffing)
    return f"{proven} of {len(plan.staffing)} levels proven" if plan.staffing else "no curve"


def report(
    seeds: list[int], limit: float | None, name: str, tables: Tables, whole: bool = False
) -> None:
    """The figures of the worst run, and the median times."""
    runs = [fresh(measure, tables, seed, limit, whole) for seed in seeds]
    worst = max(runs, key=lambda run: (run.summary["cost"], run.summary["imbalance"]))
    costs = (number(worst.summary[key], 2) for key in ("cost", "lower_bound"))
    times = zip(*((run.planned, run.seconds, run.processor) for run in runs), strict=True)
    memory = number(max(run.megabytes for run in runs), 0, " MB")
    drivers, medians = worst.summary["drivers_used"], (shown(median(each)) for each in times)
    row(name, worst.tasks, drivers, *costs, worst.result, *medians, memory)


def _without_windows(tables: Tables) -> Tables:
    return {name: table for name, table in tables.items() if name != "windows"}


def main() -> None:
    parser = parser_for(__doc__, [0], 120)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS, help="what to run")
    options = parser.parse_args()
    introduce(options.seeds, options.time_limit)
    run = partial(report, options.seeds, options.time_limit)
    if "cases" in options.parts:
        heading("The cases", "Case", *_COLUMNS)
        for name in CASES + CASES_BALANCE:
            run(f"`{name}`", load_tables(find(f"cases/shunting/{name}")))
    if "others" in options.parts:
        heading("Generated cases", "Case", *_COLUMNS)
        for seed in (1, 2):
            run(f"Cost, seed {seed}", yard(240, seed, drivers=18))
            run(f"Balance, seed {seed}", yard(120, seed, "balance"))
        run("16 unlike drivers", yard(240, 1, staffing="no") | unlike_drivers(16, 1))
    if "growth" in options.parts:
        heading("Ten times the tasks, with no staffing curve", "Case", *_COLUMNS)
        run("Cost, ten days", yard(2400, 1, shifts=20, drivers=180, staffing="no"))
        run("Cost, one night", yard(2400, 1, drivers=180, staffing="no"))
        run("Balance, 10 × 23", yard(230, 1, "balance"))
        run("Balance, 10 × 120", yard(1200, 1, "balance"))
    if "baseline" in options.parts:
        heading("Sign-in at any time, with no staffing curve", "Method", *_COLUMNS)
        tables = _without_windows(yard(240, 1, drivers=14, staffing="no"))
        run("Priced first", tables)
        run("The whole network to HiGHS", tables, True)


if __name__ == "__main__":
    main()

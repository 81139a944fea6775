"""The shunting planner beside the release: the cases, growth and limits; and HiGHS on its own."""

import time

from benchmarks.data import check_outside, find
from benchmarks.harness import fresh, heading, number, row, run_parts, seconds
from benchmarks.trees import Trace, first_plans, trace, trees
from benchmarks.yards import unlike_drivers, yard
from solver import shunting
from solver.tables import Tables, load_tables

CASES = ("cost-80", "cost-160-short", "cost-240", "balance-23", "balance-120")


def _figures(run: Trace) -> tuple[str, str]:
    found = run.summary
    if not found:
        return "–", seconds(run.seconds)
    cost, bound = found["cost"], found["lower_bound"]
    gap = "proven" if cost == bound else number(100 * (cost - bound) / cost, 1, "%")
    result = f"{cost:,.2f} ({gap})"
    if frontier := found.get("frontier"):
        points = f"{len(frontier)} {'exact' if found['frontier_exact'] else 'found'}"
        ends = f"{frontier[0][1]:,.2f} to {frontier[-1][1]:,.2f}"
        result = f"{cost:,} m ({gap if bound else 'no bound'}); {points}, {ends}"
    return result, seconds(run.seconds)


def _report(name: str, tables: Tables, seed: int, limit: float | None) -> list[Trace]:
    runs = [trace(tree, "shunting", tables, seed, limit, cap=60) for tree in trees().values()]
    row(name, *_figures(runs[0]), number(runs[0].megabytes, 0, " MB"), *_figures(runs[1]))
    return runs


def _heading(title: str) -> None:
    heading(title, "Case", "Cost (gap); trade-offs, imbalance", "Time", "Memory", "Release", "Time")


def cases(seed: int, _limit: float | None) -> None:
    _heading("The cases, with the staffing curve and no limit")
    for name in CASES:
        tables = load_tables(find(f"cases/shunting/{name}"))
        run, _ = _report(f"`{name}`", tables, seed, None)
        check_outside("shunting", tables, run.plan or {}, run.summary)


def growth(seed: int, _limit: float | None) -> None:
    small = yard(240, 1, drivers=18)
    sizes = {
        "Cost, 240 tasks: one night": (small, yard(2400, 1, drivers=180)),
        "Cost, 240 tasks: more days": (small, yard(2400, 1, shifts=20, drivers=180)),
        "Balance, 120 tasks": (yard(120, 1, "balance"), yard(1200, 1, "balance")),
    }
    first_plans("shunting", sizes, seed)


def limits(seed: int, limit: float | None) -> None:
    _heading("Generated cases, with no staffing curve, under the limit")
    for name, tables in {
        "240 tasks, 16 unlike drivers": yard(240, 1, staffing="no") | unlike_drivers(16, 1),
        "2,400 tasks in ten days": yard(2400, 1, shifts=20, drivers=180, staffing="no"),
        "2,400 tasks in a night": yard(2400, 1, drivers=180, staffing="no"),
        "5,000 tasks in a night": yard(5000, 1, drivers=380, staffing="no"),
        "Balance, 1,200 tasks": yard(1200, 1, "balance", staffing="no"),
    }.items():
        _report(name, tables, seed, limit)


def baseline(seed: int, _limit: float | None) -> None:
    heading("240 tasks, with sign-in at any time", "Method", "Cost", "Time")
    for name, whole in (("Priced first", False), ("The whole network to HiGHS", True)):
        cost, taken = fresh(_at_any_time, seed, whole)
        row(name, number(cost, 2), seconds(taken))


def _at_any_time(seed: int, whole: bool) -> tuple[float | None, float]:
    from solver.shunting.cost import optimiser

    if whole:
        optimiser.WHOLE_LINKS = optimiser.WHOLE_PIVOTS = 2**31 - 1
    tables = yard(240, 1, drivers=14, staffing="no")
    case = shunting.read_case({name: table for name, table in tables.items() if name != "windows"})
    shunting.warm_up()
    began = time.perf_counter()
    plan = shunting.solve(case, seed=seed)
    return shunting.summary(case, plan)["cost"], time.perf_counter() - began


if __name__ == "__main__":
    run_parts(__doc__, 10, [cases, growth, limits], [baseline])

"""The pairing planner beside the release: the cases, crews, growth and limits; and the paper."""

import math

from benchmarks import compact
from benchmarks.data import check_outside, find
from benchmarks.fewest_crews import fewest_crews
from benchmarks.harness import heading, number, row, run_parts, seconds
from benchmarks.networks import hubs, returns, scattered
from benchmarks.trees import Trace, first_plans, trace, trees
from solver import pairings
from solver.tables import Tables, load_tables

CASES = ("tiny", "random-800", "national-1600")


def _case(name: str) -> Tables:
    return {k: t for k, t in load_tables(find(f"cases/pairings/{name}")).items() if k != "plan"}


def _both(tables: Tables, seed: int, limit: float | None, outside: bool = True) -> list[Trace]:
    """Today's run, and the release's. The outside checker is too slow for large cases."""
    runs = [trace(tree, "pairings", tables, seed, limit, cap=120) for tree in trees().values()]
    if outside and runs[0].plan:
        check_outside("pairings", tables, runs[0].plan, runs[0].summary)
    return runs


def _figures(run: Trace) -> tuple[str, ...]:
    if not run.summary:
        return "–", "–", seconds(run.seconds)
    cost, bound = run.summary["cost"], run.summary["lower_bound"]
    gap = "proven" if cost == bound else number(100 * (cost - bound) / cost, 2, "%")
    crews = f"{run.summary['crews']:,} ({run.summary['crews_lower_bound']:,})"
    return f"{cost:,.0f} ({gap})", crews, seconds(run.seconds)


def _report(name: str, runs: list[Trace]) -> None:
    row(name, *_figures(runs[0]), number(runs[0].megabytes, 0, " MB"), *_figures(runs[1]))


def _heading(title: str) -> None:
    own = "Cost (gap)", "Crews (bound)", "Time"
    heading(title, "Case", *own, "Memory", "Release: cost", "Crews", "Time")


def cases(seed: int, _limit: float | None) -> None:
    _heading("The cases, with no limit")
    for name in CASES:
        _report(f"`{name}`", _both(_case(name), seed, None))
    _report("Scattered, 1,000 trips", _both(scattered(1000, seed), seed, None))


def crews(seed: int, limit: float | None) -> None:
    columns = "Case", "Pairings", "Crews (bound)", "Fewest", "Time", "Release", "Fewest", "Time"
    heading("Random cases of 1,050 trips, against a list of every line of work", *columns)
    for own, (depots, most) in enumerate(
        ((1, 3000), (1, 3600), (2, 3300), (2, 3900), (3, 4200)), seed
    ):
        rules = {"max_workload": most, "cyclic": ("no", "yes")[own % 2]}
        tables, cells = returns(150, own, depots, **rules), list[str]()
        runs = _both(tables, seed, limit)
        for run in runs:
            plan = pairings.read_plan(run.plan or {})
            low, high = fewest_crews(pairings.read_case(tables), plan, 5)
            fewest = str(low) if low == high else f"{low} to {high}"
            cells += _figures(run)[1], fewest, seconds(run.seconds)
        row(f"Depots {depots}, workload {most // 60} h", runs[0].summary["pairings"], *cells)


def growth(seed: int, _limit: float | None) -> None:
    sizes = {
        "Hubs, 1,600 trips: more regions": [hubs(n, seed) for n in (1600, 16_000)],
        "Scattered, 800 trips: more trains": [scattered(n, seed) for n in (800, 8000)],
        "Returns, 5,400 trips: more days": [returns(150, seed, horizon_days=n) for n in (36, 360)],
    }
    first_plans("pairings", sizes, seed)


def limits(seed: int, limit: float | None) -> None:
    _heading("Large cases, under the limit")
    for name, tables in {
        "Scattered, 8,000 trips": scattered(8000, seed),
        "Hubs, 16,000 trips": hubs(16_000, seed),
        "Returns, 366 days, 109,800 trips": returns(300, seed, horizon_days=366),
    }.items():
        _report(name, _both(tables, seed, limit, outside=False))


def paper(_seed: int, limit: float | None) -> None:
    heading("The paper's models, given whole to HiGHS", "Case", "Model", "Cost", "Bound", "Time")
    for name in CASES[1:]:
        case = pairings.read_case(_case(name))
        for model, solve in (("Pairings", compact.choose), ("Largest depot", compact.assign)):
            result = solve(case, limit or math.inf)
            row(f"`{name}`", model, *(number(n, 0) for n in result[:2]), seconds(result[2]))


if __name__ == "__main__":
    run_parts(__doc__, 10, [cases, crews, growth, limits], [paper])

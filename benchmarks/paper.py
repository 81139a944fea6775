"""How long the method of Kato et al. takes, and today's code and the release to reach its cost."""

import math
import time
from collections.abc import Mapping
from pathlib import Path
from statistics import median

from benchmarks.baseline import Baseline, Outcome
from benchmarks.data import case_tables, check_outside
from benchmarks.harness import fresh, heading, introduce, number, parser_for, row, seconds
from benchmarks.runs import ROUNDING, measure, middle
from benchmarks.trees import offer_release, trees
from solver import crew
from solver.tables import Tables


def timed_baseline(tables: Tables, seed: int, most_rounds: float) -> tuple[Outcome, float]:
    case = crew.read_case(tables)
    crew.warm_up()
    started = time.perf_counter()
    outcome = Baseline(case, seed).solve(most_rounds)
    return outcome, time.perf_counter() - started


def compare(
    name: str, codes: Mapping[str, Path], seeds: list[int], limit: float | None, most_rounds: float
) -> None:
    tables = case_tables(name)
    outcome, elapsed = fresh(timed_baseline, tables, seeds[0], most_rounds)
    summary = crew.summary(crew.read_case(tables), outcome.plan)
    check_outside("crew", tables, crew.plan_tables(outcome.plan), summary)
    cost, uncovered = summary["cost"] or 0.0, len(outcome.plan.uncovered)
    spent = outcome.spent | {"the rest": elapsed - sum(outcome.spent.values())}
    detail = ", ".join(f"{activity} {seconds(value)}" for activity, value in spent.items())
    method = "The paper's" + ", cut short" * (outcome.rounds >= most_rounds)
    detail = f"{outcome.rounds:,} rounds, root LP {outcome.root:.2f}; {detail}"
    row(f"`{name}`", method, number(cost), uncovered, seconds(elapsed), "1", detail)
    for code, tree in codes.items():
        runs = [measure(tables, seed, limit, tree=tree, enough=cost + ROUNDING) for seed in seeds]
        times = [run.time_to(cost + ROUNDING) for run in runs]
        figures = number(middle(runs, "cost")), number(middle(runs, "uncovered"), 0)
        faster = number(elapsed / median(times) or None)
        detail = "by seed: " + ", ".join(map(seconds, times))
        row(f"`{name}`", code, *figures, seconds(median(times)), faster, detail)


def main() -> None:
    parser = offer_release(parser_for(__doc__, seeds=[0, 1, 2], limit=None))
    parser.add_argument("cases", nargs="*", default=["region-a"], help="folders in cases/crew")
    parser.add_argument(
        "--rounds", type=int, default=math.inf, help="cut the paper's method short, for a trial"
    )
    options = parser.parse_args()
    introduce(options.seeds, options.time_limit)
    heading(
        "The paper's method runs once, to its end. Kouro stops at that cost or better; "
        "its figures are medians over the seeds.",
        *("Case", "Method", "Cost", "Uncovered", "Time", "Times faster", "Detail"),
    )
    for name in options.cases:
        compare(name, trees(options.release), options.seeds, options.time_limit, options.rounds)


if __name__ == "__main__":
    main()

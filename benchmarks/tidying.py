"""What the last step of a crew run gains, and its share of the run's processor time."""

import time
from unittest.mock import patch

from benchmarks.data import case_tables, check_outside
from benchmarks.harness import fresh, heading, introduce, number, parser_for, row, seconds
from solver import crew
from solver.crew.tidying import tidy
from solver.crew.tidying.drafts import draft_of
from solver.engine.clock import Clock
from solver.planner import Stop


def faults(case: crew.Case, plan: crew.Plan) -> tuple[int, int, int]:
    """Vehicle changes, tight connections and minutes of overtime."""
    shapes = [draft_of(case, duty, crew.review_duty(case, duty)).shape for duty in plan.duties]
    overtime = sum(crew.measure_duty(case, duty)["overtime"] for duty in plan.duties)
    return sum(s.changes for s in shapes), sum(s.tight for s in shapes), overtime // 60


def measure(name: str, seed: int, limit: float | None) -> list[str]:
    tables = case_tables(name)
    case, calls = crew.read_case(tables), list[tuple[crew.Plan, float]]()

    def timed(case: crew.Case, plan: crew.Plan, clock: Clock) -> crew.Plan:
        began = time.process_time()
        tidied = tidy(case, plan, clock)
        calls.append((plan, time.process_time() - began))
        return tidied

    crew.warm_up()
    began = time.process_time()
    with patch("solver.crew.run.tidy", timed):
        plan = crew.solve(case, seed=seed, stop=Stop(limit))
    whole = time.process_time() - began
    check_outside("crew", tables, crew.plan_tables(plan), crew.summary(case, plan))
    ((untidy, spent),) = calls
    gains = (f"{a} to {b}" for a, b in zip(faults(case, untidy), faults(case, plan), strict=True))
    return [*gains, seconds(spent), number(100 * spent / whole, unit="%")]


def main() -> None:
    parser = parser_for(__doc__, seeds=[0], limit=None)
    parser.add_argument("cases", nargs="+", help="folders in cases/crew")
    options = parser.parse_args()
    introduce(options.seeds, options.time_limit)
    heading(
        "Before and after tidying.",
        *("Case", "Seed", "Vehicle changes", "Tight connections", "Overtime, min"),
        *("Processor time", "Share of the run"),
    )
    for name in options.cases:
        for seed in options.seeds:
            row(f"`{name}`", seed, *fresh(measure, name, seed, options.time_limit))


if __name__ == "__main__":
    main()

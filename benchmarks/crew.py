"""How soon the crew solver has a full plan and a good one, and where it ends."""

import json
from dataclasses import dataclass
from statistics import median

from benchmarks.data import case_tables, find
from benchmarks.harness import heading, introduce, number, parser_for, row, seconds
from benchmarks.runs import ENDING, Run, ending, measure, time_to_full_plan
from solver.crew import read_case

_CASES = ["region-a", "region-b", "region-c", "region-basic", "lirr-cut", "hyderabad-cut"]
# This case's best known plan is poor, so it is timed to a set cost and to 5% above its LP.
_DENSE, _DENSE_COST = "hyderabad-cut", 140.0


@dataclass(frozen=True)
class Best:
    """The best known plan. `penalty` is the part of `cost` that pays for uncovered trips."""

    cost: float
    uncovered: int
    penalty: float

    def within(self, share: float) -> float:
        return self.cost + share * (self.cost - self.penalty)


def main() -> None:
    parser = parser_for(__doc__, seeds=[0, 1, 2], limit=None)
    parser.add_argument("cases", nargs="*", default=_CASES, help="folders in cases/crew")
    options = parser.parse_args()
    known = json.loads(find("cases/crew/best.json").read_text())
    cases = {name: case_tables(name) for name in options.cases}
    introduce(options.seeds, options.time_limit)
    heading(
        "Medians over the seeds. Percentages leave out the penalty for uncovered trips.",
        *("Case", "Trips", "Best known", "Full plan", "Within 3%", "Within 1%", *ENDING),
    )
    for name, tables in cases.items():
        case = read_case(tables)
        runs = [measure(tables, seed, options.time_limit) for seed in options.seeds]
        if facts := known.get(name):
            penalty = facts["uncovered"] * case.rules.cost_uncovered
            best = Best(facts["cost"], facts["uncovered"], penalty)
            cells = _against(best, runs, facts["lp_estimate"] if name == _DENSE else None)
        else:
            cells = ["–", time_to_full_plan(runs), "–", "–"]
        row(name, f"{len(case.trips):,}", *cells, *ending(runs))


def _against(best: Best, runs: list[Run], dense_lp: float | None) -> list[str]:
    def time_to(cost: float) -> str:
        return seconds(median(run.time_to(cost, best.uncovered) for run in runs))

    if dense_lp is None:
        times = [time_to(best.within(share)) for share in (0.03, 0.01)]
    else:
        times = [
            f"to {_DENSE_COST:g}: {time_to(_DENSE_COST)}",
            f"to LP + 5%: {time_to(1.05 * dense_lp)}",
        ]
    return [number(best.cost), time_to_full_plan(runs, best.uncovered), *times]


if __name__ == "__main__":
    main()

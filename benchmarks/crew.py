"""How soon the crew planner has a full plan and a good one, and where it ends, beside the release.

Each case has a time limit of its own. `--time-limit` replaces them all, and `inf` lifts them.
"""

import json
import math
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from benchmarks.data import case_tables, find
from benchmarks.harness import heading, introduce, number, parser_for, row, seconds
from benchmarks.runs import BEGINNING, ENDING, ROUNDING, Run, beginning, ending, measure, middle
from benchmarks.trees import TODAY, offer_release, trees
from solver.crew import read_case

# In seconds.
_LIMITS = {
    "region-a": 10,
    "region-b": 10,
    "region-c": 15,
    "region-basic": 40,
    "lirr-cut": 60,
    "hyderabad-cut": 60,
    "nyc-basic": 600,
}


class Best(NamedTuple):
    """The best known plan. `penalty` is the part of `cost` that pays for uncovered trips."""

    cost: float
    uncovered: int
    penalty: float

    def within(self, share: float) -> float:
        return self.cost + share * (self.cost - self.penalty) + ROUNDING


def best_known(listed: Best | None, release: Sequence[Run]) -> Best | None:
    found = [
        Best(r.figure("cost"), r.figure("uncovered"), r.unserved) for r in release if r.summary
    ]
    return min(filter(None, [listed, *found]), default=None)


def compare(name: str, codes: Mapping[str, Path], seeds: list[int], limit: float) -> None:
    """The release runs first, since its plan may be the best known."""
    tables, best = case_tables(name), None
    case = read_case(tables)
    if facts := json.loads(find("cases/crew/best.json").read_text()).get(name):
        penalty = facts["uncovered"] * case.rules.cost_uncovered
        best = Best(facts["cost"], facts["uncovered"], penalty)
    allowed = limit if math.isfinite(limit) else None
    for code, tree in reversed(list(codes.items())):
        runs = [measure(tables, seed, allowed, tree=tree) for seed in seeds]
        best = best if tree == TODAY else best_known(best, runs)
        about = f"{len(case.trips):,}", f"{allowed:g} s" if allowed else "none"
        cut = _cut_short(runs) if tree == TODAY else "–"
        row(f"`{name}`", *about, code, *_against(best, runs), *ending(runs), cut)


def main() -> None:
    parser = offer_release(parser_for(__doc__, seeds=[0], limit=None))
    parser.add_argument("cases", nargs="*", default=list(_LIMITS), help="folders in cases/crew")
    options = parser.parse_args()
    for name in options.cases:
        find(f"cases/crew/{name}")
    introduce(options.seeds, "time limits as in the table")
    heading(
        "Medians over the seeds. Percentages leave out the price of uncovered trips. A full plan "
        "leaves no more trips than the best known, or where there is none, than the run's last.",
        *("Case", "Trips", "Limit", "Code", "Best known", *BEGINNING, "Within 1% of best known"),
        *(*ENDING, "Cut short"),
    )
    for name in options.cases:
        limit = options.time_limit or _LIMITS.get(name, math.inf)
        compare(name, trees(options.release), options.seeds, limit)


def _against(best: Best | None, runs: list[Run]) -> list[str]:
    if best is None:
        return ["–", *beginning(runs), "–"]
    near = middle(runs, lambda run: run.time_to(best.within(0.01), best.uncovered))
    return [number(best.cost), *beginning(runs, best.uncovered), seconds(near)]


def _cut_short(runs: list[Run]) -> str:
    count = sum(bool(run.figure("cut_short")) for run in runs)
    return {0: "no", len(runs): "yes"}.get(count, f"{count} of {len(runs)}")


if __name__ == "__main__":
    main()

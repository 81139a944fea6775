"""Optimised rosters beside the release's drafts: people, and how evenly they share the work.

python -m benchmarks.rosters
"""

import argparse
import random
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from benchmarks.harness import heading, number, row
from benchmarks.trees import TODAY, run_script, trees
from solver import crew, rosters
from solver.crew.activities import labour_by_day
from solver.planner import Stop
from solver.rosters.case import DAY
from solver.rosters.layouts import DUTIES
from solver.tables import Tables, load_tables
from solver.tables.cells import format_clock, format_minutes

DEMO = TODAY / "app" / "demo"
LIMIT = 30
_SPREADS = {
    "week_hours": "Hours, a week",
    "month_hours": "Hours, 4 weeks",
    "week_earlies": "Earlies, a week",
    "month_earlies": "Earlies, 4 weeks",
    "month_nights": "Nights, 4 weeks",
    "weekend_days_off": "Weekend days off, 13 weeks",
}


def region() -> Tables:
    """The demo's basic plan, with each duty's labour as the pages work it out."""
    case = crew.read_case(load_tables(DEMO / "region-basic"))

    def rows() -> Iterator[tuple[str, ...]]:
        for duty in crew.read_plan(load_tables(DEMO / "basic-plan")).duties:
            first, second = labour_by_day(case, duty)
            hours = map(format_clock, (duty.clock_in, duty.clock_out))
            labour = map(format_minutes, (first + second, second))
            yield duty.name, duty.kind, *hours, *labour, duty.depot, ""

    return {DUTIES.name: DUTIES.table(rows())}


def metro(count: int = 85, seed: int = 0) -> Tables:
    """Synthetic day duties of about eight hours, in an early, a middle and a late shift."""
    draw, rows = random.Random(seed), []
    for duty in range(count):
        first, last = ((270, 450), (480, 750), (780, 930))[(0, 2, 0, 1, 2)[duty % 5]]
        start, length = draw.randint(first, last), draw.randint(400, 520)
        hours = format_clock(60 * start), format_clock(60 * (start + length))
        rows.append((f"M{duty + 1}", "day", *hours, str(length - 40), "", "", ""))
    return {DUTIES.name: DUTIES.table(rows)}


def drafted(release: Path, case: rosters.Case) -> rosters.Plan:
    cycles = {}
    for group in case.groups:
        duties = [
            (d.name, "overnight" if d.overnight else "day", d.start, d.end - DAY * d.overnight)
            for d in case.duties.values()
            if d.group == group
        ]
        (told,) = run_script(release, "drafted.py", {"duties": duties, "rest": case.min_rest})
        cycles[group] = tuple(map(rosters.Day, told["days"]))
    return rosters.Plan(cycles)


def compare(name: str, tables: Tables, rules: Mapping[str, str], seed: int) -> None:
    """With several depots, each has rows of its own too."""
    case = rosters.read_case(tables, rules)
    best = rosters.solve(case, seed=seed, stop=Stop(LIMIT))
    draft = drafted(trees()["Release"], case)
    ours = str(best.lower_bound), number(best.seconds, 1, " s")
    report(f"{name}, draft", case, draft)
    report(f"{name}, optimised", case, best, *ours)
    for group in case.groups if len(case.groups) > 1 and not rules else ():
        own = replace(case, duties={n: d for n, d in case.duties.items() if d.group == group})
        for title, plan in (("draft", draft), ("optimised", best)):
            report(f"– depot {group}, {title}", own, rosters.Plan({group: plan.cycles[group]}))


def report(
    name: str, case: rosters.Case, plan: rosters.Plan, bound: str = "", took: str = ""
) -> None:
    verdict = rosters.check(case, plan)
    spreads = (
        "{:.2f} ({:.0f}–{:.0f})".format(
            *(verdict.figures[f"{measure}_{kind}"] for kind in ("spread", "least", "most"))
        )
        for measure in _SPREADS
    )
    row(name, str(verdict.figures["people"]), bound, *spreads, str(len(verdict.violations)), took)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seed", type=int, default=0)
    seed = parser.parse_args().seed
    columns = "Roster", "People", "Bound", *_SPREADS.values(), "Violations", "Time"
    heading("Spread among members (least–most)", *columns)
    compare("Region, 5+2", region(), {}, seed)
    compare("Region, 6+1", region(), {"pattern": "6+1", "max_week_hours": "40"}, seed)
    agreed = {"pattern": "6+1", "max_week_hours": "48", "max_earlies_in_row": "3"}
    compare("Metro, 6+1", metro(), agreed, seed)


if __name__ == "__main__":
    main()

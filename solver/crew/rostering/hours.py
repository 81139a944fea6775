"""The hours that a basic duty's replacement may take, once its place in the roster is counted.

A rostered rest may have minutes to spare over `min_home_rest`. The late clock-out before it has
first call on them, and the early clock-in after it gets what is left. Each duty so has hours of
its own, and any two duties that keep to theirs leave the rest whole.
"""

from dataclasses import replace
from typing import NamedTuple

from solver.crew.case import BasicDuty, Case, Neighbour
from solver.crew.rules import DepotRules


class Hours(NamedTuple):
    """Both are on the clock of the duty's first day."""

    earliest: int
    latest: int


def allowed_hours(basic: BasicDuty, rules: DepotRules) -> Hours:
    """`earliest_clock_in` and `latest_clock_out` apply on top of these."""
    start, end = basic.clock_in, basic.end
    opens = [start - rules.max_early_clock_in]
    opens += (_rested_at(before, start, rules) for before in basic.follows)
    closes = [end + rules.max_late_clock_out]
    closes += (_home_by(after, end, rules) for after in basic.precedes)
    if basic.day_off is not None:
        closes.append(max(end, basic.day_off))
    return Hours(max(opens), min(closes))


def _rested_at(before: Neighbour, start: int, rules: DepotRules) -> int:
    rest = min(rules.min_home_rest, start - before.midnight - before.rostered)
    if before.settled is not None:
        return before.midnight + before.settled + rest
    latest = min(before.rostered + rules.max_late_clock_out, rules.latest_clock_out)
    return min(start, before.midnight + latest + rest)


def _home_by(after: Neighbour, end: int, rules: DepotRules) -> int:
    rest = min(rules.min_home_rest, after.midnight + after.rostered - end)
    return after.midnight + (after.rostered if after.settled is None else after.settled) - rest


def unrostered(case: Case) -> Case:
    """The case as it would be if its crews had no other duties and no days off."""
    basics = {
        name: replace(basic, follows=(), precedes=(), day_off=None)
        for name, basic in case.basic_duties.items()
    }
    return replace(case, basic_duties=basics)

"""What the search puts in order: turns, each a weekday duty, a holiday duty, or one of each.

Any date may be a holiday, so a turn starts as early, ends as late and takes as long as either.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.rosters import plan
from solver.rosters.case import Case, Duty

Whole = NDArray[np.int64]
# A day of a cycle holds a turn's index, or one of these.
SECOND, OFF, SPARE = -1, -2, -3
NO_LIMIT = 2**40
Turn = tuple[Duty | None, Duty | None]


class Problem(NamedTuple):
    """One group's turns, and the rules. A turn's holder is `free` from then, on its own clock."""

    start: Whole
    free: Whole
    days: Whole
    labour: Whole
    early: Whole
    night: Whole
    on: Whole
    off: Whole
    fixed: bool
    spare_lines: int
    spare_labour: int
    mean_week: int
    max_week: int
    max_earlies: int
    max_nights: int


def turns_by_group(case: Case) -> dict[str, list[Turn]]:
    twins = _twins(case)
    groups: dict[str, list[Turn]] = {group: [] for group in case.groups}
    for name, duty in case.duties.items():
        groups[duty.group].append((duty, twins.get(name)))
    paired = {twin.name for twin in twins.values()}
    for name, duty in case.holiday_duties.items():
        if name not in paired:
            groups.get(duty.group, groups[case.groups[0]]).append((None, duty))
    return groups


def _twins(case: Case) -> dict[str, Duty]:
    """By weekday duty: the one that names it, then its namesake, then the nearest in hours."""
    groups = case.groups

    def distance(usual: Duty, other: Duty) -> tuple[bool, bool, int]:
        apart = abs(usual.start - other.start) + abs(usual.end - other.end)
        return other.weekday_duty != usual.name, other.name != usual.name, apart

    def may_pair(usual: Duty, other: Duty) -> bool:
        if other.weekday_duty:
            return other.weekday_duty == usual.name
        elsewhere = other.group != usual.group and other.group in groups
        hours = sum(map(max, usual.labour, other.labour))
        too_long = hours > (case.max_week or NO_LIMIT)
        return usual.overnight == other.overnight and not (elsewhere or too_long)

    pairs = [(a, b) for a in case.duties.values() for b in case.holiday_duties.values()]
    twins, taken = dict[str, Duty](), set[str]()
    for usual, other in sorted((p for p in pairs if may_pair(*p)), key=lambda p: distance(*p)):
        if usual.name not in twins and other.name not in taken:
            twins[usual.name] = other
            taken.add(other.name)
    return twins


def problem_of(case: Case, turns: Sequence[Turn]) -> Problem:
    both = [[duty for duty in turn if duty] for turn in turns]
    start = np.array([min(duty.start for duty in own) for own in both], np.int64)
    end = np.array([max(duty.end for duty in own) for own in both], np.int64)
    days = np.array([len(own[0].labour) for own in both], np.int64)
    labour = [np.max([(*duty.labour, 0)[:2] for duty in own], axis=0) for own in both]
    return Problem(
        start=start,
        free=end + case.min_rest,
        days=days,
        labour=np.array(labour, np.int64),
        early=(start < case.early_before).astype(np.int64),
        night=((days > 1) | (end > case.night_after)).astype(np.int64),
        on=np.array([spell.on for spell in case.pattern], np.int64),
        off=np.array([spell.off for spell in case.pattern], np.int64),
        fixed=case.fixed_pattern,
        spare_lines=case.spare_lines,
        spare_labour=case.spare_labour,
        mean_week=case.mean_week or NO_LIMIT,
        max_week=case.max_week or NO_LIMIT,
        max_earlies=case.max_earlies or NO_LIMIT,
        max_nights=case.max_nights or NO_LIMIT,
    )


def days_of(problem: Problem, turn: int) -> list[int]:
    return [turn, SECOND][: problem.days[turn]]


def written(case: Case, turns: Sequence[Turn], cycle: Whole) -> tuple[plan.Day, ...]:
    marks = {SECOND: plan.SECOND, OFF: plan.OFF, SPARE: plan.SPARE}

    def day(usual: Duty | None, other: Duty | None) -> plan.Day:
        name = usual.name if usual else plan.SPARE
        if other:
            return plan.Day(name, "" if other.name == name else other.name)
        return plan.Day(name, plan.SPARE if name in case.holiday_duties else "")

    return tuple(day(*turns[n]) if n >= 0 else plan.Day(marks[n]) for n in cycle.tolist())

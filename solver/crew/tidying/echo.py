"""Giving like dates the same duties, wherever that costs nothing.

A date's duties are copied to another. The copies and the duties there fall into knots that share no
trip and no name with each other. Where a knot's copies drive all that its duties do, at no more
cost, they take their place.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.crew.case import Case
from solver.crew.changes import same_course
from solver.crew.check import check
from solver.crew.checking.duty import review_duty
from solver.crew.dates import later
from solver.crew.plan import Duty, Plan
from solver.engine.clock import Clock

# So many days on, from so many dates at once. What overnight duties tie together moves as a week.
_SHIFTS = ((7, 7), (-7, 7), (1, 1), (-1, 1), (7, 1), (2, 1), (3, 1))
_ROUNDING = 1e-9


def echoed(case: Case, plan: Plan, clock: Clock) -> Plan:
    """It drives the same trips that are due. When the clock ends, it is as far as it got."""
    for shift, width in _SHIFTS:
        dates = case.dates[:: 1 if shift > 0 else -1]
        for first in range(len(dates) - abs(shift)):
            if not clock.left:
                return plan
            source = dates[first : first + width]
            copies = [
                replace(d, date=later(d.date, shift)) for d in plan.duties if d.date in source
            ]
            other = replace(plan, duties=_swapped(case, plan.duties, copies))
            if other.duties != plan.duties and _is_no_worse(case, other, plan):
                order = {key: place for place, key in enumerate(case.basic_duties)}
                duties = sorted(other.duties, key=lambda d: (d.date, order.get(d.key, 0), d.name))
                plan = replace(other, duties=tuple(duties))
    return plan


def _is_no_worse(case: Case, new: Plan, old: Plan) -> bool:
    """A knot knows nothing of locks, beds, or a depot's sums."""
    after, before = check(case, new), check(case, old)
    names: tuple[str, ...] = ("cost", "rides_on_uncovered")
    if case.rules.goal == "least_change":
        names += ("duties_changed",)
    elif case.rules.goal != "fewest_crews":
        names += ("labour_mean_minutes", "labour_sd_minutes")
    worse = any((after.figures.get(n) or 0) > (before.figures.get(n) or 0) for n in names)
    return not (after.violations or worse)


def _swapped(case: Case, duties: Sequence[Duty], copies: Sequence[Duty]) -> tuple[Duty, ...]:
    present, counts = dict.fromkeys(duties), Counter(map(_look, duties))
    fresh = [c for c in copies if c not in present and not review_duty(case, c).violations]
    for new, old in _knots(case, fresh, duties):
        if any(duty.key in case.worked for duty in old) or _due(case, new) != _due(case, old):
            continue
        after = counts + Counter(map(_look, new)) - Counter(map(_look, old))
        gain = sum(_cost(case, duty) for duty in old) - sum(_cost(case, duty) for duty in new)
        if gain > _ROUNDING or (gain > -_ROUNDING and _likeness(after) > _likeness(counts)):
            counts = after
            present = {duty: None for duty in (*present, *new) if duty not in old}
    return tuple(present)


def _knots(
    case: Case, copies: Sequence[Duty], duties: Sequence[Duty]
) -> Iterator[tuple[list[Duty], list[Duty]]]:
    holders: dict[object, list[Duty]] = {}
    for duty in (*copies, *duties) if copies else ():
        for held in (duty.key, *review_duty(case, duty).trips):
            holders.setdefault(held, []).append(duty)
    seen, fresh = set[Duty](), set(copies)
    for copy in copies:
        if copy not in seen:
            knot = [copy]
            seen.add(copy)
            for duty in knot:
                for held in (duty.key, *review_duty(case, duty).trips):
                    knot += (others := [one for one in holders[held] if one not in seen])
                    seen.update(others)
            yield [one for one in knot if one in fresh], [one for one in knot if one not in fresh]


def _due(case: Case, duties: Sequence[Duty]) -> frozenset[int]:
    return case.due.intersection(t for duty in duties for t in review_duty(case, duty).trips)


def _cost(case: Case, duty: Duty) -> float:
    """With the price of a change, as far as it tells two duties of one knot apart."""
    before, price = case.previous_by_key.get(duty.key), case.rules.cost_changed_duty
    change = -(before is not None and same_course(case, before, duty)) + (before is None)
    return review_duty(case, duty).cost + price * change


def _look(duty: Duty) -> tuple[object, ...]:
    return duty.name, duty.depot, duty.clock_in, duty.clock_out, duty.legs


def _likeness(counts: Counter[tuple[object, ...]]) -> tuple[int, int]:
    """Fewer distinct duties are better, and then more dates for the commonest."""
    return -len(counts), sum(count * count for count in counts.values())

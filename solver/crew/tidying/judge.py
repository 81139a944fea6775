"""Whether a plan may take some duties in place of its own.

A move keeps the plan's legs, its sleeps and each depot's working days, and a legal duty leaves rest
at home whatever its neighbours do. That leaves the locks, totals, means and shares. They are asked
of the check's own parts, since all of it would take too long for each move of a large plan.
"""

from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace
from math import fsum, inf

from solver.crew.case import Case
from solver.crew.changes import duty_key, same_course, same_work
from solver.crew.checking.limits import depot_standings
from solver.crew.checking.locks import broken_locks
from solver.crew.dates import Date
from solver.crew.plan import Duty, Plan
from solver.crew.tidying.drafts import Draft
from solver.crew.tidying.frames import Frame, stays_close
from solver.crew.tidying.shapes import Sketch

_ROUNDING = 1e-9
Labour = tuple[int, int]
"""The sum of some working days' labour, and of twice its squares, which keeps them whole."""
_Depot = tuple[str, Date]


def repeated(duties: Sequence[Duty]) -> set[str]:
    """The keys of those that are the same on several dates, and so need only one review."""
    likeness = {duty.key: (duty.name, duty_key(duty)) for duty in duties if duty.date}
    counts = Counter(likeness.values())
    return {key for key, like in likeness.items() if counts[like] > 1}


class Judge:
    """`plan` has the duties as they stand, in no order."""

    def __init__(self, case: Case, drafts: Sequence[Draft]) -> None:
        self._case, self.plan = case, list(drafts)
        self._kept = {lock.duty for lock in case.locks if lock.action == "keep"}
        self._kept |= repeated([draft.duty for draft in drafts])
        self._together = any(limit.scope != "duty" for limit in case.limits)
        self._penalties = self._penalties_of(_depots(drafts), drafts)
        self._previous = case.previous_by_key if stays_close(case) else {}
        self._evens = case.rules.goal in ("lighter_duties", "trade_offs")
        self._days = sum(draft.frame.days for draft in drafts)
        self._labour = self._first_labour = _labour_of(drafts)

    def is_settled(self, draft: Draft) -> bool:
        return draft.review.closed or draft.frame.key in self._kept or self._as_before(draft.duty)

    def suits_goal(self, old: Sequence[Draft], new: Sequence[tuple[Frame, Sketch]]) -> bool:
        """No more trips leave their previous duties, and labour gets no longer or less even."""
        if self._previous:
            kept = sum(len(frame.had.intersection(sketch.trips)) for frame, sketch in new)
            if kept < sum(len(draft.frame.had.intersection(draft.trips)) for draft in old):
                return False
        if self._evens:
            labour = _labour((frame, sketch.measures["labour"]) for frame, sketch in new)
            after, first = self._labour_after(old, labour), self._first_labour
            return after[0] <= first[0] and self._spread(after) <= self._spread(first)
        return True

    def take(self, old: Sequence[Draft], new: Sequence[Draft]) -> bool:
        """Make the move if the plan stays legal and gets no dearer. Each new duty is legal."""
        after = [*(draft for draft in self.plan if draft not in old), *new]
        penalties = self._penalties_of(_depots(new), after)
        rise = fsum(draft.review.cost for draft in new) - fsum(draft.review.cost for draft in old)
        rise += fsum(penalty - self._penalties[depot] for depot, penalty in penalties.items())
        if price := self._case.rules.cost_changed_duty:
            # Only duties that have changed take part, so a move can only undo changes.
            rise -= price * sum(self._as_before(draft.duty) for draft in new)
        if rise > _ROUNDING or not self._keeps_locks(new):
            return False
        self.plan, self._labour = after, self._labour_after(old, _labour_of(new))
        self._penalties.update(penalties)
        return True

    def _as_before(self, duty: Duty) -> bool:
        if not (before := self._previous.get(duty.key)):
            return False
        if self._case.rules.cost_changed_duty:
            return same_course(self._case, before, duty)
        return same_work(before, duty)

    def _penalties_of(
        self, depots: Collection[_Depot], drafts: Sequence[Draft]
    ) -> dict[_Depot, float]:
        """For each depot's totals, means and shares. That of a broken hard one is infinite."""
        penalties = dict.fromkeys(depots, 0.0)
        for name, day in depots if self._together else ():
            own = (d for d in drafts if d.duty.depot == name and d.duty.date == day)
            measured = [(d.duty, d.review.measures) for d in own if not d.review.closed]
            for standing in depot_standings(self._case.limits_on(day), [name], measured):
                penalties[name, day] += inf if standing.broken else standing.penalty
        return penalties

    def _keeps_locks(self, new: Sequence[Draft]) -> bool:
        drivers = {trip: [draft.duty] for draft in new for trip in draft.trips}
        locks = tuple(lock for lock in self._case.locks if lock.trip in drivers)
        plan = Plan(tuple(draft.duty for draft in new), ())
        return not (locks and any(broken_locks(replace(self._case, locks=locks), plan, drivers)))

    def _labour_after(self, old: Sequence[Draft], new: Labour) -> Labour:
        now, gone = self._labour, _labour_of(old)
        return now[0] - gone[0] + new[0], now[1] - gone[1] + new[1]

    def _spread(self, labour: Labour) -> int:
        """A multiple of the variance."""
        return self._days * labour[1] - 2 * labour[0] ** 2


def _depots(drafts: Iterable[Draft]) -> list[_Depot]:
    return list(dict.fromkeys((draft.duty.depot, draft.duty.date) for draft in drafts))


def _labour_of(drafts: Iterable[Draft]) -> Labour:
    return _labour((draft.frame, draft.review.labour) for draft in drafts)


def _labour(duties: Iterable[tuple[Frame, int]]) -> Labour:
    each = [(time, 2 * time**2 // frame.days) for frame, time in duties]
    return sum(time for time, _ in each), sum(square for _, square in each)

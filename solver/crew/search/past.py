"""Duties that have begun, and the tasks that stand for a duty rather than for a trip."""

from dataclasses import dataclass
from functools import cached_property

from solver.crew.case import DAY, BasicDuty, Case
from solver.crew.changes import trips_like
from solver.crew.checking.duty import DutyReview, review_duty
from solver.crew.checking.steps import Step
from solver.crew.dates import later
from solver.crew.plan import Duty
from solver.crew.search.graph.network import Position


@dataclass(frozen=True)
class Past:
    """A duty as far as it has been worked. Each way to go on with it does its `task`."""

    duty: Duty
    review: DutyReview
    basic: BasicDuty | None
    task: int

    @property
    def last(self) -> Step:
        return self.review.steps[-1]

    @cached_property
    def position(self) -> Position:
        last, days = self.last, self.last.day - 1
        place = later(self.duty.date, days), last.destination, last.end - days * DAY
        return Position(*place, last.vehicle, last.activity == "transfer")


class Tasks:
    """The master's tasks: the trips, and after them one that is `own` to each of some duties.

    A duty that has begun and may go on is among the `pasts`; leaving its task undone closes it.
    A previous duty that drives nothing due has a task too, so that keeping it does something.
    """

    def __init__(self, case: Case) -> None:
        self.pasts: dict[str, Past] = {}
        self.own: dict[str, int] = {}
        keep = {lock.duty for lock in case.locks if lock.action == "keep"}
        for key, duty in case.worked.items():
            if key not in keep and _may_go_on(case, duty):
                task = self.own[key] = len(case.trips) + len(self.own)
                self.pasts[key] = Past(
                    duty, review_duty(case, duty), case.basic_duties.get(key), task
                )
        priced = case.rules.cost_changed_duty or case.rules.goal == "least_change"
        for duty in case.previous if priced else ():
            free = duty.key not in keep and duty.key not in case.worked
            if free and case.due.isdisjoint(trips_like(case, duty)):
                self.own[duty.key] = len(case.trips) + len(self.own)
        self.count = len(case.trips) + len(self.own)


def _may_go_on(case: Case, duty: Duty) -> bool:
    depot, basic, review = (
        case.depot_of(duty),
        case.basic_duties.get(duty.key),
        review_duty(case, duty),
    )
    if case.basic_duties and not (basic and basic.available and basic.depot == duty.depot):
        return False
    rules = depot.rules
    latest = duty.clock_in + max(rules.max_duty_day, rules.max_duty_overnight)
    if basic:
        latest = min(latest, basic.end + rules.max_late_clock_out)
    return depot.available and bool(review.steps) and latest >= case.now_on(duty.date)

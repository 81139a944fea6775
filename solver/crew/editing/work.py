"""A duty as the trips that it drives, and what it does in between."""

from collections.abc import Iterable, Iterator, Sequence, Set
from dataclasses import dataclass, replace
from typing import NamedTuple

from solver.crew.case import Case
from solver.crew.checking.duty import review_duty
from solver.crew.plan import Duty, Leg, Plan, Uncovered
from solver.crew.trips import drive_legs, train_key, uncovered_row


class Task(NamedTuple):
    """Trips are numbered by date and start, so tasks sort in the order they are driven."""

    day: int
    trip: int


class Margin(NamedTuple):
    """A clock-in or clock-out, on day 1's clock: as the duty has it, and as its legs need it."""

    stated: int
    needed: int

    def kept(self, needed: int) -> int:
        """Hours wider than the legs need stay, unless the time to spare would grow."""
        return self.stated if min(self) <= needed <= max(self) else needed


@dataclass(frozen=True)
class Work:
    """What a duty has yet to do.

    `gaps` holds the rides and transfers before each task, and then those after the last.
    It is None, as are the `margins` of its two ends, for a duty whose legs do not match the case.
    """

    tasks: tuple[Task, ...] = ()
    gaps: tuple[tuple[Leg, ...], ...] | None = None
    margins: tuple[Margin, Margin] | None = None

    def as_passenger(self, case: Case, before: Task | None, after: Task | None) -> list[Leg] | None:
        """What the duty does between two of its tasks, with a ride in place of each drive."""
        if self.gaps is None or not {before, after} <= {None, *self.tasks}:
            return None
        first = self.tasks.index(before) + 1 if before else 0
        last = self.tasks.index(after) if after else len(self.tasks)
        if last < first:
            return None
        legs = list(self.gaps[first])
        for place in range(first, last):
            day, trip = self.tasks[place]
            driven = drive_legs(case, case.trips[trip], day)
            legs += (
                replace(leg, activity="ride")
                for leg, part in zip(driven, case.trips[trip].sections, strict=True)
                if case.trains[part.train].type not in ("task", "standby")
            )
            legs += self.gaps[place + 1]
        return legs


def work_of(case: Case, duty: Duty, taken: Set[int] = frozenset()) -> Work:
    """If the legs do not match the case, the trips that they overlap and that are not `taken`."""
    review = review_duty(case, duty)
    if not (steps := review.steps):
        return _to_come(case, (task for task in _meant(case, duty) if task.trip not in taken))
    if any(step.start < case.now_on(duty.date) for step in steps[review.begun :]):
        unworked = steps[review.begun :]
        return _to_come(case, (Task(s.day, s.trip) for s in unworked if s.trip is not None))
    rows = sorted(duty.legs, key=lambda leg: leg.day)
    passive = (leg for leg in rows if leg.activity in ("ride", "transfer"))
    tasks: list[Task] = []
    gaps: list[list[Leg]] = [[]]
    for number, step in enumerate(steps):
        leg = next(passive) if step.trip is None else None
        if number < review.begun:
            continue
        if leg:
            gaps[-1].append(leg)
        elif step.trip is not None:
            tasks.append(Task(step.day, step.trip))
            gaps.append([])
    depot, first, last = case.depot_of(duty), steps[0], steps[-1]
    margins = (
        Margin(review.clock_in, first.start - depot.sign_on(first.origin)),
        Margin(review.clock_in + review.duty_time, last.end + depot.sign_off(last.destination)),
    )
    return Work(tuple(tasks), tuple(map(tuple, gaps)), margins)


def _to_come(case: Case, tasks: Iterable[Task]) -> Work:
    return Work(tuple(sorted({task for task in tasks if not case.is_past(case.trips[task.trip])})))


def _meant(case: Case, duty: Duty) -> Iterator[Task]:
    depot = case.depot_of(duty) if duty.depot in case.depots else None
    two_days = duty.kind == "overnight" or (depot is not None and depot.rules.cross_midnight)
    for leg in duty.legs:
        if duty.date and leg.day > 1 + two_days:
            continue
        for trip, part in case.trips_of_train.get(train_key(leg, duty.date), ()):
            calls = case.trains[part.train].calls
            first, last = calls[part.first], calls[part.last]
            shared = min(last.arrival, leg.end) - max(first.departure, leg.start)
            mostly = 2 * shared > min(last.arrival - first.departure, leg.end - leg.start)
            same_ends = (first.station, last.station) == (leg.origin, leg.destination)
            if leg.activity in ("drive", "standby") and (mostly or same_ends):
                yield Task(leg.day if two_days else 1, trip)


def with_uncovered(case: Case, plan: Plan, duties: Sequence[Duty], reason: str) -> Plan:
    """A plan of these duties. A due trip that `plan` did not list as uncovered gets `reason`."""
    driven = {trip for duty in duties for trip in review_duty(case, duty).trips}
    listed = {replace(row, reason="", advice=""): row for row in plan.uncovered}
    rows: list[Uncovered] = []
    for index, trip in enumerate(case.trips):
        if index in case.due and index not in driven:
            row = uncovered_row(case, trip)
            rows.append(listed.get(row) or replace(row, reason=reason))
    return replace(plan, duties=tuple(duties), uncovered=tuple(rows), alternatives=())

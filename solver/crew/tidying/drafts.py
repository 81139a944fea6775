"""A duty as the tidying holds it: its steps, and the points at which it can be cut."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from solver.crew.case import DAY, Case
from solver.crew.checking.duty import DutyReview
from solver.crew.checking.steps import Step
from solver.crew.plan import Duty, Leg
from solver.crew.tidying.frames import Frame
from solver.crew.tidying.shapes import NEAR, Days
from solver.crew.trips import drive_legs

Vehicle = tuple[str, str] | None
_LONG = 9 * DAY


class Cut(NamedTuple):
    """The point before step `at` of a day, which counts from 0. Times are on that day's clock.

    `last` and `next` are the vehicles driven on either side, and `drives` the trips until then.
    `changes` and `tight` say what is wrong with the duty here.
    """

    day: int
    at: int
    station: str
    arrives: int
    leaves: int
    before: Step | None
    after: Step | None
    last: Vehicle
    next: Vehicle
    drives: int
    changes: bool
    tight: bool


class Draft:
    """It never changes: a move makes new ones. It has no cut before a worked step."""

    def __init__(self, frame: Frame, days: Days, duty: Duty, review: DutyReview) -> None:
        self.frame, self.days, self.duty, self.review = frame, days, duty, review
        self.trips = review.trips
        self.shape = frame.shape(frame.sketch(days), review.measures)
        self.cuts = list(self._cuts())
        self.cuts_at: dict[str, list[Cut]] = {}
        for cut in self.cuts:
            self.cuts_at.setdefault(cut.station, []).append(cut)

    def _cuts(self) -> Iterator[Cut]:
        drives, margin, past = 0, self.frame.depot.rules.transfer_margin, self.frame.begun
        for day, steps in enumerate(self.days):
            driven = [step.vehicle for step in steps if step.activity == "drive"]
            vehicles, done = [None, *driven, None], 0
            for at, (before, after) in enumerate(zip((None, *steps), (*steps, None), strict=True)):
                done += bool(before and before.activity == "drive")
                if at < past or (before and after and _is_tied(steps, at, margin)):
                    continue
                station = after.origin if after else steps[-1].destination
                hours = before.end if before else -_LONG, after.start if after else _LONG
                ends = vehicles[done], vehicles[done + 1]
                changes = all(ends) and ends[0] != ends[1]
                faults = changes, self.frame.spare(before, after) < NEAR
                yield Cut(day, at, station, *hours, before, after, *ends, drives + done, *faults)
            drives, past = drives + done, past - len(steps)


def _is_tied(steps: tuple[Step, ...], at: int, margin: int) -> bool:
    """A transfer stays with the step that times it: the next if it leaves late, else the last."""
    before, after = steps[at - 1], steps[at]
    if before.activity == "transfer" and after.start - before.end == margin:
        return True
    while steps[at].activity == "transfer":
        if at + 1 == len(steps) or steps[at + 1].start - steps[at].end != margin:
            return True
        at += 1
    return False


def draft_of(case: Case, duty: Duty, review: DutyReview) -> Draft:
    first, *second = review.days
    back = (tuple(replace(s, start=s.start - DAY, end=s.end - DAY) for s in day) for day in second)
    frame = Frame(case, duty.name, duty.depot, duty.kind, duty.date)
    return Draft(frame, (first, *back), duty, review)


def written(case: Case, frame: Frame, days: Days) -> Duty:
    legs = list(frame.worked.legs if frame.worked else ())
    in_order = [(day, step) for day, steps in enumerate(days, 1) for step in steps]
    for day, step in in_order[frame.begun :]:
        if step.trip is not None:
            legs += drive_legs(case, case.trips[step.trip], day)
        else:
            train = case.trains[step.ridden.train].name if step.ridden else step.mode
            ends = step.origin, step.destination, step.start, step.end
            legs.append(Leg(day, step.activity, train, *ends))
    start, end = frame.hours(days)
    end -= DAY * (frame.kind == "overnight")
    return Duty(frame.name, frame.depot.name, frame.kind, start, end, tuple(legs), frame.date)

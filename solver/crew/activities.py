"""All that a crew does from clock-in to clock-out, read off the check's own timeline.

Whatever shows a duty to people draws on this list, so each tells the same story.
"""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Literal

from solver.crew.case import DAY, Case, Section
from solver.crew.changes import duty_legs
from solver.crew.checking.duty import DutyReview, review_duty
from solver.crew.checking.steps import Step
from solver.crew.checking.timeline import Span
from solver.crew.plan import Duty, Leg, LegActivity
from solver.crew.trips import lacks_driver

RestKind = Literal["break", "meal", "sleep"]
ActivityKind = (
    LegActivity | RestKind | Literal["sign_on", "pull_out", "aboard", "pull_in", "wait", "sign_off"]
)


@dataclass(frozen=True)
class Activity:
    """Times are on its day's clock. What leads `into_day_two` belongs to day 1.

    `train` is a transfer's mode, or for a stand the train that leaves next. What moves or stands
    by has its `leg`, one of `duty_legs`, and on a train its `section`. A ride is `undriven` if the
    train has no driver on some of the way. `meals` are those taken in a rest.
    """

    kind: ActivityKind
    day: int
    start: int
    end: int
    origin: str
    destination: str
    train: str = ""
    leg: Leg | None = None
    section: Section | None = None
    undriven: bool = False
    meals: tuple[str, ...] = ()
    into_day_two: bool = False

    @property
    def length(self) -> int:
        """Negative only in an illegal duty, between two legs that overlap."""
        return self.end - self.start

    @property
    def is_labour(self) -> bool:
        return self.kind not in ("break", "meal", "sleep")


def activities(case: Case, duty: Duty, uncovered: Container[int] = ()) -> tuple[Activity, ...]:
    """In order, each starting as the last ends. `uncovered` are the trips that nobody drives."""
    review = review_duty(case, duty)
    found = list(_as_checked(case, duty, review, uncovered) if review.days else _as_written(duty))
    for place, (one, other) in enumerate(pairwise(found)):
        if one.day < other.day and one.leg is None:
            found[place] = replace(one, into_day_two=True)
    return tuple(found)


def labour_by_day(case: Case, duty: Duty) -> tuple[int, int]:
    """Seconds of labour on its first day, and on its second."""
    work = [each for each in activities(case, duty) if each.is_labour]
    first, second = (sum(each.length for each in work if each.day == day) for day in (1, 2))
    return first, second


def through_the_night(duty: Duty) -> bool:
    """Whether it goes on to the next day's trains without a sleep."""
    return duty.kind == "day" and any(leg.day == 2 for leg in duty.legs)


def shifts(review: DutyReview) -> tuple[tuple[Step, ...], ...]:
    """The steps on either side of the sleep, or all of them if there is none."""
    return review.days if review.sleep else (review.steps,)


def _as_checked(
    case: Case, duty: Duty, review: DutyReview, uncovered: Container[int]
) -> list[Activity]:
    rules, legs = case.depot_of(duty).rules, duty_legs(duty)
    found: list[Activity] = []
    for steps in shifts(review):
        work = _joined(_work(case, review, steps, uncovered))
        work = [replace(each, leg=_leg_of(each, legs)) for each in work]
        start = work[0].start - rules.sign_on if found else review.clock_in
        if review.sleep and not found:
            found += _signed(work, start, work[-1].end + rules.sign_off)
            found.append(_rest("sleep", 1, review.sleep, found[-1].destination, review))
        else:
            end = review.clock_in + review.duty_time - _midnight(work[-1].day)
            found += _signed(work, start, end)
    return found


def _signed(work: Sequence[Activity], start: int, end: int) -> Iterator[Activity]:
    """Signing on and off are listed even if they take no time: they say when to report and go."""
    first, last = work[0], work[-1]
    yield Activity("sign_on", first.day, start, first.start, first.origin, first.origin)
    yield from work
    yield Activity("sign_off", last.day, last.end, end, last.destination, last.destination)


def _work(
    case: Case, review: DutyReview, steps: Sequence[Step], uncovered: Container[int]
) -> Iterator[Activity]:
    breaks = {(span.start, span.end): span for span in review.breaks}
    last = None
    for step in steps:
        parts = list(_parts(case, step, uncovered))
        if last and (free := last.end + _midnight(last.day)) != step.start:
            if span := breaks.get((free, step.start)):
                yield _rest("break", last.day, span, last.destination, review)
            else:
                yield _gap(last, parts[0])
        yield from parts
        last = parts[-1]


def _parts(case: Case, step: Step, uncovered: Container[int]) -> Iterator[Activity]:
    day = step.day
    start, end = step.start - _midnight(day), step.end - _midnight(day)
    if step.ridden:
        ride = _on_train(case, "ride", day, step.ridden)
        yield replace(ride, undriven=lacks_driver(case, step.ridden, uncovered))
        return
    if step.trip is None:
        yield Activity("transfer", day, start, end, step.origin, step.destination, step.mode)
        return
    if step.activity == "standby":
        name = case.trains[case.trips[step.trip].sections[0].train].name
        yield Activity("standby", day, start, end, step.origin, step.destination, name)
        return
    drives = [_on_train(case, "drive", day, part) for part in case.trips[step.trip].sections]
    first, last = drives[0], drives[-1]
    if start < first.start:
        yield Activity("pull_out", day, start, first.start, step.origin, step.origin, first.train)
    yield first
    for before, after in pairwise(drives):
        if before.end != after.start:
            yield replace(_gap(before, after), kind="aboard", train=after.train)
        yield after
    if last.end < end:
        place = step.destination
        yield Activity("pull_in", day, last.end, end, place, place, last.train)


def _on_train(case: Case, kind: LegActivity, day: int, section: Section) -> Activity:
    train = case.trains[section.train]
    first, last = train.calls[section.first], train.calls[section.last]
    ends = first.departure, last.arrival, first.station, last.station
    return Activity(kind, day, *ends, train.name, section=section)


def _gap(before: Activity, after: Activity) -> Activity:
    start = after.start + _midnight(after.day) - _midnight(before.day)
    wait = Activity("wait", before.day, before.end, start, before.destination, after.origin)
    return replace(wait, kind="aboard", train=after.train) if _goes_on(before, after) else wait


def _goes_on(before: Activity, after: Activity) -> bool:
    """From the call at which the same train arrived."""
    one, other = before.section, after.section
    same = one and other and (one.train, one.last) == (other.train, other.first)
    return bool(same) and before.day == after.day


def _rest(kind: RestKind, day: int, span: Span, origin: str, review: DutyReview) -> Activity:
    meals = tuple(meal.name for meal in review.meals if span.start <= meal.start < span.end)
    ends = span.start - _midnight(day), span.end - _midnight(day), origin, span.station
    return Activity("meal" if meals and kind == "break" else kind, day, *ends, meals=meals)


def _joined(work: Iterable[Activity]) -> list[Activity]:
    """Driving on through a relief station is one activity, with the stop."""
    joined: list[Activity] = []
    for each in work:
        place = len(joined) - (2 if joined and joined[-1].kind == "aboard" else 1)
        last = joined[place] if joined else None
        if last and last.kind == each.kind == "drive" and _goes_on(last, each):
            assert last.section
            assert each.section
            whole = replace(last.section, last=each.section.last)
            joined[place:] = [replace(each, start=last.start, origin=last.origin, section=whole)]
        else:
            joined.append(each)
    return joined


def _leg_of(activity: Activity, legs: Iterable[Leg]) -> Leg | None:
    """A break on the way cuts one leg into two activities."""
    same = activity.day, activity.kind, activity.train
    own = (leg for leg in legs if (leg.day, leg.activity, leg.train) == same)
    return next((g for g in own if g.start <= activity.start and activity.end <= g.end), None)


def _as_written(duty: Duty) -> Iterator[Activity]:
    """Legs that do not match the case. The check finds no rest in them, so all is labour."""
    work: list[Activity] = []
    for leg in duty_legs(duty):
        ends = leg.start, leg.end, leg.origin, leg.destination
        moving = Activity(leg.activity, leg.day, *ends, leg.train, leg)
        if work and (gap := _gap(work[-1], moving)).length:
            work.append(gap)
        work.append(moving)
    if work:
        clock_out = duty.clock_out + DAY * (duty.kind == "overnight")
        start, end = duty.clock_in - _midnight(work[0].day), clock_out - _midnight(work[-1].day)
        yield from _signed(work, start, end)


def _midnight(day: int) -> int:
    """When a day begins, on day 1's clock."""
    return DAY * (day - 1)

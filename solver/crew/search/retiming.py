"""A previous duty with its transfers at other times, which counts as no change."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby, islice, product

from solver.crew.case import DAY, Case, Section
from solver.crew.checking.duty import review_duty
from solver.crew.checking.steps import MismatchError, Step, match_day
from solver.crew.dates import later
from solver.crew.plan import Duty, Kind, Leg
from solver.crew.trips import drive_legs

_MOST_TIMINGS = 64


def retimed(case: Case, duty: Duty) -> Iterator[Duty]:
    """A previous duty, and the same after any worked legs with its transfers early or late.

    Without limits, which could tell them apart, only the cheapest legal one.
    """
    found = [one for one in dict.fromkeys([duty, *_timings(case, duty)]) if is_legal(case, one)]
    found.sort(key=lambda one: review_duty(case, one).cost)
    return iter(found if case.limits else found[:1])


def is_legal(case: Case, duty: Duty) -> bool:
    """In some plan: a station with no beds is none to sleep at."""
    review = review_duty(case, duty)
    return not review.violations and not (review.bed and case.beds(review.bed, duty.date) == 0)


def _timings(case: Case, duty: Duty) -> Iterator[Duty]:
    worked = case.worked.get(duty.key)
    if duty.depot not in case.depots:
        return
    try:
        steps = [step for day in (1, 2) for step in _steps(case, duty, day)]
    except MismatchError:
        return
    past = review_duty(case, worked).steps if worked else ()
    ahead = steps[len(past) :]
    for course in dict.fromkeys((tuple(ahead), tuple(_brisk(case, duty, ahead)))):
        yield from _timed(case, duty, [*past, *course], len(past))


def _brisk(case: Case, duty: Duty, steps: list[Step]) -> list[Step]:
    """The same course, with each transfer as quick as it now is, and one ride to a train."""
    found: list[Step] = []
    for step in steps:
        before = found[-1] if found else None
        if step.activity == "transfer":
            lengths = (
                way.duration
                for way in case.transfers_at[step.origin]
                if (way.mode, {way.origin, way.destination})
                == (step.mode, {step.origin, step.destination})
                and way.serves(later(duty.date, step.day - 1))
            )
            found.append(
                replace(step, end=step.start + min(lengths, default=step.end - step.start))
            )
        elif before and (ridden := _one_ride(before, step)):
            found[-1] = replace(before, destination=step.destination, end=step.end, ridden=ridden)
        else:
            found.append(step)
    return found


def _one_ride(before: Step, after: Step) -> Section | None:
    one, other = before.ridden, after.ridden
    if (
        one
        and other
        and before.day == after.day
        and (one.train, one.last) == (other.train, other.first)
    ):
        return replace(one, last=other.last)
    return None


def _timed(case: Case, duty: Duty, steps: list[Step], begun: int) -> Iterator[Duty]:
    worked = case.worked.get(duty.key)
    shifts = [(s.activity == "transfer") * (1 if duty.kind == "day" else s.day) for s in steps]
    grouped = groupby(range(begun, len(steps)), shifts.__getitem__)
    rows = [list(row) for shift, row in grouped if shift]
    for splits in islice(product(*(range(len(row) + 1) for row in rows)), _MOST_TIMINGS):
        timed = list(steps)
        for row, split in zip(rows, splits, strict=True):
            _time_row(case, duty, timed, row[:split], row[split:])
        yield continued(case, worked or replace(duty, legs=()), duty.kind, timed[begun:])


def _steps(case: Case, duty: Duty, day: int) -> Iterator[Step]:
    legs, midnight = [leg for leg in duty.legs if leg.day == day], (day - 1) * DAY
    for step in match_day(case, legs, duty.date, legs):
        yield replace(step, start=step.start + midnight, end=step.end + midnight, day=day)


def _time_row(case: Case, duty: Duty, steps: list[Step], early: list[int], late: list[int]) -> None:
    """A transfer with nothing to be timed by, on its side of the sleep, keeps its time."""
    margin = case.depot_of(duty).rules.transfer_margin

    def beside(at: int, other: int) -> bool:
        return 0 <= other < len(steps) and (duty.kind == "day" or steps[at].day == steps[other].day)

    for at in early:
        if beside(at, at - 1):
            steps[at] = _moved(steps[at], free_after(case, duty, steps[at - 1]))
    for at in reversed(late):
        if beside(at, at + 1):
            length = steps[at].end - steps[at].start
            steps[at] = _moved(steps[at], steps[at + 1].start - margin - length)


def _moved(step: Step, start: int) -> Step:
    return replace(step, start=start, end=start + step.end - step.start)


def free_after(case: Case, duty: Duty, last: Step) -> int:
    rules = case.depot_of(duty).rules
    waits = {"transfer": rules.transfer_margin, "standby": 0}
    wait = waits.get(last.activity, case.connection(rules, last.destination))
    return max(last.end + wait, case.now_on(duty.date))


def continued(case: Case, begun: Duty, kind: Kind, steps: Sequence[Step]) -> Duty:
    """The legs that `begun` has, and then these."""
    if not steps:
        return begun
    depot, legs = case.depot_of(begun), list(begun.legs)
    for step in steps:
        if step.trip is not None:
            legs += drive_legs(case, case.trips[step.trip], step.day)
            continue
        name = case.trains[step.ridden.train].name if step.ridden else step.mode
        start, end = (time - (step.day - 1) * DAY for time in (step.start, step.end))
        legs.append(Leg(step.day, step.activity, name, step.origin, step.destination, start, end))
    clock_in = begun.clock_in if begun.legs else steps[0].start - depot.sign_on(steps[0].origin)
    clock_out = steps[-1].end + depot.sign_off(steps[-1].destination) - DAY * (kind == "overnight")
    return replace(begun, kind=kind, clock_in=clock_in, clock_out=clock_out, legs=tuple(legs))

"""Where every crew is at now, and what it may still do. Times are on its first day's clock."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum

from app.services.replanning.past import LATE, end_of, is_reported, night_of, span_of
from solver.crew import BasicDuty, Case, Duty, DutyReview, Leg, Uncovered, review_duty
from solver.crew.case import DAY
from solver.crew.limits import built_in
from solver.crew.trips import uncovered_rows


class Doing(StrEnum):
    TRAVELLING = "travelling"
    LATE = "late"
    WAITING = "waiting"
    ASLEEP = "asleep"
    EXPECTED = "expected"
    FREE = "free"
    OFF = "off"


@dataclass(frozen=True)
class Position:
    """It is at `station`, or will be at the end of `leg`, which is under way.

    `time` is when that leg ends, since when it waits, or when it is due to wake or to clock in.
    `labour` and `driving` are what it has left from then on, the latter without a break.
    """

    basic: BasicDuty
    doing: Doing
    station: str
    time: int | None = None
    leg: Leg | None = None
    labour: int | None = None
    driving: int | None = None
    clock_out_by: int | None = None

    @property
    def on_duty(self) -> bool:
        return self.doing in (Doing.TRAVELLING, Doing.LATE, Doing.WAITING, Doing.ASLEEP)


def positions(case: Case) -> list[Position]:
    """Of the crews that are on duty or can still come, and of those marked as off early."""
    planned = {duty.key: duty for duty in case.previous}
    found = (position(case, basic, planned.get(key)) for key, basic in case.basic_duties.items())
    return [one for one in found if one]


def position(case: Case, basic: BasicDuty, planned: Duty | None) -> Position | None:
    depot, now, worked = case.depot_of(basic), case.now_on(basic.date), case.worked.get(basic.key)
    home = planned.legs[0].origin if planned else depot.station
    station = worked.legs[-1].destination if worked else home
    out = worked and (station not in depot.homes or span_of(worked.legs[-1])[1] > now)
    if not out and now >= basic.end + depot.rules.max_late_clock_out:
        return None
    if not out and not basic.available:
        return Position(basic, Doing.OFF, station)
    if worked:
        return _begun(case, basic, planned, worked)
    start = max(planned.clock_in if planned else 0, basic.clock_in - depot.rules.max_early_clock_in)
    doing = Doing.FREE if not planned else Doing.WAITING if start <= now else Doing.EXPECTED
    labour, driving, latest = _allowed(case, basic, start)
    used = now - start if doing is Doing.WAITING else 0
    driving = min(driving, depot.rules.max_continuous)
    return Position(basic, doing, station, start, None, labour - used, driving, latest)


def _begun(case: Case, basic: BasicDuty, planned: Duty | None, worked: Duty) -> Position:
    depot, now = case.depot_of(basic), case.now_on(basic.date)
    review, night = review_duty(case, worked), night_of(case, planned, worked)
    last, station = review.steps[-1], review.steps[-1].destination
    waited = max(now - last.end, 0)
    rested = waited >= depot.rules.min_break and case.stations[station].rest
    leg = None
    if last.end > now:
        real = [leg for leg in worked.legs if not is_reported(leg)]
        leg = next((one for one in real if span_of(one)[1] > now), real[-1] if real else None)
        late = is_reported(worked.legs[-1]) and last.mode == LATE
        doing, time = Doing.LATE if late else Doing.TRAVELLING, last.end
    elif night and now < night[1] - depot.rules.sign_on:
        doing, time, rested = Doing.ASLEEP, night[1] - depot.rules.sign_on, True
    elif night:
        doing, time = Doing.WAITING, night[1] - depot.rules.sign_on
    else:
        doing, time = Doing.WAITING, last.end
    if night and last.end <= now:
        # The evening's sign-off is worked, and the morning's sign-on has at most begun.
        used, rested = review.labour + max(now - time, 0), True
    else:
        signing_off = end_of(worked) - last.end
        used = review.labour - signing_off + (0 if rested else waited)
    labour, driving, latest = _allowed(case, basic, review.clock_in)
    driven = sum(step.end - step.start for step in review.steps if step.activity == "drive")
    driving = min(driving - driven, depot.rules.max_continuous - (0 if rested else _stint(review)))
    return Position(basic, doing, station, time, leg, labour - used, driving, latest)


def _stint(review: DutyReview) -> int:
    """What it has driven since its last break, or its sleep."""
    since = max((rest.end for rest in (*review.breaks, review.sleep) if rest), default=-DAY)
    return sum(s.end - s.start for s in review.steps if s.activity == "drive" and s.start >= since)


def _allowed(case: Case, basic: BasicDuty, clock_in: int) -> tuple[int, int, int]:
    """The most labour and driving, and the last clock-out, under the rules and the hard limits."""
    rules = case.depot_of(basic).rules
    limits = [
        limit
        for limit in (*built_in(rules, basic.kind), *case.limits_on(basic.date))
        if limit.hard and limit.scope == "duty" and not limit.when
        if limit.concerns(basic.depot, basic.kind)
    ]

    def most(measure: str) -> int:
        own = (one.most for one in limits if one.measure == measure and one.most is not None)
        return int(min(own, default=9 * DAY))

    latest = (
        basic.end + min(rules.max_late_clock_out, most("overtime")),
        most("clock_out") + DAY * (basic.kind == "overnight"),
        clock_in + most("duty_time"),
    )
    return most("labour"), most("driving"), min(latest)


def unmanned(case: Case) -> tuple[Uncovered, ...]:
    """The trips under way that no crew is on record as driving. No plan can give them one."""
    return uncovered_rows(case, set(_under_way(case)))


def _under_way(case: Case) -> Iterator[int]:
    driven = {trip for duty in case.worked.values() for trip in review_duty(case, duty).trips}
    for index, trip in enumerate(case.trips):
        if trip.start < case.now_on(trip.date) < trip.end and index not in driven:
            yield index

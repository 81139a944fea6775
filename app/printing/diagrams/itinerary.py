"""A duty in order, from clock-in to clock-out, with the words for each part of it."""

from dataclasses import dataclass

from app.core.i18n import N_, _
from app.core.i18n.formats import journey
from solver.crew import Duty, DutyReview, Leg, Span
from solver.crew.case import DAY
from solver.crew.changes import duty_legs, leg_key

NAMES = {
    "drive": N_("Drive"),
    "ride": N_("Ride"),
    "transfer": N_("Transfer"),
    "break": N_("Break"),
    "meal": N_("Meal"),
    "breakfast": N_("Breakfast"),
    "lunch": N_("Lunch"),
    "dinner": N_("Dinner"),
    "sleep": N_("Sleep"),
    "clock-in": N_("Clock-in"),
    "clock-out": N_("Clock-out"),
}


@dataclass(frozen=True)
class Entry:
    """Times are on its day's clock. The sleep belongs to day 1, and so ends after 24:00."""

    kind: str
    name: str
    day: int
    start: int
    end: int
    station: str
    leg: Leg | None = None

    @property
    def key(self) -> str:
        return leg_key(self.leg) if self.leg else ""


def itinerary(duty: Duty, review: DutyReview) -> list[Entry]:
    legs = duty_legs(duty)
    if not legs:
        return []
    rests = [rest_entry(review, span) for span in review.breaks]
    if sleep := review.sleep:
        rests.append(Entry("sleep", _(NAMES["sleep"]), 1, sleep.start, sleep.end, sleep.station))
    entries = [_clock_entry("clock-in", legs[0].day, duty.clock_in, legs[0].origin)]
    rests.sort(key=lambda rest: (rest.day, rest.start), reverse=True)
    for leg in legs:
        while rests and (rests[-1].day, rests[-1].start) < (leg.day, leg.start):
            entries.append(rests.pop())
        name = _(NAMES[leg.activity])
        entries.append(Entry(leg.activity, name, leg.day, leg.start, leg.end, leg.origin, leg))
    last = _clock_entry("clock-out", legs[-1].day, duty.clock_out, legs[-1].destination)
    return [*entries, *reversed(rests), last]


def rest_entry(review: DutyReview, span: Span) -> Entry:
    """A break, named for the meals that are taken in it."""
    eaten = [_(NAMES[meal.name]) for meal in review.meals if span.start <= meal.start < span.end]
    day = 2 if review.sleep and span.start >= review.sleep.start else 1
    start, end = (time - (day - 1) * DAY for time in (span.start, span.end))
    name = " + ".join(eaten) or _(NAMES["break"])
    return Entry("meal" if eaten else "break", name, day, start, end, span.station)


def _clock_entry(kind: str, day: int, time: int, station: str) -> Entry:
    return Entry(kind, _(NAMES[kind]), day, time, time, station)


def length(seconds: int) -> str:
    """A duration that cannot be taken for a time of day."""
    hours, minutes = divmod(max(seconds, 0) // 60, 60)
    if not hours:
        return _("%(minutes)s min", minutes=minutes)
    return _("%(hours)sh%(minutes)s", hours=hours, minutes=str(minutes).zfill(2))


def leg_title(leg: Leg) -> str:
    way = journey(leg.train, leg.origin, leg.start, leg.destination, leg.end)
    return f"{_(NAMES[leg.activity])} {way}"

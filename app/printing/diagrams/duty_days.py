"""A duty as stretches of time on each of its days' own clocks."""

from dataclasses import dataclass, replace

from app.core.i18n import _
from app.core.i18n.formats import clock
from app.printing.diagrams.itinerary import NAMES, Entry, length, rest_entry
from solver.crew import BasicDuty, Duty, DutyReview, Leg, Span
from solver.crew.case import DAY

# Far enough either way to run off any chart.
EVENING, MORNING = 10 * DAY, -10 * DAY


@dataclass(frozen=True)
class Stretch:
    """`captions` go from the fullest to the briefest; the chart shows the first that fits."""

    kind: str
    start: int
    end: int
    title: str = ""
    captions: tuple[str, ...] = ()


@dataclass(frozen=True)
class DutyDay:
    """`clock_in` is None on a day that starts asleep, and `clock_out` on one that ends so."""

    number: int
    legs: list[Leg]
    rests: list[Stretch]
    clock_in: int | None
    clock_out: int | None
    basic_hours: tuple[int, int] | None


def duty_days(duty: Duty, review: DutyReview, basic: BasicDuty | None) -> list[DutyDay]:
    two_days = duty.kind == "overnight" or any(leg.day == 2 for leg in duty.legs)
    numbers = (1, 2) if two_days else (1,)
    breaks = [rest_entry(review, span) for span in review.breaks]
    days = []
    for day in numbers:
        rests = [_break(entry) for entry in breaks if entry.day == day]
        if review.sleep:
            rests.append(_sleep(review.sleep, day))
        days.append(
            DutyDay(
                number=day,
                legs=joined([leg for leg in duty.legs if leg.day == day], rests),
                rests=rests,
                clock_in=duty.clock_in if day == 1 else None,
                clock_out=duty.clock_out if day == numbers[-1] else None,
                basic_hours=basic_hours(basic, day) if basic else None,
            )
        )
    return days


def basic_hours(basic: BasicDuty, day: int) -> tuple[int, int] | None:
    if basic.kind == "day":
        return (basic.clock_in, basic.clock_out) if day == 1 else None
    return (basic.clock_in, EVENING) if day == 1 else (MORNING, basic.clock_out)


def joined(legs: list[Leg], rests: list[Stretch]) -> list[Leg]:
    """Staying aboard one train reads best as one bar."""
    bars: list[Leg] = []
    for leg in legs:
        last = bars[-1] if bars else None
        if (
            last
            and last.train == leg.train
            and last.activity == leg.activity != "transfer"
            and not any(last.end <= rest.start < leg.start for rest in rests)
        ):
            bars[-1] = replace(last, destination=leg.destination, end=leg.end)
        else:
            bars.append(leg)
    return bars


def _sleep(sleep: Span, day: int) -> Stretch:
    name, long = _(NAMES["sleep"]), length(sleep.length)
    full = _("Sleep %(length)s at %(station)s", length=long, station=sleep.station)
    start, end = (sleep.start, EVENING) if day == 1 else (MORNING, sleep.end - DAY)
    title = f"{full} ({clock(sleep.start)}–{clock(sleep.end - DAY)})"
    return Stretch("sleep", start, end, title, (full, f"{name} {long}", name))


def _break(entry: Entry) -> Stretch:
    minutes = str((entry.end - entry.start) // 60)
    title = f"{entry.name} {entry.station} {clock(entry.start)}–{clock(entry.end)}"
    briefly = (entry.name, _(NAMES["meal"]), minutes) if entry.kind == "meal" else (minutes,)
    return Stretch(entry.kind, entry.start, entry.end, title, (f"{entry.name} {minutes}", *briefly))

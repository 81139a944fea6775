"""A duty as stretches of time on each of its days' own clocks."""

from dataclasses import dataclass, replace

from app.web.formats import clock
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
    title: str
    captions: tuple[str, ...] = ()


@dataclass(frozen=True)
class DutyDay:
    """`clock_in` is None on a day that starts asleep, and `clock_out` on one that ends so."""

    legs: list[Leg]
    rests: list[Stretch]
    clock_in: int | None
    clock_out: int | None
    basic_hours: tuple[int, int] | None

    @property
    def moments(self) -> list[int]:
        """The times that the chart must have room for."""
        times = [self.legs[0].start, self.legs[-1].end, self.clock_in, self.clock_out]
        times += self.basic_hours or ()
        times += (time for rest in self.rests for time in (rest.start, rest.end))
        return [time for time in times if time is not None and MORNING < time < EVENING]


def duty_days(duty: Duty, review: DutyReview, basic: BasicDuty | None) -> list[DutyDay]:
    numbers = sorted({leg.day for leg in duty.legs})
    days = []
    for day in numbers:
        rests = _rests(review, day)
        days.append(
            DutyDay(
                legs=_joined([leg for leg in duty.legs if leg.day == day], rests),
                rests=rests,
                clock_in=duty.clock_in if day == 1 else None,
                clock_out=duty.clock_out if day == numbers[-1] else None,
                basic_hours=_basic_hours(basic, day) if basic else None,
            )
        )
    return days


def _basic_hours(basic: BasicDuty, day: int) -> tuple[int, int]:
    if basic.kind == "day":
        return basic.clock_in, basic.clock_out
    return (basic.clock_in, EVENING) if day == 1 else (MORNING, basic.clock_out)


def _joined(legs: list[Leg], rests: list[Stretch]) -> list[Leg]:
    """Staying aboard one train reads best as one bar."""
    joined: list[Leg] = []
    for leg in legs:
        last = joined[-1] if joined else None
        if (
            last
            and last.activity == leg.activity != "transfer"
            and last.train == leg.train
            and not any(last.end <= rest.start < leg.start for rest in rests)
        ):
            joined[-1] = replace(last, destination=leg.destination, end=leg.end)
        else:
            joined.append(leg)
    return joined


def _rests(review: DutyReview, day: int) -> list[Stretch]:
    sleep, midnight = review.sleep, (day - 1) * DAY
    rests = [
        _break(span, review.meals, midnight)
        for span in review.breaks
        if sleep is None or (span.start < sleep.start) == (day == 1)
    ]
    if sleep:
        length = clock(sleep.length).replace(":", "h")  # Or it reads as a time of day.
        hours = f"{clock(sleep.start)} to {clock(sleep.end - DAY)}"
        captions = (f"Sleep {length} at {sleep.station}", f"Sleep {length}", "Sleep")
        start, end = (sleep.start, EVENING) if day == 1 else (MORNING, sleep.end - DAY)
        rests.append(Stretch("sleep", start, end, f"{captions[0]}, {hours}", captions))
    return rests


def _break(span: Span, meals: tuple[Span, ...], midnight: int) -> Stretch:
    eaten = [meal.name for meal in meals if span.start <= meal.start < span.end]
    name = ", ".join(eaten).capitalize() or "Break"
    minutes = str(span.length // 60)
    start, end = span.start - midnight, span.end - midnight
    title = f"{name} at {span.station}, {clock(start)} to {clock(end)}"
    briefly = (name, "Meal", minutes) if eaten else (minutes,)
    return Stretch("meal" if eaten else "break", start, end, title, (f"{name} {minutes}", *briefly))

"""The duty chart: a row for each duty and a line for each of its days, on one time axis."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from app.core.i18n.formats import journey
from app.printing.diagrams.axis import Axis, chart_axis, middle
from app.printing.diagrams.duty_days import DutyDay, Stretch, basic_hours, duty_days
from app.printing.diagrams.itinerary import leg_title
from app.printing.diagrams.labels import Label, longest_that_fits, spread, text_width
from solver.crew import BasicDuty, Case, Duty, Leg, Plan, review_duty
from solver.crew.changes import duty_legs, leg_key
from solver.crew.editing.work import work_of
from solver.crew.trips import uncovered_row

_TIER_HEIGHT = 11
_BAR_HEIGHT = 12


@dataclass(frozen=True)
class Bar:
    kind: str
    x: float
    width: float
    title: str = ""
    caption: str = ""


@dataclass(frozen=True)
class Line:
    """One day of a duty. Bars are `y` from its top, with trains above and stations below.

    `trips` gives each trip's index and where it starts and ends; `flags` are legs with comments.
    """

    y: int
    height: int
    band: Bar | None
    span: Bar
    clock_marks: list[float]
    bars: list[Bar]
    trains: list[Label]
    stations: list[Label]
    trips: list[tuple[int, float, float]] = field(default_factory=list)
    flags: list[float] = field(default_factory=list)


@dataclass(frozen=True)
class Row:
    duty: Duty
    labour: int
    lines: list[Line]


@dataclass(frozen=True)
class DutyChart:
    axis: Axis
    depots: dict[str, list[Row]]


def duty_chart(case: Case, plan: Plan, width: int | None = None) -> DutyChart | None:
    """With no `width`, it is as wide as its labels need."""
    if not plan.duties:
        return None
    order = {name: place for place, name in enumerate(case.basic_duties)}
    axis = chart_axis([case], plan.duties, width)
    depots: dict[str, list[Row]] = {name: [] for name in case.depots}
    for duty in sorted(plan.duties, key=lambda duty: order.get(duty.name, 0)):
        depots.setdefault(duty.depot, []).append(duty_row(case, duty, axis))
    return DutyChart(axis, {name: rows for name, rows in depots.items() if rows})


def duty_row(case: Case, duty: Duty, axis: Axis, commented: Collection[str] = ()) -> Row:
    """`commented` holds leg keys."""
    review = review_duty(case, duty)
    tasks = work_of(case, duty).tasks if review.steps else ()
    flagged = [leg for leg in duty_legs(duty) if leg_key(leg) in commented] if commented else []
    lines = [
        replace(
            _line(day, axis),
            trips=_places(case, (task.trip for task in tasks if task.day == day.number), axis),
            flags=[axis.x(middle(leg)) for leg in flagged if leg.day == day.number],
        )
        for day in duty_days(duty, review, case.basic_duties.get(duty.name))
    ]
    return Row(duty, review.labour, lines)


def basic_bands(basic: BasicDuty, axis: Axis) -> list[Bar]:
    """A suspended duty's hours, with both days of an overnight one on the same line."""
    days = (basic_hours(basic, day) for day in (1, 2))
    return [_bar(Stretch("band", *hours), axis) for hours in days if hours]


def uncovered_lines(case: Case, trips: Iterable[int], axis: Axis) -> list[Line]:
    """Trips that nobody drives, on as few lines as keep their labels apart."""
    lanes: list[list[tuple[int, Leg]]] = []
    for trip in sorted(trips):
        row = uncovered_row(case, case.trips[trip])
        leg = Leg(1, "drive", row.train, row.origin, row.destination, row.start, row.end)
        lane = next((lane for lane in lanes if _clear(lane[-1][1], leg, axis)), None)
        if lane is None:
            lanes.append(lane := [])
        lane.append((trip, leg))
    return [_lane(case, lane, axis) for lane in lanes]


def _clear(one: Leg, other: Leg, axis: Axis) -> bool:
    room = (text_width(one.destination) + text_width(other.origin)) / 2 + 8
    return axis.x(other.start) - axis.x(one.end) > room


def _lane(case: Case, lane: Sequence[tuple[int, Leg]], axis: Axis) -> Line:
    legs = [leg for _, leg in lane]
    ends = [end for leg in legs for end in ((leg.origin, leg.start), (leg.destination, leg.end))]
    line = _labelled(legs, (Label(station, axis.x(time)) for station, time in ends), axis)
    titles = (journey(leg.train, leg.origin, leg.start, leg.destination, leg.end) for leg in legs)
    bars = [
        _bar(Stretch("uncovered", leg.start, leg.end, title), axis)
        for leg, title in zip(legs, titles, strict=True)
    ]
    return replace(line, bars=bars, trips=_places(case, (trip for trip, _ in lane), axis))


def _places(case: Case, trips: Iterable[int], axis: Axis) -> list[tuple[int, float, float]]:
    return [(trip, axis.x(case.trips[trip].start), axis.x(case.trips[trip].end)) for trip in trips]


def _line(day: DutyDay, axis: Axis) -> Line:
    start = axis.start if day.clock_in is None else day.clock_in
    end = axis.end if day.clock_out is None else day.clock_out
    legs = (Stretch(leg.activity, leg.start, leg.end, leg_title(leg)) for leg in day.legs)
    return replace(
        _labelled(day.legs, _stations(day.legs, axis), axis),
        band=_bar(Stretch("band", *day.basic_hours), axis) if day.basic_hours else None,
        span=_bar(Stretch("span", start, end), axis),
        clock_marks=[axis.x(time) for time in (day.clock_in, day.clock_out) if time is not None],
        bars=[_bar(stretch, axis) for stretch in (*day.rests, *legs)],
    )


def _labelled(legs: Sequence[Leg], places: Iterable[Label], axis: Axis) -> Line:
    """A line with its labels, and the height that they need."""
    trains = spread((Label(leg.train, axis.x(middle(leg))) for leg in legs), axis.width)
    stations = spread(places, axis.width)
    y = 5 + _TIER_HEIGHT * _tiers(trains)
    height = y + _BAR_HEIGHT + _TIER_HEIGHT * _tiers(stations) + 5
    return Line(y, height, None, Bar("span", 0, 0), [], [], trains, stations)


def _tiers(labels: Sequence[Label]) -> int:
    return max((label.tier for label in labels), default=0) + 1


def _bar(stretch: Stretch, axis: Axis) -> Bar:
    x = axis.x(stretch.start)
    width = max(round(axis.x(stretch.end) - x, 1), 1)
    return Bar(stretch.kind, x, width, stretch.title, longest_that_fits(stretch.captions, width))


def _stations(legs: Sequence[Leg], axis: Axis) -> Iterator[Label]:
    """A short wait gets one label; a long one, or a break in the chain, gets one at each end."""
    if not legs:
        return
    yield Label(legs[0].origin, axis.x(legs[0].start))
    for one, other in pairwise(legs):
        arrives, leaves = axis.x(one.end), axis.x(other.start)
        long = leaves - arrives > 2 * text_width(one.destination) + 16
        if long or one.destination != other.origin:
            yield from (Label(one.destination, arrives), Label(other.origin, leaves))
        else:
            yield Label(one.destination, (arrives + leaves) / 2)
    yield Label(legs[-1].destination, axis.x(legs[-1].end))

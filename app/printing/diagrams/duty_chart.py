"""The duty chart: a row for each duty and a line for each of its working days, on one time axis."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from app.core.i18n import _
from app.core.i18n.formats import journey
from app.printing.diagrams.axis import Axis, chart_axis, middle
from app.printing.diagrams.itinerary import NAMES, hours_of, length, name_of, title_of
from app.printing.diagrams.labels import Label, longest_that_fits, spread, text_width
from app.services.plans.crew_plan import CrewPlan
from solver.crew import BasicDuty, Case, Duty, Leg
from solver.crew.activities import Activity
from solver.crew.case import DAY
from solver.crew.changes import leg_key
from solver.crew.dates import Date, later
from solver.crew.trips import uncovered_row

_TIER_HEIGHT = 11
_BAR_HEIGHT = 12
# Far enough either way to run off any chart.
_EVENING, _MORNING = 10 * DAY, -10 * DAY
# The thin line between a day's two clock marks shows these.
_UNDRAWN = ("sign_on", "wait", "sign_off")


@dataclass(frozen=True)
class Bar:
    kind: str
    x: float
    width: float
    title: str = ""
    caption: str = ""
    worked: bool = False


@dataclass(frozen=True)
class Line:
    """A duty's working day. Bars are `y` from its top, with trains above and stations below.

    `trips` gives each trip's index and where it starts and ends; `flags` are legs with comments.
    `reports` is when its sign-on starts. Trips that have begun are left out, as they cannot be
    moved. `past` is how much of the axis lies before now.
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
    reports: int | None = None
    past: float = 0


@dataclass(frozen=True)
class Row:
    duty: Duty
    labour: int
    lines: list[Line]


@dataclass(frozen=True)
class DutyChart:
    axis: Axis
    rows: list[Row]


def duty_chart(shown: CrewPlan, duties: Sequence[Duty], width: int | None = None) -> DutyChart:
    """With no `width`, it is as wide as its labels need."""
    axis = chart_axis([shown.case], duties, width)
    return DutyChart(axis, [duty_row(shown, duty.key, axis) for duty in duties])


def duty_row(shown: CrewPlan, key: str, axis: Axis, commented: Collection[str] = ()) -> Row:
    """`commented` holds leg keys."""
    duty, review, done = shown.duties[key], shown.review(key), shown.activities(key)
    basic, worked = shown.case.basic_duties.get(key), done[: shown.worked(key)]
    legs = dict.fromkeys(each.leg for each in done if each.leg) if commented else {}
    flagged = [leg for leg in legs if leg_key(leg) in commented]
    # Legs that do not match the case may be meant as either kind of duty.
    unsure = not review.steps and any(each.day == 2 for each in done)
    lines = []
    for days in ((1,), (2,)) if duty.kind == "overnight" or unsure else ((1, 2),):
        first, midnight = days[0], DAY * (days[0] - 1)
        trips = [
            (step.trip, axis.x(step.start - midnight), axis.x(step.end - midnight))
            for step in review.steps[review.begun :]
            if step.trip is not None and step.day in days
        ]
        flags = [axis.x(middle(g) + DAY * (g.day - first)) for g in flagged if g.day in days]
        band = _band(basic, first, axis) if basic else None
        line, past = (
            _line(done, worked, days, axis),
            past_on(shown.case, later(duty.date, first - 1), axis),
        )
        lines.append(replace(line, band=band, trips=trips, flags=flags, past=past))
    return Row(duty, review.labour, lines)


def past_on(case: Case, day: Date, axis: Axis) -> float:
    """How much of a date's axis lies before now."""
    return axis.x(case.now_on(day))


def basic_bands(basic: BasicDuty, axis: Axis) -> list[Bar]:
    """A suspended duty's hours, with both days of an overnight one on the same line."""
    return [band for day in (1, 2) if (band := _band(basic, day, axis))]


def _band(basic: BasicDuty, day: int, axis: Axis) -> Bar | None:
    if basic.kind == "day":
        return _bar(axis, "band", basic.clock_in, basic.clock_out) if day == 1 else None
    hours = (basic.clock_in, basic.end) if day == 1 else (_MORNING, basic.clock_out)
    return _bar(axis, "band", *hours)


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
    legs = [leg for _trip, leg in lane]
    ends = [end for leg in legs for end in ((leg.origin, leg.start), (leg.destination, leg.end))]
    line = _labelled(legs, (Label(station, axis.x(time)) for station, time in ends), axis)
    titles = (journey(leg.train, leg.origin, leg.start, leg.destination, leg.end) for leg in legs)
    bars = [
        _bar(axis, "uncovered", leg.start, leg.end, title)
        for leg, title in zip(legs, titles, strict=True)
    ]
    trips = [(n, axis.x(case.trips[n].start), axis.x(case.trips[n].end)) for n, _leg in lane]
    past = past_on(case, case.trips[lane[0][0]].date, axis)
    return replace(line, bars=bars, trips=trips, past=past)


def _line(
    done: Sequence[Activity], worked: Sequence[Activity], days: Sequence[int], axis: Axis
) -> Line:
    """All is placed on the clock of the first of `days`, and keeps its own times in its title."""
    day, stated = days[0], [each for each in done if each.day in days]
    own = [a if a.day == day else replace(a, start=a.start + DAY, end=a.end + DAY) for a in stated]
    moves = [each for each in own if each.leg]
    reports = next((each.start for each in own if each.kind == "sign_on"), None)
    leaves = next((each.end for each in own if each.kind == "sign_off"), None)
    span = _MORNING if reports is None else reports, _EVENING if leaves is None else leaves
    drawn = [(each, _sleep(each, day, axis)) for each in done if each.kind == "sleep"]
    drawn += (
        (original, _activity(each, title_of(original), axis))
        for each, original in zip(own, stated, strict=True)
        if each.kind not in (*_UNDRAWN, "sleep")
    )
    bars = [replace(bar, worked=True) if each in worked else bar for each, bar in drawn]
    return replace(
        _labelled(moves, _stations(moves, axis), axis),
        span=_bar(axis, "span", *span),
        clock_marks=[axis.x(time) for time in (reports, leaves) if time is not None],
        bars=bars,
        reports=reports,
    )


def _sleep(sleep: Activity, day: int, axis: Axis) -> Bar:
    name, long = _(NAMES["sleep"]), length(sleep.length)
    full = _("Sleep %(length)s at %(station)s", length=long, station=sleep.destination)
    hours = (sleep.start, _EVENING) if day == 1 else (_MORNING, sleep.end - DAY)
    title = f"{full} ({hours_of(sleep)})"
    return _bar(axis, "sleep", *hours, title, (full, f"{name} {long}", name))


def _activity(activity: Activity, title: str, axis: Axis) -> Bar:
    captions: list[str] = []
    if not activity.is_labour:
        name, minutes = name_of(activity), str(activity.length // 60)
        briefly = (name, _(NAMES["meal"])) if activity.kind == "meal" else ()
        captions = [f"{name} {minutes}", *briefly, minutes]
    elif activity.kind == "standby":
        captions = [name_of(activity)]
    kind = "undriven" if activity.undriven else activity.kind
    return _bar(axis, kind, activity.start, activity.end, title, captions)


def _labelled(legs: Sequence[Leg | Activity], places: Iterable[Label], axis: Axis) -> Line:
    """A line with its labels, and the height that they need."""
    trains = spread((Label(leg.train, axis.x(middle(leg))) for leg in legs), axis.width)
    stations = spread(places, axis.width)
    y = 5 + _TIER_HEIGHT * _tiers(trains)
    height = y + _BAR_HEIGHT + _TIER_HEIGHT * _tiers(stations) + 5
    return Line(y, height, None, Bar("span", 0, 0), [], [], trains, stations)


def _tiers(labels: Sequence[Label]) -> int:
    return max((label.tier for label in labels), default=0) + 1


def _bar(
    axis: Axis, kind: str, start: int, end: int, title: str = "", captions: Iterable[str] = ()
) -> Bar:
    """`captions` go from the fullest to the briefest, and the first that fits is shown."""
    x = axis.x(start)
    width = max(round(axis.x(end) - x, 1), 1)
    return Bar(kind, x, width, title, longest_that_fits(captions, width))


def _stations(legs: Sequence[Activity], axis: Axis) -> Iterator[Label]:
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

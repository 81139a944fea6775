"""What a limit can bound: each measure of a duty, how the check works it out, and its words.

The search has its own definition of each, in `search/pricing/measures.py`.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from enum import Enum
from itertools import pairwise
from typing import NamedTuple

from solver.crew.case import DAY, BasicDuty, Case
from solver.crew.checking.steps import Step
from solver.crew.checking.timeline import Span, Timeline
from solver.crew.rules import DepotRules
from solver.messages import msg
from solver.tables.cells import format_clock, format_minutes


class Unit(Enum):
    MINUTES = "minutes"
    CLOCK = "time of day"
    KM = "km"
    COUNT = "number"

    @property
    def size(self) -> int:
        """The seconds, metres or count in one of a table's units."""
        return {Unit.KM: 1000, Unit.COUNT: 1}.get(self, 60)

    def number(self, amount: float) -> str:
        """In a table's units, to two places."""
        return f"{round(amount / self.size, 2):.10g}"

    def written(self, amount: float) -> str:
        """As a table holds it, exactly."""
        if self.size == 60 and float(amount).is_integer():
            return format_clock(int(amount))
        return f"{amount / self.size:.12g}"


class Worked(NamedTuple):
    """All that a measure may depend on."""

    case: Case
    rules: DepotRules
    line: Timeline
    basic: BasicDuty | None


@dataclass(frozen=True)
class Measure:
    """`of` gives seconds, metres or a count.

    `having` words an amount, such as "over 3:00", to follow "with" or "have". `single` does so
    for a count of one. `doing` says it better than "have", and `says` better than "has".
    """

    name: str
    unit: Unit
    label: str
    help: str
    of: Callable[[Worked], int]
    having: Callable[[str], str]
    single: Callable[[str], str] | None = None
    doing: Callable[[str], str] | None = None
    says: Callable[[int], str] | None = None


def _steps(steps: Iterable[Step], activity: str) -> list[Step]:
    return [step for step in steps if step.activity == activity]


def _between(line: Timeline, rests: Iterable[Span]) -> list[tuple[int, int]]:
    spans = sorted((rest.start, rest.end) for rest in rests)
    edges = [line.start, *(edge for span in spans for edge in span), line.end]
    return list(zip(edges[::2], edges[1::2], strict=True))


def _stint(line: Timeline, shortest_break: int) -> int:
    rests = [rest for rest in line.breaks if rest.length >= shortest_break]
    return max(end - start for start, end in _between(line, [*rests, *line.sleeps]))


def _night(worked: Worked) -> int:
    dusk, dawn = worked.rules.night_from, worked.rules.night_until
    return sum(
        max(0, min(end, midnight + dawn + DAY * (dawn < dusk)) - max(start, midnight + dusk))
        for start, end in _between(worked.line, worked.line.sleeps)
        for midnight in range(-DAY, 3 * DAY, DAY)
    )


def _metres(worked: Worked) -> int:
    return sum(worked.case.metres[s.trip] or 0 for s in worked.line.steps if s.trip is not None)


def _changes(worked: Worked) -> int:
    pairs = (pair for shift in worked.line.shifts for pair in pairwise(_steps(shift, "drive")))
    return sum(not before.shares_vehicle(after) for before, after in pairs)


def _overtime(worked: Worked) -> int:
    return max(0, worked.line.end - worked.basic.end) if worked.basic else 0


# A table: each measure's name, unit, label and help; how it is worked out; and its words.
# fmt: off
_DEFINITIONS = (
    Measure("duty_time", Unit.MINUTES, msg("Duty time"), msg("From clock-in to clock-out"),
            lambda w: w.line.end - w.line.start,
            lambda a: msg("{amount} of duty time", a), doing=lambda a: msg("last {amount}", a),
            says=lambda v: msg("lasts {minutes} min", format_minutes(v))),
    Measure("labour", Unit.MINUTES, msg("Labour"), msg("Duty time less breaks and the sleep"),
            lambda w: w.line.labour,
            lambda a: msg("{amount} of labour", a),
            says=lambda v: msg("has {minutes} min of labour", format_minutes(v))),
    Measure("driving", Unit.MINUTES, msg("Driving time"), msg("The length of the trips driven"),
            lambda w: sum(step.end - step.start for step in _steps(w.line.steps, "drive")),
            lambda a: msg("{amount} of driving", a), doing=lambda a: msg("drive {amount}", a)),
    Measure("km", Unit.KM, msg("Distance driven"), msg("The distance of the trips driven"),
            _metres,
            lambda a: msg("{amount} of driving", a), doing=lambda a: msg("drive {amount}", a)),
    Measure("stint", Unit.MINUTES, msg("Time without a break"),
            msg("The longest time between clock-in, breaks, the sleep and clock-out"),
            lambda w: _stint(w.line, 0),
            lambda a: msg("{amount} without a break", a),
            doing=lambda a: msg("work {amount} without a break", a)),
    Measure("meal_stint", Unit.MINUTES, msg("Time without a meal break"),
            msg("The longest time between clock-in, meal breaks, the sleep and clock-out"),
            lambda w: _stint(w.line, w.rules.min_meal_break),
            lambda a: msg("{amount} without a meal break", a),
            doing=lambda a: msg("work {amount} without a meal break", a)),
    Measure("breaks", Unit.COUNT, msg("Number of breaks"), msg("How many breaks it has"),
            lambda w: len(w.line.breaks),
            lambda a: msg("{amount} breaks", a), lambda a: msg("{amount} break", a)),
    Measure("break_time", Unit.MINUTES, msg("Time in breaks"), msg("All its breaks added up"),
            lambda w: sum(rest.length for rest in w.line.breaks),
            lambda a: msg("{amount} of breaks", a)),
    Measure("longest_break", Unit.MINUTES, msg("Longest break"),
            msg("Its longest break; 0 if it has none"),
            lambda w: max((rest.length for rest in w.line.breaks), default=0),
            lambda a: msg("a longest break of {amount}", a)),
    Measure("sleep", Unit.MINUTES, msg("Length of sleep"), msg("Its sleep; 0 in a day duty"),
            lambda w: sum(rest.length for rest in w.line.sleeps),
            lambda a: msg("{amount} of sleep", a), doing=lambda a: msg("sleep {amount}", a),
            says=lambda v: msg("sleeps {minutes} min", format_minutes(v))),
    Measure("night", Unit.MINUTES, msg("Time at night"),
            msg("Time on duty in the night hours, the sleep aside"),
            _night,
            lambda a: msg("{amount} at night", a)),
    Measure("changes", Unit.COUNT, msg("Vehicle changes"),
            msg("Times that the next trip driven is on another vehicle, except after the sleep"),
            _changes,
            lambda a: msg("{amount} vehicle changes", a),
            lambda a: msg("{amount} vehicle change", a)),
    Measure("rides", Unit.COUNT, msg("Rides"), msg("Legs as a passenger"),
            lambda w: len(_steps(w.line.steps, "ride")),
            lambda a: msg("{amount} rides", a), lambda a: msg("{amount} ride", a)),
    Measure("transfers", Unit.COUNT, msg("Transfers"), msg("Legs by taxi or the like"),
            lambda w: len(_steps(w.line.steps, "transfer")),
            lambda a: msg("{amount} transfers", a), lambda a: msg("{amount} transfer", a)),
    Measure("overtime", Unit.MINUTES, msg("Overtime"),
            msg("How long after its basic duty it clocks out; 0 without one"),
            _overtime,
            lambda a: msg("{amount} of overtime", a)),
    Measure("clock_in", Unit.CLOCK, msg("Clock-in"), msg("When it clocks in"),
            lambda w: w.line.start,
            lambda a: msg("a clock-in {when}", a), doing=lambda a: msg("clock in {when}", a),
            says=lambda v: msg("clocks in at {time}", format_clock(v))),
    Measure("clock_out", Unit.CLOCK, msg("Clock-out"),
            msg("When it clocks out; after a sleep, on the second day’s clock"),
            lambda w: w.line.clock_out,
            lambda a: msg("a clock-out {when}", a), doing=lambda a: msg("clock out {when}", a),
            says=lambda v: msg("clocks out at {time}", format_clock(v))),
    Measure("duties", Unit.COUNT, msg("Number of duties"), msg("Always 1, for counting"),
            lambda _: 1,
            lambda a: msg("{amount} duties", a), lambda a: msg("{amount} duty", a),
            doing=lambda a: msg("number {amount}", a), says=lambda _: msg("is one duty")),
)
# fmt: on
MEASURES: dict[str, Measure] = {measure.name: measure for measure in _DEFINITIONS}

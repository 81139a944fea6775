"""Overnight duties whose evening is worked under one plan, and whose morning under another.

Each date's trains need that date's plan, so the crew member changes plans in the night. Nothing
makes the two halves meet, and where they do not, a person has to arrange it.
"""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from app.core.i18n import _
from app.core.i18n.formats import duty_clock
from app.services.rosters.book import Part, Turn
from app.services.rosters.regimes import Regime
from solver import crew
from solver.crew.case import DAY


class Join(StrEnum):
    MEETS = "meets"
    IDLE = "idle"
    UNKNOWN = "unknown"
    APART = "apart"
    SHORT = "short"
    NO_MORNING = "no_morning"
    NO_EVENING = "no_evening"


@dataclass(frozen=True)
class Half:
    """Where and when the night begins or ends, on its own date's clock, if the half is worked."""

    plan: str
    duty: str
    known: bool
    station: str = ""
    time: int | None = None

    @property
    def text(self) -> str:
        if self.time is not None:
            return f"{self.station} {duty_clock(self.time)}"
        return _("No night away") if self.known else _("Not known yet")


@dataclass(frozen=True)
class Straddle:
    """`night` is the date of the evening."""

    night: date
    evening: Half
    morning: Half
    join: Join

    @property
    def needs_arranging(self) -> bool:
        return self.join not in (Join.MEETS, Join.IDLE, Join.UNKNOWN)

    @property
    def text(self) -> str:
        bed, start = self.evening.station, self.morning.station
        match self.join:
            case Join.MEETS:
                return _("The two halves meet at %(station)s.", station=bed)
            case Join.IDLE:
                return _("Neither plan has a night away for this duty.")
            case Join.UNKNOWN:
                return _("The other half is not known: its plan is unpublished, or has no legs.")
            case Join.APART:
                return _(
                    "The evening ends at %(a)s, but the morning starts at %(b)s.", a=bed, b=start
                )
            case Join.SHORT:
                return _("The sleep at %(station)s is shorter than the rules ask.", station=bed)
            case Join.NO_MORNING:
                return _("The evening ends at %(station)s, and no morning follows.", station=bed)
            case Join.NO_EVENING:
                return _("The morning starts at %(station)s, with no night there.", station=start)


def straddle_of(turn: Turn, evening: Regime, morning: Regime) -> Straddle:
    first, second = _sleep(turn.first, evening), _sleep(turn.last, morning)
    if evening.duties is None or morning.duties is None:
        join = Join.UNKNOWN
    elif not (first and second):
        join = Join.NO_MORNING if first else Join.NO_EVENING if second else Join.IDLE
    elif first.station != second.station:
        join = Join.APART
    else:
        least = max(_least_sleep(turn.first, evening), _least_sleep(turn.last, morning))
        join = Join.SHORT if second.end - first.start < least else Join.MEETS
    halves = _half(turn.first, evening, first), _half(turn.last, morning, second)
    return Straddle(turn.first.day, *halves, join)


def _sleep(part: Part, regime: Regime) -> crew.Span | None:
    duty = regime.duty(part)
    return crew.review_duty(regime.case, duty).sleep if duty else None


def _least_sleep(part: Part, regime: Regime) -> int:
    depot = regime.case.depots.get(part.basic.depot)
    return depot.rules.min_sleep if depot else 0


def _half(part: Part, regime: Regime, sleep: crew.Span | None) -> Half:
    if sleep is None:
        return Half(regime.name, part.basic.name, known=regime.duties is not None)
    time = sleep.start if part.number == 1 else sleep.end - DAY
    return Half(regime.name, part.basic.name, True, regime.case.stations[sleep.station].name, time)

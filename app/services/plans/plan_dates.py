"""A crew plan, one date at a time. A plan whose days are all alike has the one date None."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from typing import Literal

from app.core.errors import NotFoundError
from app.services.plans.crew_plan import CrewPlan
from solver import crew
from solver.crew.case import DAY
from solver.crew.checking.figures import plan_figures
from solver.crew.checking.tallies import Tally, tallies
from solver.crew.dates import Date, later, split_dated
from solver.planner import Figures, Violation

Standing = Literal["past", "eve", "now", "border", "beyond", ""]


@dataclass(frozen=True, eq=False)
class PlanDate:
    """A duty belongs to the date of its first day, and a trip to its train's."""

    shown: CrewPlan
    date: Date

    @cached_property
    def duties(self) -> dict[str, crew.Duty]:
        date_of = self.shown.frozen.date_of
        return {key: d for key, d in self.shown.duties.items() if date_of(d) == self.date}

    @cached_property
    def carried(self) -> dict[str, crew.Duty]:
        """The eve's duties that go on into this date, or whose crews are still out at now."""
        shown, eve = self.shown, later(self.date, -1)
        if eve not in shown.case.dates:
            return {}
        now = shown.case.now_on(eve)
        return {
            key: duty
            for key, duty in plan_on(shown, eve).duties.items()
            if any(leg.day == 2 for leg in duty.legs)
            or (DAY <= now < 2 * DAY and (now < duty.clock_out or key in shown.stranded))
        }

    @cached_property
    def at_work(self) -> dict[str, crew.Duty]:
        return self.duties | self.carried

    @cached_property
    def suspended(self) -> dict[str, crew.BasicDuty]:
        return {key: one for key, one in self.shown.suspended.items() if one.date == self.date}

    @cached_property
    def uncovered(self) -> dict[int, crew.Uncovered]:
        return {trip: row for trip, row in self.shown.uncovered.items() if row.date == self.date}

    @cached_property
    def drivers(self) -> dict[int, crew.Duty]:
        """By trip. It has all those of this date, and others."""
        duties = self.at_work.items()
        return {trip: duty for key, duty in duties for trip in self.shown.review(key).trips}

    @property
    def limits(self) -> tuple[crew.Limit, ...]:
        return self.shown.case.limits_on(self.date)

    @cached_property
    def tallies(self) -> tuple[Tally, ...]:
        """One for each of `limits`. With any, each of the date's duties has to be reviewed."""
        return tallies(self.limits, self.standings)

    @cached_property
    def standings(self) -> list[crew.Standing]:
        return self.shown.standings(self.date, self.duties)

    @property
    def limited(self) -> list[str]:
        """The stations that have only so many beds in the night that follows."""
        case = self.shown.case
        return [name for name in case.stations if case.beds(name, self.date) is not None]

    @cached_property
    def sleepers(self) -> dict[str, list[str]]:
        """The duties that are to sleep at each of those."""
        found: dict[str, list[str]] = {name: [] for name in self.limited}
        for key in self.duties if found else ():
            if (bed := self.shown.review(key).bed) in found:
                found[bed].append(key)
        return found

    @cached_property
    def figures(self) -> Figures:
        return _figures(self.shown, [self])


def _figures(shown: CrewPlan, days: Sequence[PlanDate]) -> Figures:
    duties = {key: duty for day in days for key, duty in day.duties.items()}
    reviews = [(duty, shown.review(key)) for key, duty in duties.items()]
    together = [standing for day in days for standing in day.standings if not standing.duty]
    changed = _by_date(shown, shown.changed)
    figures = plan_figures(
        shown.case,
        crew.Plan(tuple(duties.values()), ()),
        reviews,
        {trip for day in days for trip in day.uncovered},
        0,
        together,
        sum(changed[day.date] for day in days),
    )
    del figures["trips"], figures["rides_on_uncovered"]
    changes = sum(shown.changes.get(key, 0) for key in duties)
    return figures | {"suspended": sum(len(day.suspended) for day in days), "changes": changes}


def own_figures(shown: CrewPlan) -> Figures:
    """Those of a span's own dates, with what it changes or leaves undone on either side."""
    frozen = shown.frozen
    figures = _figures(shown, [plan_on(shown, day) for day in frozen.own_dates])
    whole = {
        "uncovered": sum(row.date not in frozen.provisional for row in shown.uncovered.values()),
        "stranded": len(shown.stranded),
        "duties_changed": len(shown.changed),
    }
    return figures | {key: count for key, count in whole.items() if key in figures}


def plan_on(shown: CrewPlan, day: Date = None) -> PlanDate:
    """With no date, a dated plan gives the one that it opens on."""
    day = day or shown.frozen.opening
    if day not in shown.case.days:
        raise NotFoundError
    found: PlanDate = shown.by_date.setdefault(day, PlanDate(shown, day))
    return found


@dataclass(frozen=True)
class DateInBrief:
    """`standing` is blank for any other date that is planned.

    A span has an `eve` that is in force, and on a `border` duties that it does not settle.
    """

    date: date
    standing: Standing
    uncovered: int
    stranded: int
    changed: int


def dates_in_brief(shown: CrewPlan) -> list[DateInBrief]:
    """Only the duties that have begun need be reviewed for it."""
    if not shown.case.dates:
        return []
    uncovered = Counter(row.date for row in shown.uncovered.values())
    stranded, changed = (_by_date(shown, keys) for keys in (shown.stranded, shown.changed))
    return [
        DateInBrief(day, standing_of(shown, day), uncovered[day], stranded[day], changed[day])
        for day in shown.case.dates
    ]


def standing_of(shown: CrewPlan, day: date) -> Standing:
    frozen, now, until = shown.frozen, shown.case.rules.now, shown.case.rules.until
    if now and frozen.from_now and day == now.date():
        return "now"
    if day in frozen.planned:
        return ""
    if not frozen.settles(day) and plan_on(shown, day).duties:
        return "border"
    if now and day < (frozen.opening or day):
        return "past" if frozen.from_now else "eve"
    return "beyond" if until and day >= until.date() else ""


def _by_date(shown: CrewPlan, keys: Iterable[str]) -> Counter[Date]:
    """A duty that was dropped may be known by nothing but its key."""
    days = (split_dated(key)[1] for key in keys)
    return Counter(day if day in shown.case.days else shown.frozen.opening for day in days)


def date_of(violation: Violation) -> Date:
    """That of its duty, depot or station. One about the list of uncovered trips has none."""
    return split_dated(violation.subject or "")[1]

"""What the board shows of each crew."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import Correction, Replan, Said
from app.pages.replanning.wording import station_name, when
from app.printing.diagrams.itinerary import leg_title
from app.services.plans.crew_plan import crew_plan
from app.services.replanning.board import Doing, Position, positions, unmanned
from app.services.replanning.calls import unmade
from app.services.replanning.corrections import is_open
from app.services.replanning.days import Day, days_around
from app.services.replanning.lookup import corrections_of, names_by_duty, plan_of
from app.services.replanning.past import is_reported, span_of
from app.services.replanning.situation import situation_of
from solver.crew import Case, Uncovered, review_duty


@dataclass(frozen=True)
class Row:
    """It is `untold` if the last call list has a call for it that was never made."""

    position: Position
    people: Sequence[str]
    corrections: Sequence[Correction]
    untold: bool

    @property
    def stamp(self) -> str:
        return "/".join(("seen", *(str(one.id) for one in self.standing)))

    @property
    def standing(self) -> list[Correction]:
        return [one for one in self.corrections if not one.undone_at]


@dataclass(frozen=True)
class Board:
    replan: Replan
    case: Case
    rows: dict[str, Row]
    days: tuple[Day, Day]
    unmanned: Sequence[Uncovered]

    @property
    def groups(self) -> list[tuple[str, list[Row]]]:
        today, on_duty = self.replan.moment.date(), _("On duty")
        coming, later, off = _("Yet to clock in"), _("Tomorrow’s crews"), _("Off duty")
        found: dict[str, list[Row]] = {title: [] for title in (on_duty, coming, off, later)}
        for row in self.rows.values():
            own = row.position
            title = on_duty if own.on_duty else off if own.doing is Doing.OFF else coming
            found[later if own.basic.date and own.basic.date > today else title].append(row)
        return [(title, rows) for title, rows in found.items() if rows]

    @property
    def corrections(self) -> list[Correction]:
        """The newest first."""
        every = (one for row in self.rows.values() for one in row.standing)
        return sorted(every, key=lambda one: -one.id)

    def may_undo(self, correction: Correction) -> bool:
        return is_open(correction, self.replan)

    def time(self, day: date, seconds: int) -> str:
        moment = datetime.combine(day, time()) + timedelta(seconds=seconds)
        return when(moment, self.replan.moment.date())

    def where(self, row: Row) -> str:
        own, station = row.position, station_name(self.case, row.position.station)
        assert own.basic.date
        if own.doing is Doing.OFF:
            gone = any(one.said == Said.GONE for one in row.standing)
            return _("Gone home") if gone else _("Clocked out, or not available")
        if own.doing is Doing.FREE:
            return _("Has no work, and could clock in at %(station)s", station=station)
        values = {"station": station, "time": self.time(own.basic.date, own.time or 0)}
        if own.doing is Doing.TRAVELLING and own.leg:
            if own.leg.activity == "standby":
                return _("On standby at %(station)s until %(time)s", **values)
            values["train"] = own.leg.train
            if own.leg.activity == "drive":
                return _("Drives %(train)s, and is free at %(station)s at %(time)s", **values)
            return _("Travels by %(train)s, and is at %(station)s at %(time)s", **values)
        if own.doing is Doing.LATE:
            return _("Late: at %(station)s from %(time)s", **values)
        if own.doing is Doing.ASLEEP:
            return _("Asleep at %(station)s until %(time)s", **values)
        if own.doing is Doing.EXPECTED:
            return _("Clocks in at %(station)s at %(time)s", **values)
        return _("At %(station)s since %(time)s", **values)

    def said(self, correction: Correction) -> str:
        if correction.until:
            return _("Late until %(time)s", time=when(correction.until, self.replan.moment.date()))
        if correction.station:
            return _("Is at %(station)s", station=station_name(self.case, correction.station))
        return _("Gone home")


def board_of(session: Session, replan: Replan) -> Board:
    """An issued one shows what its plan was made from. Another may raise `BadInputError`."""
    stored = plan_of(session, replan) if replan.publication else None
    case = crew_plan(stored).case if stored else situation_of(session, replan).case
    people, said = names_by_duty(session, replan, case.dates), corrections_of(session, replan)
    untold = set() if stored else {call.key for call in unmade(session, replan)}
    days, rows = days_around(session, replan.phase.basic_plan, replan.moment), {}
    last = stored.case.own_dates[-1] if stored else days[1].date
    for own in positions(case):
        if own.basic.date and own.basic.date <= last:
            key = own.basic.key
            corrections = [one for one in said if one.key == key]
            rows[key] = Row(own, people.get(key, ()), corrections, key in untold)
    return Board(replan, case, rows, days, unmanned(case))


class Taken(NamedTuple):
    """A worked trip, ride or transfer, which begins at `start` on the duty's first day's clock."""

    start: int
    title: str
    under_way: bool


def steps_of(case: Case, key: str) -> list[Taken]:
    if not (worked := case.worked.get(key)):
        return []
    now, found = case.now_on(worked.date), []
    for step in review_duty(case, worked).steps:
        legs = [g for g in worked.legs if step.start <= span_of(g)[0] < step.end]
        if legs and not any(map(is_reported, legs)):
            title = ", ".join(map(leg_title, legs))
            if worked.legs[-1].day == 2:
                title = f"{_('Day %(number)s', number=step.day)} · {title}"
            found.append(Taken(step.start, title, step.end > now))
    return found

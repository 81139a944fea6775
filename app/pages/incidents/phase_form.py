"""The form for a phase's name, dates and basic plan, whether it is new or not."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date, timedelta
from typing import TypeVar

from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import BasicPlan, Incident, Phase, Railway
from app.services.cases.store import case_ids
from app.services.incidents.changes import phase_faults, strange_duties, without_duties
from app.services.incidents.lookup import phases_in
from app.services.railways.lookup import basic_plans_of
from app.services.railways.naming import form_fault, name_faults
from app.services.rosters.dates import today
from app.services.uploads.effects import some
from solver.errors import BadInputError, Fault

Row = TypeVar("Row", BasicPlan, Phase)

FIELDS = ("name", "starts_on", "ends_on", "basic_plan")
_FIRST_YEAR, _LAST_YEAR = 2000, 2199
_WEEK = timedelta(6)


@dataclass(frozen=True)
class Details:
    basic: BasicPlan
    name: str
    starts_on: date
    ends_on: date


def usable_basic_plans(session: Session, incident: Incident) -> list[BasicPlan]:
    basics = basic_plans_of(session, incident.railway)
    return [basic for basic in basics if basic.counts.get("basic_duties")]


def values_of(phase: Phase) -> dict[str, str]:
    return {
        "starts_on": phase.starts_on.isoformat(),
        "ends_on": phase.ends_on.isoformat(),
        "basic_plan": str(phase.basic_plan_id),
    }


def suggestion(railway: Railway, phases: Sequence[Phase]) -> dict[str, str]:
    """A week that follows the last phase, as a copy of it."""
    last = max(phases, key=lambda phase: (phase.ends_on, phase.id), default=None)
    first = (last.ends_on if last else today(railway)) + timedelta(1)
    before = [phase for phase in phases if last and phase.basic_plan_id == last.basic_plan_id]
    return {
        "name": _("Phase %(number)s", number=len(before) + 1),
        "starts_on": first.isoformat(),
        "ends_on": (first + _WEEK).isoformat(),
        "basic_plan": str(last.basic_plan_id) if last else "",
        "copy_of": str(last.id) if last else "",
    }


def read_details(typed: dict[str, str], basics: Sequence[BasicPlan]) -> Details:
    """Raise `BadInputError` with every fault that shows in the form alone."""
    faults = name_faults(typed["name"])
    first = read_date(_("First day"), typed["starts_on"], faults)
    last = read_date(_("Last day"), typed["ends_on"], faults)
    basic = _chosen(_("Basic plan"), typed["basic_plan"], basics, faults)
    if faults or basic is None:
        raise BadInputError(faults)
    return Details(basic, typed["name"], first, last)


def phase_to_copy(session: Session, incident: Incident, text: str) -> Phase | None:
    faults: list[Fault] = []
    phase = _chosen(_("Start from"), text, phases_in(session, incident), faults) if text else None
    if faults:
        raise BadInputError(faults)
    return phase


def basic_choices(session: Session, phase: Phase) -> list[BasicPlan]:
    """Its runs and plans are for the crews of one basic plan, so with any it keeps that one."""
    others = [] if session.scalar(case_ids(phase)) else usable_basic_plans(session, phase.incident)
    return list(dict.fromkeys([phase.basic_plan, *others]))


def change_details(session: Session, phase: Phase, typed: dict[str, str]) -> str:
    """Returns a notice, if another basic plan changes more than was typed."""
    new = read_details(typed, basic_choices(session, phase))
    dates = new.starts_on, new.ends_on
    if faults := phase_faults(session, phase.incident, new.basic, new.name, dates, phase.id):
        raise BadInputError(faults)
    phase.name, phase.starts_on, phase.ends_on = new.name, *dates
    if new.basic is phase.basic_plan:
        return ""
    dropped = strange_duties(phase, new.basic)
    phase.basic_plan, phase.tables = new.basic, without_duties(phase, dropped)
    return dropped_notice(dropped, new.basic)


def dropped_notice(duties: Sequence[str], basic: BasicPlan) -> str:
    if not duties:
        return ""
    return _(
        "These unavailable duties are not of “%(basic)s”, so this phase does not list them: "
        "%(names)s.",
        basic=basic.name,
        names=some(duties),
    )


def read_date(label: str, text: str, faults: list[Fault]) -> date:
    try:
        value = date.fromisoformat(text)
    except ValueError:
        value = date.min
    if not _FIRST_YEAR <= value.year <= _LAST_YEAR:
        faults.append(form_fault(label, _("Give a date such as 2026-09-07."), text))
    return value


def _chosen(label: str, text: str, rows: Sequence[Row], faults: list[Fault]) -> Row | None:
    row = next((row for row in rows if str(row.id) == text), None)
    if row is None:
        faults.append(form_fault(label, _("Choose one from the list."), text))
    return row

"""Railways, their incidents, and those incidents' phases."""

from collections.abc import Sequence
from datetime import date

from fastapi import APIRouter
from sqlalchemy import select
from sqlalchemy.orm import Session

from app import models
from app.api.limits import Limit
from app.api.shapes import PAGE_SIZE, Listing, Reply
from app.core.errors import found
from app.core.paging import paginate
from app.services.incidents.conditions import turns_in
from app.services.incidents.lookup import current_timetables
from app.services.plans.states import published_plans
from app.services.rules.phases import relaxed_limits
from app.web.access import Reader
from app.web.requests import Id, PageNumber, Transaction
from solver.crew import Train
from solver.tables import format_clock

router = APIRouter(tags=["Railways"])


class Railway(Reply):
    id: int
    name: str
    synthetic: bool
    """It is the demo's invented railway."""


class Incident(Reply):
    id: int
    railway_id: int
    name: str


class BasicPlan(Reply):
    id: int
    name: str
    crew: models.Crew
    days: models.Days


class StandbyTurn(Reply):
    name: str
    station: str
    start: str
    """As `H:MM`, which goes on past 24:00 after midnight."""
    end: str
    importance: float


class RelaxedLimit(Reply):
    normal: Limit
    relaxed: Limit | None
    """Null if the limit is lifted."""


class Phase(Reply):
    id: int
    incident_id: int
    name: str
    starts_on: date
    ends_on: date
    """The last day, which is included."""
    basic_plan: BasicPlan
    closed_sections: list[tuple[str, str]]
    """Pairs of stations."""
    relaxed_rules: dict[str, str]
    """By `RULE` or `RULE@DEPOT`."""
    archived: bool
    timetable_version: int | None = None
    """The number of the timetable in force, if there is one."""
    published_plan_id: int | None = None
    standby: Sequence[StandbyTurn] = ()
    relaxed_limits: Sequence[RelaxedLimit] = ()


@router.get("/railways")
def list_railways(_user: Reader, session: Transaction, page: PageNumber = 1) -> Listing[Railway]:
    """Oldest first, without archived ones."""
    query = select(models.Railway).filter_by(archived_at=None).order_by(models.Railway.id)
    rows = paginate(session, query, page, PAGE_SIZE)
    return Listing[Railway].of(rows, page, map(Railway.model_validate, rows))


@router.get("/railways/{railway_id}/incidents")
def list_incidents(
    _user: Reader, session: Transaction, railway_id: Id, page: PageNumber = 1
) -> Listing[Incident]:
    """Newest first, without archived ones."""
    found(session.get(models.Railway, railway_id))
    query = select(models.Incident).filter_by(railway_id=railway_id, archived_at=None)
    rows = paginate(session, query.order_by(models.Incident.id.desc()), page, PAGE_SIZE)
    return Listing[Incident].of(rows, page, map(Incident.model_validate, rows))


@router.get("/incidents/{incident_id}/phases")
def list_phases(
    _user: Reader, session: Transaction, incident_id: Id, page: PageNumber = 1
) -> Listing[Phase]:
    """By date, without archived ones."""
    found(session.get(models.Incident, incident_id))
    query = select(models.Phase).filter_by(incident_id=incident_id, archived_at=None)
    ordered = query.order_by(models.Phase.starts_on, models.Phase.id)
    rows = paginate(session, ordered, page, PAGE_SIZE)
    return Listing[Phase].of(rows, page, _phases(session, rows.rows))


@router.get("/phases/{phase_id}")
def get_phase(_user: Reader, session: Transaction, phase_id: Id) -> Phase:
    return _phases(session, [found(session.get(models.Phase, phase_id))])[0]


def _phases(session: Session, rows: Sequence[models.Phase]) -> list[Phase]:
    timetables = current_timetables(session, rows)
    published = published_plans(session, [row.id for row in rows])
    return [
        Phase.of_row(
            row,
            timetable_version=timetables[row.id].number if row.id in timetables else None,
            published_plan_id=published[row.id].id if row.id in published else None,
            standby=list(map(_turn, turns_in(row))),
            relaxed_limits=[
                RelaxedLimit(
                    normal=Limit.of(one.old), relaxed=Limit.of(one.new) if one.new else None
                )
                for one in relaxed_limits(row)
                if one.old
            ],
        )
        for row in rows
    ]


def _turn(turn: Train) -> StandbyTurn:
    start, end = (format_clock(call.arrival) for call in turn.calls)
    return StandbyTurn.of_row(turn, station=turn.calls[0].station, start=start, end=end)

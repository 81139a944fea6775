"""A plan as a TODS package."""

import datetime

from fastapi import APIRouter, Response

from app.core.errors import found
from app.core.packing import zip_files
from app.models import Crew
from app.services.plans.states import State, state_of
from app.services.plans.store import read_frozen_case, read_stored_plan
from app.services.publishing.handout import worked_dates
from app.web.access import Reader
from app.web.paths import TheCrewPlan
from app.web.replies import download
from app.web.requests import Transaction
from solver.crew import tods
from solver.tables import from_json

router = APIRouter()


@router.get("/plans/{plan_id}/tods.zip")
def download_tods(
    _user: Reader, session: Transaction, stored: TheCrewPlan, date: datetime.date | None = None
) -> Response:
    """`date` narrows a dated plan to that date's runs, and the mornings of its overnight duties."""
    source = stored.case
    case, plan = read_frozen_case(stored), read_stored_plan(stored)
    tables = from_json(source.tables)
    dates = source.own_dates or list(case.dates)
    if date:
        dates = [found(date if date in dates else None)]
    elif source.phase and not dates:
        dates = source.phase.dates
    elif not dates:
        dates = [tods.imported_date(tables) or stored.created_at.astimezone().date()]
    roster = (
        [tods.Assignment(*row) for row in worked_dates(session, stored)] if source.phase else []
    )
    conductors = source.basic_plan is not None and source.basic_plan.crew == Crew.CONDUCTORS
    files = tods.tods_files(
        tables, case, plan, dates, roster, "Conductor" if conductors else "Driver"
    )
    # TODS has no field for a plan that nobody may work by, so the file's name says it.
    state = state_of(session, stored) if source.phase else None
    mark = State.SUPERSEDED if state is State.SUPERSEDED else State.DRAFT
    lead = "" if state in (None, State.PUBLISHED) else f"{mark.label} "
    return download(zip_files(files), f"{lead}{source.name} plan {stored.id} tods", "zip")

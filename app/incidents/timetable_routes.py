"""The versions of a phase's temporary timetable."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher, Reader
from app.database import LARGEST_ID
from app.i18n import _
from app.incidents.changes import add_timetable
from app.incidents.differences import CHANGES, differences, tally
from app.incidents.models import Phase, TimetableVersion
from app.incidents.service import timetables_of
from app.incidents.uploads import PHASE_TIMETABLE
from app.railways.service import trains_in, trains_of
from app.uploads.flow import begin
from app.web.pages import download, page, see_other
from app.web.paging import Page, PageNumber
from app.web.requests import Configured, Id, Posted, Transaction, found
from solver.errors import BadInputError
from solver.tables import from_json, zip_tables

router = APIRouter(prefix="/phases/{phase_id}/timetables")

LONGEST_NOTE = 200
_TRAINS_A_PAGE = 100


@router.get("/new")
def upload_form(
    _user: Dispatcher, session: Transaction, settings: Configured, phase_id: Id
) -> Response:
    return page(
        "incidents/timetable_new.html",
        phase=found(session.get(Phase, phase_id)),
        purpose=PHASE_TIMETABLE,
        longest_note=LONGEST_NOTE,
        max_upload_mb=settings.max_upload_mb,
    )


@router.post("/new")
def upload(user: Dispatcher, session: Transaction, phase_id: Id, posted: Posted) -> Response:
    phase = found(session.get(Phase, phase_id))
    return begin(
        session,
        user,
        PHASE_TIMETABLE,
        posted.files.get("files", []),
        title=_("Timetable of %(name)s", name=phase.name),
        back=phase.path,
        railway_id=phase.railway.id,
        fields={"phase": phase.id, "note": posted.text("note")[:LONGEST_NOTE]},
    )


@router.get("/{number}")
def show_version(
    _user: Reader,
    session: Transaction,
    phase_id: Id,
    number: Id,
    against: Annotated[int, Query(ge=0, le=LARGEST_ID)] = 0,
    change: str = "",
    page_number: PageNumber = 1,
) -> Response:
    """Train by train, beside the basic timetable or version `against`."""
    phase = found(session.get(Phase, phase_id))
    version = _version(session, phase, number)
    other = _version(session, phase, against) if against else None
    old = trains_in(other.tables) if other else trains_of(phase.basic_plan)
    every = differences(old, trains_in(version.tables))
    chosen = [row for row in every if change not in CHANGES or row.change == change]
    shown = min(page_number, Page((), 1, _TRAINS_A_PAGE, len(chosen)).pages)
    rows = chosen[(shown - 1) * _TRAINS_A_PAGE : shown * _TRAINS_A_PAGE]
    return page(
        "incidents/timetable.html",
        phase=phase,
        version=version,
        versions=timetables_of(session, phase),
        against=against,
        change=change,
        names=CHANGES,
        counts=tally(every),
        rows=Page(rows, shown, _TRAINS_A_PAGE, len(chosen)),
    )


@router.get("/{number}/timetable.zip")
def download_version(_user: Reader, session: Transaction, phase_id: Id, number: Id) -> Response:
    phase = found(session.get(Phase, phase_id))
    tables = from_json(_version(session, phase, number).tables)
    return download(zip_tables(tables), f"{phase.name} timetable {number}", "zip")


@router.post("/{number}/again")
def use_again(user: Dispatcher, session: Transaction, phase_id: Id, number: Id) -> Response:
    phase = found(session.get(Phase, phase_id))
    tables = from_json(_version(session, phase, number).tables)
    note = _("The same as version %(number)s", number=number)
    try:
        version = add_timetable(session, user, phase, tables, note)
    except BadInputError as error:
        return page("incidents/refused.html", 422, phase=phase, faults=error.faults)
    return see_other(phase.path, _("Version %(number)s is in force.", number=version.number))


def _version(session: Session, phase: Phase, number: int) -> TimetableVersion:
    query = select(TimetableVersion).filter_by(phase_id=phase.id, number=number)
    return found(session.scalar(query))

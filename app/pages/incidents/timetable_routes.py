"""The versions of a phase's temporary timetable."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.database import LARGEST_ID
from app.core.errors import found
from app.core.i18n import _
from app.core.paging import page_of
from app.models import Phase, TimetableVersion
from app.pages.uploads.forms import UploadForm, upload_form_routes
from app.services.incidents.differences import CHANGES, differences, tally
from app.services.incidents.lookup import current_timetable, timetables_in_force, timetables_of
from app.services.incidents.timetables import add_timetable, withdraw_timetable
from app.services.incidents.uploads import PHASE_TIMETABLE
from app.services.railways.lookup import trains_in, trains_of
from app.web.access import Dispatcher, Reader
from app.web.paths import ThePhase
from app.web.replies import download, page, see_other
from app.web.requests import Id, PageNumber, Posted, Transaction
from solver.errors import BadInputError
from solver.tables import from_json, zip_tables

router = APIRouter(prefix="/phases/{phase_id}/timetables")

LONGEST_NOTE = 200
_TRAINS_A_PAGE = 100


@upload_form_routes(router, "/new")
def upload_form(session: Transaction, phase: ThePhase, posted: Posted) -> UploadForm:
    note, has_one = posted.text("note")[:LONGEST_NOTE], bool(current_timetable(session, phase))
    return UploadForm(
        PHASE_TIMETABLE,
        "incidents/timetable_new.html",
        {"phase": phase, "longest_note": LONGEST_NOTE, "has_one": has_one},
        title=_("Timetable of %(name)s", name=phase.name),
        back=phase.path,
        railway_id=phase.railway.id,
        fields=lambda: {"phase": phase.id, "note": note, "days": posted.text("days")},
        into=phase,
    )


@router.get("/{number}")
def show_version(
    _user: Reader,
    session: Transaction,
    phase: ThePhase,
    number: Id,
    against: Annotated[int, Query(ge=0, le=LARGEST_ID)] = 0,
    change: str = "",
    page_number: PageNumber = 1,
) -> Response:
    """Train by train, beside the basic timetable or version `against`."""
    version = _version(session, phase, number)
    other = _version(session, phase, against) if against else None
    old = trains_in(other.tables) if other else trains_of(phase.basic_plan)
    every = differences(old, trains_in(version.tables))
    chosen = [row for row in every if change not in CHANGES or row.change == change]
    versions = timetables_of(session, phase)
    return page(
        "incidents/timetable.html",
        phase=phase,
        version=version,
        versions=[each for each in versions if not each.withdraws],
        in_force=timetables_in_force(versions).get(version.serves),
        against=against,
        change=change,
        names=CHANGES,
        counts=tally(every),
        rows=page_of(chosen, page_number, _TRAINS_A_PAGE),
    )


@router.get("/{number}/timetable.zip")
def download_version(_user: Reader, session: Transaction, phase: ThePhase, number: Id) -> Response:
    tables = from_json(_version(session, phase, number).tables)
    return download(zip_tables(tables), f"{phase.name} timetable {number}", "zip")


@router.post("/{number}/again")
def use_again(user: Dispatcher, session: Transaction, phase: ThePhase, number: Id) -> Response:
    old = _version(session, phase, number)
    note = _("The same as version %(number)s", number=number)
    try:
        version = add_timetable(
            session, user, phase, from_json(old.tables), note, days=str(old.serves)
        )
    except BadInputError as error:
        return page("incidents/refused.html", 422, phase=phase, faults=error.faults)
    return see_other(phase.path, _("Version %(number)s is in force.", number=version.number))


@router.post("/{number}/withdraw")
def withdraw(user: Dispatcher, session: Transaction, phase: ThePhase, number: Id) -> Response:
    withdraw_timetable(session, user, phase, _version(session, phase, number))
    return see_other(phase.path)


def _version(session: Session, phase: Phase, number: int) -> TimetableVersion:
    query = select(TimetableVersion).filter_by(phase_id=phase.id, number=number)
    version = found(session.scalar(query))
    return found(None if version.withdraws else version)

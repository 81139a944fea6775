"""A phase's temporary timetables."""

import hashlib
from datetime import datetime
from typing import Annotated, Self

from fastapi import APIRouter, File, Form, UploadFile
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher, Reader
from app.api.retries import RetryKey, create_once
from app.api.shapes import PAGE_SIZE, Listing, Reply, Text
from app.incidents import changes
from app.incidents.models import Phase, TimetableVersion
from app.incidents.uploads import PHASE_TIMETABLE
from app.railways.service import basic_duties_table
from app.uploads.flow import read_now
from app.web.paging import PageNumber, paginate
from app.web.requests import Id, Transaction, found, storable
from solver.tables import Tables, from_json, parse_answers

router = APIRouter(tags=["Timetables"])

_FILES = "The timetable and, optionally, transfers and unavailable crews: CSV, a zip or a workbook."
_ANSWERS = "KEY=VALUE, for input that can be read in more than one way. A fault lists the choices."


class Timetable(Reply):
    phase_id: int
    version: int
    """The highest is in force."""
    trains: int
    trips: int
    source: str
    note: str
    author: str | None
    created_at: datetime

    @classmethod
    def of(cls, row: TimetableVersion) -> Self:
        return cls(
            phase_id=row.phase_id,
            version=row.number,
            trains=row.counts["trains"],
            trips=row.counts["trips"],
            source=row.source,
            note=row.note,
            author=row.author.name if row.author else None,
            created_at=row.created_at,
        )


@router.get("/phases/{phase_id}/timetables")
def list_timetables(
    _user: Reader, session: Transaction, phase_id: Id, page: PageNumber = 1
) -> Listing[Timetable]:
    """Newest first."""
    found(session.get(Phase, phase_id))
    query = select(TimetableVersion).filter_by(phase_id=phase_id)
    rows = paginate(session, query.order_by(TimetableVersion.number.desc()), page, PAGE_SIZE)
    return Listing[Timetable].of(rows, page, map(Timetable.of, rows))


@router.post("/phases/{phase_id}/timetables", status_code=201)
def upload_timetable(
    user: Dispatcher,
    session: Transaction,
    phase_id: Id,
    files: Annotated[list[UploadFile], File(description=_FILES)],
    note: Annotated[Text, Form()] = "",
    answers: Annotated[list[Text] | None, Form(description=_ANSWERS)] = None,
    key: RetryKey = None,
) -> Timetable:
    """Store a new version and keep the old ones. If there are faults, all are listed."""
    phase = found(session.get(Phase, phase_id))
    chosen = [(storable(file.filename or ""), file.file.read()) for file in files]

    def add() -> int:
        tables = _read(session, phase, chosen, answers or [])
        return changes.add_timetable(session, user, phase, tables, note).id

    content = [note, answers, [(name, hashlib.sha256(data).hexdigest()) for name, data in chosen]]
    return Timetable.of(
        session.get_one(TimetableVersion, create_once(session, user, key, content, add))
    )


def _read(
    session: Session, phase: Phase, files: list[tuple[str, bytes]], answers: list[str]
) -> Tables:
    return read_now(
        session,
        PHASE_TIMETABLE.layouts,
        files,
        answers=parse_answers(answers),
        railway_id=phase.railway.id,
        known=from_json(phase.railway.tables) | basic_duties_table(phase.basic_plan),
    )

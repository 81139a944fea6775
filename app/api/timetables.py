"""A phase's temporary timetables."""

from datetime import datetime
from typing import Annotated, Self

from fastapi import APIRouter, File, Form, UploadFile
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.api.retries import RetryKey
from app.api.shapes import PAGE_SIZE, Listing, Reply, Text
from app.api.uploads import Answers, Sent, UploadEffects, store_once
from app.core.errors import found
from app.core.paging import paginate
from app.models import Phase, TimetableVersion
from app.services.incidents import timetables
from app.services.incidents.uploads import PHASE_TIMETABLE, to_store
from app.services.railways.locking import lock, refuse_archived
from app.services.uploads.preview import Preview
from app.web.access import Dispatcher, Reader
from app.web.requests import Id, PageNumber, Transaction

router = APIRouter(tags=["Timetables"])

_FILES = (
    "The timetable and, optionally, transfers, unavailable crews, standby turns, lodgings and "
    "distances: CSV, a zip or a workbook."
)
_DAYS = "What it runs on: `daily` if blank, `weekday`, `holiday`, or one date of the phase."
Days = Annotated[Text, Form(description=_DAYS)]


class Timetable(Reply):
    phase_id: int
    version: int
    """Of those for the same days, the highest is in force."""
    days: str
    """`daily`, `weekday`, `holiday`, or one date."""
    withdraws: bool
    """It has no trains, and ends the version before it for these days."""
    trains: int
    trips: int
    source: str
    note: str
    author: str | None
    created_at: datetime
    effects: UploadEffects | None = None
    """Only in the reply to an upload."""

    @classmethod
    def of(cls, row: TimetableVersion, effects: UploadEffects | None = None) -> Self:
        author = row.author.name if row.author else None
        own = {"trains": 0, "trips": 0, **row.counts, "days": str(row.serves)}
        return cls.of_row(row, version=row.number, author=author, effects=effects, **own)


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
    days: Days = "",
    answers: Answers = None,
    key: RetryKey = None,
) -> Timetable:
    """Store a new version and keep the old ones. If there are faults, all are listed."""
    phase, sent = found(session.get(Phase, phase_id)), Sent(files, answers)

    def add() -> tuple[int, Preview]:
        lock(session, phase)
        preview = _read(session, phase, sent, days)
        tables = to_store(phase, preview.upload, preview.survey.tables)
        return timetables.add_timetable(session, user, phase, tables, note, days=days).id, preview

    made, effects = store_once(session, user, key, [note, *[days] * bool(days), *sent.content], add)
    return Timetable.of(session.get_one(TimetableVersion, made), effects)


@router.post("/phases/{phase_id}/timetables/preview")
def preview_timetable(
    _user: Dispatcher,
    session: Transaction,
    phase_id: Id,
    files: Annotated[list[UploadFile], File(description=_FILES)],
    days: Days = "",
    answers: Answers = None,
) -> UploadEffects:
    """What storing these files would replace and leave out. Nothing is stored."""
    phase = found(session.get(Phase, phase_id))
    refuse_archived(phase)
    return UploadEffects.of(_read(session, phase, Sent(files, answers), days))


def _read(session: Session, phase: Phase, sent: Sent, days: str) -> Preview:
    return sent.read(session, PHASE_TIMETABLE, phase.railway.id, {"phase": phase.id, "days": days})

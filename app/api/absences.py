"""Absences, the duties that they leave with nobody, and mending those."""

import datetime
from collections.abc import Iterator, Sequence
from typing import Annotated

from fastapi import APIRouter, HTTPException, Response
from pydantic import Field
from sqlalchemy.orm import Session

from app import models
from app.api.retries import RetryKey, create_once
from app.api.runs import Run, described
from app.api.shapes import PAGE_SIZE, PREFIX, Listing, Reply, Request, Text
from app.core.i18n import _
from app.core.paging import paginate
from app.services.mending import losses, runs
from app.services.railways.locking import lock_to_change
from app.services.rosters import absences
from app.services.rosters.absences import DateError
from app.services.rosters.lookup import members_of, rosters_of
from app.services.rosters.pasted import Finder
from app.web.access import Dispatcher, Reader
from app.web.paths import TheAbsence, TheRailway
from app.web.requests import PageNumber, Transaction
from solver.errors import BadInputError, Fault

router = APIRouter(tags=["Absences"])


class AbsenceRequest(Request):
    employees: Annotated[list[Text], Field(min_length=1, max_length=3000)]
    """Their numbers."""
    depot: Text = ""
    """With `crew`, the rosters to look in. Needed only where two share a number."""
    crew: models.Crew | None = None
    kind: models.Why = models.Why.SICK
    first_day: datetime.date
    from_time: datetime.time | None = None
    """On the railway's own clock, with no time zone. Null is the whole of the first day."""
    last_day: datetime.date | None = None
    """Null lasts until it is ended."""


class Ending(Request):
    last_day: datetime.date | None
    """Null leaves it open again."""


class MendRequest(Request):
    stretch: Text = ""
    """The `key` of one. Blank is the first that can be mended."""
    time_limit: Annotated[float, Field(gt=0)] | None = None


class Absence(Reply):
    id: int
    employee: str
    name: str
    depot: str
    kind: models.Why
    first_day: datetime.date
    from_time: datetime.time | None
    last_day: datetime.date | None
    withdrawn_at: datetime.datetime | None


class Loss(Reply):
    date: datetime.date
    depot: str
    duty: str
    absent: list[str]
    trains: list[str]
    """Those that lose their driver."""
    message: str


class Stretch(Reply):
    key: str
    way: losses.Way
    """`from_now` and `dates` can be mended. The dates of `unplanned` have no published plan yet."""
    dates: list[datetime.date]
    phase_id: int | None
    losses: list[Loss]


class Recorded(Reply):
    absences: list[Absence]
    unstaffed: list[Stretch]


@router.get("/railways/{railway_id}/absences")
def list_absences(
    _user: Reader, session: Transaction, railway: TheRailway, page: PageNumber = 1
) -> Listing[Absence]:
    """Newest first."""
    rows = paginate(session, absences.absences_of(railway), page, PAGE_SIZE)
    return Listing[Absence].of(rows, page, _described(session, railway, rows.rows))


@router.post("/railways/{railway_id}/absences", status_code=201)
def add_absences(
    user: Dispatcher, session: Transaction, railway: TheRailway, asked: AbsenceRequest
) -> Recorded:
    """All are stored or none. Sent twice, it stores nothing more."""
    lock_to_change(session, railway)
    rosters = rosters_of(session, railway)
    own = (r for r in rosters if asked.depot in ("", r.depot) and asked.crew in (None, r.crew))
    finder = Finder(members_of(session, *own))
    people = [finder.matches(number) for number in asked.employees]
    if faults := list(_faults(asked, people)):
        raise BadInputError(faults)
    minute = asked.from_time and asked.from_time.replace(second=0, microsecond=0)
    moment = None if minute == datetime.time.min else minute
    try:
        spell = absences.Spell(asked.kind, asked.first_day, moment, asked.last_day)
    except DateError as error:
        raise _in_body(error, asked) from None
    made = absences.add_absences(session, user, railway, [each[0] for each in people], spell)
    return Recorded(absences=_described(session, railway, made), unstaffed=_lost(session, railway))


def _faults(asked: AbsenceRequest, people: Sequence[Sequence[object]]) -> Iterator[Fault]:
    for place, (number, own) in enumerate(zip(asked.employees, people, strict=True)):
        if len(own) != 1:
            shared = _("Several people have this number. Give the depot or the crew.")
            advice = shared if own else _("No crew member has this number.")
            yield Fault("body", advice, column=f"employees.{place}", value=number)
    if asked.from_time and asked.from_time.tzinfo:
        advice = _("Give it on the railway’s own clock, with no time zone.")
        yield Fault("body", advice, column="from_time", value=asked.from_time.isoformat())


def _in_body(error: DateError, asked: Request) -> BadInputError:
    value = str(getattr(asked, error.field))
    return BadInputError([Fault("body", str(error), column=error.field, value=value)])


@router.post("/absences/{absence_id}/end")
def end_absence(
    user: Dispatcher, session: Transaction, absence: TheAbsence, asked: Ending
) -> Absence:
    try:
        absences.end_absence(session, user, absence, asked.last_day)
    except DateError as error:
        raise _in_body(error, asked) from None
    return _described(session, absences.railway_of(session, absence), [absence])[0]


@router.post("/absences/{absence_id}/withdraw")
def withdraw_absence(user: Dispatcher, session: Transaction, absence: TheAbsence) -> Absence:
    """It is then as if it had never been."""
    absences.withdraw_absence(session, user, absence)
    return _described(session, absences.railway_of(session, absence), [absence])[0]


@router.get("/railways/{railway_id}/unstaffed")
def list_unstaffed(_user: Reader, session: Transaction, railway: TheRailway) -> list[Stretch]:
    """The duties in force that have nobody, from now on, by stretches of dates."""
    return _lost(session, railway)


@router.post("/railways/{railway_id}/unstaffed/mend", status_code=201)
def mend_stretch(
    user: Dispatcher,
    session: Transaction,
    response: Response,
    railway: TheRailway,
    asked: MendRequest | None = None,
    key: RetryKey = None,
) -> Run:
    """Queue the least change that mends a stretch. Its plan holds once it is published."""
    lock_to_change(session, railway)
    wanted = asked or MendRequest()

    def start() -> int:
        for each in losses.stretches_of(session, railway):
            if each.can_be_mended and wanted.stretch in ("", each.key):
                return runs.mend(session, user, each, str(wanted.time_limit or "")).id
        raise HTTPException(409, _("There is no such stretch to mend."))

    run_id = create_once(session, user, key, wanted.model_dump(mode="json"), start)
    response.headers["Location"] = f"{PREFIX}/runs/{run_id}"
    return described(session, [session.get_one(models.Run, run_id)])[0]


def _described(
    session: Session, railway: models.Railway, rows: Sequence[models.Absence]
) -> list[Absence]:
    depots = {roster.id: roster.depot for roster in rosters_of(session, railway)}
    return [
        Absence.of_row(row, employee=who.number, name=who.name, depot=depots[who.roster_id])
        for row in rows
        for who in [row.member]
    ]


def _lost(session: Session, railway: models.Railway) -> list[Stretch]:
    return [
        Stretch.of_row(
            each, phase_id=each.phase and each.phase.id, losses=list(map(_loss, each.losses))
        )
        for each in losses.stretches_of(session, railway)
    ]


def _loss(loss: losses.Loss) -> Loss:
    gap, trains = loss.gap, list(dict.fromkeys(leg.train for leg in loss.drives))
    absent = [member.number for member in gap.absent]
    return Loss.of_row(gap, date=gap.day, absent=absent, trains=trains, message=gap.text)

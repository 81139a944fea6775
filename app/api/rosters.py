"""Rosters' crew members, their skills, and loans."""

from datetime import date
from typing import Annotated, Self

from fastapi import APIRouter
from pydantic import Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app import models
from app.api.retries import RetryKey, create_once
from app.api.shapes import PAGE_SIZE, Listing, Reply, Request, Text
from app.core.database import LARGEST_ID
from app.core.errors import found
from app.core.i18n import _
from app.core.paging import paginate
from app.services.railways.locking import lock_to_change
from app.services.rosters import loans
from app.services.rosters.member_skills import (
    MOST_SKILLS,
    parse_skill,
    replace_skills,
    skills_in_use,
    stored_skills,
)
from app.services.rosters.reading import parse_day
from app.web.access import Dispatcher, Reader
from app.web.requests import Id, PageNumber, Transaction
from solver.errors import BadInputError, Fault
from solver.tables.cells import CellError

router = APIRouter(tags=["Rosters"])


class Roster(Reply):
    id: int
    depot: str
    crew: models.Crew


class HeldSkill(Request):
    skill: Text
    expires: date | None = None
    """The last date on which it holds. Null if it does not expire."""


class CrewMember(Reply):
    id: int
    roster_id: int
    number: str
    name: str
    skills: list[HeldSkill]
    """Their own records, expired ones too. The knowledge table may give them more."""


class NewSkills(Request):
    skills: list[HeldSkill] = Field(max_length=MOST_SKILLS)
    """All that they are to have. `[]` removes them."""


class Loan(Reply):
    id: int
    member_id: int
    from_roster_id: int
    to_roster_id: int
    first: date
    last: date
    given_up: list[tuple[date, str]]
    """The duties that they held elsewhere, which the loan made spare days."""

    @classmethod
    def of(cls, row: models.Loan) -> Self:
        return cls.of_row(
            row,
            from_roster_id=row.member.roster_id,
            to_roster_id=row.roster_id,
            first=row.first_date,
            last=row.last_date,
            given_up=loans.unheld_by(row),
        )


class NewLoan(Request):
    to_roster_id: Annotated[int, Field(ge=1, le=LARGEST_ID)]
    first: date
    last: date


class LoanEnd(Request):
    last: date | None = None
    """One of its dates. Null takes the whole loan back."""


@router.get("/railways/{railway_id}/rosters")
def list_rosters(
    _user: Reader, session: Transaction, railway_id: Id, page: PageNumber = 1
) -> Listing[Roster]:
    found(session.get(models.Railway, railway_id))
    query = select(models.Roster).filter_by(railway_id=railway_id).order_by(models.Roster.id)
    rows = paginate(session, query, page, PAGE_SIZE)
    return Listing[Roster].of(rows, page, map(Roster.model_validate, rows))


@router.get("/rosters/{roster_id}/members")
def list_members(
    _user: Reader, session: Transaction, roster_id: Id, page: PageNumber = 1
) -> Listing[CrewMember]:
    """By number, with their skills."""
    found(session.get(models.Roster, roster_id))
    query = select(models.CrewMember).filter_by(roster_id=roster_id)
    rows = paginate(session, query.order_by(models.CrewMember.number), page, PAGE_SIZE)
    return Listing[CrewMember].of(rows, page, _members(session, *rows))


def _members(session: Session, *rows: models.CrewMember) -> list[CrewMember]:
    held: dict[int, list[HeldSkill]] = {row.id: [] for row in rows}
    for (member, skill), last in stored_skills(session, *held).items():
        held[member].append(HeldSkill(skill=skill, expires=last))
    return [CrewMember.of_row(row, skills=held[row.id]) for row in rows]


def _to_change(session: Session, member_id: int) -> models.CrewMember:
    roster_id = found(session.get(models.CrewMember, member_id)).roster_id
    lock_to_change(session, session.get_one(models.Roster, roster_id).railway)
    return found(session.get(models.CrewMember, member_id, populate_existing=True))


@router.post("/members/{member_id}/skills")
def replace_member_skills(
    user: Dispatcher, session: Transaction, member_id: Id, body: NewSkills
) -> CrewMember:
    """Replace the skills that are recorded for one crew member."""
    member = _to_change(session, member_id)
    in_use = skills_in_use(session, session.get_one(models.Roster, member.roster_id).railway)
    records: dict[str, date | None] = {}
    faults = []
    for n, one in enumerate(body.skills):
        column, text = "skill", one.skill.strip()
        try:
            if (skill := parse_skill(text, in_use)) in records:
                raise CellError(_("is listed twice"))
            column, text = "expires", str(one.expires or "")
            records[skill] = parse_day(text) if text else None
        except CellError as error:
            faults.append(Fault("body", str(error), column=f"skills.{n}.{column}", value=text))
    if faults:
        raise BadInputError(faults)
    replace_skills(session, user, member, records)
    return _members(session, member)[0]


@router.get("/rosters/{roster_id}/loans")
def list_loans(
    _user: Reader, session: Transaction, roster_id: Id, page: PageNumber = 1
) -> Listing[Loan]:
    """To it and from it, the latest first."""
    query = loans.loans_query(found(session.get(models.Roster, roster_id)))
    rows = paginate(session, query, page, PAGE_SIZE)
    return Listing[Loan].of(rows, page, map(Loan.of, rows))


@router.post("/members/{member_id}/loans", status_code=201)
def lend_member(
    user: Dispatcher, session: Transaction, member_id: Id, body: NewLoan, key: RetryKey = None
) -> Loan:
    """Their duties at home on these dates become spare days. Days off stay."""

    def create() -> int:
        member = _to_change(session, member_id)
        host = found(session.get(models.Roster, body.to_roster_id))
        try:
            return loans.lend(session, user, member, host, body.first, body.last).id
        except loans.LoanError as error:
            value = str(getattr(body, error.field))
            fault = Fault("body", error.message, column=error.field, value=value)
            raise BadInputError([fault]) from None

    made = create_once(session, user, key, body.model_dump_json(), create)
    return Loan.of(found(session.get(models.Loan, made)))


@router.post("/loans/{loan_id}/end")
def end_loan(user: Dispatcher, session: Transaction, loan_id: Id, body: LoanEnd) -> Loan | None:
    """Gives what is left of it. Duties at home come back where nobody else has taken them."""
    _to_change(session, found(session.get(models.Loan, loan_id)).member_id)
    loan = found(session.get(models.Loan, loan_id, populate_existing=True))
    if body.last and not loan.first_date <= body.last <= loan.last_date:
        message = _("Choose one of the loan’s dates.")
        raise BadInputError([Fault("body", message, column="last", value=str(body.last))])
    loans.end_loan(session, user, loan, body.last)
    return Loan.of(loan) if body.last else None

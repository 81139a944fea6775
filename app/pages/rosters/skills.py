"""Skills by person: a roster's list of them, and the form on a crew member's page."""

from dataclasses import dataclass, field
from datetime import date

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import CrewMember, Roster
from app.pages.rosters.frame import TheRoster, cell_error, roster_page
from app.services.accounts.edits import Edit
from app.services.rosters.changes import edit_key
from app.services.rosters.dates import today
from app.services.rosters.lookup import members_of
from app.services.rosters.member_skills import (
    MOST_SKILLS,
    parse_skill,
    skills_in_use,
    skills_part,
    stored_skills,
)
from app.services.rosters.reading import parse_day
from app.services.rosters.skill_holders import Held, held_in
from app.services.rosters.skills import skills_of
from app.web.access import Reader
from app.web.requests import Submission, Transaction
from solver.tables.cells import CellError

router = APIRouter()


@router.get("/rosters/{roster_id}/skills")
def show_skills(user: Reader, session: Transaction, roster: TheRoster) -> Response:
    held: dict[int, list[Held]] = {}
    for one in held_in(session, roster.railway, roster):
        held.setdefault(one.member.id, []).append(one)
    return roster_page(
        roster,
        "skills.html",
        members=members_of(session, roster),
        held=held,
        given=sorted(skills_of(session, roster.railway, roster.crew).given(roster.depot)),
    )


@dataclass
class Line:
    skill: str = ""
    expires: str = ""
    removed: bool = False
    errors: dict[str, str] = field(default_factory=dict)
    held: Held | None = None


@dataclass(frozen=True)
class SkillForm:
    """`given` are those that their depot's crews all have, and `known` the railway's."""

    lines: list[Line]
    edit: Edit
    given: list[str]
    known: list[str]

    @property
    def refused(self) -> bool:
        return any(line.errors for line in self.lines)


def skills_key(roster: Roster, member: CrewMember) -> str:
    return edit_key(roster, skills_part(member.id))


def skill_form(
    session: Session, roster: Roster, member: CrewMember, typed: tuple[list[Line], Edit] | None
) -> SkillForm:
    if typed is None:
        edit = Edit.begin(session, skills_key(roster, member))
        stored = stored_skills(session, member.id).items()
        held = (Held(member, roster.depot, skill, last, today()) for (_id, skill), last in stored)
        typed = [Line(one.skill, str(one.expires or ""), held=one) for one in held], edit
    given = skills_of(session, roster.railway, roster.crew).given(roster.depot)
    return SkillForm(*typed, sorted(given), sorted(skills_in_use(session, roster.railway)))


def read_lines(posted: Submission, in_use: set[str]) -> tuple[list[Line], dict[str, date | None]]:
    """The form as typed, and the skills that it gives. A line has its own errors."""
    removed = posted.fields.get("remove", ())
    rows = enumerate(posted.rows("skill", "expires"))
    lines = [Line(skill, last, str(n) in removed) for n, (skill, last) in rows if skill or last]
    records: dict[str, date | None] = {}
    for line in (line for line in lines if not line.removed):
        column, text = "skill", line.skill
        try:
            if not text:
                raise CellError(_("is blank"))
            if (skill := parse_skill(text, in_use)) in records:
                raise CellError(_("is listed twice"))
            if len(records) == MOST_SKILLS:
                raise CellError(_("is one too many. A person may have %(most)s", most=MOST_SKILLS))
            column, text = "expires", line.expires
            records[skill] = parse_day(text) if text else None
        except CellError as error:
            line.errors[column] = cell_error(text[:80], str(error))
    return lines, records

"""Changing a roster. Routes hold the railway's lock first, so a publication sees none half made."""

from collections.abc import Iterable, Mapping, Sequence
from datetime import date

from sqlalchemy import delete
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import CalendarDay, CrewMember, Roster, User
from app.services.accounts.edits import Edit
from app.services.audit.log import record
from app.services.railways.naming import form_fault
from app.services.rosters.dates import is_weekend
from app.services.rosters.lookup import members_of
from app.services.rosters.reading import MOST_MEMBERS, MemberRow
from solver.errors import BadInputError


def edit_key(roster: Roster, part: str) -> str:
    return f"roster {roster.id} {part}"


def note(
    session: Session, user: User, roster: Roster, action: str, detail: str = "", *parts: str
) -> None:
    """Audit a change, and tell anyone who has a form open on one of `parts`."""
    what = " / ".join(filter(None, (roster.railway.name, roster.depot, detail)))
    record(session, user, action, what, roster.path)
    for part in parts:
        Edit.begin(session, edit_key(roster, part)).saved(user)


def store_members(session: Session, roster: Roster, rows: Iterable[MemberRow]) -> dict[str, int]:
    """Add or update them by number, and leave the others. Returns everyone's id by number."""
    members = {member.number: member for member in members_of(session, roster)}
    for row in rows:
        if row.number not in members:
            members[row.number] = CrewMember(roster_id=roster.id, number=row.number)
        member = members[row.number]
        if row.name is not None:
            member.name = row.name
        if row.group is not None:
            member.group = row.group
        if row.sets_position:
            member.position = row.position
    refuse_too_many(len(members))
    session.add_all(members.values())
    session.flush()
    return {number: member.id for number, member in members.items()}


def refuse_too_many(count: int) -> None:
    if count > MOST_MEMBERS:
        message = _("A roster may have at most %(most)s crew members.", most=MOST_MEMBERS)
        raise BadInputError([form_fault(_("Crew members"), message)])


def renumber(session: Session, numbers: Mapping[CrewMember, str]) -> None:
    """In two steps, so that two can swap numbers. No stored number starts with a line break."""
    moved = {member: number for member, number in numbers.items() if member.number != number}
    for member in moved:
        member.number = f"\n{member.id}"
    session.flush()
    for member, number in moved.items():
        member.number = number
    session.flush()


def set_holidays(
    session: Session, railway_id: int, dates: Sequence[date], holidays: set[date]
) -> None:
    own = delete(CalendarDay).filter_by(railway_id=railway_id)
    session.execute(own.where(CalendarDay.day.in_(dates)))
    session.add_all(
        CalendarDay(railway_id=railway_id, day=day, holiday=day in holidays)
        for day in dates
        if (day in holidays) != is_weekend(day)
    )

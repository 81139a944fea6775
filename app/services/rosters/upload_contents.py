"""All that an upload to a roster holds, read against what is stored."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.models import Attendance, CrewMember, Loan, Roster, Upload
from app.services.rosters import cycle
from app.services.rosters.assignable import assignable_in
from app.services.rosters.attendance import stored_cells
from app.services.rosters.attendance_reading import AttendanceReading
from app.services.rosters.changes import refuse_too_many
from app.services.rosters.directory import Directory, Person
from app.services.rosters.entries import Entry
from app.services.rosters.lookup import members_of
from app.services.rosters.member_skills import read_skills, skills_in_use, stored_skills
from app.services.rosters.reading import MemberRow, read_cycles, read_members
from solver.errors import BadInputError, Fault
from solver.tables import Tables
from solver.tables.reader import Reader


@dataclass(frozen=True)
class Contents:
    """`stored` are the roster's crew members before it."""

    roster: Roster
    stored: list[CrewMember]
    cycles: cycle.Cycles
    members: list[MemberRow]
    attendance: AttendanceReading
    skills: dict[tuple[Person, str], date | None]

    @property
    def added(self) -> list[MemberRow]:
        numbers = {member.number for member in self.stored}
        return [row for row in self.members if row.number not in numbers]

    @property
    def dates(self) -> list[date]:
        return sorted({day for _person, day in self.attendance.cells})


def roster_of(session: Session, upload: Upload) -> Roster:
    roster = session.get(Roster, upload.fields["roster"])
    if roster is None:
        raise BadInputError([Fault(upload.title, _("The roster has been deleted."))])
    return roster


def read_contents(session: Session, upload: Upload, tables: Tables) -> Contents:
    roster, reader = roster_of(session, upload), Reader(tables)
    assignable, stored = assignable_in(session, roster), members_of(session, roster)
    cycles = read_cycles(reader, assignable.posts[roster.id].calendar)
    directory = Directory(Person(m.number, m.name, m.id) for m in stored)
    members = read_members(reader, cycles or cycle.from_json(roster.cycles), directory)
    for row in members:
        old = directory.people.get(row.number, Person(row.number, ""))
        directory.add(old._replace(name=old.name if row.name is None else row.name))
    elsewhere = CrewMember.roster_id.in_(assignable.posts.keys() - {roster.id})
    others = session.scalars(select(CrewMember).where(elsewhere).order_by(CrewMember.id)).all()
    own = Attendance.duty.in_(assignable.posts[roster.id].calendar.names)
    holding = select(Attendance.member_id).join(CrewMember).where(elsewhere, own)
    borrowed = set(
        session.scalars(holding.union(select(Loan.member_id).filter_by(roster_id=roster.id)))
    )
    attendance = AttendanceReading(roster.id, directory, others, assignable, borrowed)

    def cells(first: date, last: date) -> Mapping[tuple[int, date], Entry]:
        return stored_cells(session, {person.id for person, _day in attendance.cells}, first, last)

    attendance.read(reader, cells)
    recorded = stored_skills(session, *(m.id for m in stored))
    skills = read_skills(reader, directory, recorded, skills_in_use(session, roster.railway))
    reader.finish()
    if not (cycles or members or attendance.cells or skills):
        message = _("The files hold no rows of a roster, of crew members or of attendance.")
        raise BadInputError([Fault(upload.title, message)])
    refuse_too_many(len(directory.people))
    members += (MemberRow(person.number, person.name) for person in attendance.new)
    return Contents(roster, stored, cycles, members, attendance, skills)

"""What an upload changed in a roster, and taking back as much of it as nobody has changed since."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from typing import Any, Generic, TypeVar

from pydantic import TypeAdapter
from sqlalchemy import delete, select
from sqlalchemy.orm import Session

from app.core.i18n import N_
from app.models import AttendanceUpload, Base, CrewMember, Roster, User
from app.services.rosters.attendance import stored_cells, write_cells
from app.services.rosters.changes import note
from app.services.rosters.entries import Entry
from app.services.rosters.member_skills import skills_part, stored_skills, write_skills

KEPT_UPLOADS = 20
K = TypeVar("K")
V = TypeVar("V")
# A crew member's fields, and a skill's expiry. Each is in a tuple, so that None is "no such row".
Fields = tuple[str, str, str, int | None]
Expiry = tuple[date | None]


@dataclass(frozen=True)
class Change(Generic[K, V]):
    key: K
    old: V | None
    new: V | None


@dataclass(frozen=True)
class Changes:
    """Keys hold crew members' ids. `cycles` has one change at most."""

    cells: Sequence[Change[tuple[int, date], Entry]] = ()
    skills: Sequence[Change[tuple[int, str], Expiry]] = ()
    members: Sequence[Change[int, Fields]] = ()
    cycles: Sequence[Change[int, dict[str, Any]]] = ()

    def __len__(self) -> int:
        return len(self.cells) + len(self.skills) + len(self.members) + len(self.cycles)

    def to_json(self) -> dict[str, Any]:
        data: dict[str, Any] = _ADAPTER.dump_python(self, mode="json")
        return data


_ADAPTER = TypeAdapter(Changes)


def changes_of(upload: AttendanceUpload) -> Changes:
    return _ADAPTER.validate_python(upload.changes)


def differences(old: Mapping[K, V], new: Mapping[K, V | None]) -> list[Change[K, V]]:
    return [Change(key, old.get(key), value) for key, value in new.items() if old.get(key) != value]


def fields_of(member: CrewMember) -> Fields:
    return member.number, member.name, member.group, member.position


def uploads_of(session: Session, roster: Roster) -> Sequence[AttendanceUpload]:
    """Newest first."""
    query = select(AttendanceUpload).filter_by(roster_id=roster.id)
    return session.scalars(query.order_by(AttendanceUpload.id.desc())).all()


def remember(session: Session, user: User, roster: Roster, files: str, changes: Changes) -> None:
    dates = [change.key[1] for change in changes.cells]
    for old in uploads_of(session, roster)[KEPT_UPLOADS - 1 :]:
        session.delete(old)
    session.add(
        AttendanceUpload(
            roster_id=roster.id,
            user_id=user.id,
            files=files,
            cells=len(dates),
            first_date=min(dates, default=None),
            last_date=max(dates, default=None),
            changes=changes.to_json(),
        )
    )


def standing(session: Session, roster: Roster, changes: Changes) -> Changes:
    """Those that are still as the upload left them, for people who are still there."""
    ids = {c.key[0] for c in changes.cells} | {c.key[0] for c in changes.skills}
    ids |= {change.key for change in changes.members}
    people = session.scalars(select(CrewMember).where(CrewMember.id.in_(ids)))
    members = {member.id: fields_of(member) for member in people}
    dates = [change.key[1] for change in changes.cells]
    cells = stored_cells(session, members, min(dates), max(dates)) if dates else {}
    skills = {key: (last,) for key, last in stored_skills(session, *members).items()}
    return Changes(
        [c for c in changes.cells if c.key[0] in members and cells.get(c.key) == c.new],
        [c for c in changes.skills if skills.get(c.key) == c.new],
        [c for c in changes.members if members.get(c.key) == c.new],
        [c for c in changes.cycles if roster.cycles == c.new],
    )


def undo(session: Session, user: User, roster: Roster, upload: AttendanceUpload) -> Changes:
    """Return what was taken back. The caller holds the railway's lock.

    A crew member whom it added goes too, unless anything has been recorded of them since.
    """
    back = standing(session, roster, changes_of(upload))
    write_cells(session, {change.key: change.old for change in back.cells})
    write_skills(
        session,
        {change.key: change.old[0] for change in back.skills if change.old},
        [change.key for change in back.skills if not change.old],
    )
    for change in back.members:
        if change.old:
            member = session.get_one(CrewMember, change.key)
            member.name, member.group, member.position = change.old[1:]
    added = {change.key for change in back.members if not change.old}
    stay = _mentioned(session, added)
    session.execute(delete(CrewMember).where(CrewMember.id.in_(added - stay)))
    for cycles in back.cycles:
        roster.cycles = cycles.old or {}
    upload.undone_at = datetime.now(UTC)
    note(session, user, roster, N_("Undid an upload"), upload.files, *forms_of(back))
    return replace(back, members=[change for change in back.members if change.key not in stay])


def forms_of(changes: Changes) -> list[str]:
    """The parts of the roster whose open forms these changes outdate."""
    people = dict.fromkeys(skills_part(change.key[0]) for change in changes.skills)
    return ["cycle"] * bool(changes.cycles) + ["members"] * bool(changes.members) + [*people]


def _mentioned(session: Session, members: set[int]) -> set[int]:
    """By a row of any table."""
    keys = (key for table in Base.metadata.tables.values() for key in table.foreign_keys)
    columns = [key.parent for key in keys if key.column.table is CrewMember.__table__ and members]
    queries = (select(column).where(column.in_(members)).distinct() for column in columns)
    return {member for query in queries for member in session.scalars(query)}

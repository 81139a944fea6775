"""The upload of a roster's cycles, crew members, skills and attendance."""

from datetime import date

from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.i18n.formats import day, number
from app.models import Upload, User
from app.services.railways.locking import lock_to_change
from app.services.rosters import cycle, undo
from app.services.rosters.attendance import stored_cells, write_cells
from app.services.rosters.changes import note, store_members
from app.services.rosters.grid_month import chosen_month
from app.services.rosters.layouts import ATTENDANCE, CREW_MEMBERS, MEMBER_SKILLS, ROSTER
from app.services.rosters.lookup import members_of
from app.services.rosters.member_skills import stored_skills, write_skills
from app.services.rosters.upload_contents import Contents, read_contents, roster_of
from app.services.rosters.upload_effects import effects_of
from app.services.uploads.effects import Effects
from app.services.uploads.flow import Counts, Purpose
from solver.tables import Tables


def _month(upload: Upload) -> date:
    return date.fromisoformat(upload.fields["month"])


def _check(session: Session, upload: Upload, tables: Tables) -> Counts:
    found = read_contents(session, upload, tables)
    figures: Counts = []
    if found.cycles:
        figures.append((_("Days in the cycle"), number(sum(map(len, found.cycles.values())))))
    people = {person.number for person, __ in (*found.attendance.cells, *found.skills)}
    if people := people | {member.number for member in found.members}:
        figures += [
            (_("Crew members"), number(len(people))),
            (_("New among them"), number(len(found.added))),
        ]
    if dates := found.dates:
        figures += [(_("First day"), day(dates[0])), (_("Last day"), day(dates[-1]))]
    return figures


def _effects(session: Session, upload: Upload, tables: Tables) -> Effects:
    return effects_of(session, read_contents(session, upload, tables), tables, _month(upload))


def _accept(session: Session, user: User, upload: Upload, tables: Tables) -> str:
    lock_to_change(session, roster_of(session, upload).railway)
    found = read_contents(session, upload, tables)
    roster, files = found.roster, ", ".join(upload.names)
    if changes := _store(session, found):
        undo.remember(session, user, roster, files, changes)
    note(session, user, roster, N_("Uploaded a roster’s tables"), files, *undo.forms_of(changes))
    if found.dates:
        return roster.month_path(found.dates[len(found.dates) // 2])
    return f"{roster.path}/{'members' if found.members else 'skills' if found.skills else 'cycle'}"


def _store(session: Session, found: Contents) -> undo.Changes:
    roster, dates = found.roster, found.dates
    cycles, members = {0: roster.cycles}, {m.id: undo.fields_of(m) for m in found.stored}
    if found.cycles:
        roster.cycles = cycle.to_json(found.cycles)
    ids = store_members(session, roster, found.members)
    cells = {(p.id or ids[p.number], d): entry for (p, d), entry in found.attendance.cells.items()}
    skills = {
        (ids[person.number], skill): (last,) for (person, skill), last in found.skills.items()
    }
    old = stored_cells(session, {key[0] for key in cells}, dates[0], dates[-1]) if dates else {}
    expiries = {key: (last,) for key, last in stored_skills(session, *members).items()}
    changes = undo.Changes(
        undo.differences(old, cells),
        undo.differences(expiries, skills),
        undo.differences(members, {m.id: undo.fields_of(m) for m in members_of(session, roster)}),
        undo.differences(cycles, {0: roster.cycles}),
    )
    write_cells(session, {change.key: change.new for change in changes.cells})
    write_skills(session, {change.key: skills[change.key][0] for change in changes.skills})
    return changes


ROSTER_TABLES = Purpose(
    "roster",
    (ROSTER, CREW_MEMBERS, ATTENDANCE, MEMBER_SKILLS),
    _check,
    _accept,
    known=lambda _session, upload: chosen_month(_month(upload)),
    effects=_effects,
)

"""Giving a phase its timetables, and withdrawing them."""

from collections.abc import Iterable, Sequence
from datetime import date

from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.tables import filled, only
from app.models import Days, Phase, TimetableVersion, User
from app.services.accounts.edits import Edit
from app.services.audit.log import record
from app.services.incidents import distances
from app.services.incidents.assembly import phase_tables
from app.services.incidents.conditions import LISTS, condition_key, own_tables
from app.services.incidents.lookup import (
    current_timetable,
    timetables_in_force,
    timetables_of,
)
from app.services.planners.crew import CREW
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import trains_in, trains_of
from app.services.railways.naming import form_fault
from solver import crew
from solver.crew import closure
from solver.crew.reading.network import read_distances
from solver.crew.reading.timetable import TIMETABLE
from solver.crew.standby.turns import without_turns
from solver.errors import BadInputError
from solver.tables import Tables, from_json, to_json
from solver.tables.reader import Names, Reader


def read_serves(session: Session, phase: Phase, text: str) -> date | str:
    """The kind of day or the one date that a timetable is for. Raise `BadInputError`."""
    known: dict[str, date | str] = {str(each): each for each in (*Days, *phase.dates)}
    if (serves := known.get(text or Days.DAILY)) is None:
        message = _("Give daily, weekday, holiday or one of the phase’s dates.")
    elif serves != Days.DAILY and not current_timetable(session, phase):
        message = _("Give the phase its timetable for every day first.")
    else:
        return serves
    raise BadInputError([form_fault(_("It runs on"), message, text)])


def read_upload(session: Session, phase: Phase, tables: Tables) -> crew.Case:
    """The case that the phase would have with these tables. Raise `BadInputError` if none."""
    # Once joined to the railway's, a distance no longer has its row in the user's file.
    reader = Reader(tables)
    read_distances(reader, Names("", None))
    reader.finish()
    others = phase_tables(session, phase)
    others.pop(TIMETABLE.name, None)
    given = only(filled(tables), TIMETABLE, *LISTS)
    return crew.read_case(others | given | distances.joined(others, tables))


def add_timetable(
    session: Session,
    user: User | None,
    phase: Phase,
    tables: Tables,
    note: str = "",
    closed_sections: Iterable[Sequence[str]] | None = None,
    *,
    days: str = Days.DAILY,
    only_on: date | None = None,
) -> TimetableVersion:
    """Any rows of the phase's `LISTS` among the tables replace its own.

    `days` is a kind of day, or a date as text. Closed sections that nobody has set by hand
    follow the timetable for every day, unless they are given.
    """
    lock_to_change(session, phase)
    serves = read_serves(session, phase, str(only_on or days))
    case, tables = read_upload(session, phase, tables), filled(tables)
    if closed_sections is None:
        usual = serves == Days.DAILY
        closed_sections = _closed_now(session, phase, case) if usual else phase.closed_sections
    closed = sorted(sorted(section) for section in closed_sections)
    changed = list(only(tables, *LISTS))
    if closed != phase.closed_sections:
        changed.append("sections")
    phase.closed_sections, phase.tables = closed, to_json(own_tables(phase, tables))
    if user:
        for name in changed:
            Edit.begin(session, condition_key(phase, name)).saved(user)
    in_force = timetables_in_force(timetables_of(session, phase))
    last = in_force.get(serves) or in_force.get(Days.DAILY)
    known = distances.joined(from_json(last.tables) if last else {}, tables)
    own = distances.beyond(from_json(phase.railway.tables), known, case.trains.values())
    counts = CREW.counts(without_turns(case))
    kept = only(tables, TIMETABLE) | own
    version = store_version(session, user, phase, kept, counts, note, serves)
    what = f"{phase.name} ({version.number})"
    record(session, user, N_("Added a timetable version"), what, phase.path)
    return version


def withdraw_timetable(session: Session, user: User, phase: Phase, old: TimetableVersion) -> None:
    """Its days go back to the phase's other timetables. That for every day can only be replaced."""
    lock_to_change(session, phase)
    in_force = timetables_in_force(timetables_of(session, phase))
    if old.serves != Days.DAILY and old in in_force.values():
        store_version(session, user, phase, {}, {}, "", old.serves)
        what = f"{phase.name} ({old.number})"
        record(session, user, N_("Withdrew a timetable"), what, phase.path)


def _closed_now(session: Session, phase: Phase, case: crew.Case) -> Iterable[Sequence[str]]:
    basic, last = trains_of(phase.basic_plan).values(), current_timetable(session, phase)
    implied = closure.closed_sections(basic, trains_in(last.tables).values()) if last else []
    if set(implied) != set(map(tuple, phase.closed_sections)):
        return phase.closed_sections
    return closure.closed_sections(basic, case.trains.values())


def store_version(
    session: Session,
    user: User | None,
    phase: Phase,
    tables: Tables,
    counts: dict[str, int],
    note: str,
    serves: date | str,
) -> TimetableVersion:
    last = next(iter(timetables_of(session, phase)), None)
    version = TimetableVersion(
        phase_id=phase.id,
        number=last.number + 1 if last else 1,
        tables=to_json(tables),
        counts=counts,
        source=tables[TIMETABLE.name].source if tables else "",
        days=serves if isinstance(serves, str) else Days.DAILY,
        only_on=None if isinstance(serves, str) else serves,
        note=note,
        author=user,
    )
    session.add(version)
    session.flush()
    return version

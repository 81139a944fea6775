"""What holds in a phase besides its timetable: closed sections, extra transfers, absent crews."""

from collections.abc import Iterable, Sequence

from sqlalchemy.orm import Session

from app.accounts.models import User
from app.audit.service import record
from app.cases.tables import only, records, table_of
from app.i18n import N_, _
from app.incidents.models import Phase
from app.railways.locking import lock_to_change
from app.railways.naming import form_fault
from app.railways.service import basic_duties_of, depots_of, stations_of, trains_of
from solver.crew import closure
from solver.crew.reading.network import TRANSFERS, read_transfers
from solver.crew.reading.unavailable import UNAVAILABLE, read_unavailable
from solver.errors import BadInputError
from solver.tables import Tables, from_json, to_json
from solver.tables.reader import Names, Reader

Section = tuple[str, str]


def condition_key(phase: Phase, name: str) -> str:
    return f"phase {phase.id} {name}"


def own_tables(phase: Phase, tables: Tables) -> Tables:
    """The phase's tables, with these in their place. The railway's transfers are not extra."""
    own = from_json(phase.tables) | only(tables, UNAVAILABLE)
    if TRANSFERS.name in tables:
        standing = records(from_json(phase.railway.tables), TRANSFERS)
        extra = [row for row in records(tables, TRANSFERS) if row not in standing]
        own[TRANSFERS.name] = table_of(TRANSFERS, extra)
    return own


def save_tables(session: Session, user: User, phase: Phase, tables: Tables) -> None:
    """Replace its extra transfers, its unavailable crews or both."""
    lock_to_change(session, phase)
    read_conditions(phase, tables)
    phase.tables = to_json(own_tables(phase, tables))
    if TRANSFERS.name in tables:
        record(session, user, N_("Changed a phase’s extra transfers"), phase.name, phase.path)
    if UNAVAILABLE.name in tables:
        record(session, user, N_("Changed a phase’s unavailable crews"), phase.name, phase.path)


def read_conditions(phase: Phase, tables: Tables) -> None:
    reader = Reader(tables)
    read_transfers(reader, Names("in the stations table", stations_of(phase.railway)), 0)
    duties = Names("a basic duty", basic_duties_of(phase.basic_plan))
    read_unavailable(reader, duties, Names("in the depots table", depots_of(phase.railway)))
    reader.finish()


def sections_of(phase: Phase) -> list[Section]:
    """Those of the basic timetable and any others that are marked, in the stations' order."""
    found = {*closure.sections(trains_of(phase.basic_plan).values()), *closed_in(phase)}
    place = {station: n for n, station in enumerate(stations_of(phase.railway))}
    return sorted(found, key=lambda ends: sorted((place.get(s, -1) for s in ends), reverse=True))


def closed_in(phase: Phase) -> list[Section]:
    return [(one, other) for one, other in phase.closed_sections]


def save_sections(
    session: Session, user: User, phase: Phase, closed: Iterable[Sequence[str]]
) -> None:
    lock_to_change(session, phase)
    chosen = {tuple(section) for section in closed}
    if unknown := chosen.difference(sections_of(phase)):
        message = _("The basic timetable has no such section.")
        raise BadInputError(form_fault(_("Section"), message, "–".join(s)) for s in sorted(unknown))
    phase.closed_sections = sorted(map(list, chosen))
    record(session, user, N_("Changed a phase’s closed sections"), phase.name, phase.path)

"""What holds in a phase besides its timetable: closed sections, transfers, lodgings and crews."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.tables import Record, only, records, table_of
from app.models import Phase, User
from app.services.audit.log import record
from app.services.incidents.lookup import current_timetable
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import (
    basic_duties_of,
    depots_of,
    stations_of,
    trains_in,
    trains_of,
)
from app.services.railways.naming import form_fault
from solver.crew import Train
from solver.crew.closure.track import Track
from solver.crew.reading.calendar import Calendar
from solver.crew.reading.lodgings import LODGINGS, read_lodgings
from solver.crew.reading.network import TRANSFERS, read_transfers
from solver.crew.reading.standby import STANDBY, read_standby
from solver.crew.reading.unavailable import UNAVAILABLE, read_unavailable
from solver.errors import BadInputError
from solver.messages import msg
from solver.tables import Tables, from_json, to_json
from solver.tables.reader import Names, Reader

Section = tuple[str, str]
# `estimate` is yes where the minutes were guessed from running times, as a drafted closure's are.
OWN_TRANSFERS = replace(TRANSFERS, optional=(*TRANSFERS.optional, "estimate"))
# What a phase keeps beside its timetables.
LISTS = OWN_TRANSFERS, UNAVAILABLE, STANDBY, LODGINGS


def condition_key(phase: Phase, name: str) -> str:
    return f"phase {phase.id} {name}"


def own_tables(phase: Phase, tables: Tables) -> Tables:
    """The phase's tables, with these in their place. The railway's transfers are not extra."""
    own = from_json(phase.tables) | only(tables, UNAVAILABLE, STANDBY, LODGINGS)
    if TRANSFERS.name in tables:
        permanent = [_way(row) for row in records(from_json(phase.railway.tables), TRANSFERS)]
        extra = [row for row in records(tables, OWN_TRANSFERS) if _way(row) not in permanent]
        own[TRANSFERS.name] = table_of(OWN_TRANSFERS, extra)
    return own


def extra_transfers(phase: Phase) -> list[Record]:
    return records(from_json(phase.tables), OWN_TRANSFERS)


def standby_of(phase: Phase) -> list[Record]:
    return records(from_json(phase.tables), STANDBY)


def lodgings_of(phase: Phase) -> list[Record]:
    return records(from_json(phase.tables), LODGINGS)


def turns_in(phase: Phase) -> list[Train]:
    anything = Names("", None)
    return list(read_standby(Reader(from_json(phase.tables)), anything, anything).values())


def _way(row: Record) -> list[str]:
    return [row[column] for column in TRANSFERS.columns + TRANSFERS.optional]


def _checked_by_hand(phase: Phase, tables: Tables) -> Tables:
    """A transfer that someone has changed is no longer an estimate."""
    before = extra_transfers(phase)
    rows = (r if r in before else r | {"estimate": ""} for r in records(tables, OWN_TRANSFERS))
    return tables | {TRANSFERS.name: table_of(OWN_TRANSFERS, rows)}


def save_tables(session: Session, user: User, phase: Phase, tables: Tables) -> None:
    """Replace any of its extra transfers, unavailable crews, standby turns and lodgings."""
    lock_to_change(session, phase)
    _read(session, phase, tables)
    if TRANSFERS.name in tables:
        tables = _checked_by_hand(phase, tables)
        record(session, user, N_("Changed a phase’s extra transfers"), phase.name, phase.path)
    if UNAVAILABLE.name in tables:
        record(session, user, N_("Changed a phase’s unavailable crews"), phase.name, phase.path)
    if STANDBY.name in tables:
        record(session, user, N_("Changed a phase’s standby turns"), phase.name, phase.path)
    if LODGINGS.name in tables:
        record(session, user, N_("Changed a phase’s lodgings"), phase.name, phase.path)
    phase.tables = to_json(own_tables(phase, tables))


def _read(session: Session, phase: Phase, tables: Tables) -> None:
    reader = Reader(tables)
    stations = Names(msg("is not in the stations table"), stations_of(phase.railway))
    read_transfers(reader, stations, 0)
    read_lodgings(reader, stations_of(phase.railway), stations, Calendar())
    if STANDBY.name in tables:
        version = current_timetable(session, phase)
        read_standby(reader, stations, Names("", trains_in(version.tables) if version else ()))
    duties = Names(msg("is not a basic duty"), basic_duties_of(phase.basic_plan))
    depots = Names(msg("is not in the depots table"), depots_of(phase.railway))
    read_unavailable(reader, duties, depots)
    reader.finish()


def track_of(phase: Phase) -> Track:
    return Track(trains_of(phase.basic_plan).values())


def sections_of(phase: Phase, track: Track) -> list[Section]:
    """Those of the basic timetable and any others that are marked, in the stations' order."""
    found = {*track.sections, *closed_in(phase)}
    place = {station: n for n, station in enumerate(stations_of(phase.railway))}
    return sorted(found, key=lambda ends: sorted((place.get(s, -1) for s in ends), reverse=True))


def closed_in(phase: Phase) -> list[Section]:
    return [(one, other) for one, other in phase.closed_sections]


def save_sections(
    session: Session, user: User, phase: Phase, closed: Iterable[Sequence[str]]
) -> None:
    lock_to_change(session, phase)
    chosen = {tuple(section) for section in closed}
    if unknown := chosen.difference(sections_of(phase, track_of(phase))):
        message = _("The basic timetable has no such section.")
        raise BadInputError(form_fault(_("Section"), message, "–".join(s)) for s in sorted(unknown))
    phase.closed_sections = sorted(map(list, chosen))
    record(session, user, N_("Changed a phase’s closed sections"), phase.name, phase.path)

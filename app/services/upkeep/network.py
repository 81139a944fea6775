"""Making a railway, and changing its own tables: stations, depots, zones and the rest."""

from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.tables import filled, only, records
from app.models import Railway, User
from app.services.accounts.edits import Edit
from app.services.audit.log import record
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import depots_of, list_railways
from app.services.railways.naming import name_faults
from app.services.rules.reading import read_limits_table, read_values
from app.services.rules.starter import starter_limits
from app.services.rules.store import save_version
from app.services.upkeep.basic_plans import BASIC_LAYOUTS, add_basic_plan, as_basic_tables
from app.services.upkeep.impact import Breach, breaches
from solver.crew.reading import network
from solver.crew.reading.knowledge import KNOWLEDGE, read_knowledge
from solver.crew.reading.limits import LIMITS
from solver.errors import BadInputError
from solver.rules import RULES_TABLE
from solver.tables import Tables, from_json, to_json
from solver.tables.reader import Names, Reader

NETWORK = (
    network.STATIONS,
    network.DEPOTS,
    network.ZONES,
    network.TRANSFERS,
    network.DISTANCES,
    KNOWLEDGE,
)
TITLES = {
    "stations": N_("Stations"),
    "depots": N_("Depots"),
    "zones": N_("Zones"),
    "transfers": N_("Transfers"),
    "distances": N_("Distances"),
    "knowledge": N_("Knowledge"),
}


def create_railway(session: Session, user: User | None, name: str, tables: Tables) -> Railway:
    """Every table may be left out. `rules` and `limits` become its first version of the rules,
    and a `timetable`, with any duties and legs, its first basic plan."""
    if faults := name_faults(name, (other.name for other in list_railways(session))):
        raise BadInputError(faults)
    read_network(tables)
    railway = Railway(name=name, tables=to_json(only(tables, *NETWORK)))
    session.add(railway)
    session.flush()
    record(session, user, N_("Added a railway"), name, railway.path)
    _first_rules(session, user, railway, filled(tables))
    if basic := only(as_basic_tables(tables), *BASIC_LAYOUTS):
        add_basic_plan(session, user, railway, _("Basic plan"), basic)
    return railway


def _first_rules(session: Session, user: User | None, railway: Railway, tables: Tables) -> None:
    """Without limits of its own, it gets the starter limits."""
    rules, own, depots = tables.get(RULES_TABLE.name), tables.get(LIMITS.name), depots_of(railway)
    values = read_values(rules, depots) if rules else {}
    limits = read_limits_table(own, values, depots) if own else starter_limits()
    author, reason = user, _("Uploaded with the railway")
    if not (rules or own):
        author, reason = None, _("The limits that a new railway starts with")
    save_version(session, railway.id, values, author, reason, limits=limits)


def read_network(tables: Tables) -> None:
    """Raise `BadInputError` with every fault. A table is needed only if another refers to it."""
    given = set(only(filled(tables), *NETWORK))
    if not given:
        return
    reader = Reader(tables)
    stations = network.read_stations(reader)[1]
    if given & {network.DEPOTS.name, network.ZONES.name, KNOWLEDGE.name}:
        depots = network.read_depots(reader, stations)[1]
        network.read_zones(reader, depots, stations)
        read_knowledge(reader, depots, Names("", None))
    network.read_transfers(reader, stations, 0)
    network.read_distances(reader, stations)
    reader.finish()


def try_network(session: Session, railway: Railway, tables: Tables) -> list[Breach]:
    """What `save_network` would do to existing plans. It raises the same faults."""
    merged = _merged(railway, tables)
    read_network(merged)
    _refuse_former_names(railway, merged)
    return breaches(session, railway, merged)


def _refuse_former_names(railway: Railway, tables: Tables) -> None:
    reader = Reader(tables)
    for row in reader.rows(replace(network.DEPOTS, needed=False)) or ():
        if today := railway.renamed_depots.get(row.text("depot")):
            message = _(
                "is the former name of depot “%(name)s”, and stays in its stored plans. Write "
                "the new name, or rename that depot back",
                name=today,
            )
            row.fault("depot", message)
    reader.finish()


def save_network(session: Session, user: User, railway: Railway, tables: Tables) -> None:
    """Replace the tables that are given, and keep the rest."""
    lock_to_change(session, railway)
    try_network(session, railway, tables)
    railway.tables = to_json(_merged(railway, tables))
    for name in only(tables, *NETWORK):
        Edit.begin(session, network_key(railway, name)).saved(user)
    what = f"{railway.name}: {', '.join(only(tables, *NETWORK))}"
    record(session, user, N_("Changed a railway’s tables"), what, railway.path)


def depots_with(railway: Railway, tables: Tables) -> list[str]:
    """Those that it would have with these tables."""
    places = records(_merged(railway, tables), network.DEPOTS)
    return list(dict.fromkeys(row["depot"] for row in places))


def network_key(railway: Railway, table: str) -> str:
    return f"railway {railway.id} {table}"


def _merged(railway: Railway, tables: Tables) -> Tables:
    """A fault in a stored table names the table, as the file that it came from is long gone."""
    stored = {name: replace(t, source=name) for name, t in from_json(railway.tables).items()}
    return filled(stored | only(tables, *NETWORK))

"""Tables to a case, with every fault in them."""

from collections.abc import Mapping
from dataclasses import replace

from solver.engine.moments import parse_minutes, written
from solver.errors import Fault
from solver.locos import layouts
from solver.locos.case import Case, Depot, Loco, PlannedInspection, Work
from solver.locos.contradictions import check_capacities, check_sequences
from solver.locos.layouts import minutes_entered, parse_delay, parse_order
from solver.locos.rules import RULES, rules_from
from solver.locos.trains import STANDBY, Task
from solver.messages import msg
from solver.planner import UNAVAILABLE_NAMES
from solver.rules import read_rules, whole_between
from solver.tables import Tables
from solver.tables.cells import hint, one_of, parse_flag, parse_list
from solver.tables.reader import Names, Reader, Row, by_name

_MINUTES = whole_between(0, 7 * 1440)
_CAPACITY = whole_between(0, 10_000)
_IMPORTANCE = whole_between(0, 10_000)
_HOURS = whole_between(1, 10 * 8760)


def read_case(tables: Tables, overrides: Mapping[str, str] | None = None) -> Case:
    """Raise `BadInputError` with every fault. `overrides` replace rows of the rules table."""
    reader = Reader(tables)
    reader.recognise(layouts.LAYOUTS)
    _refuse_crew_options(reader)
    type_rows, loco_rows = reader.rows(layouts.TYPES), reader.rows(layouts.LOCOS)
    intervals = {
        name: 60 * row.need("inspection_hours", _HOURS, 1)
        for name, row in by_name(type_rows, "type").items()
    }
    types = Names(msg("is not in the list of types"), None if type_rows is None else intervals)
    fleet = by_name(loco_rows, "loco")
    locos = {name: _loco(row, types, intervals) for name, row in fleet.items()}
    names = Names(msg("is not in the list of locomotives"), None if loco_rows is None else locos)
    rows: dict[Work, Row] = {}
    task_rows = by_name(reader.rows(layouts.ENTERED_TASKS), "task").values()
    has_entries = any(row.text(layouts.OWN_DELAY) for row in task_rows)
    for row in task_rows:
        rows[_task(row, types, names, *_delays(row, has_entries))] = row
    for row in reader.rows(layouts.INSPECTIONS) or ():
        order, begin = row.need("order", parse_order, 0), row.need("begin", parse_minutes, 0)
        rows[PlannedInspection(row.name("loco", names), order, begin)] = row
    capacity_rows = reader.rows(layouts.CAPACITIES) or []
    depots, buffers = _depots(reader, capacity_rows), _buffers(reader)
    settings = read_rules(reader, RULES, Names(msg("is not a depot"), ()), overrides or {})
    readies = [loco.ready for name, loco in locos.items() if fleet[name].ok]
    known = [item for item in rows if not item.loco or item.loco in locos]
    case = Case(
        rules=rules_from(settings, min(readies, default=0)),
        locos=locos,
        timetable={item.name: item for item in known if isinstance(item, Task)},
        inspections=tuple(item for item in known if isinstance(item, PlannedInspection)),
        depots=depots,
        buffers=buffers,
    )
    if all(row.ok for row, _ in settings.origins.values()):
        check_capacities(case, capacity_rows)
        check_sequences(case, rows, fleet)
    reader.finish()
    return case


def _refuse_crew_options(reader: Reader) -> None:
    """The shell offers these for every planner, and to ignore them would mislead."""
    for name in (UNAVAILABLE_NAMES, "locks"):
        if name in reader.tables:
            message = msg("is of no use to the locomotive planner")
            reader.add(Fault(reader.tables[name].source, message))


def _loco(row: Row, types: Names, intervals: Mapping[str, int]) -> Loco:
    kind, station = row.name("type", types), row.name("station")
    return Loco(
        name=row.text("loco"),
        type=kind,
        station=station,
        ready=row.need("ready", parse_minutes, 0),
        last_inspection=row.need("last_inspection", parse_minutes, 0),
        interval=intervals.get(kind, 0),
        reserve=row.get("reserve", parse_flag, False),
        home=row.text("home") or station,
    )


def _task(row: Row, types: Names, locos: Names, delay: int, held: int) -> Task:
    departure = row.need("departure", parse_minutes, None)
    arrival = row.need("arrival", parse_minutes, None)
    if departure is not None and arrival is not None and arrival <= departure:
        row.fault("arrival", msg("is not after the departure at {departure}", written(departure)))
    if row.text("task").startswith(STANDBY):
        message = msg('begins with "{prefix}", which is kept for reserves. Rename it', STANDBY)
        row.fault("task", message)
    planned = bool(row.text("loco"))
    return Task(
        name=row.text("task"),
        train=row.name("train"),
        origin=row.name("from"),
        departure=departure or 0,
        destination=row.name("to"),
        arrival=arrival or 0,
        light=row.get("kind", one_of("haul", "light"), "haul") == "light",
        importance=row.get("importance", _IMPORTANCE, 1),
        types=_allowed_types(row, types),
        loco=row.name("loco", locos) if planned else "",
        order=row.need("order", parse_order, 0) if planned else 0,
        cancelled=row.get("cancelled", parse_flag, False),
        tandem=row.text("tandem"),
        delay=delay,
        held=held,
    )


def _delays(row: Row, has_entries: bool) -> tuple[int, int]:
    """How far entries have moved the arrival and the departure."""
    if not has_entries:
        # Release 0.1.0 wrote only the one column, and took any text there.
        delay = minutes_entered(row.text(layouts.DELAY))
        return delay, delay
    row.get(layouts.OWN_DELAY, lambda text: parse_delay(text.partition(" ")[0]), 0)
    return row.get(layouts.DELAY, parse_delay, 0), row.get(layouts.HELD, parse_delay, 0)


def _allowed_types(row: Row, types: Names) -> tuple[str, ...]:
    if types.known is None:
        return ()
    # A type's own name may hold a comma or a space, which would also part a list.
    exact = tuple(name.strip() for name in row.text("types").split(";") if name.strip())
    known = all(name in types.known for name in exact)
    allowed = exact if known else row.get("types", parse_list, ())
    for name in allowed:
        if name not in types.known:
            message = msg('names "{type}", which is not in the list of types', name)
            row.fault("types", message + hint(name, types.known))
    return allowed


def _depots(reader: Reader, capacity_rows: list[Row]) -> dict[str, Depot]:
    rows = reader.rows(layouts.DEPOTS)
    depots = {
        name: Depot(name, row.need("duration", _MINUTES, 0), row.need("capacity", _CAPACITY, 0))
        for name, row in by_name(rows, "station").items()
    }
    names = Names(msg("is not in the list of depots"), None if rows is None else depots)
    for row in capacity_rows:
        station = row.name("station", names)
        override = row.need("from", parse_minutes, 0), row.need("capacity", _CAPACITY, 0)
        if depot := depots.get(station):
            depots[station] = replace(depot, capacities=(*depot.capacities, override))
    return depots


def _buffers(reader: Reader) -> dict[str, int]:
    rows = by_name(reader.rows(layouts.STATIONS), "station")
    buffers = {name: row.get("buffer", _MINUTES, None) for name, row in rows.items()}
    return {name: buffer for name, buffer in buffers.items() if buffer is not None}

"""The railway's fixed tables: stations, depots, zones, transfers, distances and basic duties."""

import math
from dataclasses import replace

from solver.crew.case import DAY, BasicDuty, Place, Station, Transfer
from solver.crew.cells import DEPOT, STATION, mend_ticks
from solver.crew.dates import dated
from solver.crew.plan_tables import DUTIES, parse_kind
from solver.crew.reading.calendar import UNDATED, Calendar
from solver.crew.reading.knowledge import SKILLS, parse_needs
from solver.crew.rules import MAX_COST, RULES
from solver.messages import msg
from solver.rules import whole_between
from solver.tables import format_clock
from solver.tables.cells import number_between, parse_clock, parse_flag, says_no
from solver.tables.cleaning.layout import WHEN
from solver.tables.kinds import FLAG, MINUTES, NAME, NUMBER
from solver.tables.reader import Layout, Names, Reader, Row, by_name

STATIONS = Layout(
    "stations",
    ("station", "relief", "rest", "sleep"),
    ("name", "line", "km", "needs", "connection", "beds"),
    needed=True,
    cells={
        "station": NAME,
        "relief": FLAG,
        "rest": FLAG,
        "sleep": FLAG,
        "km": NUMBER,
        "needs": SKILLS,
        "connection": MINUTES,
        "beds": NUMBER,
    },
    about=msg("Where crews may change, take a break and sleep"),
    mend=mend_ticks,
)
DEPOTS = Layout(
    "depots",
    ("depot", "station"),
    ("sign_on", "sign_off"),
    needed=True,
    cells={"depot": NAME, "station": STATION, "sign_on": MINUTES, "sign_off": MINUTES},
    about=msg("Each crew depot, and the stations where its crews clock in and out"),
    key=("depot", "station"),
)
ZONES = Layout(
    "zones",
    ("depot", "station"),
    cells={"depot": DEPOT, "station": STATION},
    about=msg("Where each depot’s crews may drive"),
    key=("depot", "station"),
)
TRANSFERS = Layout(
    "transfers",
    ("from", "to", "mode", "minutes"),
    ("cost",),
    cells={"from": STATION, "to": STATION, "minutes": MINUTES, "cost": NUMBER},
    about=msg("Taxis and other travel on demand"),
    key=("from", "to", "mode"),
    dating=WHEN,
)
DISTANCES = Layout(
    "distances",
    ("from", "to", "km"),
    cells={"from": STATION, "to": STATION, "km": NUMBER},
    about=msg("Distances between stations that are not on one line"),
    key=("from", "to"),
)
BASIC_DUTIES = replace(
    DUTIES,
    name="basic_duties",
    about=msg("The duties on the roster, with their hours"),
    dating=WHEN,
)


def _listed(reader: Reader, layout: Layout, column: str, what: str) -> tuple[list[Row], Names]:
    """With a name left blank, any reference might be to that row, so none is questioned."""
    rows = reader.rows(layout)
    if layout.identity == (column,) and not layout.dating:
        by_name(rows, column)
    known = {row.text(column) for row in rows or ()}
    return rows or [], Names(what, None if rows is None or "" in known else known)


def read_stations(reader: Reader) -> tuple[dict[str, Station], Names]:
    rows, names = _listed(reader, STATIONS, "station", msg("is not in the stations table"))
    flag = Row.get if _only_ticks(rows) else Row.need
    stations = [
        Station(
            id=row.text("station"),
            name=row.text("name") or row.text("station"),
            relief=flag(row, "relief", parse_flag, False),
            rest=flag(row, "rest", parse_flag, False),
            sleep=flag(row, "sleep", parse_flag, False),
            line=row.text("line"),
            km=row.get("km", number_between(-100_000, 100_000), None),
            needs=parse_needs(row.text("needs")),
            connection=row.get("connection", RULES["min_connection"].parse, None),
            beds=row.get("beds", whole_between(0, 100_000), None),
        )
        for row in rows
    ]
    return {s.id: s for s in stations}, names


def _only_ticks(rows: list[Row]) -> bool:
    """A blank means no in a table that only marks what is so. Elsewhere it is an oversight."""
    cells = {row.text(column) for row in rows for column in ("relief", "rest", "sleep")}
    return not any(map(says_no, cells))


def read_depots(reader: Reader, stations: Names) -> tuple[dict[str, tuple[Place, ...]], Names]:
    """Each depot's places."""
    rows, names = _listed(reader, DEPOTS, "depot", msg("is not in the depots table"))
    seen: dict[tuple[str, str], int] = {}
    places: dict[str, tuple[Place, ...]] = {}
    for row in rows:
        depot, station = key = row.name("depot"), row.name("station", stations)
        if row.ok and key in seen:
            row.fault("depot", msg("is already in row {row}", seen[key]))
        seen.setdefault(key, row.number)
        minutes = (row.get(rule, RULES[rule].parse, None) for rule in ("sign_on", "sign_off"))
        places[depot] = (*places.get(depot, ()), Place(station, *minutes))
    return places, names


def read_zones(reader: Reader, depots: Names, stations: Names) -> dict[str, set[str]]:
    zones: dict[str, set[str]] = {}
    for row in reader.rows(ZONES) or ():
        zones.setdefault(row.name("depot", depots), set()).add(row.name("station", stations))
    return zones


def read_transfers(
    reader: Reader, stations: Names, default_cost: float, calendar: Calendar = UNDATED
) -> tuple[Transfer, ...]:
    transfers: dict[object, Transfer] = {}
    for row in reader.rows(TRANSFERS) or ():
        ends = row.name("from", stations), row.name("to", stations)
        if row.ok and ends[0] == ends[1]:
            row.fault("to", msg("is also where the transfer starts"))
        mode = row.name("mode")
        minutes = row.need("minutes", number_between(0, DAY / 60), 0.0)
        cost = row.get("cost", number_between(0, MAX_COST), default_cost)
        transfer = Transfer(
            *ends, mode, math.ceil(round(minutes * 60, 6)), cost, calendar.only(row)
        )
        first = transfers.setdefault(key := (frozenset(ends), mode, minutes, cost), transfer)
        if first.dates is not None:
            dates = None if transfer.dates is None else first.dates | transfer.dates
            transfers[key] = replace(first, dates=dates)
    return tuple(transfers.values())


def read_distances(reader: Reader, stations: Names) -> dict[frozenset[str], int]:
    found: dict[frozenset[str], tuple[int, int]] = {}
    for row in reader.rows(DISTANCES) or ():
        pair = frozenset((row.name("from", stations), row.name("to", stations)))
        metres = round(1000 * row.need("km", number_between(0, 10_000), 0.0))
        known, number = found.setdefault(pair, (metres, row.number)) if row.ok else (metres, 0)
        if known != metres:
            row.fault("km", msg("differs from row {row}, which holds both ways", number))
    return {pair: metres for pair, (metres, _) in found.items()}


def read_basic_duties(
    reader: Reader, depots: Names, calendar: Calendar = UNDATED
) -> tuple[dict[str, BasicDuty], Names]:
    """By their keys, and their plain names."""
    rows, names = _listed(reader, BASIC_DUTIES, "duty", msg("is not a basic duty"))
    dates = calendar.unrolled(rows, "duty")
    duties = {row: _basic_duty(row, depots) for row in rows}
    return {dated(*key): replace(duties[row], date=key[1]) for key, row in dates.items()}, names


def _basic_duty(row: Row, depots: Names) -> BasicDuty:
    depot, kind = row.name("depot", depots), row.need("kind", parse_kind, None)
    start, end = row.need("clock_in", parse_clock, None), row.need("clock_out", parse_clock, None)
    if kind and start is not None and end is not None and end + DAY * (kind != "day") < start:
        message = msg(
            "is before the clock-in at {start}. If it is after midnight, write {late}, or "
            "make the duty overnight",
            format_clock(start),
            format_clock(end + DAY),
        )
        row.fault("clock_out", message)
    return BasicDuty(row.text("duty"), depot, kind or "day", start or 0, end or 0)

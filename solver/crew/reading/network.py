"""The railway's fixed tables: stations, depots, zones, transfers and basic duties."""

import math
from dataclasses import replace

from solver.crew.case import DAY, BasicDuty, Station, Transfer
from solver.crew.cells import DEPOT, STATION, mend_ticks
from solver.crew.plan_tables import DUTIES, parse_kind
from solver.crew.rules import MAX_COST
from solver.messages import msg
from solver.tables import format_clock
from solver.tables.cells import number_between, parse_clock, parse_flag, says_no
from solver.tables.kinds import FLAG, MINUTES, NAME, NUMBER
from solver.tables.reader import Layout, Names, Reader, Row, by_name

STATIONS = Layout(
    "stations",
    ("station", "relief", "rest", "sleep"),
    ("name", "line", "km"),
    needed=True,
    cells={"station": NAME, "relief": FLAG, "rest": FLAG, "sleep": FLAG, "km": NUMBER},
    about=msg("Where crews may change, take a break and sleep"),
    mend=mend_ticks,
)
DEPOTS = Layout(
    "depots",
    ("depot", "station"),
    needed=True,
    cells={"depot": NAME, "station": STATION},
    about=msg("Each crew depot and its station"),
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
)
BASIC_DUTIES = replace(
    DUTIES, name="basic_duties", about=msg("The duties on the roster, with their hours")
)


def _listed(reader: Reader, layout: Layout, column: str, what: str) -> tuple[list[Row], Names]:
    """With a name left blank, any reference might be to that row, so none is questioned."""
    rows = reader.rows(layout)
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
        )
        for row in rows
    ]
    return {s.id: s for s in stations}, names


def _only_ticks(rows: list[Row]) -> bool:
    """A blank means no in a table that only marks what is so. Elsewhere it is an oversight."""
    cells = {row.text(column) for row in rows for column in ("relief", "rest", "sleep")}
    return not any(map(says_no, cells))


def read_depots(reader: Reader, stations: Names) -> tuple[dict[str, str], Names]:
    """Each depot's station."""
    rows, names = _listed(reader, DEPOTS, "depot", msg("is not in the depots table"))
    return {row.text("depot"): row.name("station", stations) for row in rows}, names


def read_zones(reader: Reader, depots: Names, stations: Names) -> dict[str, set[str]]:
    zones: dict[str, set[str]] = {}
    for row in reader.rows(ZONES) or ():
        zones.setdefault(row.name("depot", depots), set()).add(row.name("station", stations))
    return zones


def read_transfers(reader: Reader, stations: Names, default_cost: float) -> tuple[Transfer, ...]:
    transfers: dict[object, Transfer] = {}
    for row in reader.rows(TRANSFERS) or ():
        ends = row.name("from", stations), row.name("to", stations)
        if row.ok and ends[0] == ends[1]:
            row.fault("to", msg("is also where the transfer starts"))
        mode = row.name("mode")
        minutes = row.need("minutes", number_between(0, DAY / 60), 0.0)
        cost = row.get("cost", number_between(0, MAX_COST), default_cost)
        transfer = Transfer(*ends, mode, math.ceil(round(minutes * 60, 6)), cost)
        transfers.setdefault((frozenset(ends), mode, minutes, cost), transfer)
    return tuple(transfers.values())


def read_basic_duties(reader: Reader, depots: Names) -> tuple[dict[str, BasicDuty], Names]:
    rows, names = _listed(reader, BASIC_DUTIES, "duty", msg("is not a basic duty"))
    return {row.text("duty"): _basic_duty(row, depots) for row in rows}, names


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

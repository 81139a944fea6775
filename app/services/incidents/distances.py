"""A temporary timetable may bring distances of its own, for hops that no basic train makes."""

from collections.abc import Iterable, Mapping
from itertools import pairwise

from app.core.tables import Record, records, table_of
from solver.crew import Train
from solver.crew.reading.network import DISTANCES, read_distances
from solver.tables import Tables
from solver.tables.reader import Names, Reader


def distances_table(metres: Mapping[tuple[str, str], int]) -> Tables:
    rows = [{"from": a, "to": b, "km": f"{n / 1000:.10g}"} for (a, b), n in metres.items()]
    return _table(rows)


def joined(*layers: Tables) -> Tables:
    """One table of their distances, in which a later row wins. Empty if none has any."""
    given = [tables for tables in layers if records(tables, DISTANCES)]
    if len(given) == 1:
        return {DISTANCES.name: given[0][DISTANCES.name]}
    return _table({_hop(row): row for each in given for row in records(each, DISTANCES)}.values())


def beyond(railway: Tables, tables: Tables, trains: Iterable[Train]) -> Tables:
    """Those of `tables` that these trains use, and that the railway has not."""
    hops = {frozenset((a.station, b.station)) for t in trains for a, b in pairwise(t.calls)}
    usual, own = (read_distances(Reader(each), Names("", None)) for each in (railway, tables))
    new = {hop for hop in hops & own.keys() if own[hop] != usual.get(hop)}
    return _table(row for row in records(tables, DISTANCES) if _hop(row) in new)


def _hop(row: Record) -> frozenset[str]:
    return frozenset((row["from"], row["to"]))


def _table(rows: Iterable[Record]) -> Tables:
    table = table_of(DISTANCES, rows)
    return {DISTANCES.name: table} if table.rows else {}

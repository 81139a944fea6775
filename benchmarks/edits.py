"""Changes to a case's tables."""

import random
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress

from solver import crew
from solver.errors import BadInputError
from solver.tables import Table, Tables, format_clock, make_table
from solver.tables.cells import parse_clock

Row = dict[str, str]
Edit = Callable[[Tables, str], Tables]
DELAY = 10 * 60


def rows_of(table: Table) -> list[Row]:
    return [dict(zip(table.columns, cells, strict=True)) for cells in table.rows]


def with_rows(table: Table, rows: Iterable[Mapping[str, str]]) -> Table:
    cells = ([row[column] for column in table.columns] for row in rows)
    return make_table(table.source, table.columns, cells)


def shifted(row: Row, by: int) -> Row:
    """The row with all its times of day moved by some seconds."""
    times = [name for name in ("arrival", "departure", "clock_in", "clock_out") if row.get(name)]
    return row | {name: format_clock(max(0, parse_clock(row[name]) + by)) for name in times}


def cancel(tables: Tables, train: str) -> Tables:
    rows = [row for row in rows_of(tables["timetable"]) if row["train"] != train]
    return tables | {"timetable": with_rows(tables["timetable"], rows)}


def delay(tables: Tables, train: str) -> Tables:
    rows = [shifted(r, DELAY) if r["train"] == train else r for r in rows_of(tables["timetable"])]
    return tables | {"timetable": with_rows(tables["timetable"], rows)}


def edited(tables: Tables, edit: Edit, seed: int) -> Iterator[tuple[str, Tables]]:
    """The edit on each crewed train in random order, unless its vehicle could not then run."""
    trains = sorted(crew.read_case(tables).trips_of_train)
    random.Random(seed).shuffle(trains)
    for train in trains:
        with suppress(BadInputError):
            crew.read_case(changed := edit(tables, train))
            yield train, changed

"""Taking tables apart and putting them together, whatever their planner."""

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import replace

from solver.rules import RULES_TABLE
from solver.tables import Table, Tables, make_table
from solver.tables.reader import Layout, Reader
from solver.tables.table import key_of

Record = dict[str, str]


def records(tables: Tables, layout: Layout) -> list[Record]:
    """A table's rows by the layout's columns. None if it is absent or unreadable."""
    layout = layout.among(tables)
    columns = layout.columns + layout.optional
    rows = Reader(tables).rows(replace(layout, needed=False)) or ()
    return [{column: row.text(column) for column in columns} for row in rows]


def table_of(layout: Layout, rows: Iterable[Mapping[str, str]], source: str = "") -> Table:
    """With the columns that date a row, if any row uses one."""
    rows = list(rows)
    dating = [column for column in layout.dating if any(row.get(column) for row in rows)]
    columns = (*layout.every_column, *dating)
    cells = ([row.get(column, "") for column in columns] for row in rows)
    return make_table(source or layout.name, columns, cells)


def only(tables: Tables, *layouts: Layout) -> Tables:
    return {layout.name: tables[layout.name] for layout in layouts if layout.name in tables}


def filled(tables: Tables) -> Tables:
    """Without the sheets of a template that were left blank, which must not clear anything."""
    return {name: table for name, table in tables.items() if table.rows}


def rules_in(tables: Tables) -> dict[str, str]:
    """What the rules table sets for the whole case, as it is written there."""
    rows = records(tables, RULES_TABLE)
    return {
        key_of(row["rule"]): row["value"] for row in rows if row["value"] and not any(_scope(row))
    }


def _scope(rule: Record) -> tuple[str, ...]:
    """The depot and the dates that a row of the rules table is for."""
    return rule["depot"], *(rule.get(column, "") for column in RULES_TABLE.dating)


def with_rules_unless_set(tables: Tables, rules: Mapping[str, str]) -> Tables:
    """The table keeps its name and its rows' numbers, which faults cite."""
    given = rules_in(tables)
    if not (wanted := [(rule, value) for rule, value in rules.items() if rule not in given]):
        return tables
    table = tables.get(RULES_TABLE.name)
    if not table or not table.rows:
        return tables | {RULES_TABLE.name: make_table("rules.csv", RULES_TABLE.columns, wanted)}
    cells = [dict(zip(RULES_TABLE.columns, pair, strict=True)) for pair in wanted]
    rows = [tuple(row.get(key_of(column), "") for column in table.columns) for row in cells]
    numbers = range(max(table.numbers) + 1, max(table.numbers) + 1 + len(rows))
    longer = replace(table, rows=(*table.rows, *rows), numbers=(*table.numbers, *numbers))
    return tables | {RULES_TABLE.name: replace(longer, trace=None)}


def with_overrides(tables: Tables, overrides: Mapping[str, str]) -> Tables:
    """Tables that read without `overrides` as these do with them."""
    if not overrides:
        return tables
    rules = {
        (key_of(row["rule"]), *_scope(row)): row
        for row in records(tables, RULES_TABLE)
        if row["value"]
    }
    for target, value in overrides.items():
        rule, _at, depot = (part.strip() for part in target.partition("@"))
        own = key_of(rule), depot
        rules = {key: row for key, row in rules.items() if key[:2] != own or not any(key[2:])}
        row = {"rule": rule, "value": value, "depot": depot}
        rules[key_of(rule), *_scope(row)] = row
    return tables | {RULES_TABLE.name: table_of(RULES_TABLE, rules.values())}


def digest_of(tables: Tables) -> str:
    cells = {name: (table.columns, table.rows) for name, table in tables.items() if table.rows}
    return hashlib.sha256(json.dumps(cells, sort_keys=True).encode()).hexdigest()

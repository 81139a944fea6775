"""Checking rule values with the planner's own reader, so that no saved version can spoil a case."""

from collections.abc import Collection

from app.services.rules.values import Values, as_table, for_depots, in_order, key_for
from solver import crew
from solver.errors import BadInputError, Fault
from solver.rules import RULES_TABLE, read_rules
from solver.tables import Table, Tables, make_table
from solver.tables.reader import Names, Reader


def read_values(table: Table, depots: Collection[str]) -> dict[str, str]:
    """Raise `BadInputError` with every fault, those between two rules included."""
    tables = {RULES_TABLE.name: table}
    crew.read_case(_smallest_case(depots) | tables)
    settings = read_rules(Reader(tables), crew.RULES, Names("a depot", depots), {})
    return {
        key_for(rule, depot): crew.RULES[rule].show(value)
        for (rule, depot), value in settings.values.items()
    }


def depot_rules(values: Values, depots: Collection[str]) -> dict[str, crew.DepotRules]:
    tables = _smallest_case(depots) | {RULES_TABLE.name: as_table(for_depots(values, depots))}
    return {name: depot.rules for name, depot in crew.read_case(tables).depots.items()}


def faults_in(values: Values, depots: Collection[str]) -> dict[str, Fault]:
    """The first fault of each value that has one, by its key."""
    table = as_table(values)
    keys: dict[int | None, str] = dict(zip(table.numbers, in_order(values), strict=True))
    try:
        read_values(table, depots)
    except BadInputError as error:
        return {keys[fault.row]: fault for fault in reversed(error.faults)}
    return {}


def _smallest_case(depots: Collection[str]) -> Tables:
    """The reader judges rules only as part of a case."""
    stations = [(name, "yes", "yes", "yes") for name in "AB"]
    calls = [("1", "A", "", "6:00"), ("1", "B", "7:00", "")]
    return {
        "stations": make_table("stations", ("station", "relief", "rest", "sleep"), stations),
        "depots": make_table("depots", ("depot", "station"), ((d, "A") for d in depots or "A")),
        "timetable": make_table("timetable", ("train", "station", "arrival", "departure"), calls),
    }

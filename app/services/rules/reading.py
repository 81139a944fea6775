"""Checking rules and limits with the planner's own reader, so that no version can spoil a case."""

from collections.abc import Collection
from dataclasses import replace

from app.core.i18n import _, solver_text
from app.services.rules.agreement import Agreement
from app.services.rules.limits import tidied
from app.services.rules.values import (
    Values,
    as_table,
    for_depots,
    in_order,
    key_for,
    standing_rules,
)
from solver import crew
from solver.crew.reading.limits import LIMITS
from solver.errors import BadInputError, Fault
from solver.messages import Message
from solver.rules import RULES_TABLE, read_rules
from solver.tables import Table, Tables, make_table
from solver.tables.reader import Names, Reader
from solver.tables.table import key_of


def read_values(table: Table, depots: Collection[str]) -> dict[str, str]:
    """Raise `BadInputError` with every fault, those between two rules included."""
    tables = {RULES_TABLE.name: table}
    _refuse_moments(tables)
    crew.read_case(_smallest_case(depots) | tables)
    settings = read_rules(Reader(tables), crew.RULES, Names("a depot", depots), {})
    return {
        key_for(rule, depot): crew.RULES[rule].show(value)
        for (rule, depot), value in settings.values.items()
    }


def _refuse_moments(tables: Tables) -> None:
    reader, moments = Reader(tables), crew.RULES.keys() - standing_rules()
    rows = [row for row in reader.rows(RULES_TABLE) or () if row.text("value")]
    for row in rows:
        if key_of(row.text("rule")) in moments:
            row.fault(
                "rule", _("belongs to one run, and cannot be a rule of the railway or a phase")
            )
    if not all(row.ok for row in rows):
        reader.finish()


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


def read_limits_table(table: Table, values: Values, depots: Collection[str]) -> list[crew.Limit]:
    """Raise `BadInputError` with every fault, contradictions of these sound rules included."""
    tables = Agreement(values).for_depots(depots).tables | {LIMITS.name: table}
    return list(map(tidied, crew.read_case(_smallest_case(depots) | tables).limits))


def contradictions(agreement: Agreement, depots: Collection[str]) -> dict[str, Fault]:
    """By limit, of an earlier limit or of the rules."""
    agreement = agreement.for_depots(depots)
    if table := agreement.tables.get(LIMITS.name):
        keys: dict[int | None, str] = dict(zip(table.numbers, agreement.limits, strict=True))
        try:
            read_limits_table(table, agreement.values, depots)
        except BadInputError as error:
            own = (fault for fault in reversed(error.faults) if fault.table == table.source)
            return {keys[fault.row]: without_rows(fault) for fault in own}
    return {}


def without_rows(fault: Fault) -> Fault:
    """Outside a table, a limit has no row to be known by."""
    message = fault.message
    if isinstance(message, Message) and message.value("row") and message.value("limit"):
        other = solver_text(message.value("limit"))
        message = _("contradicts %(limit)s: both are hard", limit=other)
    return replace(fault, table="", row=None, message=message)


def _smallest_case(depots: Collection[str]) -> Tables:
    """The reader judges rules only as part of a case."""
    stations = [(name, "yes", "yes", "yes") for name in "AB"]
    calls = [("1", "A", "", "6:00"), ("1", "B", "7:00", "")]
    return {
        "stations": make_table("stations", ("station", "relief", "rest", "sleep"), stations),
        "depots": make_table("depots", ("depot", "station"), ((d, "A") for d in depots or "*")),
        "distances": make_table("distances", ("from", "to", "km"), [("A", "B", "1")]),
        "timetable": make_table("timetable", ("train", "station", "arrival", "departure"), calls),
    }

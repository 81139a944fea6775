"""A roster, and its table. Each day of a cycle has one person, who moves on a day at a time."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from solver.messages import msg
from solver.planner import Outline
from solver.rosters.layouts import ROSTER
from solver.rules import whole_between
from solver.tables import Tables
from solver.tables.reader import Reader, Row

OFF, SPARE, SECOND = MARKS = "off", "spare", "~"
_LAST_DAY = 50_000


class Day(NamedTuple):
    """A duty's name or a mark. A blank `holiday` is the same, or spare if no such duty runs."""

    usual: str
    holiday: str = ""


@dataclass(frozen=True)
class Plan:
    """A cycle for each group. No roster has fewer people than `lower_bound`."""

    cycles: Mapping[str, tuple[Day, ...]]
    lower_bound: int | None = None
    seconds: float = 0.0
    notes: tuple[str, ...] = ()
    cut_short: bool = False


def outline(plan: Plan) -> Outline[Plan]:
    return Outline(notes=plan.notes, cut_short=plan.cut_short)


def plan_tables(plan: Plan) -> Tables:
    rows = (
        (str(number), *day, group)
        for group, cycle in plan.cycles.items()
        for number, day in enumerate(cycle, 1)
    )
    return {ROSTER.name: ROSTER.table(rows)}


def read_plan(tables: Tables) -> Plan:
    """Raise `BadInputError` if the table cannot be read. Broken rules are left to `check`."""
    reader = Reader(tables)
    reader.recognise([ROSTER])
    groups: dict[str, dict[int, Row]] = {}
    for row in reader.rows(ROSTER) or ():
        rows = groups.setdefault(row.text("group"), {})
        number = row.need("day", whole_between(1, _LAST_DAY), 0)
        if number in rows:
            row.fault("day", msg("is already in row {row}", rows[number].number))
        elif number:
            rows[number] = row
    reader.finish()
    return Plan(
        {
            group: tuple(_day(rows.get(number + 1)) for number in range(max(rows)))
            for group, rows in groups.items()
        }
    )


def _day(row: Row | None) -> Day:
    """A second day may be blank, or left out."""
    if row is None:
        return Day(SECOND)
    return Day(row.text("duty") or SECOND, row.text("holiday_duty"))

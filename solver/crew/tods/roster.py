"""Who works which duty on which date."""

from datetime import date
from typing import NamedTuple

from solver.crew.case import Case
from solver.crew.plan import Plan
from solver.tables import Tables
from solver.tables.cells import one_of, parse_date
from solver.tables.limits import refuse
from solver.tables.reader import Layout, Names, Reader

_ROSTER = Layout("attendance", ("date", "employee", "duty"), ("day",), needed=True)
_OFF = {"", "off", "-", "休"}


class Assignment(NamedTuple):
    """On `date`, `employee` works day number `day` of `duty`."""

    date: date
    duty: str
    employee: str
    day: int


def read_roster(tables: Tables, case: Case, plan: Plan) -> list[Assignment]:
    """The only table, or the one named attendance. A row with no `day` is a whole duty."""
    if not tables:
        refuse("--roster", "holds no table")
    reader = Reader({_ROSTER.name: next(iter(tables.values()))} if len(tables) == 1 else tables)
    kinds = {d.name: d.kind for d in case.basic_duties.values()}
    kinds |= {duty.name: duty.kind for duty in plan.duties}
    duties = Names("a duty of the plan, nor a basic duty", kinds)
    found: list[Assignment] = []
    for row in reader.rows(_ROSTER) or ():
        if row.text("duty") in kinds or row.text("duty").lower() not in _OFF:
            when, employee = row.need("date", parse_date, None), row.name("employee")
            duty, day = row.name("duty", duties), row.get("day", one_of("1", "2"), None)
            if when and row.ok:
                found.append(Assignment(when, duty, employee, int(day or 0)))
    reader.finish()
    return _with_days(found, {name for name, kind in kinds.items() if kind == "overnight"})


def _with_days(rows: list[Assignment], overnight: set[str]) -> list[Assignment]:
    """An overnight duty goes on into the next date, whether or not the table lists it again."""
    days: dict[tuple[date, str, str], int] = {row[:3]: row.day for row in rows if row.day}
    for when, duty, employee, day in sorted(rows):
        begins = days.setdefault((when, duty, employee), day or 1) == 1
        if begins and duty in overnight and when < date.max:
            days.setdefault((date.fromordinal(when.toordinal() + 1), duty, employee), 2)
    return [Assignment(*key, day) for key, day in sorted(days.items())]

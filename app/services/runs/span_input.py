"""What a run's form asks of a span holds on the span's own dates, and leaves its borders alone."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

from app.core.tables import Record, only, records, table_of
from app.models import StoredCase
from app.services.incidents.dated_rows import OWN
from app.services.incidents.overlay import laid_over
from app.services.plans.store import case_without
from app.services.rosters.almanac import on_dates
from app.services.rosters.dates import is_weekend
from app.services.rules.values import split_key
from solver import crew
from solver.crew.reading.locks import LOCKS
from solver.crew.reading.network import DEPOTS
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.crew.stated_hours import EXTRA_RULES, overrides_for
from solver.rules import RULES_TABLE
from solver.tables import Tables, from_json
from solver.tables.cells import CellError


def with_earlier(case: StoredCase, earlier: crew.Plan) -> crew.Plan:
    """The duties in force, but for those of its own dates that have not begun."""
    read, dates = case_without(case, None, ()), case.own_dates
    given = (duty for day in dates for duty in duties_for(earlier, day))
    fresh = [d for d in given if d.key in read.basic_duties and d.key not in read.worked]
    fixed = [d for d in read.previous if d.date not in dates or d.key in read.worked]
    return crew.Plan((*fixed, *fresh), ())


def for_hours_in_force(case: StoredCase) -> dict[str, str]:
    """The overrides under which the duties in force can keep hours that are wider than needed."""
    return for_hours_until(crew.read_case(from_json(case.tables)), case.own_dates[-1])


def for_hours_until(case: crew.Case, last: date) -> dict[str, str]:
    """The date after allows any hours. That is not the railway's rule, so it is set aside."""
    own = {key: depot for key, depot in case.depots_on.items() if key[1] <= last}
    return overrides_for(replace(case, depots_on=own), case.previous)


def duties_for(plan: crew.Plan, day: date | None) -> list[crew.Duty]:
    """A plan that lacks the date gives those of its last one like it. None is like a weekday."""
    theirs = sorted({duty.date for duty in plan.duties if duty.date})
    alike = [each for each in theirs if is_weekend(each) == bool(day and is_weekend(day))]
    source = day if day in theirs else next(reversed(alike or theirs), None)
    duties = on_dates(plan.duties, [source]) if source else plan.duties
    return [replace(duty, date=day) for duty in duties]


def rules_on_own_dates(
    case: StoredCase, tables: Tables, overrides: Mapping[str, str]
) -> tuple[Tables, dict[str, str]]:
    """The overrides of depots' rules go into the tables. A faulty one stays, to be reported."""
    rows, left = list[Record](), {}
    depots = {row["depot"] for row in records(tables, DEPOTS)}
    for key, value in overrides.items():
        name, depot = split_key(key)
        if depot in ("", *depots) and _may_be_dated(name, value):
            cells = {"rule": name, "value": value, "depot": depot}
            rows += [cells | {"date": day.isoformat()} for day in case.own_dates]
        else:
            left[key] = value
    if rows:
        tables = laid_over(tables, {RULES_TABLE.name: table_of(RULES_TABLE, rows)})
    return tables, left


def _may_be_dated(name: str, value: str) -> bool:
    if not (rule := crew.RULES.get(name)) or not rule.per_depot or name in EXTRA_RULES:
        return False
    try:
        rule.parse(value)
    except CellError:
        return False
    return bool(value)


def rows_on_own_dates(tables: Tables) -> Tables:
    """A lock or an absence that names no date holds on the span's own."""
    result = dict(tables)
    for name, table in only(tables, LOCKS, UNAVAILABLE).items():
        if {"service", "date"} <= set(table.columns):
            service, day = map(table.columns.index, ("service", "date"))
            rows = (
                row if row[service] or row[day] else (*row[:service], OWN, *row[service + 1 :])
                for row in table.rows
            )
            result[name] = replace(table, rows=tuple(rows))
    return result

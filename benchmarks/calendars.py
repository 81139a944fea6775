"""Other runs of dates, made from a dated case that starts on the eve of its first date."""

import math
from collections.abc import Sequence
from dataclasses import replace
from datetime import date, timedelta
from random import Random

from solver.tables import Table, Tables


def services_of(tables: Tables) -> list[str]:
    """Those of the dates that are planned: all but the eve and the morning after."""
    table = tables["dates"]
    return [row[table.columns.index("service")] for row in table.rows][1:-1]


def with_services(tables: Tables, services: Sequence[str]) -> Tables:
    """A date for each of these. All have the eve's basic duties."""
    dates, basics, rules = tables["dates"], tables["basic_duties"], tables["rules"]
    eve, normal = dates.rows[0]
    days = [str(date.fromisoformat(eve) + timedelta(n)) for n in range(len(services) + 2)]
    calendar = zip(days, (normal, *services, services[-1]), strict=True)
    own = [row[1:] for row in basics.rows if row[0] == eve]
    until = [
        (rule, f"{days[-1]} {value.split()[1]}" if rule == "until" else value, *rest)
        for rule, value, *rest in rules.rows
    ]
    return tables | {
        "dates": _with_rows(dates, list(calendar)),
        "basic_duties": _with_rows(basics, [(day, *row) for day in days[:-1] for row in own]),
        "rules": _with_rows(rules, until),
    }


def _with_rows(table: Table, rows: Sequence[tuple[str, ...]]) -> Table:
    return replace(table, rows=tuple(rows), numbers=tuple(range(2, len(rows) + 2)))


def one_day(tables: Tables, service: str) -> Tables:
    """That service as a repeating day, with the eve's basic duties."""
    eve, own = tables["dates"].rows[0][0], dict(tables)
    for name, first in (("timetable", service), ("basic_duties", eve)):
        rows = [row[1:] for row in tables[name].rows if row[0] == first]
        own[name] = _with_rows(replace(tables[name], columns=tables[name].columns[1:]), rows)
    rules = [row for row in tables["rules"].rows if row[0] not in ("now", "until")]
    own["rules"] = _with_rows(tables["rules"], rules)
    return {name: table for name, table in own.items() if name not in ("dates", "worked")}


def with_absences(tables: Tables, depot: str, share: float, seed: int = 0) -> Tables:
    """On each date after the eve, that share of the depot's basic duties is gone, at random."""
    basics, rng, gone = tables["basic_duties"], Random(seed), set[tuple[str, ...]]()
    for day, _ in tables["dates"].rows[1:]:
        own = [row for row in basics.rows if (row[0], row[2]) == (day, depot)]
        gone.update(rng.sample(own, math.ceil(share * len(own))))
    return tables | {"basic_duties": _with_rows(basics, [r for r in basics.rows if r not in gone])}

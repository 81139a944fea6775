"""Who works which duty on which date, from an attendance table in a file."""

from dataclasses import replace
from datetime import date, timedelta

from app.services.rosters.entries import UNKNOWN, Mark, is_blank, read_entry
from app.services.rosters.layouts import ATTENDANCE
from solver import crew
from solver.crew.dates import dated
from solver.crew.tods import Assignment
from solver.tables import Tables, clean_tables
from solver.tables.cells import parse_date
from solver.tables.reader import Reader


def read_attendance(tables: Tables, case: crew.Case, plan: crew.Plan) -> list[Assignment]:
    """An overnight duty goes on into the next date, be that marked, repeated or left out."""
    layout = replace(ATTENDANCE, needed=True)
    reader = Reader(clean_tables(tables, [layout]))
    duties: list[crew.BasicDuty | crew.Duty] = [*case.basic_duties.values(), *plan.duties]
    kinds, by_key = {d.name: d.kind for d in duties}, {d.key: d.kind for d in duties}
    listed = set()
    for row in reader.rows(layout) or ():
        entry = read_entry(row.text("duty"), kinds)
        if entry is None and not is_blank(row.text("duty")) and row.text("duty") != UNKNOWN:
            row.fault("duty", "is not a duty, nor one of off, leave, spare and ~")
        elif entry and entry.mark is Mark.DUTY:
            listed.add((row.need("date", parse_date, date.min), entry.duty, row.name("employee")))
    reader.finish()
    days: dict[tuple[date, str, str], int] = {}
    for when, duty, employee in sorted(listed):
        begins = days.setdefault((when, duty, employee), 1) == 1
        kind = by_key.get(dated(duty, when), kinds[duty])
        if begins and kind == "overnight" and when < date.max:
            days[when + timedelta(days=1), duty, employee] = 2
    return [Assignment(*key, day) for key, day in days.items()]

"""Attendance as depots keep it: a month grid, or a list whose dates are days of the month."""

import re
from collections.abc import Iterable, Sequence

from app.services.rosters.calendar_words import weekdays_in
from app.services.rosters.grid_month import Days, month_of_sheet
from solver.tables import Table
from solver.tables.cleaning.draft import Draft
from solver.tables.cleaning.header import Header, find_header
from solver.tables.cleaning.sheet import Sheet
from solver.tables.layout import Layout
from solver.tables.spelling.dates import readings
from solver.tables.spelling.words import plain
from solver.tables.table import Origin, Place

# A day's number, and any day of the week beside it: 7, 7日(月), 7 Mon, Mo 7., 7th.
_NUMBERED = re.compile(r"([^0-9]*)([0-9]{1,2})(?:\.0|st\b|nd\b|rd\b|th\b|[日일])?([^0-9]*)")
_DATED = re.compile(r"(.*[0-9]日?)([^0-9]*)", re.DOTALL)
_LEAP_YEAR = 2024
_ANY_DAY = frozenset(range(7))


def _numbered(heading: str) -> tuple[int, frozenset[int]] | None:
    found = _NUMBERED.fullmatch(plain(heading[:100]).strip())
    weekdays = weekdays_in(found[1] + found[3]) if found else None
    return (int(found[2]), weekdays) if found and weekdays else None


def _day_in(heading: str) -> str:
    """The day of the month or the date that a heading gives, or nothing."""
    # "Mar 7" is a date, although it is also a Tuesday in Spanish.
    if readings(heading, _LEAP_YEAR):
        return heading
    if numbered := _numbered(heading):
        return str(numbered[0])
    found = _DATED.fullmatch(plain(heading[:100]).strip())
    return found[1] if found and weekdays_in(found[2]) and readings(found[1], _LEAP_YEAR) else ""


def _is_number(day: str) -> bool:
    return bool(re.fullmatch("[0-9]{1,2}", day))


def grid_header(table: Table, people: Layout) -> tuple[Header, dict[int, str]]:
    """The days may stand in the row above or below the people's headings, as in merged cells."""
    header = find_header(table, people)
    rows = () if header.missing else (table.columns, *table.rows[: header.start + 1])
    number = header.places.get("employee", 0)
    for y in (header.start, header.start - 1, header.start + 1):
        if 0 <= y < len(rows) and (y == header.start or not rows[y][number]):
            days = {x: day for x, day in enumerate(map(_day_in, rows[y])) if day}
            if len(days) > (y != header.start) * 2:
                return Header(table, people, y, header.places), days
    return header, {}


def read_grid(sheet: Sheet, people: Layout) -> Draft:
    """A row for each cell, which keeps its place in the file."""
    table = sheet.table
    named, (header, days) = find_header(table, people), grid_header(table, people)
    person = {name: Place(table, 0, x, named.label(name)) for name, x in named.places.items()}
    days |= _dates(sheet, header, {x: int(day) for x, day in days.items() if _is_number(day)})
    columns: dict[str, list[str]] = {name: [] for name in (*person, "date", "duty")}
    origins: list[Origin] = []
    for y in named.body():
        row = table.rows[y]
        if y < header.start or (not row[named.places["employee"]] and _weekdays(row, days)):
            continue
        for x, day in days.items():
            cells = {name: row[place.across] for name, place in person.items()}
            for name, text in (cells | {"date": day, "duty": row[x]}).items():
                columns[name].append(text)
            label = header.headings[x]
            own = {
                "duty": Place(table, 0, x, label),
                "date": Place(table, header.start - 1 - y, x, label),
            }
            origins.append((y, person | own))
    return Draft(columns, origins)


def _weekdays(row: Sequence[str], places: Iterable[int]) -> list[frozenset[int]]:
    """Empty unless the row holds nothing else in those places."""
    found = [weekdays_in(row[x]) for x in places]
    return [one for one in found if one] if all(found) else []


def _dates(sheet: Sheet, header: Header, numbers: dict[int, int]) -> dict[int, str]:
    """Days of the week are in the headings, or in the row above or below them."""
    if not numbers:
        return {}
    table, number = sheet.table, header.places["employee"]
    rows = (table.columns, *table.rows[: header.start + 1])
    said = [[(_numbered(header.headings[x]) or (0, _ANY_DAY))[1] for x in numbers]]
    said += (_weekdays(row, numbers) for row in rows[max(header.start - 1, 0) : header.start])
    below = (row for row in rows[header.start + 1 :] if not any(map(str.isdigit, row[number])))
    said += (_weekdays(row, numbers) for row in below)
    telling = next((each for each in said if set(each) - {_ANY_DAY}), ())
    days = Days(list(numbers.values()), telling)
    month = month_of_sheet(sheet, table, header.start, days)
    return dict(zip(numbers, days.texts(month), strict=True)) if month else {}


def date_list(draft: Draft, sheet: Sheet) -> Draft:
    """A list's bare days are in the month that its own title names."""
    rows: dict[int, list[int]] = {}
    dates = draft.column("date")
    for y in (y for y, text in enumerate(dates) if _numbered(text)):
        rows.setdefault(id(draft.origins[y][1]["date"].table), []).append(y)
    for own in rows.values():
        table = draft.origins[own[0]][1]["date"].table
        said = sorted({found for y in own if (found := _numbered(dates[y]))}, key=lambda n: n[0])
        days = Days([number for number, _said in said], [weekdays for _n, weekdays in said])
        if month := month_of_sheet(sheet, table, _header_of(draft, own[0]), days):
            texts = dict(zip(said, days.texts(month), strict=True))
            for y in own:
                dates[y] = texts[_numbered(dates[y]) or said[0]]
    return draft


def _header_of(draft: Draft, first: int) -> int:
    """The headings are the row above the table's first."""
    table = draft.origins[first][1]["date"].table
    return min(index for index, places in draft.origins if places["date"].table is table)

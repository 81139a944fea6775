"""A roster's tables. Attendance also comes as the month grid that depots keep."""

import re
import unicodedata
from dataclasses import replace

from app.core.i18n import N_
from solver.tables import Table
from solver.tables.cleaning.draft import Draft
from solver.tables.cleaning.header import Header, find_header
from solver.tables.cleaning.sheet import Sheet
from solver.tables.kinds import DATE, NAME, NUMBER
from solver.tables.layout import FreeForm, Layout
from solver.tables.spelling.dates import readings
from solver.tables.table import Origin, Place

_PERSON = {
    "employee": (
        *("employee number", "employee no", "employee id", "staff number", "staff no", "number"),
        *("社員番号", "職員番号", "従業員番号", "乗務員番号", "氏名コード", "番号"),
    ),
    "name": ("full name", "employee name", "氏名", "乗務員名", "乗務員"),
}
_GROUP = {"group": ("組", "交番組", "link")}
_WEEKDAY = r"(?:mo|tu|we|th|fr|sa|su)[a-z]*\.?|[mtwfs月火水木金土日祝](?:曜日?)?"
# A heading, and any day of the week after it: 7, 7日(月), 7 Mon, 2026/9/7(月).
_HEADING = re.compile(rf"(.*?[0-9]日?)\s*(?:\(?(?:{_WEEKDAY})\)?)?", re.DOTALL)
_LEAP_YEAR = 2024


def _plain(text: str) -> str:
    return unicodedata.normalize("NFKC", text[:100]).strip().lower()


def _day_in(heading: str) -> str:
    """The day of the month or the date that a heading gives, or nothing."""
    found = _HEADING.fullmatch(_plain(heading))
    text = found[1] if found else heading
    if re.fullmatch(r"[0-9]{1,2}(?:日|\.0)?", text):
        return str(int(re.split(r"[.日]", text)[0]))
    return text if readings(text, _LEAP_YEAR) else ""


def _grid_header(table: Table) -> tuple[Header, dict[int, str]]:
    header = find_header(table, replace(CREW_MEMBERS, optional=("name",)))
    days = {} if header.missing else dict(enumerate(map(_day_in, header.headings)))
    return header, {x: day for x, day in days.items() if day}


def _read_grid(sheet: Sheet, _layout: Layout) -> Draft:
    """A row for each cell, which keeps its place in the file."""
    table = sheet.table
    header, days = _grid_header(table)
    person = {name: Place(table, 0, x, header.label(name)) for name, x in header.places.items()}
    columns: dict[str, list[str]] = {name: [] for name in (*person, "date", "duty")}
    origins: list[Origin] = []
    for y in header.body():
        row = table.rows[y]
        if not row[header.places["employee"]] and _are_weekdays([row[x] for x in days]):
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


def _are_weekdays(cells: list[str]) -> bool:
    return all(re.fullmatch(rf"(?:\(?(?:{_WEEKDAY})\)?)?", _plain(cell)) for cell in cells)


ROSTER = Layout(
    "roster",
    ("day", "duty"),
    ("holiday_duty", "group"),
    cells={"day": NUMBER, "duty": NAME, "holiday_duty": NAME, "group": NAME},
    headings={
        "day": ("day of the cycle", "順", "順序", "交番順", "交番日"),
        "duty": ("weekday duty", "平日", "平日行路"),
        "holiday_duty": ("休日", "休日行路", "土休日", "土休日行路"),
        **_GROUP,
    },
    aliases=("rosters", "cycle", "交番", "交番表"),
    about=N_("A row for each day of the cycle: a basic duty, off, spare, or ~ for a second day"),
    key=("group", "day"),
)
CREW_MEMBERS = Layout(
    "crew_members",
    ("employee",),
    ("name", "position", "group"),
    cells={"employee": NAME, "position": NUMBER, "group": NAME},
    headings={**_PERSON, **_GROUP, "position": ("交番位置", "位置")},
    aliases=("members", "employees", "staff", "乗務員", "乗務員名簿", "名簿"),
    about=N_("A row for each crew member, with their day of the cycle on the reference date"),
)
ATTENDANCE = Layout(
    "attendance",
    ("employee", "date", "duty"),
    ("name",),
    cells={"employee": NAME, "date": DATE, "duty": NAME},
    headings={**_PERSON, "duty": ("勤務",)},
    aliases=("attendance table", "勤務表", "勤務指定表"),
    about=N_("A row for each crew member and date, or a month grid with a column for each day"),
    forms=(FreeForm("month", lambda table: bool(_grid_header(table)[1]), _read_grid),),
    parts=True,
    key=("employee", "date"),
)

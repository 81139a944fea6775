"""A roster's tables, from a file or from a form: its cycles, its crew members, their attendance."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from datetime import date

from app.core.i18n import _
from app.services.rosters.book import Calendar
from app.services.rosters.cycle import CycleDay, Cycles
from app.services.rosters.dates import FIRST_YEAR, LAST_YEAR, last_of
from app.services.rosters.entries import Entry, Mark, read_entry
from app.services.rosters.layouts import ATTENDANCE, CREW_MEMBERS, ROSTER
from solver.tables.cells import CellError, closest, number_between, parse_date
from solver.tables.reader import Layout, Reader, Row, by_name
from solver.tables.table import key_of

LONGEST_CYCLE = 1000
MOST_MEMBERS = 3000
LONGEST_NAME = 80
_TOTALS = {"total", "totals", "sum", "計", "小計", "合計"}


@dataclass(frozen=True)
class MemberRow:
    """None leaves what is stored, as when the table has no such column."""

    number: str
    name: str | None = None
    group: str | None = None
    position: int | None = None
    sets_position: bool = False


def read_cell(text: str, duties: Collection[str]) -> Entry:
    """Raise `CellError` unless the text is one of the duties or a mark."""
    if entry := read_entry(text, duties):
        return entry
    if guess := closest(text, duties):
        raise CellError(
            _("is not a basic duty of this depot. Did you mean “%(duty)s”?", duty=guess)
        )
    raise CellError(_("is not a basic duty of this depot, nor one of off, leave, spare and ~"))


def _entry(row: Row, column: str, duties: Collection[str]) -> Entry | None:
    return row.get(column, lambda text: read_cell(text, duties), None)


def _parse_place(text: str) -> int:
    number = number_between(1, LONGEST_CYCLE)(text)
    if not number.is_integer():
        raise CellError("is not a whole number")
    return int(number)


def _short(row: Row, column: str) -> str:
    if len(row.text(column)) > LONGEST_NAME:
        row.fault(column, _("has more than %(most)s characters", most=LONGEST_NAME))
    return row.text(column)


def read_cycles(reader: Reader, calendar: Calendar) -> Cycles:
    groups: dict[str, dict[int, Row]] = {}
    for row in reader.rows(ROSTER) or ():
        rows, day = groups.setdefault(_short(row, "group"), {}), row.need("day", _parse_place, 0)
        if day in rows:
            row.fault("day", _("is already in row %(row)s", row=rows[day].number))
        elif day:
            rows[day] = row
    return {group: _read_cycle(rows, calendar) for group, rows in groups.items() if rows}


def _read_cycle(rows: dict[int, Row], calendar: Calendar) -> list[CycleDay]:
    """The second day of an overnight duty may be left blank, or left out."""
    length, weekday = max(rows), calendar.weekday.duties
    usual = {day: _entry(row, "duty", weekday) for day, row in rows.items()}
    cycle = []
    for day in range(1, length + 1):
        row, before = rows.get(day), day - 1 or length
        evening = usual.get(before)
        morning = evening and evening.duty and weekday[evening.duty].kind == "overnight"
        doubtful = before in rows and rows[before].text("duty") and evening is None
        if not (morning or doubtful):
            if row and not row.text("duty"):
                row.fault("duty", _("is blank. Write a basic duty, off or spare"))
            elif not row and before in rows:
                after = rows[min(later for later in rows if later > day)]
                after.fault("day", _("leaves out day %(day)s of the cycle", day=day))
        cycle.append(CycleDay(usual.get(day) or Entry(Mark.SECOND), _holiday(row, calendar)))
    return cycle


def _holiday(row: Row | None, calendar: Calendar) -> Entry | None:
    if row is None or not row.text("holiday_duty"):
        return None
    if calendar.holiday is None:
        row.fault("holiday_duty", _("needs a basic plan for holidays. Choose one in the settings"))
        return None
    return _entry(row, "holiday_duty", calendar.holiday.duties)


def _people(reader: Reader, layout: Layout) -> list[Row]:
    """A row of totals would otherwise become a crew member."""
    rows = reader.rows(layout) or ()
    return [row for row in rows if key_of(row.text("employee")) not in _TOTALS]


def read_members(reader: Reader, cycles: Cycles) -> list[MemberRow]:
    rows = _people(reader, CREW_MEMBERS)
    given = set(map(key_of, reader.tables[CREW_MEMBERS.name].columns)) if rows else set()
    return [_read_member(row, given, cycles) for row in by_name(rows, "employee").values()]


def _read_member(row: Row, given: Collection[str], cycles: Cycles) -> MemberRow:
    group, position = _short(row, "group"), row.get("position", _parse_place, None)
    if not group and len(cycles) == 1 and position:
        group = next(iter(cycles))
    if cycles and position and group not in cycles:
        row.fault("group", _("is not a group of the roster") if group else "is blank")
    elif cycles and position and position > len(cycles[group]):
        row.fault("position", _("is beyond the cycle’s %(days)s days", days=len(cycles[group])))
    name = _short(row, "name") if "name" in given else None
    placed = "position" in given
    return MemberRow(
        _short(row, "employee"), name, group if placed or group else None, position, placed
    )


def read_attendance(
    reader: Reader, calendar: Calendar, month: date, known: Collection[str]
) -> tuple[dict[tuple[str, date], Entry | None], list[MemberRow]]:
    """The cells by employee number, and the crew members that only this table brings.

    It may bring one if it names them, or if none is `known`. Else the number is likely a slip.
    """
    cells: dict[tuple[str, date], Entry | None] = {}
    places: dict[tuple[str, date], int] = {}
    new: dict[str, MemberRow] = {}
    names = calendar.names
    for row in _people(reader, ATTENDANCE):
        if not (row.text("duty") or row.text("name") or row.text("employee") in known):
            continue  # Such as a note beneath a grid.
        number, day = _employee(row, known, new), _date(row, month)
        entry = _entry(row, "duty", names)
        if not (number and day):
            continue
        if (number, day) in places:
            row.fault(
                "employee", _("already has that date in row %(row)s", row=places[number, day])
            )
        cells[number, day] = entry
        places.setdefault((number, day), row.number)
    return cells, list(new.values())


def _employee(row: Row, known: Collection[str], new: dict[str, MemberRow]) -> str:
    number = row.name("employee")
    if number and number not in known and number not in new:
        if known and not row.text("name"):
            row.fault(
                "employee", _("is not a crew member of this roster. To add them, give a name")
            )
        new[number] = MemberRow(_short(row, "employee"), _short(row, "name"))
    return number


def _date(row: Row, month: date) -> date | None:
    """A bare number is a day of `month`. A grid may have 31 columns, whatever the month."""
    if re.fullmatch("[0-9]{1,2}", row.text("date")):
        if 1 <= (number := int(row.text("date"))) <= last_of(month).day:
            return month.replace(day=number)
        if row.text("duty"):
            row.fault("duty", _("is on a day that the chosen month does not have"))
        return None
    day = row.need("date", parse_date, None)
    if day and not FIRST_YEAR <= day.year <= LAST_YEAR:
        row.fault(
            "date", _("is not in the years %(first)s to %(last)s", first=FIRST_YEAR, last=LAST_YEAR)
        )
        return None
    return day

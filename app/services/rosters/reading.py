"""A roster's tables, from a file or from a form: its cycles, its crew members, their attendance."""

from collections.abc import Collection, Container
from dataclasses import dataclass, replace
from datetime import date

from app.core.i18n import _
from app.services.rosters.book import Calendar
from app.services.rosters.cycle import CycleDay, Cycles
from app.services.rosters.dates import FIRST_YEAR, LAST_YEAR
from app.services.rosters.directory import Directory, is_total
from app.services.rosters.entries import Entry, Mark, read_entry
from app.services.rosters.layouts import CREW_MEMBERS, ROSTER
from solver.tables.cells import CellError, closest, number_between, parse_date
from solver.tables.reader import Reader, Row, by_name
from solver.tables.table import key_of

LONGEST_CYCLE = 1000
MOST_MEMBERS = 3000
LONGEST_NAME = 80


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


def short_text(row: Row, column: str) -> str:
    if len(row.text(column)) > LONGEST_NAME:
        row.fault(column, _("has more than %(most)s characters", most=LONGEST_NAME))
    return row.text(column)


def read_cycles(reader: Reader, calendar: Calendar) -> Cycles:
    groups: dict[str, dict[int, Row]] = {}
    for row in reader.rows(ROSTER) or ():
        rows, day = (
            groups.setdefault(short_text(row, "group"), {}),
            row.need("day", _parse_place, 0),
        )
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


def read_members(
    reader: Reader, cycles: Cycles, stored: Directory | None = None
) -> list[MemberRow]:
    """An upload is read against those `stored`. A form's rows are all as they were typed."""
    rows = reader.rows(CREW_MEMBERS) or []
    given = set(map(key_of, reader.tables[CREW_MEMBERS.name].columns)) if rows else set()
    if stored is None:
        return [_read_member(row, given, cycles) for row in by_name(rows, "employee").values()]
    listed = by_name([row for row in rows if not is_total(row, stored.people)], "employee")
    found: dict[str, tuple[Row, MemberRow]] = {}
    for row in listed.values():
        number = _stored_number(row, stored, listed)
        if number in found:
            row.fault("employee", _("is already in row %(row)s", row=found[number][0].number))
        found[number] = row, replace(_read_member(row, given, cycles), number=number)
    return [member for _row, member in found.values()]


def _stored_number(row: Row, stored: Directory, listed: Container[str]) -> str:
    """It may rename someone, but not to a colleague's name, nor under a number half right."""
    number, name = row.text("employee"), row.text("name")
    person = row.get("employee", lambda text: stored.numbered(text, name), None)
    if person is None or (person.number != number and person.number in listed):
        return number
    renamed = person.number == number and len(stored.called(name)) != 1
    if not renamed and (doubt := stored.doubt(person, name)):
        row.fault("name", doubt)
    return person.number


def _read_member(row: Row, given: Collection[str], cycles: Cycles) -> MemberRow:
    group, position = short_text(row, "group"), row.get("position", _parse_place, None)
    if not group and len(cycles) == 1 and position:
        group = next(iter(cycles))
    if cycles and position and group not in cycles:
        row.fault("group", _("is not a group of the roster") if group else "is blank")
    elif cycles and position and position > len(cycles[group]):
        row.fault("position", _("is beyond the cycle’s %(days)s days", days=len(cycles[group])))
    name = short_text(row, "name") if "name" in given else None
    placed = "position" in given
    return MemberRow(
        short_text(row, "employee"), name, group if placed or group else None, position, placed
    )


def parse_day(text: str) -> date:
    day = parse_date(text)
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        years = {"first": FIRST_YEAR, "last": LAST_YEAR}
        raise CellError(_("is not in the years %(first)s to %(last)s", **years))
    return day

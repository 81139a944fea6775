"""A sheet's cells, turned back into the text that their author saw."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, time, timedelta

from solver.tables.cells import format_clock
from solver.tables.text import visible

Line = tuple[int, list[str]]
# A number format that only pads with zeros, as `000` shows 7 as 007.
ZEROS = re.compile(r"0{2,15}")
# One that shows 0.25 as 25%. A sign in quotes, or after a backslash, scales nothing.
HUNDREDTHS = re.compile(r"[0#,.]+ ?%.*")
PERCENT = -1

_ISO_DURATION = re.compile(r"PT(\d{1,4})H(\d\d?)M(\d\d?(?:\.\d{1,9})?)S")


@dataclass
class Looks:
    """What a sheet shows that its values do not tell, by row and then by column, from 0.

    `shown` has the text of an error, the width of a padded number, or `PERCENT`. `merged` has
    the last row of each cell that is merged downwards.
    """

    shown: dict[int, dict[int, str | int]] = field(default_factory=dict)
    merged: dict[int, dict[int, int]] = field(default_factory=dict)

    def show(self, y: int, x: int, look: str | int) -> None:
        self.shown.setdefault(y, {})[x] = look

    def merge(self, y: int, x: int, last: int) -> None:
        if last > y:
            self.merged.setdefault(y, {})[x] = last


@dataclass
class Sheet:
    name: str
    hidden: bool
    rows: Iterable[Sequence[object]]
    looks: Looks

    def lines(self) -> Iterator[Line]:
        """The rows that are not empty. A merged cell stands in each row that has other cells."""
        above: dict[int, tuple[int, str]] = {}
        for y, cells in enumerate(self.rows):
            if cells.count("") == len(cells) and y not in self.looks.shown:
                continue
            row = list(map(as_text, cells))
            for x, look in self.looks.shown.get(y, {}).items():
                row += [""] * (x + 1 - len(row))
                if isinstance(look, str):
                    row[x] = look
                elif look == PERCENT:
                    row[x] = as_percent(cells[x]) if x < len(cells) else ""
                elif row[x].isdigit():
                    row[x] = row[x].zfill(look)
            above = {x: span for x, span in above.items() if y <= span[0] and x < len(row)}
            for x, (_, text) in above.items():
                row[x] = row[x] or text
            merged = self.looks.merged.get(y, {})
            above.update((x, (last, row[x])) for x, last in merged.items() if x < len(row))
            yield y + 1, row


def as_text(cell: object) -> str:
    if isinstance(cell, str):
        if cell.startswith("PT") and (found := _ISO_DURATION.fullmatch(cell)):
            return format_clock(round(int(found[1]) * 3600 + int(found[2]) * 60 + float(found[3])))
        return visible(cell).replace("\x00", "\ufffd")
    if isinstance(cell, bool):
        return "yes" if cell else "no"
    if isinstance(cell, float):
        return f"{cell:.15g}"
    if isinstance(cell, time):
        cell = datetime.combine(date(1899, 12, 31), cell)
    if isinstance(cell, date):
        cell = _moment_or_span(cell)
    if isinstance(cell, timedelta):
        return format_clock(round(cell.total_seconds()))
    return str(cell)


def as_percent(cell: object) -> str:
    return f"{100 * cell:.12g}%" if isinstance(cell, int | float) else as_text(cell)


def _moment_or_span(day: date) -> date | timedelta:
    """A spreadsheet stores 25:10 as a moment just after the day from which it counts."""
    moment = day if isinstance(day, datetime) else datetime.combine(day, time())
    if moment.year <= 1904:
        zero = date(1904, 1, 1) if moment.year == 1904 else date(1899, 12, 31)
        span = moment.replace(tzinfo=None) - datetime.combine(zero, time())
        return span + timedelta(days=1) if span.days == -1 else span
    if isinstance(day, datetime):
        return (day + timedelta(seconds=0.5)).replace(microsecond=0)
    return day

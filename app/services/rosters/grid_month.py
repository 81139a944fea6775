"""Which month a table is for, where it has only the days' numbers.

The upload's form names one, and so may the table's title, sheet or file. Its days of the week
rule months out. Where these disagree and leave a choice, the user is asked.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from functools import cached_property
from itertools import accumulate, pairwise

from app.core.i18n import _, formats
from app.services.rosters.calendar_words import Named, months_in, says_when_made
from app.services.rosters.dates import last_of
from solver.tables import Table, Tables, make_table
from solver.tables.cleaning.sheet import Sheet
from solver.tables.table import Spot, key_of

_CHOSEN = "chosen month"
_SHORTEST_MONTH = 28


def chosen_month(month: date) -> Tables:
    """The form's, among the tables that a sheet knows."""
    return {_CHOSEN: make_table(_CHOSEN, ("month",), [(month.isoformat(),)])}


def _shifted(month: date, steps: int) -> date:
    year, index = divmod(month.year * 12 + month.month - 1 + steps, 12)
    return date(year, index + 1, 1)


@dataclass(frozen=True)
class Days:
    """The days' `numbers`, and the days of the week that each may be, if the table says.

    Where they run over a month's end, as 21 to 20 do, its month is the one that has most of them.
    """

    numbers: Sequence[int]
    weekdays: Sequence[frozenset[int]] = ()

    @cached_property
    def steps(self) -> list[int]:
        """How many months each is after the table's own."""
        turns = (b < 7 and a >= _SHORTEST_MONTH for a, b in pairwise(self.numbers))
        runs = list(accumulate(turns, initial=0))
        own = max(reversed(runs), key=runs.count)
        return [run - own for run in runs]

    def texts(self, month: date) -> list[str]:
        """One that the month lacks, as 2026-09-31, is left for the reader."""
        pairs = zip(self.steps, self.numbers, strict=True)
        return [f"{_shifted(month, step):%Y-%m}-{number:02}" for step, number in pairs]

    def dates(self, month: date) -> Iterator[tuple[int, date]]:
        for x, (step, number) in enumerate(zip(self.steps, self.numbers, strict=True)):
            if 1 <= number <= last_of(own := _shifted(month, step)).day:
                yield x, own.replace(day=number)

    def fit(self, month: date) -> bool:
        said = self.weekdays
        return not said or all(day.weekday() in said[x] for x, day in self.dates(month))


def month_of_sheet(sheet: Sheet, table: Table, header: int, days: Days) -> date | None:
    """None if nothing says, or while a question is open. `header` is the headings' row."""
    known = sheet.known.get(_CHOSEN)
    chosen = date.fromisoformat(known.rows[0][0]) if known else None
    name = sheet.key if table is sheet.table else key_of(table.source)
    titled = _titled(table, name, header, days, chosen)
    claimed = list(dict.fromkeys([*titled, *filter(None, [chosen])]))
    if not claimed:
        return None
    # From the 16th to the 15th, depots go by either month.
    if days.steps.count(0) < 0.6 * len(days.steps) and not days.weekdays:
        other = -1 if max(days.steps) else 1
        claimed = list(dict.fromkeys([*claimed, _shifted(claimed[0], other)]))
    fitting = [month for month in claimed if days.fit(month)]
    if len(fitting) == 1 and (fitting[0] in titled or not titled):
        return fitting[0]
    near = (_shifted(claimed[0], step) for step in sorted(range(-12, 13), key=abs))
    offered = [*(fitting or [month for month in near if days.fit(month)][:2]), *claimed]
    options = {f"{month:%Y-%m}": _worded(month, days) for month in offered}
    answer = sheet.ask(f"month:{name}", Spot(table.source), _question(titled, chosen), options)
    sheet.blocked |= answer is None
    return date.fromisoformat(f"{answer}-01") if answer else None


def _titled(table: Table, name: str, header: int, days: Days, chosen: date | None) -> list[date]:
    """By the rows above the headings, or else by the sheet's name, or else by the file's."""
    *above, headings = (table.columns, *table.rows[:header])
    # A title may be spread over cells, as 2027 | 年 | 2 | 月.
    lines = [line for row in above for line in _lines(row)]
    lines += (cell for cell in headings if months_in(cell) and re.search("[0-9]{4}|年", cell))
    book = table.saved.book if table.saved else ""
    for texts in (lines, [name], [book]):
        named = [one for text in texts for one in months_in(text)]
        found = [month for one in named if (month := _month(one, named, days, chosen))]
        if found:
            return list(dict.fromkeys(found))
    return []


def _lines(row: Sequence[str]) -> list[str]:
    """What follows a word such as "printed" in a row is not about the month."""
    cells = [cell for cell in row if cell]
    made = next((x for x, cell in enumerate(cells) if says_when_made(cell)), len(cells))
    return [" ".join(cells[:made]), *cells[made : made + 1]]


def _month(one: Named, named: Sequence[Named], days: Days, chosen: date | None) -> date | None:
    if one.year and one.day:
        first = one.day == days.numbers[0]
        return _shifted(date(one.year, one.month, 1), -days.steps[0]) if first else None
    if one.year:
        return date(one.year, one.month, 1)
    if chosen is None or any(other.year and other.month == one.month for other in named):
        return None
    years = (date(chosen.year + step, one.month, 1) for step in (0, 1, -1))
    return min(years, key=lambda month: (not days.fit(month), abs(month - chosen)))


def _worded(month: date, days: Days) -> str:
    words = formats.month(month)
    if any(days.steps):
        words = formats.days(day for _x, day in days.dates(month))
    if days.fit(month):
        return words
    return _("%(month)s, although its days of the week are others", month=words)


def _question(titled: Sequence[date], chosen: date | None) -> str:
    if titled and chosen and chosen not in titled:
        names = {
            "named": formats.listed(map(formats.month, titled)),
            "month": formats.month(chosen),
        }
        return _(
            "Which month is this for? It names %(named)s, and the form has %(month)s.", **names
        )
    return _("Which month is this for? Its title and its days do not settle that.")

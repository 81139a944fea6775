"""What the attendance table asks of a plan for real dates: rest at home, and days off."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import cache
from itertools import pairwise

from app.core.tables import Record, table_of
from app.services.rosters.almanac import Almanac
from app.services.rosters.book import Book, Turn, people_of
from app.services.rosters.dates import ONE_DAY
from app.services.rosters.successions import days_to_day_off
from solver.crew import Duty
from solver.crew.case import DAY
from solver.crew.reading.successions import DAYS_OFF, OPEN, SUCCESSIONS
from solver.tables import Tables, format_clock


def dated_succession_tables(
    almanac: Almanac, books: Iterable[Book], first: date, last: date
) -> Tables:
    """The plan has the duties of these dates, and the mornings of the eve's."""
    around = _Around(almanac, first, last)
    successions: list[Record] = []
    days_off: list[Record] = []
    for book, member in people_of(books):
        turns, free = list(book.turns(member)), book.days_off(member)
        for before, after in pairwise(turns):
            successions += around.successions(before, after)
        for turn in filter(around.is_planned, turns):
            if (days := days_to_day_off(turn, free)) is not None:
                days_off.append(_row(turn, duty=turn.first.basic.name, days=str(days)))
    return {
        layout.name: table_of(layout, sorted(rows, key=lambda row: list(row.values())))
        for layout, rows in ((SUCCESSIONS, successions), (DAYS_OFF, days_off))
        if rows
    }


def _row(turn: Turn, **cells: str) -> Record:
    return {"date": turn.first.day.isoformat(), **cells}


class _Around:
    def __init__(self, almanac: Almanac, first: date, last: date) -> None:
        self.almanac, self.first, self.last = almanac, first, last
        self._published = cache(self._published_on)

    def is_planned(self, turn: Turn) -> bool:
        day = turn.first.day
        within = self.first <= turn.last.day and day <= self.last
        return within and turn.first.plan.id == self.almanac.basic_on(day).id

    def successions(self, before: Turn, after: Turn) -> Iterator[Record]:
        """Minutes that a published plan leaves unused stay its own: its successor may need them."""
        days = (after.first.day - before.last.day).days
        names = {"duty": before.first.basic.name, "next": after.first.basic.name, "days": str(days)}
        if self.is_planned(before) and self.is_planned(after):
            yield _row(before, **names)
        elif self.is_planned(before):
            rostered, duty = after.first.basic.clock_in, self._duty(after)
            moved = format_clock(duty.clock_in) if duty and duty.clock_in < rostered else ""
            yield _row(before, **names, clock_in=format_clock(rostered), moved_to=moved)
        elif self.is_planned(after):
            ends = format_clock(before.last.basic.clock_out)
            yield _row(after, **names, clock_out=ends, moved_to=self._later_end(before))

    def _later_end(self, turn: Turn) -> str:
        if self.almanac.is_open(turn.last.day):
            return OPEN
        if (duty := self._duty(turn)) is None:
            return ""
        nights = (turn.last.day - turn.first.day) // ONE_DAY
        end = duty.clock_out + DAY * ((duty.kind == "overnight") - nights)
        return format_clock(end) if end > turn.last.basic.clock_out else ""

    def _duty(self, turn: Turn) -> Duty | None:
        return self._published(turn.first.day).get(turn.first.basic.name)

    def _published_on(self, day: date) -> dict[str, Duty]:
        if not self.almanac.publication_of_duties(day):
            return {}
        return {duty.name: duty for duty in self.almanac.duties_on(day) or ()}

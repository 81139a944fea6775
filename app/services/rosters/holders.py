"""Who is there for each basic duty on each date."""

from collections import Counter
from collections.abc import Iterable, Sequence
from datetime import date
from typing import NamedTuple

from app.models import CrewMember
from app.services.rosters.book import Book, Turn, people_of
from app.services.rosters.entries import Mark
from solver.crew.case import DAY


class Held(NamedTuple):
    member: CrewMember
    turn: Turn


class Holders:
    """A duty goes by the date on which it begins, and its name."""

    def __init__(self, books: Iterable[Book]) -> None:
        self.books = list(books)
        self._there: dict[tuple[date, str], list[Held]] = {}
        self._absent: dict[tuple[date, str], list[CrewMember]] = {}
        for book, member in people_of(self.books):
            works = {turn.key: turn for turn in book.turns(member)}
            for rostered in book.rostered(member):
                key, turn = rostered.key, works.get(rostered.key)
                if turn:
                    self._there.setdefault(key, []).append(Held(member, turn))
                if turn is None or turn.until is not None:
                    self._absent.setdefault(key, []).append(member)
        self._known = {book.depot: _dates_in(book) for book in self.books}

    def of(self, day: date, duty: str) -> Sequence[Held]:
        return self._there.get((day, duty), ())

    def starting(self, day: date, duty: str) -> list[Held]:
        """Without those who take over its second day."""
        return [held for held in self.of(day, duty) if not held.turn.relieves]

    def absent(self, day: date, duty: str) -> Sequence[CrewMember]:
        """Those who hold it, and miss all or a part of it."""
        return self._absent.get((day, duty), ())

    def knows(self, depot: str, day: date) -> bool:
        return day in self._known.get(depot, ())

    def is_vacant(self, depot: str, day: date, duty: str) -> bool:
        """Nobody begins it. Where the table lacks the date, only an absence tells that."""
        told = self.knows(depot, day) or bool(self.absent(day, duty))
        return told and not self.starting(day, duty)

    def leaves(self, day: date, duty: str) -> int | None:
        """When the last of those who begin it leaves, if they all do."""
        times = [held.turn.until for held in self.starting(day, duty)]
        return None if None in times else max(filter(None, times), default=None)

    def is_relieved(self, day: date, duty: str) -> bool:
        return any(held.turn.relieves for held in self.of(day, duty))

    def cut(self, day: date, duty: str) -> int | None:
        """The time from which nobody is there for it."""
        until = self.leaves(day, duty)
        return None if until and until >= DAY and self.is_relieved(day, duty) else until


def _dates_in(book: Book) -> set[date]:
    """A few cells, as of leave that was booked ahead, do not say that all else has nobody.

    The table has a date once it has half the depot's people, or half its duties.
    """
    people, duties = Counter[date](), Counter[date]()
    for member in book.people:
        for day, entry in book.of(member).items():
            if book.is_here(member, day):
                people[day] += 1
                duties[day] += entry.mark is Mark.DUTY
    return {
        day
        for day in people
        if 2 * people[day] >= len(book.members)
        or 2 * duties[day] >= len(book.calendar.plan_on(day).duties)
    }

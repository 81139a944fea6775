"""Covers that were given. Each is a change of the attendance table, and holds while that does."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from enum import StrEnum

from app.core.i18n import _
from app.models import Cover
from app.services.rosters.book import Book, people_of
from app.services.rosters.entries import Entry, Mark

# One crew member's. None is an empty cell.
OwnCells = Mapping[date, Entry | None]


class Source(StrEnum):
    """What someone would do on a date if they did not cover."""

    SUSPENDED = "suspended"
    SPARE = "spare"
    STANDBY = "standby"
    DAY_OFF = "day_off"


def in_place_of(source: str, own_duty: str) -> str:
    return {
        Source.SUSPENDED: _("Cover, in place of suspended duty %(duty)s", duty=own_duty),
        Source.SPARE: _("Cover, in place of a spare day"),
        Source.STANDBY: _("Cover, in place of standby duty %(duty)s", duty=own_duty),
        Source.DAY_OFF: _("Cover, in place of a day off"),
    }[Source(source)]


def packed(cells: OwnCells) -> dict[str, list[str]]:
    return {str(day): list(entry or ()) for day, entry in cells.items()}


def unpacked(cells: Mapping[str, list[str]]) -> dict[date, Entry | None]:
    entries = (Entry(Mark(cell[0]), cell[1]) if cell else None for cell in cells.values())
    return dict(zip(map(date.fromisoformat, cells), entries, strict=True))


def called_out(books: Iterable[Book]) -> set[tuple[date, str]]:
    """The duties that crews gave up for a cover. A standby that was called has done its work."""
    covers = (cover for book, member in people_of(books) for cover in holding(book, member.id))
    return {(cover.day, cover.own_duty) for cover in covers if cover.own_duty}


def holding(book: Book, member_id: int) -> Iterator[Cover]:
    """Those whose duty is still in its cell. Of several for one date, only the last can be."""
    entries = book.entries.get(member_id, {})
    for day, cover in {each.day: each for each in book.covers.get(member_id, ())}.items():
        if entries.get(day) == unpacked(cover.after)[day]:
            yield cover

"""The beds and taxis to book, as rows of a workbook."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from app.core.i18n import pgettext
from app.services.bookings.lists import Booking, Bookings, Change, Guest
from solver.tables import format_clock

BEDS = "date station beds sleepers change added removed"
TAXIS = "date mode from to start end riders crew_members change added removed"


def change_in_words(one: Booking[Any]) -> str:
    if one.change is Change.CHANGED and one.before == len(one.guests):
        return pgettext("booking", "Other people")
    return {
        Change.SAME: "",
        Change.NEW: pgettext("booking", "New"),
        Change.CHANGED: pgettext("booking", "Changed, was %(count)s", count=one.before),
        Change.CANCELLED: pgettext("booking", "Cancel"),
    }[one.change]


def bed_rows(lists: Iterable[Bookings]) -> Iterator[Sequence[str]]:
    for each in lists:
        yield from ((str(each.day), one.subject, *_guests(one)) for one in each.beds)


def taxi_rows(lists: Iterable[Bookings]) -> Iterator[Sequence[str]]:
    for each in lists:
        for one in each.taxis:
            start, end, origin, destination, mode = one.subject
            times = format_clock(start), format_clock(end)
            yield str(each.day), mode, origin, destination, *times, *_guests(one)


def _guests(one: Booking[Any]) -> Sequence[str]:
    changes = change_in_words(one), _named(one.added), _named(one.removed)
    return str(len(one.guests)), _named(one.guests), *changes


def _named(guests: Iterable[Guest]) -> str:
    return "; ".join(f"{g.member} ({g.duty})" if g.member else g.duty for g in guests)

"""The beds and taxis that duties need on a date, and how that differs from an earlier list."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from enum import StrEnum
from typing import Generic, NamedTuple, TypeVar

from app.services.replanning.past import is_reported
from app.services.rosters.dates import ONE_DAY
from solver import crew
from solver.tables.table import key_of

# Who works a duty: by the date on which it begins, its name, and its day.
Names = Mapping[tuple[date, str, int], Sequence[str]]
_ON_FOOT = {"walk", "walking", "foot", "on_foot", "徒歩"}


class Change(StrEnum):
    SAME = "same"
    NEW = "new"
    CHANGED = "changed"
    CANCELLED = "cancelled"


class Guest(NamedTuple):
    """`member` is blank where nobody is known to hold the duty."""

    duty: str
    depot: str
    member: str

    @property
    def identity(self) -> str:
        """A hotel or a taxi firm books a person, whatever their duty."""
        return self.member or self.duty


class Ride(NamedTuple):
    start: int
    end: int
    origin: str
    destination: str
    mode: str


Subject = TypeVar("Subject", bound=str | Ride)


@dataclass(frozen=True)
class Booking(Generic[Subject]):
    """A station's beds, or one taxi. `added` are among `guests`, and `removed` no longer are."""

    subject: Subject
    guests: tuple[Guest, ...]
    added: tuple[Guest, ...] = ()
    removed: tuple[Guest, ...] = ()

    @property
    def before(self) -> int:
        return len(self.guests) - len(self.added) + len(self.removed)

    @property
    def change(self) -> Change:
        if not (self.added or self.removed):
            return Change.SAME
        if not self.guests:
            return Change.CANCELLED
        return Change.CHANGED if self.before else Change.NEW


@dataclass(frozen=True)
class Bookings:
    """`beds` are for the night after `day`, and the taxis' times on its clock.

    `since` is the number of the publication whose list the changes are from. `short` has
    today's beds at each station where more are asked for.
    """

    day: date
    beds: tuple[Booking[str], ...]
    taxis: tuple[Booking[Ride], ...]
    since: int | None = None
    short: Mapping[str, int] = field(default_factory=dict)

    @property
    def changes(self) -> int:
        changes = *(one.change for one in self.beds), *(one.change for one in self.taxis)
        return sum(change is not Change.SAME for change in changes)

    def within(self, beds: Mapping[str, int]) -> "Bookings":
        asked = ((one.subject, len(one.guests)) for one in self.beds)
        return replace(self, short={at: beds[at] for at, n in asked if n > beds.get(at, n)})

    def against(self, earlier: "Bookings", number: int) -> "Bookings":
        beds, taxis = _compared(self.beds, earlier.beds), _compared(self.taxis, earlier.taxis)
        return replace(self, beds=beds, taxis=taxis, since=number)


def bookings_on(day: date, duties: Iterable[crew.Duty], names: Names) -> Bookings:
    """`duties` are dated. Crews with the same mode, ends and times share one taxi."""
    beds: dict[str, list[Guest]] = {}
    taxis: dict[Ride, list[Guest]] = {}
    for duty in duties:
        evening = [leg for leg in duty.legs if leg.day == 1]
        if duty.date == day and duty.kind == "overnight" and evening:
            beds.setdefault(evening[-1].destination, []).append(_guest(duty, 1, names))
        for leg in filter(_is_booked, duty.legs):
            if duty.date == day - ONE_DAY * (leg.day - 1):
                ride = Ride(leg.start, leg.end, leg.origin, leg.destination, leg.train)
                number = leg.day if duty.kind == "overnight" else 1
                taxis.setdefault(ride, []).append(_guest(duty, number, names))
    return Bookings(day, tuple(_in_order(beds)), tuple(_in_order(taxis)))


def _is_booked(leg: crew.Leg) -> bool:
    """Where a crew was found to be, or that it was late, is written as a transfer too."""
    moves = leg.activity == "transfer" and leg.origin != leg.destination and not is_reported(leg)
    return moves and key_of(leg.train) not in _ON_FOOT


def _guest(duty: crew.Duty, number: int, names: Names) -> Guest:
    assert duty.date
    return Guest(duty.name, duty.depot, " / ".join(names.get((duty.date, duty.name, number), ())))


def _in_order(guests: Mapping[Subject, Iterable[Guest]]) -> Iterator[Booking[Subject]]:
    return (Booking(subject, tuple(sorted(guests[subject]))) for subject in sorted(guests))


def _compared(
    now: Iterable[Booking[Subject]], then: Iterable[Booking[Subject]]
) -> tuple[Booking[Subject], ...]:
    new = {one.subject: one.guests for one in now}
    old = {one.subject: one.guests for one in then}
    found = []
    for subject in sorted({*new, *old}):
        guests, before = new.get(subject, ()), old.get(subject, ())
        found.append(Booking(subject, guests, _lacking(guests, before), _lacking(before, guests)))
    return tuple(found)


def _lacking(guests: Iterable[Guest], others: Iterable[Guest]) -> tuple[Guest, ...]:
    known = {other.identity for other in others}
    return tuple(guest for guest in guests if guest.identity not in known)

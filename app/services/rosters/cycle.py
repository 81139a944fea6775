"""A roster's cycles: storing them, and rolling them out into an attendance table."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Any, NamedTuple

from app.models import CrewMember
from app.services.rosters.book import Calendar
from app.services.rosters.entries import Entry, Mark


class CycleDay(NamedTuple):
    """`holiday` is what the day holds instead when it falls on a holiday."""

    usual: Entry
    holiday: Entry | None = None


# By group. A depot with one cycle leaves its name blank.
Cycles = dict[str, list[CycleDay]]


def to_json(cycles: Cycles) -> dict[str, Any]:
    return {
        group: [[list(entry) for entry in day if entry] for day in days]
        for group, days in cycles.items()
    }


def from_json(data: Mapping[str, Any]) -> Cycles:
    return {
        group: [CycleDay(*(Entry(Mark(mark), duty) for mark, duty in day)) for day in data[group]]
        for group in sorted(data)
    }


def twins(cycles: Cycles) -> list[tuple[str, str]]:
    days = (day for cycle in cycles.values() for day in cycle)
    return [(a.duty, b.duty) for a, b in days if a.duty and b and b.duty]


def roll_out(
    cycles: Cycles, calendar: Calendar, starts_on: date, member: CrewMember, dates: Iterable[date]
) -> Iterator[tuple[date, Entry]]:
    """Nothing, for a crew member with no place in a cycle."""
    cycle = cycles.get(member.group)
    if cycle and member.position:
        for day in dates:
            place = (member.position - 1 + (day - starts_on).days) % len(cycle)
            yield day, _entry_on(cycle[place], calendar, day)


def _entry_on(own: CycleDay, calendar: Calendar, day: date) -> Entry:
    plan = calendar.plan_on(day)
    if plan is not calendar.holiday:
        return own.usual
    if own.holiday:
        return own.holiday
    idle = own.usual.mark is Mark.DUTY and own.usual.duty not in plan.duties
    return Entry(Mark.SPARE) if idle else own.usual

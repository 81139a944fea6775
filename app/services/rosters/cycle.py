"""A roster's cycles: drafting one, and rolling them out into an attendance table."""

from collections.abc import Iterable, Iterator, Mapping
from datetime import date
from typing import Any, NamedTuple

from app.models import CrewMember
from app.services.rosters.book import Calendar
from app.services.rosters.entries import Entry, Mark
from solver.crew import BasicDuty
from solver.crew.case import DAY

# A draft has this many days at work, and then this many off.
_SPELL, _BREAK = 5, 2
# The least rest at home in a draft, in seconds, where the rules ask for less.
USUAL_REST = 12 * 3600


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


def draft(duties: Iterable[BasicDuty], rest: int) -> list[CycleDay]:
    """A cycle with each duty once, and at least `rest` seconds at home between any two."""
    left = sorted(duties, key=lambda duty: (duty.clock_in, duty.name))
    cycle: list[Entry] = []
    while left:
        spell: list[Entry] = []
        free_at = 0
        while duty := _first_to_fit(left, free_at, _SPELL - len(spell)):
            left.remove(duty)
            spell += [Entry(Mark.DUTY, duty.name), *[Entry(Mark.SECOND)] * (duty.kind != "day")]
            free_at = duty.clock_out + rest - DAY
        # The next spell may start as early as midnight.
        cycle += spell + [Entry(Mark.OFF)] * max(_BREAK, -(-free_at // DAY))
    return [CycleDay(entry) for entry in cycle]


def _first_to_fit(duties: list[BasicDuty], free_at: int, days: int) -> BasicDuty | None:
    fitting = (d for d in duties if d.clock_in >= free_at and 1 + (d.kind != "day") <= days)
    return next(fitting, None)

"""The names and the order of a plan's duties."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import replace
from itertools import count

from solver.crew.case import Case
from solver.crew.dates import Date, dated
from solver.crew.plan import Duty


def numbered(case: Case, duties: Iterable[Duty]) -> list[Duty]:
    """Number each date's duties by depot and clock-in, with names that no previous duty had."""
    taken, named = {*case.worked, *(duty.key for duty in case.previous)}, []
    numbers: dict[Date, count[int]] = defaultdict(lambda: count(1))
    for duty in sorted(duties, key=lambda duty: (duty.depot, duty.kind, duty.clock_in)):
        names = (f"{duty.depot}{number:03}" for number in numbers[duty.date])
        name = next(name for name in names if dated(name, duty.date) not in taken)
        taken.add(dated(name, duty.date))
        named.append(replace(duty, name=name))
    return named


def in_order(case: Case, duties: Iterable[Duty]) -> list[Duty]:
    order = {key: place for place, key in enumerate(case.basic_duties)}
    return sorted(duties, key=lambda d: (d.date or 0, order.get(d.key, 0), d.depot, d.name))

"""Getting a duty that has begun home by a sleep and nothing but transfers."""

import math
from collections.abc import Iterator, Sequence
from itertools import product

from solver.crew.case import DAY, Case, Transfer
from solver.crew.checking.duty import review_duty
from solver.crew.checking.steps import Step
from solver.crew.dates import Date, later
from solver.crew.plan import Duty
from solver.crew.rules import MEALS
from solver.crew.search.past import Past
from solver.crew.search.retiming import continued, free_after, is_legal

_MOST_TIMINGS, _LONGEST_ROW = 64, 4


def homecomings(case: Case, past: Past) -> Iterator[Duty]:
    """The cheapest for each bed. The graphs have none, since each of their days has a train."""
    duty, last = past.duty, past.last
    depot = case.depot_of(duty)
    if last.day == 2 or (past.basic and past.basic.kind == "day"):
        return
    found: dict[str, list[Duty]] = {}
    for evening in [(), *_rows(case, duty.date, last.destination)]:
        night = _timed(case, duty, evening, last.destination, free_after(case, duty, last), 1)
        bed = (night or [last])[-1]
        if not case.stations[bed.destination].sleep:
            continue
        for morning in _rows(case, later(duty.date), bed.destination):
            if _end_of(morning, bed.destination) in depot.homes:
                rises = _rises(case, duty, bed.end + depot.rules.sign_off)
                days = (_timed(case, duty, morning, bed.destination, rise, 2) for rise in rises)
                ways = (continued(case, duty, "overnight", [*night, *day]) for day in days)
                found.setdefault(bed.destination, []).extend(w for w in ways if is_legal(case, w))
    for own in found.values():
        own.sort(key=lambda one: review_duty(case, one).cost)
        yield from own[: _MOST_TIMINGS if any(x.scope != "duty" for x in case.limits) else 1]


def _rises(case: Case, duty: Duty, asleep: int) -> list[int]:
    """When day 2 may start: as soon as it may, or once the sleep has met a limit or held a meal."""
    rules = case.depot_of(duty).rules
    soonest = max(asleep + rules.min_sleep + rules.sign_on, DAY, case.now_on(duty.date))
    wakes = [asleep + math.ceil(x.least) for x in case.limits if x.measure == "sleep" and x.least]
    for meal, midnight in product(MEALS, (0, DAY)):
        opens = max(asleep, midnight + getattr(rules, f"{meal}_from"))
        wakes.append(opens + getattr(rules, f"{meal}_minutes_overnight"))
    return sorted({soonest, *(max(soonest, wake + rules.sign_on) for wake in wakes)})


def _end_of(row: Sequence[Transfer], here: str) -> str:
    for way in row:
        here = way.destination if here == way.origin else way.origin
    return here


def _timed(
    case: Case, duty: Duty, row: Sequence[Transfer], here: str, start: int, day: int
) -> list[Step]:
    steps = []
    for way in row:
        there = _end_of([way], here)
        steps.append(
            Step("transfer", here, there, start, start + way.duration, mode=way.mode, day=day)
        )
        here, start = there, start + way.duration + case.depot_of(duty).rules.transfer_margin
    return steps


def _rows(case: Case, date: Date, origin: str) -> list[tuple[Transfer, ...]]:
    """The rows of transfers from there that no other to the same station beats in time and cost."""
    best: dict[str, list[tuple[int, float]]] = {}
    found, fresh = list[tuple[Transfer, ...]](), [(origin, 0, 0.0, tuple[Transfer, ...]())]
    for _ in range(_LONGEST_ROW):
        longer = [
            (_end_of([way], here), time + way.duration, cost + way.cost, (*row, way))
            for here, time, cost, row in fresh
            for way in case.transfers_at[here]
            if way.serves(date)
        ]
        fresh = []
        for here, time, cost, row in sorted(longer, key=lambda one: one[1:3]):
            if not any(t <= time and c <= cost + 1e-9 for t, c in best.setdefault(here, [])):
                best[here].append((time, cost))
                fresh.append((here, time, cost, row))
                found.append(row)
    return found

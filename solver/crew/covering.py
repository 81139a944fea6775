"""Who takes each duty that has nobody: an assignment, solved by HiGHS.

Each offer is a 0-1 column. A duty takes at most one offer. A person takes at most one for each
date, and one of any set whose hours, with the rest that must follow, share a moment. Intervals that
overlap in pairs share the latest of their starts, so a row for each start holds every rest.
"""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from solver.engine.clock import Clock
from solver.planner import Stop


@dataclass(frozen=True)
class Offer:
    """`person` could take `duty`, at a `price` of 0 or more. All times are on one clock.

    It fills their `dates`, and from `start` until `rested` they can begin nothing else. A `minor`
    duty is covered only by people whom no other needs.
    """

    duty: Hashable
    person: Hashable
    price: float
    dates: frozenset[Hashable]
    start: int
    rested: int
    minor: bool = False

    def excludes(self, other: "Offer") -> bool:
        overlap = self.start < other.rested and other.start < self.rested
        busy = overlap or not self.dates.isdisjoint(other.dates)
        return self.duty == other.duty or (self.person == other.person and busy)


@dataclass(frozen=True)
class Assignment:
    """`taken` indexes the offers. It is `optimal` unless the time ran out."""

    taken: tuple[int, ...]
    optimal: bool


def assign(offers: Sequence[Offer], stop: Stop | None = None) -> Assignment:
    """Cover as many duties as can be, and of all the ways to do that take the cheapest."""
    # The engine loads numba, which a server that only shows pages does without.
    from solver.engine.highs import solve_mip
    from solver.engine.mip import binary_program
    from solver.engine.simplex import Entries

    if not offers:
        return Assignment((), True)
    clock, rows = Clock.start(stop or Stop()), list(dict.fromkeys(_rivals(offers)))
    dearest = {offer.duty: offer.price for offer in sorted(offers, key=lambda o: o.price)}
    # One more duty outweighs any difference in price, and all the minor ones.
    minor = sum(dearest.values()) + 1
    major = minor * (1 + len({offer.duty for offer in offers if offer.minor}))
    costs = np.array([offer.price - (minor if offer.minor else major) for offer in offers])
    cells = np.array([(column, row) for row, own in enumerate(rows) for column in own])
    entries = Entries.counted(cells[:, 0], cells[:, 1], len(rows), len(offers))
    best = solve_mip(binary_program(costs, entries, np.zeros(len(rows)), np.ones(len(rows))), clock)
    found = [_cheapest_first(costs.tolist(), rows)]
    if best.values is not None:
        found.insert(0, tuple(np.flatnonzero(best.values > 0.5).tolist()))
    return Assignment(min(found, key=lambda taken: costs[list(taken)].sum()), best.optimal)


def _rivals(offers: Sequence[Offer]) -> Iterator[tuple[int, ...]]:
    """Sets of offers of which only one can be taken."""
    by_duty: dict[Hashable, list[int]] = {}
    by_person: dict[Hashable, list[int]] = {}
    for index, offer in enumerate(offers):
        by_duty.setdefault(offer.duty, []).append(index)
        by_person.setdefault(offer.person, []).append(index)
    yield from map(tuple, by_duty.values())
    for own in by_person.values():
        dates = dict.fromkeys(day for index in own for day in offers[index].dates)
        yield from sorted(tuple(i for i in own if day in offers[i].dates) for day in dates)
        for start in sorted({offers[index].start for index in own}):
            yield tuple(i for i in own if offers[i].start <= start < offers[i].rested)


def _cheapest_first(costs: Sequence[float], rows: Sequence[Sequence[int]]) -> tuple[int, ...]:
    """An answer for when HiGHS has had no time."""
    rows_of: list[list[int]] = [[] for _ in costs]
    for row, own in enumerate(rows):
        for index in own:
            rows_of[index].append(row)
    full, taken = set[int](), []
    for index in sorted(range(len(costs)), key=costs.__getitem__):
        if full.isdisjoint(rows_of[index]):
            full.update(rows_of[index])
            taken.append(index)
    return tuple(sorted(taken))

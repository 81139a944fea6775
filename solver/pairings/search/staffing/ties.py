"""Other pairings of the same cost, which may need fewer crews.

Two crews of one depot who wait at a station together can swap their ways home. That changes no
cost and no busiest moment, but it does change the lengths, and so how well they pack.
"""

from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.engine.clock import Clock
from solver.pairings.case import Trip
from solver.pairings.rules import Rules
from solver.pairings.timing import Tour

# What a length weighs, given the most work. Swaps make the sum of the weights less.
Taste = Callable[[int, int], float]
TASTES: tuple[Taste, ...] = (
    lambda length, most: (length / most) ** 2,
    lambda length, most: -((length / most) ** 2),
    lambda length, most: 1 / (most // length) + 0.01 * (length / most) ** 2,
)
_PASSES, _MET = 6, 30


def rejoined(tours: Sequence[Tour], rules: Rules, taste: Taste, clock: Clock) -> list[Tour]:
    """Each keeps its first leg, and so its name and place."""
    found = list(tours)
    for _ in clock.heeding(range(_PASSES)):
        stays = sorted(
            (trip.destination, trip.end, number)
            for number, tour in enumerate(found)
            for trip in tour.trips[:-1]
        )
        swaps = 0
        for place, (station, arrival, one) in enumerate(clock.heeding(stays)):
            for there, later, other in stays[place + 1 : place + _MET]:
                if there != station or later >= found[one].end:
                    break
                pair = _swapped(found[one], arrival, found[other], later, rules)
                if one != other and pair and _gain((found[one], found[other]), pair, rules, taste):
                    (found[one], found[other]), swaps = pair, swaps + 1
        if not swaps:
            break
    return found


def _swapped(
    one: Tour, arrival: int, other: Tour, later: int, rules: Rules
) -> tuple[Tour, Tour] | None:
    """With the legs after those two arrivals exchanged, if that is legal."""
    if max(one.end - other.start, other.end - one.start) > rules.max_pairing:
        return None
    cut = sum(trip.end <= arrival for trip in one.trips[:-1])
    other_cut = sum(trip.end <= later for trip in other.trips[:-1])
    if not cut or not other_cut:
        return None
    first = one.trips[:cut] + other.trips[other_cut:]
    second = other.trips[:other_cut] + one.trips[cut:]
    for trips, at in ((first, cut), (second, other_cut)):
        before, after = trips[at - 1], trips[at]
        if before.destination != after.origin or after.start - before.end < rules.min_gap:
            return None
    return _with(one, first), _with(other, second)


def _with(tour: Tour, trips: tuple[Trip, ...]) -> Tour:
    return replace(tour, trips=trips, worked=(True,) * len(trips))


def _gain(old: Sequence[Tour], new: Sequence[Tour], rules: Rules, taste: Taste) -> bool:
    before, after = (sum(taste(t.duration, rules.max_workload) for t in own) for own in (old, new))
    return after < before - 1e-12

"""Why no choice of pairings has each trip exactly once.

The proof is a weight for each trip such that no pairing adds up to more than 0, while all trips
together do. Trips of positive weight then need those of negative weight more than once each.
Minimising the worst miss of any trip gives, as duals, the weights of least total size: a few trips.
"""

from collections.abc import Sequence
from typing import NoReturn

import numpy as np

from solver.engine.compiled import Floats
from solver.engine.simplex import Entries, LinearProgram
from solver.errors import KouroError, NoPlanError
from solver.messages import LINE_BREAK, msg
from solver.pairings.case import Trip
from solver.pairings.search.choosing.network import Network
from solver.pairings.search.column_generation.program import END, Columns, Incumbent

_TINY = 1e-7
_NAMED = 12
# All pairings are listed at once if there are no more than this many for each trip.
_ALL = 30
_IMPOSSIBLE = msg("Set partitioning is impossible: some trip must be in two pairings.")
_ADVICE = msg("Use the transition model, in which a crew may ride as passengers at a penalty.")


def refuse_if_impossible(network: Network, incumbent: Incumbent) -> None:
    """Raise `NoPlanError` if not even fractions of pairings can have each trip once."""
    weights, lines = _at_a_station(network)
    if weights is None:
        free = Network(network.trips, network.depots, network.rules, free=True)
        free.clock = incumbent.clock
        weights = _anywhere(free, incumbent)
    if weights is None:
        return
    needy, needed = (
        [network.trips[row] for row in np.flatnonzero(side > _TINY).tolist()]
        for side in (weights, -weights)
    )
    lines += [msg("These trips cannot all be worked ({count}):", len(needy)), *_listed(needy)]
    lines += [msg("Unless one of these is repeated ({count}):", len(needed)), *_listed(needed)]
    raise NoPlanError(LINE_BREAK.join([_IMPOSSIBLE, *lines, _ADVICE]))


def refuse(network: Network, incumbent: Incumbent, proven: bool) -> NoReturn:
    """For a search that has ended with trips left over."""
    if not proven:
        lead = msg("The search ended before it found a partition, or proved that there is none.")
        raise KouroError(LINE_BREAK.join([lead, _ADVICE]))
    left = [network.trips[line[0]] for line in incumbent.best.lists() if len(line) == 1]
    lead = msg("The closest choice that was found leaves out these trips ({count}):", len(left))
    raise NoPlanError(LINE_BREAK.join([_IMPOSSIBLE, lead, *_listed(left), _ADVICE]))


def _listed(trips: Sequence[Trip]) -> list[str]:
    lines: list[str] = [
        msg("- train {train} on day {day}, from {origin} to {destination}", train, day, origin, end)
        for train, day, origin, end, *_ in trips[:_NAMED]
    ]
    return lines + ([msg("- and {count} more", len(trips) - _NAMED)] if len(trips) > _NAMED else [])


def _at_a_station(network: Network) -> tuple[Floats | None, list[str]]:
    """A pairing leaves a station as often as it arrives. The quietest that is uneven, if any."""
    ends, size = (network.destination, network.origin), len(network.stations)
    arriving, leaving = (np.bincount(end, minlength=size) for end in ends)
    uneven = np.flatnonzero(arriving != leaving)
    if not len(uneven):
        return None, []
    at = uneven[np.argmin((arriving + leaving)[uneven])]
    weights = (network.destination == at) * 1.0 - (network.origin == at)
    line = msg(
        "Crews leave {station} as often as they arrive, but its arrivals number {arrivals} "
        "and its departures {departures}.",
        network.stations[at],
        arriving[at],
        leaving[at],
    )
    return weights * np.sign(weights.sum()), [line]


def _anywhere(free: Network, incumbent: Incumbent) -> Floats | None:
    """Each trip has two rows: it is in at least one pairing, and in at most one plus the miss."""
    count = len(free.trips)
    ones, endless = np.ones(count), np.full(count, np.inf)
    lp = LinearProgram(np.append(ones, -endless), np.append(endless, ones))
    lp.add_columns([1.0], Entries([0, count], count + np.arange(count), -ones))
    known: set[tuple[bytes, float]] = set()
    found = free.within(0 * ones, 1.0, _ALL * count) or free.columns(free.through(ones)[1])
    weights = 0 * ones
    while len(fresh := found.new_to(known)):
        upper = np.where(fresh.rows == END, END, fresh.rows + count)
        lp.add_columns(fresh.costs, Columns(np.hstack([fresh.rows, upper]), fresh.costs).entries())
        incumbent.tick()
        miss, _, duals = lp.solve(incumbent.clock)
        if miss < _TINY:
            return None
        weights = duals[:count] + duals[count:]
        found = free.cheapest(weights).columns
        found = found[found.total(weights) > _TINY]
    return weights if weights.sum() + free.cheapest(weights).least > _TINY else None

"""Kernels that make legal lines of work at once, in time that grows with the pairings."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.engine.compiled import Floats, Ints, kernel

# A pairing is offered to no more of the crews who are at home than this.
_ASKED = 200


class Work(NamedTuple):
    """Pairings in order of `start`. `by_free` puts them in order of `free`."""

    start: Floats
    free: Floats
    length: Floats
    by_free: NDArray[np.intp]


@kernel
def first_fit(work: Work, period: float, most: float) -> Ints:
    """The crews at home are a stack, so that the one who has waited least is asked first."""
    count = len(work.start)
    owners, home = np.empty(count, np.int32), np.empty(count, np.int32)
    due, loads = np.empty(count), np.empty(count)
    used = waiting = back = 0
    for pairing in range(count):
        while work.free[work.by_free[back]] <= work.start[pairing]:
            home[waiting] = owners[work.by_free[back]]
            waiting, back = waiting + 1, back + 1
        crew = used
        for place in range(waiting - 1, max(waiting - _ASKED, 0) - 1, -1):
            asked = home[place]
            if due[asked] >= work.free[pairing] and loads[asked] + work.length[pairing] <= most:
                crew, waiting = asked, waiting - 1
                for later in range(place, waiting):
                    home[later] = home[later + 1]
                break
        if crew == used:
            due[crew], loads[crew], used = work.start[pairing] + period, 0.0, used + 1
        owners[pairing] = crew
        loads[crew] += work.length[pairing]
    return owners


@kernel
def shed(length: Floats, most: float, owners: Ints) -> None:
    """Take from each crew the pairings that it has no room for."""
    loads = np.zeros(len(owners))
    for pairing, crew in enumerate(owners):
        if crew >= 0 and loads[crew] + length[pairing] > most:
            owners[pairing] = -1
        elif crew >= 0:
            loads[crew] += length[pairing]

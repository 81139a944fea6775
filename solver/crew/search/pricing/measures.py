"""Each measure of a duty, as labels keep it: what it adds up, over which pieces of the duty.

The check has its own definition of each, in `checking/measures.py`.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Singles
from solver.engine.simd import WIDTH

# A duty is a row of pieces. `CHANGE` is a drive on another vehicle than the last, and `MEAL` a
# break that is long enough for one. Signing on and off, and standby, are a `WAIT`.
WAIT, DRIVE, CHANGE, RIDE, TRANSFER, BREAK, MEAL, SLEEP, CLOCK_IN, CLOCK_OUT, LATE = range(11)
PIECES = 11
# What a piece has: its length, a count of one, its length at night, and an amount. That is a
# drive's metres, the time of a clock-in or clock-out, or how late the latter is.
SECONDS, ONE, NIGHT, AMOUNT = range(4)
# A recipe has a vector for each of those, and one that is 1 for the gauges that go on.
KEEP, PARTS = 4, 5

_DRIVES = frozenset({DRIVE, CHANGE})
_WORK = _DRIVES | {WAIT, RIDE, TRANSFER}
_BREAKS = frozenset({BREAK, MEAL})
SPANS = _WORK | _BREAKS | {SLEEP}


class Track(NamedTuple):
    """The sum of a quantity over some pieces or, if a piece `ends` it, its longest stretch."""

    quantity: int
    pieces: frozenset[int] | set[int]
    ends: frozenset[int] | set[int] = frozenset()


TRACKS = {
    "duty_time": Track(SECONDS, SPANS),
    "labour": Track(SECONDS, _WORK),
    "driving": Track(SECONDS, _DRIVES),
    "km": Track(AMOUNT, _DRIVES),
    "stint": Track(SECONDS, _WORK, ends=_BREAKS | {SLEEP}),
    "meal_stint": Track(SECONDS, _WORK | {BREAK}, ends={MEAL, SLEEP}),
    "breaks": Track(ONE, _BREAKS),
    "break_time": Track(SECONDS, _BREAKS),
    "longest_break": Track(SECONDS, _BREAKS, ends=_WORK),
    "sleep": Track(SECONDS, {SLEEP}),
    "night": Track(NIGHT, SPANS - {SLEEP}),
    "changes": Track(ONE, {CHANGE}),
    "rides": Track(ONE, {RIDE}),
    "transfers": Track(ONE, {TRANSFER}),
    "overtime": Track(AMOUNT, {LATE}),
    "clock_in": Track(AMOUNT, {CLOCK_IN}),
    "clock_out": Track(AMOUNT, {CLOCK_OUT}),
    "duties": Track(ONE, {CLOCK_IN}),
}


def recipe(measures: Sequence[str]) -> Singles:
    """Vectors by piece, then by row of gauges, then by part."""
    table = np.zeros((PIECES, -(-len(measures) // WIDTH), PARTS, WIDTH), np.float32)
    for gauge, name in enumerate(measures):
        track, (row, element) = TRACKS[name], divmod(gauge, WIDTH)
        table[list(track.pieces), row, track.quantity, element] = 1
        table[[piece for piece in range(PIECES) if piece not in track.ends], row, KEEP, element] = 1
    return table.reshape(-1, WIDTH)


def hangs_on_hours(measure: str) -> bool:
    """Whether the clock-in and the clock-out are all that it depends on."""
    track = TRACKS[measure]
    throughout = track.pieces >= SPANS and track.quantity == SECONDS
    return not track.ends and (throughout or track.pieces.isdisjoint(SPANS))

"""Stretches of waiting: shortening them, and parting them by meals and other breaks."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from solver.crew.standby.spares import Wait

ROUND, SHORTEST_SHIFT = 5 * 60, 3600
_SHORTEST_TURN = 30 * 60

Stretch = tuple[int, int]


def up(time: int) -> int:
    return -down(-time)


def down(time: int) -> int:
    return time // ROUND * ROUND


def trimmed(shifts: Sequence[Stretch], by: int) -> Iterator[tuple[Stretch, ...]]:
    """Shorter `by` this much: from every end alike, from a pair of ends, or from one."""
    ends = range(2 * len(shifts))
    outer, inner = (0, ends[-1]), ends[1:-1]
    for chosen in (ends, outer, inner, ends[::2], ends[1::2], *([end] for end in ends)):
        cuts = [up(by // len(chosen)) if end in chosen else 0 for end in ends]
        cut = tuple((a + cuts[2 * n], b - cuts[2 * n + 1]) for n, (a, b) in enumerate(shifts))
        if chosen and all(0 <= start <= end - SHORTEST_SHIFT for start, end in cut):
            yield cut


def around_meals(
    shift: Wait, meals: Iterable[tuple[int, int, int]], rest: int, place: float
) -> list[Wait]:
    """Each meal has its window and the time owed, and gets a break of at least `rest`.

    That lies at `place`, from 0 for early to 1 for late, so that crews can eat in turn.
    """
    edges = [shift.start]
    for opens, closes, owed in meals:
        length = max(up(owed), rest)
        soonest = up(max(opens, edges[-1] + _SHORTEST_TURN))
        latest = down(min(closes - owed, shift.end - _SHORTEST_TURN - length))
        if soonest <= latest:
            at = down(int(soonest + (latest - soonest) * (0.2 + 0.6 * place)))
            edges += [at, at + length]
    return [Wait(shift.day, *ends) for ends in pairwise([*edges, shift.end])][::2]


def with_breaks(waits: Sequence[Wait], count: int, rest: int) -> tuple[Wait, ...]:
    """Each further break goes to the wait whose turns are then the longest."""
    pieces = dict.fromkeys(waits, 1)
    for _ in range(count):
        pieces[max(waits, key=lambda wait: (wait.end - wait.start) / pieces[wait])] += 1
    return tuple(turn for wait in waits for turn in _cut(wait, pieces[wait], rest))


def _cut(wait: Wait, pieces: int, rest: int) -> list[Wait]:
    each = down((wait.end - wait.start - rest * (pieces - 1)) // pieces)
    if each < _SHORTEST_TURN:
        return [wait]
    *starts, last = (wait.start + number * (each + rest) for number in range(pieces))
    return [*(Wait(wait.day, at, at + each) for at in starts), Wait(wait.day, last, wait.end)]

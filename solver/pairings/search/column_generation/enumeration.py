"""Closing the gap: a better solution can hold only columns whose reduced cost is within it."""

from solver.engine.compiled import Floats
from solver.pairings.search.column_generation.integer import choose
from solver.pairings.search.column_generation.program import Columns, Incumbent

# A round lists this many times the columns of the one before, starting from so many for each row.
_GROWTH, _FIRST = 3, 2
_FEWEST, _HALVINGS = 1500, 12


def close_gap(incumbent: Incumbent, duals: Floats, bound: float, most: int, nodes: int) -> None:
    """`duals` prove `bound`. Give up beyond `most` columns, or `nodes` in one integer program."""
    program = incumbent.program
    room = min(most, max(_FEWEST, _FIRST * program.rows))
    while not incumbent.proven:
        incumbent.tick()
        gap = incumbent.cost - program.granularity - bound + program.error(incumbent.cost)
        listed, reach = nearest(incumbent, duals, gap, room)
        if listed is not None:
            least, finished = choose(incumbent, listed, nodes)
            incumbent.prove(least if reach == gap else min(least, bound + reach))
            if not finished or reach == gap:
                return
        if room == most:
            return
        room = min(most, room * _GROWTH)


def nearest(
    incumbent: Incumbent, duals: Floats, gap: float, room: int
) -> tuple[Columns | None, float]:
    """As many columns as there is room for, and the reduced cost up to which that is all."""
    pricing = incumbent.program.pricing
    if (listed := pricing.within(duals, gap, room)) is not None:
        return listed, gap
    low, high = 0.0, gap
    for _ in range(_HALVINGS):
        incumbent.clock.check()
        reach = (low + high) / 2 if low else high / 4
        if (found := pricing.within(duals, reach, room)) is None:
            high = reach
        else:
            listed, low = found, reach
            if len(found) > 0.8 * room:
                break
    return listed, low

"""How good a duty's shape is."""

from collections.abc import Iterable
from typing import NamedTuple

from solver.crew.checking.measures import MEASURES, Unit
from solver.crew.checking.steps import Step
from solver.crew.limits import Limit

Days = tuple[tuple[Step, ...], ...]
"""A duty's steps, day by day, each on its own day's clock."""
# A connection is tight with less than this to spare.
NEAR = 5 * 60
# Minutes or kilometres under a limit, beyond which more room is worth nothing.
_ROOM = 30


class Shape(NamedTuple):
    """Less is better, in this order. `squeeze` adds up the squares of the room that is lacking.

    `new` counts the trips that the duty did not have before, if a changed duty has a price.
    """

    new: int
    changes: int
    tight: int
    squeeze: int


def total(shapes: Iterable[Shape]) -> Shape:
    return Shape(*map(sum, zip(*shapes, strict=True)))


class Sketch(NamedTuple):
    """`shape` leaves out the room under limits, and `measures` those that are slow to work out."""

    shape: Shape
    measures: dict[str, int]
    trips: list[int]
    promising: bool


def unit_of_room(limit: Limit) -> int:
    """The unit of room under a limit, or 0 if no delay or diversion could use room up."""
    unit = MEASURES[limit.measure].unit
    return 0 if unit is Unit.COUNT or limit.measure == "clock_in" else unit.size


def lack(room: float, size: int) -> int:
    lacking = _ROOM - int(room // size)
    return lacking * lacking if lacking > 0 else 0

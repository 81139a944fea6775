"""Labels that lie along strokes, each where it touches no other."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

from app.printing.diagrams.drawing import Point
from app.printing.diagrams.labels import FONT_SIZE, text_width

_CELL = 4
_ABOVE = 3
_TRIES = 8


@dataclass(frozen=True)
class Slanted:
    """Its baseline is centred on `x` and `y`, and turned clockwise by `angle` degrees."""

    kind: str
    text: str
    x: float
    y: float
    angle: int


class Room:
    """Keeps track of the free space as a grid of small cells."""

    def __init__(self, width: float, height: float) -> None:
        self._columns, self._rows = int(width // _CELL), int(height // _CELL)
        self._taken: set[tuple[int, int]] = set()

    def along(self, text: str, pieces: Sequence[Sequence[Point]], kind: str) -> Slanted | None:
        """As near to a stroke's start as there is room, or nowhere."""
        width = text_width(text) * (1.1 if kind else 1)
        places = (place for piece in pieces for place in _places(piece, width))
        for _, (x, y, angle) in zip(range(_TRIES * (3 if kind else 1)), places, strict=False):
            if self._take(_cells(x, y, angle, width)):
                return Slanted(kind, text, round(x, 1), round(y, 1), round(math.degrees(angle)))
        return None

    def _take(self, cells: Iterator[tuple[int, int]]) -> bool:
        wanted = []
        for cell in cells:
            if cell in self._taken or not (
                0 < cell[0] < self._columns and 0 < cell[1] < self._rows
            ):
                return False
            wanted.append(cell)
        around = product(set(wanted), (-1, 0, 1), (-1, 0, 1))
        self._taken.update((column + right, row + down) for (column, row), right, down in around)
        return True


def _places(piece: Sequence[Point], width: float) -> Iterator[tuple[float, float, float]]:
    """Beside each stretch that is long enough, and then beside the middle of the whole."""
    start = piece[0]
    for point, following in pairwise([*piece[1:], None]):
        assert point
        if math.dist(start, point) >= width:
            yield _beside(start, point)
            start = point
        elif following is None and start is piece[0]:
            yield _beside(start, point)


def _beside(one: Point, other: Point) -> tuple[float, float, float]:
    angle = math.atan2(other[1] - one[1], other[0] - one[0])
    x, y = (one[0] + other[0]) / 2, (one[1] + other[1]) / 2
    return x + _ABOVE * math.sin(angle), y - _ABOVE * math.cos(angle), angle


def _cells(x: float, y: float, angle: float, width: float) -> Iterator[tuple[int, int]]:
    cos, sin = math.cos(angle), math.sin(angle)
    steps = math.ceil(width / _CELL)
    for step, up in product(range(steps + 1), (FONT_SIZE * 0.35, -2, FONT_SIZE * 0.9)):
        along = width * (step / steps - 0.5)
        yield int((x + along * cos + up * sin) // _CELL), int((y + along * sin - up * cos) // _CELL)

"""Geometry of the frontier and the staffing curve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.web.formats import number

WIDTH, HEIGHT = 640, 260
LEFT, RIGHT, TOP, BOTTOM = 64, 610, 24, 216


class Mark(NamedTuple):
    place: float
    text: str


@dataclass(frozen=True)
class Plot:
    """`dots` are in the order of the values given."""

    dots: list[tuple[float, float]]
    across: list[Mark]
    up: list[Mark]

    @property
    def line(self) -> str:
        return "M" + "L".join(f"{x} {y}" for x, y in self.dots)

    @property
    def stairs(self) -> str:
        (x, y), *others = self.dots
        return f"M{x} {y}" + "".join(f"H{x}V{y}" for x, y in others)


def plot_of(xs: Sequence[float], ys: Sequence[float], *, roots: bool = False) -> Plot:
    """With `roots` the height is the square root, which spreads out the small values."""
    across, up = _round_values(min(xs), max(xs), 6), _round_values(0, max(ys), 4)
    heights = list(ys)
    if roots:
        heights = [*map(math.sqrt, ys)]
        up = _round_values(0, max(heights), 4)

    def x(value: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * (value - across[0]) / (across[-1] - across[0]), 1)

    def y(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * value / up[-1], 1)

    return Plot(
        [(x(one), y(other)) for one, other in zip(xs, heights, strict=True)],
        [Mark(x(value), number(value)) for value in across],
        [Mark(y(value), number(value**2 if roots else value)) for value in up],
    )


def _round_values(low: float, high: float, steps: int) -> list[int]:
    """At least two whole numbers, evenly spaced, that take in the range."""
    least = max((high - low) / steps, 1)
    unit = 10 ** math.floor(math.log10(least))
    step = next(unit * factor for factor in (1, 2, 5, 10) if unit * factor >= least)
    first = math.floor(low / step)
    return [step * n for n in range(first, max(math.ceil(high / step), first + 1) + 1)]

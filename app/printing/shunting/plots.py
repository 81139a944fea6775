"""Geometry of the frontier and the staffing curve."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from app.core.i18n.formats import number
from app.printing.diagrams.plots import Tick, round_numbers

WIDTH, HEIGHT = 640, 260
LEFT, RIGHT, TOP, BOTTOM = 64, 610, 24, 216


@dataclass(frozen=True)
class Plot:
    """`dots` are in the order of the values given."""

    dots: list[tuple[float, float]]
    across: list[Tick]
    up: list[Tick]

    @property
    def line(self) -> str:
        return "M" + "L".join(f"{x} {y}" for x, y in self.dots)

    @property
    def stairs(self) -> str:
        (x, y), *others = self.dots
        return f"M{x} {y}" + "".join(f"H{x}V{y}" for x, y in others)


def plot_of(xs: Sequence[float], ys: Sequence[float], *, roots: bool = False) -> Plot:
    """With `roots` the height is the square root, which spreads out the small values."""
    across, up = round_numbers(min(xs), max(xs), 6), round_numbers(0, max(ys), 4)
    heights = list(ys)
    if roots:
        heights = [*map(math.sqrt, ys)]
        up = round_numbers(0, max(heights), 4)

    def x(value: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * (value - across[0]) / (across[-1] - across[0]), 1)

    def y(value: float) -> float:
        return round(BOTTOM - (BOTTOM - TOP) * value / up[-1], 1)

    return Plot(
        [(x(one), y(other)) for one, other in zip(xs, heights, strict=True)],
        [Tick(number(value), x(value)) for value in across],
        [Tick(number(value**2 if roots else value), y(value)) for value in up],
    )

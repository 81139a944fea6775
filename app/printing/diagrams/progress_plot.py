"""A run's cost and bound over time, as geometry for an SVG. It suits any planner."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

WIDTH, HEIGHT = 800, 220
LEFT, RIGHT, TOP, BOTTOM = 64, 780, 12, 192
# A first plan can cost many times the last. Drawn to that scale, the gap would not show.
_HEADROOM = 0.3

# Rows of seconds, cost and bound.
_History = Sequence[Sequence[float | None]]
_Points = list[tuple[float, float]]
_Scale = Callable[[float], float]


@dataclass(frozen=True)
class Tick:
    place: float
    value: float


@dataclass(frozen=True)
class Plot:
    """`cost` and `bound` are SVG paths, which run off the frame where a value is off the scale."""

    cost: str
    bound: str
    seconds: list[Tick]
    costs: list[Tick]
    width: int = WIDTH
    height: int = HEIGHT
    left: int = LEFT
    right: int = RIGHT
    top: int = TOP
    bottom: int = BOTTOM


def plot(history: _History, seconds: float = 0.0) -> Plot | None:
    """The lines run on to `seconds`. None while there is nothing to draw."""
    costs, bounds = (_series(history, column) for column in (1, 2))
    if not costs and not bounds:
        return None
    now = max(seconds, history[-1][0] or 0.0)
    across, up = _round_values(0, max(now, 1.0), 8), _round_values(*_span(costs, bounds), 4)

    def x(value: float) -> float:
        return round(LEFT + (RIGHT - LEFT) * value / across[-1], 1)

    def y(value: float) -> float:
        place = BOTTOM - (BOTTOM - TOP) * (value - up[0]) / (up[-1] - up[0])
        return round(min(max(place, -HEIGHT), 2 * HEIGHT), 1)

    return Plot(
        cost=_steps(costs, now, x, y),
        bound=_steps(bounds, now, x, y),
        seconds=[Tick(x(value), value) for value in across],
        costs=[Tick(y(value), value) for value in up],
    )


def _series(history: _History, column: int) -> _Points:
    return [(row[0] or 0.0, value) for row in history if (value := row[column]) is not None]


def _span(costs: _Points, bounds: _Points) -> tuple[float, float]:
    """It always holds the latest cost and bound, and as much of their past as is near them."""
    latest = [series[-1][1] for series in (costs, bounds) if series]
    values = [value for _, value in (*costs, *bounds)]
    room = _HEADROOM * max(map(abs, latest))
    low, high = max(min(values), min(latest) - room), min(max(values), max(latest) + room)
    margin = max(0.05 * (high - low), 0.005 * abs(high), 0.05)
    return (max(low - margin, 0) if low >= 0 else low - margin), high + margin


def _round_values(low: float, high: float, most_steps: int) -> list[float]:
    """Evenly spaced round numbers, from at most `low` to at least `high`."""
    least = (high - low) / most_steps
    power = 10.0 ** math.floor(math.log10(least))
    step = next(size * power for size in (1, 2, 5, 10) if size * power >= least)
    return [round(n * step, 6) for n in range(math.floor(low / step), math.ceil(high / step) + 1)]


def _steps(points: _Points, until: float, x: _Scale, y: _Scale) -> str:
    if not points:
        return ""
    (start, first), *rest = points
    moves = "".join(f"H{x(time)}V{y(value)}" for time, value in rest)
    return f"M{x(start)} {y(first)}{moves}H{x(until)}"

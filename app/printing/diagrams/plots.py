"""Small plots: two plans' distributions side by side, and a run's plans as points to pick from."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from app.core.i18n.formats import clock
from app.printing.diagrams.labels import Label, text_width

# The size of the area inside the axes.
WIDTH, HEIGHT = 440, 150
POINT_RADIUS = 11
_MOST_BINS = 20


@dataclass(frozen=True)
class Tick:
    text: str
    at: float


@dataclass(frozen=True)
class Bin:
    """A bar for each plan, side by side from `x`."""

    name: str
    x: float
    counts: list[int]
    heights: list[float]


@dataclass(frozen=True)
class Histogram:
    bins: list[Bin]
    bar_width: float
    across: list[Tick]
    up: list[Tick]


@dataclass(frozen=True)
class Dot:
    """It is drawn at `x`, which is beside `true_x` if another dot is in the way."""

    x: float
    y: float
    true_x: float


@dataclass(frozen=True)
class Scatter:
    dots: list[Dot]
    across: list[Tick]
    up: list[Tick]


def histogram(samples: Sequence[Sequence[float]], step: int) -> Histogram | None:
    """Of times in seconds, in bins of `step` or a multiple of it."""
    values = [value for sample in samples for value in sample]
    if not values:
        return None
    step *= math.ceil((max(values) - min(values) + 1) / step / _MOST_BINS)
    first, last = int(min(values) // step), int(max(values) // step)
    counts = [Counter(int(value // step) for value in sample) for sample in samples]
    scale = round_numbers(0, max(max(count.values(), default=0) for count in counts))
    width = WIDTH / (last - first + 1)
    bins = [
        Bin(
            name=f"{clock(number * step)}–{clock((number + 1) * step)}",
            x=round((number - first + 0.1) * width, 1),
            counts=[count[number] for count in counts],
            heights=[round(count[number] / scale[-1] * HEIGHT, 1) for count in counts],
        )
        for number in range(first, last + 1)
    ]
    every = math.ceil((text_width("00:00", 11) + 8) / width)
    edges = (Label(clock(n * step), (n - first) * width) for n in range(first, last + 2, every))
    across = [Tick(edge.text, round(edge.x, 1)) for edge in edges]
    up = [Tick(str(count), round(HEIGHT * (1 - count / scale[-1]), 1)) for count in scale]
    return Histogram(bins, round(0.8 * width / len(samples), 1), across, up)


def scatter(points: Sequence[tuple[float, float]], name_y: Callable[[float], str]) -> Scatter:
    xs, ys = (round_numbers(min(values), max(values)) for values in zip(*points, strict=True))

    def x_of(value: float) -> float:
        return round(30 + (value - xs[0]) / (xs[-1] - xs[0]) * (WIDTH - 60), 1)

    def y_of(value: float) -> float:
        return round(HEIGHT - 14 - (value - ys[0]) / (ys[-1] - ys[0]) * (HEIGHT - 28), 1)

    dots: list[Dot] = []
    for x, y in ((x_of(x), y_of(y)) for x, y in points):
        away = 1 if x < WIDTH / 2 else -1
        shown = x
        while any(math.dist((shown, y), (dot.x, dot.y)) < 2 * POINT_RADIUS + 3 for dot in dots):
            shown += away * 4
        dots.append(Dot(shown, y, x))
    return Scatter(
        dots, [Tick(str(x), x_of(x)) for x in xs], [Tick(name_y(y), y_of(y)) for y in ys]
    )


def round_numbers(low: float, high: float, steps: int = 5) -> list[int]:
    """At least two whole numbers, evenly spaced, from at most `low` to at least `high`."""
    least = max((high - low) / steps, 1)
    power = 10 ** math.floor(math.log10(least))
    step = next(int(size * power) for size in (1, 2, 5, 10) if size * power >= least)
    first = math.floor(low / step)
    return [number * step for number in range(first, max(math.ceil(high / step), first + 1) + 1)]

"""The spread that stands beside a limit on the form, laid out for drawing."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from app.services.rules.values import Values
from app.services.upkeep.current_plans import Current
from app.services.upkeep.spread import Spread, spread
from solver.crew import MEASURES, Limit, Standing
from solver.crew.checking.measures import Unit

# The drawing's own units. The template has the same.
_LEFT, _WIDTH, _TALLEST = 20, 280, 64
_MOST_BARS, _MOST_TICKS = 28, 5
_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 240)


class Bar(NamedTuple):
    """`kept` and `bitten` are heights. It holds the `duties` from `low` to `high`."""

    x: float
    width: float
    kept: float
    bitten: float
    duties: int
    low: float
    high: float


class Mark(NamedTuple):
    x: float
    value: float


class Histogram(NamedTuple):
    bars: list[Bar]
    ticks: list[Mark]
    ends: list[Mark]


@dataclass(frozen=True)
class Spreads:
    """Of `plan`, one of `plans`, under these rule values."""

    plans: Sequence[Current]
    plan: Current | None
    values: Values

    @classmethod
    def of(cls, plans: Sequence[Current], chosen: str, values: Values) -> "Spreads":
        named = (plan for plan in plans if str(plan.stored.id) == chosen)
        return cls(plans, next(named, plans[0] if plans else None), values)

    def beside(self, limit: Limit) -> Spread | None:
        return spread(self.plan, self.values, limit) if self.plan else None

    @staticmethod
    def histogram(found: Spread) -> Histogram:
        unit, ends = MEASURES[found.limit.measure].unit, _ends(found.limit)
        every = [*(one.value or 0 for one in found.standings), *ends]
        step = _step(unit, max(every) - min(every), _MOST_BARS)
        # Whole numbers get a bar each, centred on them, and a limit's line runs between two.
        whole = unit is Unit.COUNT and step == 1
        # A duty that is right on a limit keeps it, so it goes in the bar on the limit's good side.
        upper = found.limit.most is not None and not whole

        def place(value: float) -> int:
            on_least = value == found.limit.least
            return math.ceil(value / step) - 1 if upper and not on_least else int(value // step)

        bins: dict[int, list[Standing]] = {}
        for one in found.standings:
            bins.setdefault(place(one.value or 0), []).append(one)
        first = min(*bins, int(min(every) // step)) - (min(every) > 0)
        last = max(*bins, int(max(every) // step), first + 4) + 1
        width = _WIDTH / (last - first + 1)

        def x_of(value: float) -> float:
            return round(_LEFT + (value / step - first + whole / 2) * width, 1)

        scale, bars = _TALLEST / max(map(len, bins.values())), []
        for number, own in sorted(bins.items()):
            beyond, values = Counter(bool(one.excess) for one in own), [s.value or 0 for s in own]
            kept, bitten = (
                round(max(beyond[b] * scale, 2 * bool(beyond[b])), 1) for b in (False, True)
            )
            x = round(_LEFT + (number - first) * width + 0.5, 1)
            bars.append(
                Bar(x, round(width - 1, 1), kept, bitten, len(own), min(values), max(values))
            )
        gap = _step(unit, (last - first + 1) * step, _MOST_TICKS)
        ticks = range(
            math.ceil(max(first * step, min(0, *every)) / gap) * gap, last * step + 1, gap
        )
        lines = [Mark(x_of(_line(found.limit, end) if whole else end), end) for end in ends]
        return Histogram(bars, [Mark(x_of(tick), tick) for tick in ticks], lines)

    @staticmethod
    def percent(found: Spread, value: float) -> float:
        """How far along a depot's bar this value lies."""
        most = max(0, *(one.value or 0 for one in found.standings), *_ends(found.limit))
        return round(1 + 97 * max(value, 0) / (most or 1), 1)


def _ends(limit: Limit) -> list[float]:
    return list(dict.fromkeys(end for end in (limit.least, limit.most) if end is not None))


def _line(limit: Limit, end: float) -> float:
    return math.floor(end) + 0.5 if end == limit.most else math.ceil(end) - 0.5


def _step(unit: Unit, span: float, most: int) -> int:
    """The least round amount that cuts `span` into no more than `most` parts."""
    decimal = (digit * 10**power for power in range(9) for digit in (1, 2, 5))
    steps = (*_MINUTES, *(60 * x for x in decimal if x > 4)) if unit.size == 60 else decimal
    return next(step * unit.size for step in steps if step * unit.size * most >= span)

"""A limit: a bound on a measure of a duty, or of a depot's duties together.

Amounts are seconds, metres or counts. `checking/measures.py` defines the measures.
"""

import operator
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cache
from typing import Literal

from solver.crew.dates import Date
from solver.crew.plan import Kind
from solver.crew.rules import DepotRules

Scope = Literal["duty", "total", "mean", "share"]
Sign = Literal["<", "<=", ">", ">="]
SIGNS: dict[Sign, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}
# Means and shares are fractions, so a limit that is met exactly may seem missed by this much.
ROUNDING = 1e-6


@dataclass(frozen=True)
class Condition:
    measure: str
    sign: Sign
    amount: float

    def holds(self, measures: Mapping[str, int]) -> bool:
        return SIGNS[self.sign](measures[self.measure], self.amount)


@dataclass(frozen=True)
class Limit:
    """`least` and `most` are included; for a share they are percentages.

    A blank `depot` or `kind` means any. Without a `penalty` it is hard; with one, that is paid for
    each minute, kilometre or count beyond it. `rule` names the built-in rule that it stands for.
    With `dates`, it bears only on the duties that begin on those.
    """

    measure: str
    least: float | None = None
    most: float | None = None
    when: tuple[Condition, ...] = ()
    scope: Scope = "duty"
    depot: str = ""
    kind: Kind | Literal[""] = ""
    penalty: float | None = None
    name: str = ""
    rule: str = ""
    row: int = field(default=0, compare=False)
    dates: frozenset[Date] | None = None

    @property
    def hard(self) -> bool:
        return self.penalty is None

    @property
    def measures(self) -> tuple[str, ...]:
        return self.measure, *(condition.measure for condition in self.when)

    def concerns(self, depot: str, kind: str) -> bool:
        return self.depot in ("", depot) and self.kind in ("", kind)

    def holds_for(self, measures: Mapping[str, int]) -> bool:
        return all(condition.holds(measures) for condition in self.when)

    def excess(self, value: float, times: float = 1) -> float:
        """How far above `most` the value is, or as a negative number how far below `least`.

        Both are first multiplied by `times`.
        """
        if self.most is not None and value - self.most * times > ROUNDING:
            return value - self.most * times
        if self.least is not None and self.least * times - value > ROUNDING:
            return value - self.least * times
        return 0.0


@cache
def built_in(rules: DepotRules, kind: Kind) -> tuple[Limit, ...]:
    """The rules that bound a measure of the whole duty, as limits."""

    def at_most(measure: str, rule: str) -> Limit:
        return Limit(measure, most=getattr(rules, rule), kind=kind, rule=rule)

    def at_least(measure: str, rule: str, *when: Condition) -> Limit:
        return Limit(measure, getattr(rules, rule), when=when, kind=kind, rule=rule)

    rests = [
        at_least("break_time", f"min_rest_over_{hours}h", Condition("labour", ">", hours * 3600))
        for hours in (6, 8)
    ]
    return (
        at_least("clock_in", "earliest_clock_in"),
        at_most("clock_out", "latest_clock_out"),
        at_most("duty_time", f"max_duty_{kind}"),
        at_most("labour", f"max_labour_{kind}"),
        *(rests if kind == "day" else [at_least("sleep", "min_sleep")]),
    )

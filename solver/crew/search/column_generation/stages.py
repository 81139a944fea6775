"""A dive in stages, for problems on which links cost more and more.

Late in a dive, the links leave so few columns that no whole solution is near the LP. A stage uses
them only to single out a few good columns. It fixes those, and undoes the other links.
"""

import time
from collections.abc import Iterator

from solver.crew.search.column_generation.columns import Column, select
from solver.crew.search.column_generation.dive import BRISK, PATIENT, Pace, dive, fix_likeliest
from solver.crew.search.column_generation.node import Node
from solver.engine.clock import Clock

_PACE = Pace(risk=2.5, rounds=6)
# A stage links until this share of its rows is left, and until that has cost so many units.
_ROWS_LEFT, _DEAR = 0.45, 0.3
# It then fixes this share of the columns wanted, with this much risk at a time for so many.
_FIXED, _RISK, _SOME = 0.17, 0.6, 60
# The last few columns take little time, and differ most from one dive to the next.
_LAST, _ENDINGS = 14, 4
# The stages to come take up to this many times as long as the links of one.
_TO_COME = 3


class _Stage:
    """Links in `node`, which is a copy of `origin`."""

    def __init__(self, origin: Node, deadline: Clock) -> None:
        self.origin, self.node, self.is_over = origin, origin.child(), False
        self._deadline, self._began = deadline, time.monotonic()

    def has_linked_enough(self) -> bool:
        origin, node = self.origin, self.node
        self.is_over = (
            wanted(node) > _LAST
            and node.decisions.open_rows <= _ROWS_LEFT * origin.decisions.open_rows
            and node.master.value > origin.master.value + _DEAR * node.master.scale
            and self._deadline.left > _TO_COME * (time.monotonic() - self._began)
        )
        return self.is_over

    def settle(self) -> None:
        """Fix some columns in the origin too."""
        origin, node = self.origin, self.node
        before = len(origin.decisions.fixed)
        goal = before + _FIXED * wanted(origin)
        risk = _RISK * max(1.0, wanted(origin) / _SOME)
        while len(node.decisions.fixed) < goal and fix_likeliest(node, risk):
            node.apply()
            node.converge(0.02, 2, _PACE.rounds)
        origin.fix(node.decisions.assigned()[before:])
        origin.master.add(select(node.master.columns, node.master.values > 0.01))
        origin.apply()
        origin.converge(0.01, 5, 25)


def staged_dive(node: Node, give_up: float, deadline: Clock) -> Iterator[list[Column] | None]:
    """What one or more dives end with. While links cost nothing, it is one plain dive."""
    pace = PATIENT
    while pace is PATIENT or wanted(node) > _LAST:
        stage, fixed = _Stage(node, deadline), len(node.decisions.fixed)
        columns = dive(stage.node, pace, give_up, deadline, stage.has_linked_enough)
        if not stage.is_over:
            yield columns
            return
        stage.settle()
        pace = _PACE
        if len(node.decisions.fixed) == fixed:
            break
    for _ in range(_ENDINGS):
        yield dive(node.child(), BRISK, give_up, deadline)


def wanted(node: Node) -> float:
    """How many more columns the LP would take."""
    return float(node.master.values.sum()) - len(node.decisions.fixed)

"""The shortest longer period in which every train is covered.

A longer period can fail where a shorter one succeeds, so each hour is tried in turn. But if the
open tasks cannot be covered even with no convergence task to reach, every longer period fails.
"""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.locos.case import Case
from solver.locos.reach import impossible_tasks
from solver.locos.search.branch_and_price.program import plain_prices
from solver.locos.search.branch_and_price.tree import Tree
from solver.locos.search.model import Model


class Outcome(NamedTuple):
    """Every longer period up to `failed` fails. `hours` succeeds; with `hopeless`, none does."""

    hours: int | None
    failed: int
    hopeless: bool = False
    cut_short: bool = False


class Periods:
    """`pulse` is called often, to report progress."""

    def __init__(self, seed: int, clock: Clock, pulse: Callable[[], None]) -> None:
        self.seed, self.clock, self._pulse = seed, clock, pulse

    def shortest(self, case: Case, longest: int) -> Outcome:
        failed, searches = case.rules.period_hours, 0
        try:
            for hours in range(failed + 1, longest + 1):
                self._tick()
                longer = case.with_period(hours)
                impossible = list(filter(longer.weight, impossible_tasks(longer, self._tick)))
                if any(task not in longer.scope.due for task in impossible):
                    return Outcome(None, hours, hopeless=True)
                model = None if impossible else Model(longer, self._tick)
                if model and not _too_few_converge(model, self.clock):
                    searches += 1
                    # Before the 1st, 2nd, 4th search and so on, as it is seldom news again.
                    if searches.bit_count() == 1 and self._hopeless(longer):
                        return Outcome(None, hours, hopeless=True)
                    if self._covers(model):
                        return Outcome(hours, failed)
                failed = hours
        except TimeUpError:
            return Outcome(None, failed, cut_short=not self.clock.left)
        return Outcome(None, failed)

    def _hopeless(self, case: Case) -> bool:
        closing = {task.tandem for task in case.scope.due if task.tandem}
        if any(t.tandem in closing and t not in case.scope.due for t in case.scope.tasks.values()):
            return False  # That tandem would hold a locomotive to a convergence task after all.
        rules = replace(case.rules, convergence_weight=0)
        return not self._covers(Model(replace(case, rules=rules), self._tick))

    def _covers(self, model: Model) -> bool:
        given = model.as_planned(self.clock)
        tree = Tree(
            model.program, model.pricing, given, self.seed, self.clock, lambda _: self._pulse()
        )
        tree.run(enough=lambda tree: not tree.best.shortfall or tree.least_shortfall > 0)
        if tree.best.shortfall and not tree.least_shortfall:
            raise TimeUpError
        return not tree.best.shortfall

    def _tick(self) -> None:
        self._pulse()
        self.clock.check()


def _too_few_converge(model: Model, clock: Clock) -> bool:
    """Whether fewer locomotives can reach a convergence task than there are such tasks."""
    program, steps = model.program, np.zeros(model.program.steps)
    wanted = [task for task in model.case.scope.due if model.case.weight(task)]
    steps[[model.period.step_of[task] for task in wanted]] = -1
    prices = plain_prices(steps, np.zeros(program.slots))._replace(scale=0.0)
    return len(model.pricing.price(prices, 1, clock).routes) < len(wanted)

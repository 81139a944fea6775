"""A case as a program for branch and price, and routes as sequences."""

import math
from collections.abc import Callable

import numpy as np

from solver.engine.clock import Clock
from solver.engine.compiled import Ints
from solver.locos.case import Case
from solver.locos.plan import Entry, Inspection
from solver.locos.search.branch_and_price.program import Program, plain_prices
from solver.locos.search.branch_and_price.routes import END, Routes
from solver.locos.search.network import Period
from solver.locos.search.pricing import LocoPricing
from solver.locos.trains import Task


class Model:
    """Slots are locomotives. Limits are the light runs, and then the depots' spans.

    `tick` is called now and then while it is built, and may raise.
    """

    def __init__(self, case: Case, tick: Callable[[], None] = lambda: None) -> None:
        self.case, self.period = case, Period(case, tick)
        self.pricing = LocoPricing.of(self.period, tick)
        tick()
        self.required = [task for task in self.period.by_step if case.is_required(task)]
        self.program = self._program()

    def as_planned(self, clock: Clock) -> Routes:
        """The routes that converge with no changed connection, and no extra inspection."""
        program, steps = self.program, np.zeros(self.program.steps)
        endings = [self.period.step_of[task] for task in self.case.scope.due]
        steps[endings] = -0.5 * min(filter(None, self.pricing.costs))
        prices = plain_prices(steps, np.zeros(program.slots))
        return self.pricing.price(prices, 1, clock).routes

    def sequences(self, routes: Routes) -> dict[str, list[Entry]]:
        locos = self.period.locos
        sequences: dict[str, list[Entry]] = {loco.name: [] for loco in locos}
        for slot, steps in zip(routes.slots.tolist(), routes.steps[:, ::-1].tolist(), strict=True):
            sequences[locos[slot].name] = [self._entry(step) for step in steps if step != END]
        return sequences

    def _entry(self, step: int) -> Entry:
        tasks = self.period.by_step
        if step < len(tasks):
            return tasks[step].name
        return Inspection(int(self.period.network.visits["begin"][step - len(tasks)]))

    def _program(self) -> Program:
        case, period = self.case, self.period
        tasks, spans = len(period.tasks), period.spans
        light = (case.most_locos(task) for task in period.by_step[len(self.required) :])
        groups = _numbered([_tandem(task) for task in self.required])
        weights = [case.weight(task) for task in self.required]
        costs = [int(cost) for cost in self.pricing.costs if cost]
        group_of = dict(zip(self.required, groups.tolist(), strict=True))
        return Program(
            step_rows=np.append(np.arange(tasks), tasks + period.span_of).astype(np.int32),
            groups=groups,
            weights=np.bincount(groups, weights).astype(np.float64),
            limits=np.array([*light, *(case.capacity(*span) for span in spans)], np.float64),
            families=_numbered([loco.type for loco in period.locos]),
            unit=max(1.0, sum(costs) / 10),
            granularity=math.gcd(*costs),
            needs=tuple((group_of[task], group_of[other]) for task, other in case.needs.items()),
        )


def _tandem(task: Task) -> object:
    return task.tandem if task.tandem and not task.light else task


def _numbered(keys: list[object]) -> Ints:
    numbers: dict[object, int] = {}
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], np.int32)

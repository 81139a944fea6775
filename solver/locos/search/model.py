"""A case as a program for branch and price, and routes as sequences."""

import math

import numpy as np

from solver.engine.compiled import Ints
from solver.locos.case import Case
from solver.locos.plan import Entry, Inspection
from solver.locos.search.branch_and_price.program import Program, plain_prices
from solver.locos.search.branch_and_price.routes import Routes
from solver.locos.search.network import Period
from solver.locos.search.pricing import LocoPricing
from solver.locos.trains import Task


class Model:
    """Slots are locomotives. Limits are the light runs, and then the depots' spans."""

    def __init__(self, case: Case) -> None:
        self.case, self.period = case, Period(case)
        self.pricing = LocoPricing(self.period)
        self.required = [task for task in self.period.by_step if case.is_required(task)]
        self.program = self._program()

    def as_planned(self) -> Routes:
        """Each locomotive's longest route with no changed connection, and no extra inspection."""
        program, costs = self.program, self.pricing.costs
        steps = np.zeros(program.steps)
        steps[: program.tasks] = -1e-4 * min(filter(None, costs))
        return self.pricing.price(plain_prices(program, steps, np.zeros(program.slots)), 1).routes

    def sequences(self, routes: Routes) -> dict[str, list[Entry]]:
        period = self.period
        sequences: dict[str, list[Entry]] = {loco.name: [] for loco in period.locos}
        for route, slot in enumerate(routes.slots.tolist()):
            steps = routes.steps_of(route)[::-1].tolist()
            sequences[period.locos[slot].name] += map(self._entry, steps)
        return sequences

    def _entry(self, step: int) -> Entry:
        tasks = self.period.by_step
        if step < len(tasks):
            return tasks[step].name
        return Inspection(self.period.openings[step - len(tasks)].begin)

    def _program(self) -> Program:
        case, period = self.case, self.period
        spans = sorted({(one.station, one.span) for one in period.openings})
        row_of = {span: row for row, span in enumerate(spans, len(period.tasks))}
        visits = (row_of[one.station, one.span] for one in period.openings)
        light = (case.most_locos(task) for task in period.by_step[len(self.required) :])
        groups = _numbered([_tandem(task) for task in self.required])
        weights = [case.weight(task) for task in self.required]
        costs = [int(cost) for cost in self.pricing.costs if cost]
        group_of = dict(zip(self.required, groups.tolist(), strict=True))
        return Program(
            step_rows=np.array([*range(len(period.tasks)), *visits], np.int32),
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

"""Improving a large plan quickly: its duties are dealt into groups, and each is a case of its own.

A pass takes time in proportion to the tasks, and its groups are solved side by side.
"""

from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from solver.engine.clock import TimeUpError
from solver.engine.threads import cores, together
from solver.shunting.case import Driver
from solver.shunting.cost.model import Model
from solver.shunting.cost.optimiser import Effort, Incumbent, Optimiser
from solver.shunting.job import Job
from solver.shunting.walkways import Grid

# The tasks in a group, and the fewest groups that are worth it.
_TASKS, _FEWEST = 120, 4
# Passes end once one gains less than this share.
_PASSES, _GAIN = 12, 0.001
_NO_BRANCHING = Effort(nodes=0, links=0, rounds=0, gap=1e-12)
# Where tasks depend on each other, a group is to cancel none of its own.
_DEARER = 1000

_Duty = tuple[Driver, Grid]


def improve_in_groups(optimiser: Optimiser, incumbent: Incumbent) -> None:
    """Raise `TimeUpError` if the run must end."""
    model = optimiser.model
    rng = np.random.default_rng(model.job.seed % 2**64)
    for _ in range(1 if optimiser.is_whole else _PASSES):
        before = incumbent.best.cost
        if len(groups := _deal(model, incumbent, rng)) < _FEWEST:
            return
        found = together([partial(group.solved, model.job) for group in groups], cores())
        optimiser.offer(incumbent, [model.route(*duty) for duties in found for duty in duties])
        model.job.tick()
        if incumbent.best.cost > (1 - _GAIN) * before:
            return


class _Group:
    """Some duties, with a share of the `cancelled` tasks and of the `spare` drivers."""

    def __init__(self, duties: list[_Duty]) -> None:
        self.duties, self.cancelled, self.spare = duties, list[int](), list[Driver]()

    def solved(self, job: Job) -> list[_Duty]:
        """With no time, the duties as they are."""
        if not job.clock.left:
            return self.duties
        numbers = np.sort([*self.cancelled, *np.concatenate([own for _, own in self.duties])])
        tasks = [job.tasks[number] for number in numbers]
        if job.case.cancel_dependents:
            tasks = [replace(task, penalty=_DEARER * task.penalty) for task in tasks]
        drivers = [*(driver for driver, _ in self.duties), *self.spare]
        case = replace(
            job.case,
            tasks={task.name: task for task in tasks},
            drivers={str(number): driver for number, driver in enumerate(drivers)},
            cancel_dependents=False,
        )
        incumbent = None
        with suppress(TimeUpError):
            model = Model(Job(case, job.seed, job.clock))
            routes = [model.route(who, np.searchsorted(numbers, own)) for who, own in self.duties]
            supply = model.supply(len(drivers))
            incumbent = Incumbent(supply, model.solution(routes, supply))
            Optimiser(model).improve(incumbent, _NO_BRANCHING)
        if not incumbent:
            return self.duties
        return [(driver, numbers[own]) for driver, own in model.duties(incumbent.best)]


def _deal(model: Model, incumbent: Incumbent, rng: np.random.Generator) -> list[_Group]:
    """Duties of about the same hours go together."""
    job, best = model.job, incumbent.best
    duties = model.duties(best)
    count = min(int((~best.cancelled).sum()) // _TASKS, len(duties) // 2)
    if not count:
        return []
    middles = job.starts[[own[len(own) // 2] for _, own in duties]]
    blurred = middles + rng.normal(0, job.case.max_work / 4 + 1, len(duties))
    parts = np.array_split(np.argsort(blurred), count)
    groups = [_Group([duties[place] for place in part]) for part in parts]
    firsts = [blurred[part[0]] for part in parts[1:]]
    for task in [] if model.dependence else np.flatnonzero(best.cancelled).tolist():
        group = groups[np.searchsorted(firsts, rng.normal(job.starts[task], job.case.max_work / 4))]
        if len(group.cancelled) < _TASKS // 2:
            group.cancelled.append(task)
    hired = np.bincount(best.grades, minlength=len(model.grades))
    spare = rng.permutation(np.repeat(np.arange(len(hired)), incumbent.supply.counts - hired))
    for place, grade in zip(rng.permutation(count), spare, strict=False):
        groups[place].spare.append(model.grades[grade])
    return groups

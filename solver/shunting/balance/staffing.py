"""What too few drivers leave undone, when a move that is left undone takes others with it.

That is no assignment problem any more. The search for least cost solves it, with metres for costs
and a penalty that outweighs all walking.
"""

import math
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

from solver.engine.clock import TimeUpError
from solver.shunting.case import Driver
from solver.shunting.cost.model import Model
from solver.shunting.cost.optimiser import Incumbent, Optimiser
from solver.shunting.cost.staffing import best_with, level_of, stride_for
from solver.shunting.job import Job
from solver.shunting.plan import Level


def with_dependents(job: Job, levels: Sequence[Level]) -> tuple[Level, ...]:
    """`levels` take no dependence into account. Those that there is no time for are left out."""
    nobody, *between, enough = levels
    found = [nobody]
    with suppress(TimeUpError):
        job.tick()
        undone = 2 * len(job.tasks) * int(job.metres().max()) + 1
        model = Model(_priced_in_metres(job, undone))
        optimiser, stride = Optimiser(model), stride_for(model, len(between))
        best: Incumbent | None = None
        for loose in between[stride - 1 :: stride]:
            best = best_with(optimiser, loose.available, best)
            level = level_of(model, best, loose.available)
            lost = undone * level.cancelled
            least = max(0, math.floor(level.lower_bound - lost))
            # With no walking, an unproven level would pass for a proven one.
            if level.proven or level.cost > lost:
                found.append(replace(level, cost=level.cost - lost, lower_bound=float(least)))
    return (*found, enough)


def _priced_in_metres(job: Job, undone: int) -> Job:
    case = job.case
    unpaid = Driver(case.slowest.speed, *[Fraction(0)] * 6)
    tasks = {name: replace(task, penalty=Fraction(undone)) for name, task in case.tasks.items()}
    case = replace(case, tasks=tasks, drivers={}, usual=unpaid)
    return Job(case, job.seed, job.clock, job.listener and (lambda _: job.pulse()))

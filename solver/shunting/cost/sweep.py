"""A first plan, before there is a network: each task in turn goes to the driver it costs least.

A sweep hires as many drivers of one kind as it takes, and the duties that save most are kept. The
next kind, the quickest first, gets the tasks that are left.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from solver.engine.compiled import Flags, Floats, kernel, step
from solver.shunting.case import Driver
from solver.shunting.cost.network import NEVER, Hours, hours_of
from solver.shunting.job import Job
from solver.shunting.obstacles import obstacles
from solver.shunting.walkways import Grid

# Speeds are rounded down to this part of a metre. With no time, sweeps still get so many seconds.
_FINE, _GRACE = 1_000_000, 0.2


class Work(NamedTuple):
    """One driver's tasks, and the hours of that driver's kind."""

    driver: Driver
    tasks: list[int]
    hours: Hours


class _Terms(NamedTuple):
    """`metres` is between points. A task goes from `origins` to `targets`."""

    metres: Grid
    origins: Grid
    targets: Grid
    starts: Grid
    ends: Grid
    hours: Hours
    lounge: int
    speed: int
    longest: int
    walk: float
    wait: float
    rest: float


def first_duties(job: Job) -> list[Work]:
    """With dependent tasks, the earliest duties may be the better ones to keep."""
    ends = job.clock.seconds + _GRACE
    duties, left = _workable(job, False, ends)
    if job.case.cancel_dependents and left.any():
        others, also_left = _workable(job, True, ends)
        if job.penalties[also_left].sum() < job.penalties[left].sum():
            return others
    return duties


def _workable(job: Job, earliest: bool, ends: float) -> tuple[list[Work], Flags]:
    """Sweep again and again, without the tasks that the cancellations rule out."""
    allowed = np.ones(len(job.tasks), np.bool_)
    while True:
        duties, left = _swept(job, allowed, earliest, ends)
        names = [job.tasks[number].name for number in np.flatnonzero(left | ~allowed)]
        blocked = obstacles(job.case, names).blocked if job.case.cancel_dependents else {}
        if not blocked:
            return duties, left | ~allowed
        allowed &= ~np.array([task.name in blocked for task in job.tasks]) & ~left


def _swept(job: Job, allowed: Flags, earliest: bool, ends: float) -> tuple[list[Work], Flags]:
    kinds: dict[Driver, list[Driver]] = {}
    for grade, names in sorted(job.grades.items(), key=lambda one: one[0].fixed_cost):
        kinds.setdefault(replace(grade, fixed_cost=Fraction(0)), []).extend([grade] * len(names))
    left, duties = allowed.copy(), list[Work]()
    for kind in sorted(kinds, key=lambda kind: (-kind.speed, kind.shunt_cost)):
        if not left.any() or (duties and not job.clock.left and job.clock.seconds > ends):
            break
        duties += _of_kind(job, kinds[kind], left, earliest)
    return duties, left


def _of_kind(job: Job, drivers: Sequence[Driver], left: Flags, earliest: bool) -> list[Work]:
    """Their tasks are struck off `left`."""
    kind, walkways = drivers[0], job.case.walkways
    hours, places = hours_of(job, kind), (job.origins[:-1], job.targets[:-1])
    limits = int(job.origins[-1]), math.floor(kind.speed * _FINE), job.case.max_work
    rates = map(float, (kind.walk_cost, kind.wait_cost, kind.lounge_cost))
    terms = _Terms(walkways.shortest, *places, job.starts, job.ends, hours, *limits, *rates)
    owners, gaps = _sweep(terms, left)
    taken = np.flatnonzero(owners >= 0)
    gains = np.bincount(owners[taken], (job.penalties - job.driving(kind) - gaps)[taken])
    duties, order = [], np.arange(len(gains)) if earliest else np.argsort(-gains, kind="stable")
    for driver, duty in zip(drivers, order, strict=False):
        if gains[duty] > driver.fixed_cost:
            duties.append(Work(driver, np.flatnonzero(owners == duty).tolist(), hours))
            left[duties[-1].tasks] = False
    return duties


@step
def _minutes(terms: _Terms, origin: int, target: int) -> int:
    return int(-(-terms.metres[origin, target] * _FINE // terms.speed))


@step
def _gap(terms: _Terms, last: int, task: int) -> float:
    """The cost of the time between two tasks, or infinity if the walk does not fit."""
    gap = terms.starts[task] - terms.ends[last]
    walk = _minutes(terms, terms.targets[last], terms.origins[task]) if gap >= 0 else 0
    if walk > gap:
        return np.inf
    detour = _minutes(terms, terms.targets[last], terms.lounge)
    detour += _minutes(terms, terms.lounge, terms.origins[task])
    inside = terms.walk * detour + terms.rest * (gap - detour) if detour <= gap else np.inf
    return float(min(inside, terms.walk * walk + terms.wait * (gap - walk)))


@kernel
def _sweep(terms: _Terms, left: Flags) -> tuple[Grid, Floats]:
    """Each task's duty or -1, and what it adds to that duty besides the driving."""
    count, (sign_in, sign_out) = len(left), terms.hours
    owners, gaps = np.full(count, -1), np.zeros(count)
    lasts, deadlines = np.empty(count, np.int64), np.empty(count, np.int64)
    hired = oldest = 0
    for task in np.flatnonzero(left):
        while oldest < hired and deadlines[oldest] <= terms.starts[task]:
            oldest += 1
        least, chosen = np.inf, -1
        for duty in range(oldest, hired):
            if sign_out[task] <= deadlines[duty]:
                cost = _gap(terms, lasts[duty], int(task))
                cost -= terms.walk * (sign_out[lasts[duty]] - terms.ends[lasts[duty]])
                if cost < least:
                    least, chosen = cost, duty
        if chosen < 0:
            if sign_in[task] == NEVER or sign_out[task] > sign_in[task] + terms.longest:
                continue
            out = _minutes(terms, terms.lounge, terms.origins[task])
            early = terms.starts[task] - out - sign_in[task]
            least = terms.walk * out + min(terms.wait, terms.rest) * early
            chosen, deadlines[hired], hired = hired, sign_in[task] + terms.longest, hired + 1
        owners[task], lasts[chosen] = chosen, task
        gaps[task] = least + terms.walk * (sign_out[task] - terms.ends[task])
    return owners, gaps

"""From each trade-off's duties to a plan."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np

from solver.engine.moments import written
from solver.messages import msg
from solver.shunting.job import Job, minutes
from solver.shunting.plan import Assignment, Duty, Plan, Point, rounded


def plan_of(job: Job, trades: Sequence[list[list[int]]], note: str) -> Plan:
    """A trade-off is each driver's tasks."""
    duties, rows, points = list[Duty](), list[Assignment](), list[Point]()
    out, back = job.to_lounge(job.case.slowest)
    sign_ins, sign_outs = (job.starts - out).tolist(), (job.ends + back).tolist()
    for number, trade in enumerate(trades, 1):
        points.append(_point(job, point := str(number), trade))
        for name, tasks in zip(job.case.drivers, sorted(trade), strict=False):
            duties.append(Duty(name, sign_ins[tasks[0]], sign_outs[tasks[-1]], point))
            rows += (Assignment(name, job.tasks[task].name, False, point) for task in tasks)
    notes = [note]
    if shift := job.case.shift:
        remark = msg(
            "The plan is for the shift from {start} to {end}. Tasks outside it: {count}.",
            written(shift.start),
            written(shift.end),
            shift.others,
        )
        notes.append(remark)
    return Plan(tuple(duties), tuple(rows), frontier=tuple(points), notes=tuple(notes))


def _point(job: Job, name: str, duties: list[list[int]]) -> Point:
    """The duties are laid end to end, with the lounge, which is -1, between them."""
    stops = np.array([-1, *(task for duty in duties for task in (*duty, -1))])
    metres = job.case.walkways.shortest[job.targets[stops[:-1]], job.origins[stops[1:]]]
    work = minutes(job.case.slowest, metres) + np.append(job.ends - job.starts, 0)[stops[1:]]
    loads = np.add.reduceat(work, np.flatnonzero(stops[:-1] < 0)).tolist()
    imbalance = sum(load**2 for load in loads) - Fraction(sum(loads) ** 2, len(loads))
    return Point(name, len(duties), int(metres.sum()), rounded(imbalance))

"""A quick plan, then the proven one, then the staffing curve."""

from collections.abc import Collection
from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.engine.compiled import Flags
from solver.messages import msg
from solver.planner import Stop
from solver.shunting.case import Case
from solver.shunting.cost.groups import improve_in_groups
from solver.shunting.cost.model import Model, Solution
from solver.shunting.cost.optimiser import Effort, Incumbent, Optimiser
from solver.shunting.cost.reasons import explained
from solver.shunting.cost.remainder import Remainder
from solver.shunting.cost.staffing import Staffing, level_of
from solver.shunting.cost.sweep import Work, first_duties
from solver.shunting.itinerary import itinerary
from solver.shunting.job import Job
from solver.shunting.plan import Assignment, Cancelled, Duty, Plan

_EFFORT = Effort(nodes=2000, links=40_000, rounds=150)
# With dependent tasks, each node and each round costs far more.
_DEPENDENT_EFFORT = Effort(nodes=200, links=15_000, rounds=20)
# The seconds that the reasons may take once the time is up.
_GRACE = 0.2


def search(job: Job) -> Plan:
    run = _Search(job)
    with suppress(TimeUpError):
        run.improve()
    return job.finish(run.explained)


def compile_kernels(case: Case) -> None:
    job = Job(case)
    model, (work, *_) = Model(job), first_duties(job)
    model.route(work.driver, work.tasks)
    Remainder(model, model.supply(1), model.penalties).sharpen(1.0, 1)
    _drivable(model, job.clock)


class _Search:
    def __init__(self, job: Job) -> None:
        self._job, self._duties, self._bound = job, first_duties(job), 0.0
        self._model: Model | None = None
        self._staffing: Staffing | None = None
        self._proven = self._finished = False
        job.offer(self._plan, stage=msg("first plan"), lower_bound=0.0)

    def improve(self) -> None:
        job = self._job
        job.tick()
        self._model = model = Model(job)
        supply = model.supply(len(job.case.drivers))
        routes = [model.route(work.driver, work.tasks) for work in job.clock.heeding(self._duties)]
        shown = model.solution(routes, supply)

        def report(incumbent: Incumbent) -> None:
            nonlocal shown
            level = level_of(model, incumbent, 0)
            self._bound, self._proven = level.lower_bound, incumbent.proven
            if incumbent.best is shown:
                job.announce(lower_bound=self._bound)
            else:
                shown, self._duties = incumbent.best, _duties(model, incumbent.best)
                job.offer(self._plan, lower_bound=self._bound)

        report(incumbent := Incumbent(supply, shown, on_change=report))
        job.announce(stage=msg("sharing out the tasks"))
        optimiser = Optimiser(model)
        optimiser.start(incumbent)
        improve_in_groups(optimiser, incumbent)
        optimiser.improve(incumbent, _DEPENDENT_EFFORT if model.dependence else _EFFORT)
        if job.case.staffing:
            job.showing.hasten()
            job.announce(stage=msg("trying other numbers of drivers"))
            self._staffing = Staffing(optimiser, incumbent)
        self._finished = not self._staffing or self._staffing.whole

    def explained(self) -> Plan:
        job, plan = self._job, self._plan()
        drivable: Collection[str] = job.case.tasks
        clock = Clock.start(Stop(job.clock.left + _GRACE))
        with suppress(TimeUpError):
            if self._model and plan.cancelled:
                drivable = {
                    job.tasks[n].name for n in np.flatnonzero(_drivable(self._model, clock))
                }
        return replace(
            plan,
            cancelled=explained(job.case, plan, drivable, self._proven),
            staffing=self._staffing.levels if self._staffing else (),
            notes=_notes(self._staffing) if job.case.staffing else (),
            cut_short=not self._finished,
        )

    def _plan(self) -> Plan:
        job, duties, rows = self._job, list[Duty](), list[Assignment]()
        free = {grade: names[::-1] for grade, names in job.grades.items()}
        left = np.ones(len(job.tasks), np.bool_)
        for driver, numbers, hours in sorted(self._duties, key=_order):
            sign_in, sign_out = int(hours.sign_in[numbers[0]]), int(hours.sign_out[numbers[-1]])
            duties.append(duty := Duty(free[driver].pop(), sign_in, sign_out))
            tasks, left[numbers] = [job.tasks[number] for number in numbers], False
            steps = zip(tasks, itinerary(job.case, duty, tasks).gaps, strict=False)
            rows += (Assignment(duty.driver, task.name, gap.lounge) for task, gap in steps)
        cancelled = tuple(Cancelled(job.tasks[task].name) for task in np.flatnonzero(left))
        return Plan(tuple(duties), tuple(rows), cancelled, lower_bound=self._bound)


def _order(work: Work) -> tuple[int, list[int]]:
    return work.hours.sign_in[work.tasks[0]], work.tasks


def _duties(model: Model, best: Solution) -> list[Work]:
    return [
        Work(model.grades[grade], model.tasks(route).tolist(), model.hours[model.kind(route)])
        for route, grade in zip(best.routes, best.grades, strict=True)
    ]


def _drivable(model: Model, clock: Clock) -> Flags:
    """The tasks that are in some legal duty. With nobody available, a usual driver’s counts."""
    found, prices = np.zeros(len(model.penalties), np.bool_), np.zeros(len(model.penalties))
    layers = np.flatnonzero(model.staffed(model.counts + (not model.counts.any()))).tolist()
    for layer in clock.heeding(layers):
        links, values = model.paths.through(layer, prices)
        found[model.tasks(links[np.isfinite(values)])] = True
        if found.all():
            break
    return found


def _notes(staffing: Staffing | None) -> tuple[str, ...]:
    notes: list[str] = []
    if staffing and (level := staffing.enough):
        notes.append(msg("More drivers than {count} would not lower the cost.", level.available))
    if staffing and staffing.stride > 1:
        message = msg(
            "The case is large, so the staffing curve goes in steps of {count}.", staffing.stride
        )
        notes.append(message)
    if not staffing or not staffing.whole:
        notes.append(msg("The run ended before it had tried every number of drivers."))
    elif not all(level.proven for level in staffing.levels):
        message = msg("Some costs of the staffing curve are not proven. Each has its lower bound.")
        notes.append(message)
    return tuple(notes)

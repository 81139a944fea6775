"""A quick plan, then the proven one, then the staffing curve."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from solver.engine.clock import TimeUpError
from solver.engine.compiled import Flags
from solver.messages import msg
from solver.shunting.case import Case, Driver
from solver.shunting.cost.model import Model, Solution
from solver.shunting.cost.optimiser import Effort, Incumbent, Optimiser
from solver.shunting.cost.reasons import explained
from solver.shunting.cost.remainder import Remainder
from solver.shunting.cost.staffing import Staffing, level_of
from solver.shunting.job import Job
from solver.shunting.plan import Assignment, Cancelled, Duty, Plan

_EFFORT = Effort(nodes=2000, links=40_000, rounds=150)
# With dependent tasks, each node and each round costs far more.
_DEPENDENT_EFFORT = Effort(nodes=200, links=15_000, rounds=20)
# Even a run that is stopped at once gets this many seconds for its first plan.
_GRACE = 1.0


def search(job: Job) -> Plan:
    model = Model(job)
    shown: Solution | None = None

    def report(incumbent: Incumbent) -> None:
        nonlocal shown
        level = level_of(model, incumbent, 0)
        if incumbent.best is shown:
            job.announce(lower_bound=level.lower_bound)
        else:
            shown = incumbent.best
            news = {"cost": level.cost, "uncovered": level.cancelled}
            job.offer(lambda: _plan(model, incumbent), **news, lower_bound=level.lower_bound)

    incumbent = _first(model)
    incumbent.on_change = report
    report(incumbent)
    staffing = None
    with suppress(TimeUpError):
        job.announce(stage=msg("sharing out the tasks"))
        optimiser = Optimiser(model)
        optimiser.improve(incumbent, _DEPENDENT_EFFORT if model.dependence else _EFFORT)
        if job.case.staffing:
            job.announce(stage=msg("trying other numbers of drivers"))
            staffing = Staffing(optimiser, incumbent)
    plan = _plan(model, incumbent)
    return replace(
        plan,
        cancelled=_explained(model, plan, incumbent.proven),
        staffing=staffing.levels if staffing else (),
        notes=_notes(staffing) if job.case.staffing else (),
    )


def compile_kernels(case: Case) -> None:
    model = Model(Job(case))
    Remainder(model, _first(model).supply, model.penalties).sharpen(1.0, 1)
    _drivable(model)


def _first(model: Model) -> Incumbent:
    supply, routes, clock = model.supply(len(model.job.case.drivers)), [], model.job.clock
    began = clock.seconds
    for route in model.greedy(supply):
        routes.append(route)
        model.job.pulse()
        if not clock.left and clock.seconds > began + _GRACE:
            break
    return Incumbent(supply, model.workable(routes, supply))


def _plan(model: Model, incumbent: Incumbent) -> Plan:
    job, best = model.job, incumbent.best
    free: dict[Driver, list[str]] = {}
    for name, driver in reversed(list(job.case.drivers.items())):
        free.setdefault(driver, []).append(name)
    work = []
    for route, grade in zip(best.routes, best.grades, strict=True):
        tasks, hours = model.tasks(route).tolist(), model.hours[model.kind(route)]
        work.append((int(hours.sign_in[tasks[0]]), tasks, int(hours.sign_out[tasks[-1]]), grade))
    duties: list[Duty] = []
    rows: list[Assignment] = []
    for sign_in, tasks, sign_out, grade in sorted(work):
        duties.append(Duty(free[model.grades[grade]].pop(), sign_in, sign_out))
        rows += job.rows_of(duties[-1], tasks)
    cancelled = tuple(Cancelled(job.tasks[task].name) for task in np.flatnonzero(best.cancelled))
    bound = level_of(model, incumbent, 0).lower_bound
    return Plan(tuple(duties), tuple(rows), cancelled, lower_bound=bound)


def _drivable(model: Model) -> Flags:
    """The tasks that are in some legal duty. With nobody available, a usual driver’s counts."""
    found, prices = np.zeros(len(model.penalties), np.bool_), np.zeros(len(model.penalties))
    for layer in np.flatnonzero(model.staffed(model.counts + (not model.counts.any()))).tolist():
        links, values = model.paths.through(layer, prices)
        found[model.tasks(links[np.isfinite(values)])] = True
    return found


def _explained(model: Model, plan: Plan, proven: bool) -> tuple[Cancelled, ...]:
    if not plan.cancelled:
        return ()
    drivable = {model.job.tasks[task].name for task in np.flatnonzero(_drivable(model))}
    return explained(model.job.case, plan, drivable, proven)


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

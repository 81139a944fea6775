"""The public instances in OR-Tools CP-SAT. Building the model counts as part of the time.

Beasley's instances have few duties, so all are listed, for a set partitioning model with its
tight relaxation. Van Rossum's have far too many, and get the flow model of `cpsat_flow`.
"""

import time
from collections.abc import Callable

from ortools.sat.python import cp_model

from benchmarks.cpsat_flow import FlowModel, greedy_cover
from benchmarks.instances import TINY, Answer, Duty, Instance
from benchmarks.listing import all_duties
from solver.engine.threads import cores

_Reader = Callable[[cp_model.CpSolver], tuple[Duty, ...]]


def solve(instance: Instance, seed: int, limit: float) -> Answer:
    started, model = time.monotonic(), cp_model.CpModel()
    if instance.crews is None:
        known = greedy_cover(instance)
        read: _Reader = FlowModel(model, instance, known).duties
    else:
        known, read = None, _partition(model, instance, instance.crews)
    solver = cp_model.CpSolver()
    solver.parameters.max_time_in_seconds = max(0.0, limit - (time.monotonic() - started))
    solver.parameters.num_workers, solver.parameters.random_seed = cores(), seed
    # On models this wide, probing and the search for symmetry take much of the time.
    solver.parameters.cp_model_probing_level = solver.parameters.symmetry_level = 0
    solver.parameters.max_presolve_iterations = 1
    if instance.crews is not None:
        _favour_the_lp(solver)
    status, seconds = solver.solve(model), time.monotonic() - started
    if status == cp_model.MODEL_INVALID:
        raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        # The flow model limits the visits to a task, so its optimum proves nothing.
        proven = status == cp_model.OPTIMAL and instance.crews is not None
        return Answer(read(solver), seconds, proven)
    return Answer(known, seconds, known is None and status == cp_model.INFEASIBLE)


def warm_up() -> None:
    greedy_cover(TINY)


def _favour_the_lp(solver: cp_model.CpSolver) -> None:
    """The LP all but solves a partition, so have all of it solved first."""
    solver.parameters.cp_model_presolve = solver.parameters.add_lp_constraints_lazily = False
    solver.parameters.root_lp_iterations = 100_000
    solver.parameters.linearization_level = 2
    solver.parameters.subsolvers.append("max_lp")


def _partition(model: cp_model.CpModel, instance: Instance, crews: int) -> _Reader:
    listed = all_duties(instance)
    taken = [model.new_bool_var("") for _ in listed]
    covers: list[list[cp_model.IntVar]] = [[] for _ in range(instance.tasks)]
    for (duty, _), variable in zip(listed, taken, strict=True):
        for task in duty:
            covers[task].append(variable)
    for variables in covers:
        model.add_exactly_one(variables)
    model.add(cp_model.LinearExpr.sum(taken) == crews)
    model.minimize(cp_model.LinearExpr.weighted_sum(taken, [cost for _, cost in listed]))
    return lambda solver: tuple(
        duty for (duty, _), variable in zip(listed, taken, strict=True) if solver.value(variable)
    )

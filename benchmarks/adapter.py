"""The public instances on the column generation that plans crews, with its settings unchanged."""

import math
from statistics import fmean

import highspy
import numpy as np

from benchmarks.instances import TINY, Answer, Duty, Instance
from benchmarks.listing import all_duties
from benchmarks.path_pricing import PathPricing, network_of
from solver.crew.search.column_generation.neighbourhood import Neighbourhoods
from solver.crew.search.column_generation.problem import Duals, Problem, Restriction
from solver.crew.search.column_generation.search import Search
from solver.crew.search.column_generation.solution import Solution
from solver.engine.clock import Clock
from solver.engine.mip import binary_program
from solver.engine.simplex import Entries
from solver.planner import Stop

# In units: what a task left undone costs, and a task done twice where that is not allowed.
_FORBIDDEN = 20.0
# A second cover must cost something, so that the LP passes over the task instead. Otherwise a
# dive links it to its neighbours in both duties, in a chain that no one duty can do.
_OVERLAP = 0.1
# Duties for each task that HiGHS is given at first.
_FIRST_LIST = 2
_SETTLED = highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible


def solve(instance: Instance, seed: int, limit: float | None) -> tuple[list[Answer], Answer]:
    """The search's solutions as it found them, ending with its answer; and the final answer.

    The two answers differ only for an exact number of crews, where HiGHS closes any gap left.
    """
    clock, steps = Clock.start(Stop(limit)), list[Answer]()
    lowest = math.inf

    def note(search: Search) -> None:
        nonlocal lowest
        if search.best.cost < lowest and (duties := _duties(instance, search.best)):
            lowest = search.best.cost
            steps.append(Answer(duties, clock.seconds))

    search = Search(*model(instance), seed, clock, note)
    best = search.run()
    # CP-SAT uses all its time, so go on too, for as long as the search sees a gap.
    while instance.crews is None and 0 < clock.left < math.inf and not search.is_proven(best):
        search.improve(1000)
        best = search.best
    duties = _duties(instance, best)
    proven = duties is not None and search.bound >= best.cost - 1e-6
    answer = Answer(duties, clock.seconds, proven, search.bound)
    steps.append(answer)
    if instance.crews is not None and not proven and clock.left:
        answer = close_gap(instance, search.root.master.prices(), answer, clock)
    return steps, answer


def warm_up() -> None:
    search = Search(*model(TINY), 0, Clock())
    search.run()
    Neighbourhoods(search.root).around(search.best, 1)


def model(instance: Instance) -> tuple[Problem, PathPricing]:
    """The one limit is the number of duties: exact if the instance says so, or only counted."""
    network, exact = network_of(instance), instance.crews is not None
    tasks, arcs = network.tasks, network.arcs
    if exact:
        unit, guess = fmean(arcs["cost"]) or 1.0, np.zeros(instance.tasks)
    else:
        unit = float(tasks["home_cost"].max() + instance.longest / 2)
        guess = 2 * unit * (tasks["end"] - tasks["start"]) / instance.longest
    costs = np.concatenate([arcs["cost"], tasks["home_cost"], tasks["sink_cost"]])
    granularity = math.gcd(*costs.astype(int).tolist())
    # A multiple of the granularity, so that every solution's cost is too.
    forbidden = float(granularity * math.ceil(_FORBIDDEN * unit / max(1, granularity)))
    problem = Problem(
        needed=np.ones(instance.tasks, np.bool_),
        uncovered=np.full(instance.tasks, forbidden),
        overlap=np.full(instance.tasks, forbidden if exact else _OVERLAP * unit),
        guess=guess,
        unit=unit,
        granularity=granularity,
        limits=np.array([instance.crews if exact else math.inf], np.float64),
        shortfall=np.array([forbidden if exact else 0.0]),
    )
    free = Restriction(problem.needed, np.full(instance.tasks, -1, np.int32), problem.limits)
    return problem, PathPricing(network, unit, free)


def _duties(instance: Instance, solution: Solution) -> tuple[Duty, ...] | None:
    complete = not solution.uncovered and instance.crews in (None, len(solution.columns))
    return tuple(column.route for column in solution.columns) if complete else None


def close_gap(instance: Instance, duals: Duals, known: Answer, clock: Clock) -> Answer:
    """Solve exactly over the duties of least reduced cost, and more until no other could help.

    A solution costs the duals' objective plus its duties' reduced costs, whatever the duals.
    """
    assert instance.crews is not None
    costs, prices, fee = dict(all_duties(instance)), duals.tasks.tolist(), duals.limits[0]
    ranked = sorted(
        (cost - fee - sum(prices[t] for t in duty), duty) for duty, cost in costs.items()
    )
    floor = sum(prices) + instance.crews * fee + sum(r for r, _ in ranked[: instance.crews - 1])
    best, size = known.duties, _FIRST_LIST * instance.tasks
    while clock.left:
        kept = list(dict.fromkeys([*(best or ()), *(duty for _, duty in ranked[:size])]))
        highs = _partition(instance, [(duty, costs[duty]) for duty in kept], best or ())
        highs.setOptionValue("time_limit", clock.left)
        highs.run()
        if (solution := highs.getSolution()).value_valid:
            best = tuple(kept[at] for at in np.flatnonzero(np.array(solution.col_value) > 0.5))
        if highs.getModelStatus() not in _SETTLED:
            break
        gap = sum(costs[duty] for duty in best) - floor if best else math.inf
        useful = sum(reduced <= gap + 1e-6 for reduced, _ in ranked)
        if useful <= size:
            return Answer(best, clock.seconds, True, known.bound)
        size = min(useful, 4 * size)
    return Answer(best, clock.seconds, False, known.bound)


def _partition(
    instance: Instance, duties: list[tuple[Duty, int]], start: tuple[Duty, ...]
) -> highspy.Highs:
    columns, costs = [(*duty, instance.tasks) for duty, _ in duties], [cost for _, cost in duties]
    rows, sides = np.concatenate(columns), np.append(np.ones(instance.tasks), instance.crews or 0)
    entries = Entries(np.cumsum([0, *map(len, columns)]), rows, np.ones(len(rows)))
    highs: highspy.Highs = binary_program(np.array(costs, np.float64), entries, sides, sides)
    if chosen := set(start):
        solution = highspy.HighsSolution()
        solution.col_value = [float(duty in chosen) for duty, _ in duties]
        highs.setSolution(solution)
    return highs

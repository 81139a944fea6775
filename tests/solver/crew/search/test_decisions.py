from dataclasses import replace

import numpy as np

from solver.crew.search.column_generation.columns import Column, pack
from solver.crew.search.column_generation.decisions import Decisions
from solver.crew.search.column_generation.integer import recombine
from solver.crew.search.column_generation.problem import Problem
from solver.crew.search.column_generation.solution import solution_of
from solver.engine.clock import Clock

PROBLEM = Problem(
    needed=np.ones(4, np.bool_),
    uncovered=np.full(4, 10.0),
    overlap=np.zeros(4),
    guess=np.zeros(4),
    unit=1.0,
    slots=4,
    limits=np.array([3.0]),
    shortfall=np.zeros(1),
)


def column(*tasks, cost=1.0, **more):
    return Column(cost, tasks, (0,) + (1,) * (len(tasks) - 1), **more)


def test_a_fixed_column_gives_up_its_slot_to_one_that_has_no_other():
    decisions = Decisions(PROBLEM)
    assert decisions.fix(column(0, slots=(0, 1), slot=0))
    assert decisions.fix(column(1, slots=(0,), slot=0))
    assert not decisions.fix(column(2, slots=(0, 1), slot=1))
    assert [one.slot for one in decisions.assigned()] == [1, 0]


def test_a_column_that_repeats_a_task_or_passes_a_limit_is_refused():
    decisions = Decisions(PROBLEM)
    assert not decisions.fix(column(0, 0))
    assert decisions.fix(column(0, limits=(0, 0)))
    assert not decisions.fix(column(0, 1))
    assert not decisions.fix(column(1, limits=(0, 0)))
    assert decisions.fix(column(1, limits=(0,)))


def test_a_link_allows_only_columns_with_both_tasks_straight_or_neither():
    decisions = Decisions(PROBLEM)
    decisions.link(1, 2)
    apart = Column(1.0, (1, 2), (0, 0))
    columns = [column(0, 1, 2), column(0, 3), column(0, 1), column(2, 3), column(1, 3, 2), apart]
    assert decisions.allows(pack(columns)).tolist() == [True, True, False, False, False, False]


def test_a_solution_without_a_required_task_is_never_the_cheaper():
    problem = replace(PROBLEM, required=frozenset({3}))
    without, only = (solution_of(problem, [one]) for one in (column(0, 1, 2), column(3)))
    assert only.cost == 31 < without.cost


def test_recombining_takes_the_better_half_of_each_solution():
    left = [column(0, 1), column(2), column(3)]
    right = [column(0), column(1), column(2, 3)]
    best = recombine(PROBLEM, [solution_of(PROBLEM, one) for one in (left, right)], Clock())
    assert {one.tasks for one in best} == {(0, 1), (2, 3)}

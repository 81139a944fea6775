"""A plan in words, for the shell."""

from solver.crew.plan import Plan
from solver.crew.trips import describe
from solver.planner import Outline, Shortfall


def outline(plan: Plan) -> Outline[Plan]:
    uncovered = tuple(Shortfall(describe(row), row.reason, row.advice) for row in plan.uncovered)
    return Outline(plan.label, plan.notes, uncovered, plan.alternatives)

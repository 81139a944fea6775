"""A plan in words, for the shell."""

from solver.locos.plan import Plan
from solver.planner import Outline, Shortfall


def outline(plan: Plan) -> Outline[Plan]:
    uncovered = tuple(Shortfall(row.task, row.reason) for row in plan.uncovered)
    return Outline(notes=plan.notes, uncovered=uncovered)

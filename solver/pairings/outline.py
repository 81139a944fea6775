"""A plan in words, for the shell."""

from solver.pairings.case import trip_name
from solver.pairings.plan import Plan
from solver.planner import Outline, Shortfall


def outline(plan: Plan) -> Outline[Plan]:
    uncovered = tuple(Shortfall(trip_name(train, day), why) for train, day, why in plan.uncovered)
    return Outline(plan.label, plan.notes, uncovered, plan.alternatives)

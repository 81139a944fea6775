"""Why each uncovered trip has no driver, and what would give it one."""

from dataclasses import replace

from solver.crew.case import Case
from solver.crew.explain.explainer import Explainer
from solver.crew.explain.standby_words import worded_for
from solver.crew.plan import Plan
from solver.crew.search.scope import Scope
from solver.crew.trips import uncovered_row
from solver.engine.clock import Clock

__all__ = ["explain"]


def explain(scope: Scope, plan: Plan, clock: Clock) -> Plan:
    """The plan and its alternatives, with a reason and any advice for each uncovered trip.

    When the clock runs out, the rows say what is known by then.
    """
    explainer = Explainer(scope, clock, plan.cut_short)
    first, *others = (_explained(scope.case, explainer, one) for one in (plan, *plan.alternatives))
    return replace(first, alternatives=tuple(others))


def _explained(case: Case, explainer: Explainer, plan: Plan) -> Plan:
    rows = []
    for trip, found in explainer.findings(plan).items() if plan.uncovered else ():
        advice = found.advice.text(case) if found.advice else ""
        texts = (worded_for(case.trips[trip], text) for text in (found.reason.text, advice))
        rows.append(uncovered_row(case, case.trips[trip], *texts))
    return replace(plan, uncovered=tuple(rows))

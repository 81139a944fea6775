"""Why each uncovered trip has no driver, and what would give it one; and how crews get home."""

from dataclasses import replace
from typing import TYPE_CHECKING

from solver.crew.case import Case
from solver.crew.explain.homeward import Taxi
from solver.crew.explain.standby_words import worded_for
from solver.crew.explain.stranded import WayHome, stranded_notes, ways_home
from solver.crew.plan import Plan
from solver.crew.trips import uncovered_row
from solver.engine.clock import Clock

if TYPE_CHECKING:
    from solver.crew.explain.explainer import Explainer
    from solver.crew.search.scope import Scope

__all__ = ["Taxi", "WayHome", "explain", "ways_home"]


def explain(scope: "Scope", plan: Plan, clock: Clock) -> Plan:
    """The plan and its alternatives, with a reason and any advice for each uncovered trip.

    Each stranded duty gets a note. When the clock runs out, they say what is known by then.
    """
    # Pages ask for ways home, and must not load the search to do so.
    from solver.crew.explain.explainer import Explainer

    explainer = Explainer(scope, clock, plan.cut_short)
    plans = [
        replace(one, notes=(*stranded_notes(scope.case, one, clock.share(0.5)), *one.notes))
        for one in (plan, *plan.alternatives)
    ]
    first, *others = (_explained(scope.case, explainer, one) for one in plans)
    return replace(first, alternatives=tuple(others))


def _explained(case: Case, explainer: "Explainer", plan: Plan) -> Plan:
    rows = []
    for trip, found in explainer.findings(plan).items() if plan.uncovered else ():
        advice = found.advice.text(case) if found.advice else ""
        texts = (worded_for(case.trips[trip], text) for text in (found.reason.text, advice))
        rows.append(uncovered_row(case, case.trips[trip], *texts))
    return replace(plan, uncovered=tuple(rows))

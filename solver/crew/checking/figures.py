"""A plan's figures."""

from collections.abc import Sequence
from statistics import fmean, pstdev

from solver.crew.case import Case
from solver.crew.checking.duty import DutyReview, working_days
from solver.crew.checking.limits import Standing
from solver.crew.plan import Duty, Plan
from solver.planner import Figures


def plan_figures(
    case: Case,
    plan: Plan,
    reviews: Sequence[tuple[Duty, DutyReview]],
    uncovered: set[int],
    rides_on_uncovered: int,
    together: Sequence[Standing],
    changed: int,
) -> Figures:
    """A duty whose legs do not match the case counts as a duty, and for nothing else.

    `together` has the depots' standings against totals, means and shares.
    """
    matched = [(duty, review) for duty, review in reviews if review.steps]
    activities = [step.activity for _, review in matched for step in review.steps]
    daily_labour = [
        review.labour / working_days(duty) / 60
        for duty, review in matched
        for _ in range(working_days(duty))
    ]
    undone = case.rules.cost_uncovered * sum(case.trips[t].importance for t in sorted(uncovered))
    changes = case.rules.cost_changed_duty * changed
    shared = sum(standing.penalty for standing in together)
    figures: Figures = {
        "cost": round(sum(review.cost for _, review in matched) + undone + shared + changes, 4),
        "trips": len(case.due),
        "duties": len(plan.duties),
        "working_days": len(daily_labour),
        "rides": activities.count("ride"),
        "transfers": activities.count("transfer"),
        "uncovered": len(uncovered),
        "rides_on_uncovered": rides_on_uncovered,
        "labour_mean_minutes": round(fmean(daily_labour or [0]), 1),
        "labour_sd_minutes": round(pstdev(daily_labour or [0]), 1),
        "suspended": len(case.basic_duties.keys() - {duty.key for duty in plan.duties}),
        "early_clock_ins": sum(review.clock_in < case.rules.early_before for _, review in matched),
    }
    if case.limits:
        own = sum(standing.penalty for _, review in matched for standing in review.standings)
        figures["penalty"] = round(own + shared, 4)
    if case.rules.now:
        figures["stranded"] = sum(review.stranded for _, review in matched)
    if case.previous or case.rules.cost_changed_duty:
        figures["duties_changed"] = changed
    return figures

"""The pairing planner."""

from app.core.i18n import N_
from app.services.planners.profile import Profile
from solver import pairings
from solver.pairings.layouts import LAYOUTS


def _counts(case: pairings.Case) -> dict[str, int]:
    return {
        "trains": len({train for train, _ in case.trips}),
        "trips": len(case.trips),
        "depots": len(case.depots),
        "listed_crews": len(case.crews),
    }


PAIRINGS = Profile(
    name="pairings",
    title=N_("Multi-day pairings"),
    lead=N_(
        "Upload a long-distance timetable, and Kouro makes round trips with few transitions and "
        "gives them to the fewest crews."
    ),
    upload_label=N_("Upload a pairing case"),
    run_label=N_("Plan the pairings"),
    plan_title=N_("Pairings and crews"),
    layouts=LAYOUTS,
    rules=pairings.RULES,
    labels={
        "trains": N_("Trains"),
        "trips": N_("Trips"),
        "depots": N_("Depots"),
        "listed_crews": N_("Listed crews"),
        "transition": N_("Transition reduction"),
        "covering": N_("Set covering"),
        "partitioning": N_("Set partitioning"),
        "none": N_("No sweep"),
        "penalty": N_("By penalty"),
        "workload": N_("By workload limits"),
        "cost": N_("Cost"),
        "cost_before_penalty": N_("Cost before the penalty"),
        "lower_bound": N_("No plan costs less than"),
        "pairings": N_("Pairings"),
        "transitions": N_("Transitions"),
        "repeated_trips": N_("Repeated trips"),
        "pairings_with_repeated_trips": N_("Pairings with a repeated trip"),
        "uncovered": N_("Uncovered"),
        "crews": N_("Crews"),
        "crews_lower_bound": N_("Crews needed at least"),
        "short_crews": N_("Short crews"),
        "unassigned": N_("Pairings with no crew"),
        "assignment_cost": N_("Cost of crews"),
        "assignment_lower_bound": N_("Crews cost at least"),
    },
    headline=("crews", "transitions", "cost"),
    shortfalls=("uncovered", "unassigned"),
    subject="pairing",
    example="pairings-tiny",
    counts=_counts,
    demo=("Long-distance network", "pairings"),
)

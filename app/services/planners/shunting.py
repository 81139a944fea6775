"""The shunting planner."""

from app.core.i18n import N_
from app.services.planners.profile import Profile
from solver import shunting
from solver.shunting.layouts import LAYOUTS


def _counts(case: shunting.Case) -> dict[str, int]:
    return {
        "tasks": len(case.tasks),
        "trains": len({task.train for task in case.tasks.values()}),
        "available": len(case.drivers),
    }


SHUNTING = Profile(
    name="shunting",
    title=N_("Depot shunting"),
    lead=N_(
        "Upload a depot’s walkways and its shunting tasks or schedule, and Kouro puts a driver on "
        "each movement."
    ),
    upload_label=N_("Upload a shunting case"),
    run_label=N_("Plan the drivers"),
    plan_title=N_("Shunting drivers"),
    layouts=LAYOUTS,
    rules=shunting.RULES,
    labels={
        "tasks": N_("Tasks"),
        "trains": N_("Trainsets"),
        "available": N_("Drivers available"),
        "balance": N_("Fair shares"),
        "cost": N_("Cost"),
        "drivers_used": N_("Drivers on duty"),
        "cancelled": N_("Cancelled tasks"),
        "walking_metres": N_("Walking (m)"),
        "imbalance": N_("Imbalance"),
        "lower_bound": N_("No plan costs less than"),
    },
    headline=("drivers_used", "cancelled", "cost", "walking_metres"),
    subject="driver",
    example="shunting",
    counts=_counts,
    # With a frontier, the cost is metres of walking.
    unfit=lambda stored: ("cost", "lower_bound") if "frontier" in stored.summary else (),
    demo=("EMU depot, one night", "shunting"),
)

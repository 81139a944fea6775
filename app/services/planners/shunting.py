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
        "objective": N_("Objective"),
        "balance": N_("Fair shares"),
        "staffing": N_("Staffing curve"),
        "drivers": N_("Drivers available"),
        "speed": N_("Walking speed"),
        "max_work": N_("Longest duty"),
        "lounge": N_("Lounge"),
        "fixed_cost": N_("Price of a driver"),
        "shunt_cost": N_("Price of shunting"),
        "clean_cost": N_("Price of cleaning"),
        "walk_cost": N_("Price of walking"),
        "wait_cost": N_("Price of waiting"),
        "lounge_cost": N_("Price of resting"),
        "cancel_minutes": N_("Minutes in a penalty"),
        "cancel_factor": N_("Factor of a penalty"),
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

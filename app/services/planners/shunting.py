"""The shunting planner."""

from typing import Any

from app.core.i18n import N_
from app.models import StoredPlan
from app.services.planners.profile import Profile
from solver import shunting
from solver.planner import Figures
from solver.shunting.layouts import LAYOUTS


def _counts(case: shunting.Case) -> dict[str, int]:
    return {
        "tasks": len(case.tasks),
        "trains": len({task.train for task in case.tasks.values()}),
        "available": len(case.drivers),
    }


def _figures(stored: StoredPlan) -> Figures:
    """With a frontier they are those of the chosen point, and the cost is only its metres."""
    summary: dict[str, Any] = dict(stored.summary)
    if frontier := summary.get("frontier"):
        point = int(stored.chosen_point or 1)
        summary["walking_metres"], summary["imbalance"] = frontier[point - 1]
        del summary["cost"], summary["lower_bound"]
        summary = {"point": point} | summary if stored.chosen_point else summary
    return summary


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
        "blocked_tasks": N_("Blocked tasks"),
        "point": N_("Trade-off"),
        "walking_metres": N_("Walking (m)"),
        "imbalance": N_("Imbalance"),
        "lower_bound": N_("No plan costs less than"),
    },
    headline=("point", "drivers_used", "cancelled", "blocked_tasks", "cost", "walking_metres"),
    shortfalls=("cancelled", "blocked_tasks"),
    subject="driver",
    example="shunting",
    counts=_counts,
    figures=_figures,
    starting_rules={"cancel_dependents": "yes"},
    demo=("EMU depot, one night", "shunting"),
)

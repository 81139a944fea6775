"""The locomotive planner."""

from app.core.i18n import N_
from app.services.planners.profile import Profile
from solver import locos
from solver.locos.entries import replaced
from solver.locos.layouts import LAYOUTS


def _counts(case: locos.Case) -> dict[str, int]:
    return {
        "locos": len(case.locos),
        "tasks": sum(not task.standby for task in case.scope.tasks.values()),
        "depots": len(case.depots),
        "missing": len(locos.missed_trains(case)),
    }


LOCOS = Profile(
    name="locos",
    title=N_("Locomotives"),
    lead=N_(
        "Upload the adjusted freight timetable and the fleet, and Kouro reassigns the locomotives "
        "with the least change."
    ),
    upload_label=N_("Upload a locomotive case"),
    run_label=N_("Reschedule"),
    plan_title=N_("Rescheduled locomotives"),
    under_incident=True,
    layouts=LAYOUTS,
    rules=locos.RULES,
    labels={
        "locos": N_("Locomotives"),
        "tasks": N_("Tasks in the period"),
        "depots": N_("Inspection depots"),
        "missing": N_("Would miss a train"),
        "cost": N_("Cost"),
        "uncovered": N_("Uncovered"),
        "uncovered_importance": N_("Importance given up"),
        "without_train": N_("Hauls with no train"),
        "locos_changed": N_("Locomotives changed"),
        "changes": N_("Easy changes"),
        "tight_changes": N_("Tight changes"),
        "other_types": N_("To another type"),
        "extra_inspections": N_("Extra inspections"),
        "other_locos": N_("Other endings"),
        "lower_bound": N_("No plan costs less than"),
    },
    headline=("uncovered", "locos_changed", "cost"),
    shortfalls=("uncovered", "without_train"),
    starting_rules={"give_up_later_legs": "yes"},
    replaced=replaced,
    subject="loco",
    example="locos-tiny",
    counts=_counts,
    demo=("Freight trunk line", "locos"),
)

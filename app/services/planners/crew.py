"""The crew planner."""

from app.core.i18n import N_
from app.services.planners.profile import Profile
from solver import crew
from solver.crew.reading.case import LAYOUTS
from solver.crew.standby.turns import crewed_trains, turns_of


def _counts(case: crew.Case) -> dict[str, int]:
    turns = len(turns_of(case))
    return {
        **({"dates": len(case.dates)} if case.dates else {}),
        "trains": crewed_trains(case),
        "trips": len(case.due),
        **({"standby": turns} if turns else {}),
        "basic_duties": len(case.basic_duties),
    }


CREW = Profile(
    name="crew",
    title=N_("A one-off case"),
    upload_label=N_("Upload a case"),
    layouts=LAYOUTS,
    other_rules=crew.RULES,
    labels={
        "dates": N_("Dates"),
        "trains": N_("Trains"),
        "trips": N_("Trips"),
        "standby": N_("Standby turns"),
        "basic_duties": N_("Basic duties"),
        "fewest_crews": N_("Fewest crews"),
        "lighter_duties": N_("Lighter duties"),
        "least_change": N_("Least change"),
        "trade_offs": N_("Trade-offs"),
    },
    subject="duty",
    example="tiny",
    counts=_counts,
)

"""The crew planner."""

from app.core.i18n import N_
from app.services.planners.profile import Profile
from solver import crew
from solver.crew.reading.case import LAYOUTS


def _counts(case: crew.Case) -> dict[str, int]:
    return {
        "trains": len(case.trips_of_train),
        "trips": len(case.trips),
        "basic_duties": len(case.basic_duties),
    }


CREW = Profile(
    name="crew",
    title=N_("A one-off case"),
    upload_label=N_("Upload a case"),
    layouts=LAYOUTS,
    labels={"trains": N_("Trains"), "trips": N_("Trips"), "basic_duties": N_("Basic duties")},
    subject="duty",
    example="tiny",
    counts=_counts,
)

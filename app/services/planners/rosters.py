"""The roster planner. Its cases are snapshots of a roster's duties, and are never uploaded."""

from app.core.i18n import N_
from app.services.planners.profile import Profile
from solver import rosters
from solver.rosters.layouts import LAYOUTS

ROSTERS = Profile(
    name="rosters",
    title=N_("Rosters"),
    upload_label=N_("Upload the roster"),
    plan_title=N_("Optimised roster"),
    layouts=LAYOUTS,
    rules=rosters.RULES,
    labels={"duties": N_("Duties"), "people": N_("People")},
    headline=("people",),
    subject="group",
    example="basic-plan",
    counts=lambda case: {"duties": len(case.duties)},
)

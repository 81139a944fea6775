"""The pairing planner, as the shared pages see it."""

from app.i18n import N_
from app.pairings.labels import LABELS
from app.pairings.views import case_view, crews_view
from app.pairings.workbook import sheets
from app.planners.desk import Desk
from app.plans.service import read_stored_plan
from app.resources import PACKAGE
from app.web.templating import templates
from solver import pairings
from solver.pairings.layouts import LAYOUTS


def _counts(case: pairings.Case) -> dict[str, int]:
    return {
        "trains": len({train for train, _ in case.trips}),
        "trips": len(case.trips),
        "depots": len(case.depots),
        "listed_crews": len(case.crews),
    }


DESK = Desk(
    name="pairings",
    title=N_("Multi-day pairings"),
    lead=N_(
        "Upload a long-distance timetable, and Kouro makes round trips with few transitions and "
        "gives them to the fewest crews."
    ),
    upload_label=N_("Upload a pairing case"),
    run_label=N_("Plan the pairings"),
    plan_title=N_("Pairings and crews"),
    under_incident=False,
    layouts=LAYOUTS,
    rules=pairings.RULES,
    labels=LABELS,
    headline=("crews", "transitions", "cost"),
    subject="pairing",
    tabs=(("", N_("Chart")), ("/workloads", N_("Workloads")), ("/sweep", N_("Sweep"))),
    example=PACKAGE / "demo" / "pairings-tiny",
    counts=_counts,
    plan_view=crews_view,
    case_view=case_view,
    workbook=sheets,
    variant=lambda stored: read_stored_plan(stored).variant,
    demo=("Long-distance network", PACKAGE / "demo" / "pairings"),
)
templates.globals.update(pairing_labels=LABELS)

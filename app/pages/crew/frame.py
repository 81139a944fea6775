"""The header and tabs that every page about a crew plan shares."""

from collections.abc import Sequence

from fastapi.responses import HTMLResponse
from sqlalchemy.orm import Session

from app.core.i18n.formats import minutes_as_clock
from app.models import StoredPlan
from app.printing.diagrams.of_plan import plan_axis, plan_diagram
from app.printing.diagrams.plots import Scatter, scatter
from app.services.incidents.lookup import current_timetable
from app.services.plans.crew_plan import crew_plan
from app.services.plans.of_phases import has_other_rules
from app.services.plans.states import state_of
from app.services.plans.store import latest_version
from app.services.railways.assembly import rule_version
from app.web.replies import page
from app.web.templating import templates


def plan_page(
    session: Session, stored: StoredPlan, template: str, /, status: int = 200, **context: object
) -> HTMLResponse:
    """`template` extends crew/frame.html."""
    shown, phase = crew_plan(stored), stored.case.phase
    frame = {
        "stored": stored,
        "latest": latest_version(session, stored),
        "plan_state": state_of(session, stored) if phase else None,
        "newest_timetable": current_timetable(session, phase) if phase else None,
        "rules_changed": phase
        and has_other_rules(stored, phase, rule_version(session, phase.railway)),
        "shown": shown,
        "case": shown.case,
        "plan": shown.plan,
    }
    return page(template, status, **frame | context)


def trade_offs(plans: Sequence[StoredPlan], key: str) -> Scatter:
    """One of the plans' figures against their working days."""
    points = [(plan.summary["working_days"] or 0, plan.summary[key] or 0) for plan in plans]
    return scatter(points, minutes_as_clock if key.endswith("_minutes") else str)


# So that any page can plot a run's plans, or draw a duty, by calling one macro.
templates.filters["trade_offs"] = trade_offs
templates.globals.update(plan_axis=plan_axis, plan_diagram=plan_diagram)

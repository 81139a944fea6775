"""The header and tabs that every page about a crew plan shares."""

from typing import Annotated

from fastapi import Depends
from fastapi.responses import HTMLResponse
from sqlalchemy.orm import Session

from app.diagrams.plots import trade_offs
from app.incidents.plans import has_other_rules
from app.incidents.service import current_timetable
from app.plans.crew_plan import crew_plan
from app.plans.models import StoredPlan
from app.plans.service import latest_version
from app.publishing.service import state_of
from app.railways.assembly import rule_version
from app.web.pages import page
from app.web.requests import Id, Transaction, found
from app.web.templating import templates

# A filter, so that any page can plot a run's plans by calling one macro.
templates.filters["trade_offs"] = trade_offs


def _plan_in_the_path(session: Transaction, plan_id: Id) -> StoredPlan:
    return found(session.get(StoredPlan, plan_id))


Viewed = Annotated[StoredPlan, Depends(_plan_in_the_path)]


def plan_page(
    session: Session, stored: StoredPlan, template: str, /, status: int = 200, **context: object
) -> HTMLResponse:
    """`template` extends plans/frame.html."""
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

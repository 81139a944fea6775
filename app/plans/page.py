"""The header and tabs that every page about a crew plan shares."""

from fastapi.responses import HTMLResponse
from sqlalchemy.orm import Session

from app.plans.crew_plan import crew_plan
from app.plans.models import StoredPlan
from app.plans.service import latest_version
from app.web.pages import page


def plan_page(
    session: Session, stored: StoredPlan, template: str, /, status: int = 200, **context: object
) -> HTMLResponse:
    """`template` extends plans/frame.html."""
    shown = crew_plan(stored)
    frame = {
        "stored": stored,
        "latest": latest_version(session, stored),
        "shown": shown,
        "case": shown.case,
        "plan": shown.plan,
    }
    return page(template, status, **frame | context)

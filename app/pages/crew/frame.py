"""The header and tabs that every page about a crew plan shares."""

from collections.abc import Sequence

from fastapi.responses import HTMLResponse
from sqlalchemy.orm import Session

from app.core.i18n import _
from app.core.i18n.formats import gap_in_words, minutes_as_clock
from app.models import StoredPlan
from app.pages.crew.figures import figures_of
from app.printing.crew.limits import against, paid, short_name
from app.printing.diagrams.of_plan import plan_axis, plan_diagram, worked_mark
from app.printing.diagrams.plots import Scatter, scatter
from app.services.plans.crew_plan import crew_plan
from app.services.plans.plan_dates import dates_in_brief, standing_of
from app.services.plans.states import state_of
from app.services.plans.store import latest_version, own_working_days
from app.services.publishing.findings import findings
from app.services.publishing.fitness import fitness_of
from app.services.replanning.lookup import replan_of
from app.web.replies import page
from app.web.templating import templates
from solver.crew.activities import through_the_night
from solver.crew.checking.limit_words import sentence
from solver.crew.checking.tallies import miss
from solver.crew.dates import split_dated


def plan_page(
    session: Session, stored: StoredPlan, template: str, /, status: int = 200, **context: object
) -> HTMLResponse:
    """`template` extends crew/frame.html."""
    shown, phase = crew_plan(stored), stored.case.phase
    frame = {
        "stored": stored,
        "latest": latest_version(session, stored),
        "plan_state": state_of(session, stored) if phase else None,
        "fitness": context.get("fitness") or fitness_of(session, stored),
        "shown": shown,
        "case": shown.case,
        "plan": shown.plan,
        "date": None,
        "replan": replan_of(session, stored.run_id) if stored.case.planned_from else None,
    }
    return page(template, status, **frame | context)


def bound_in_words(stored: StoredPlan) -> str:
    """What its lower bound says of a crew plan."""
    shown, summary = crew_plan(stored), stored.summary
    price = shown.case.rules.cost_uncovered
    prices = [price * shown.case.trips[trip].importance for trip in shown.uncovered]
    gap = gap_in_words(summary["cost"] or 0, summary["lower_bound"], prices, crew=True)
    form = stored.run.form if stored.run else {}
    asked = any(form.get(key) for key in ("rules", "unavailable_duties", "unavailable_depots"))
    # Those on a span's border are no choice of its run.
    days = (split_dated(lock.duty or "")[1] for lock in shown.case.locks)
    locked = any(day is None or shown.frozen.settles(day) for day in days)
    if summary["lower_bound"] is None or not (locked or asked):
        return gap
    return _("%(gap)s That is with the locks and settings of its run.", gap=gap)


def trade_offs(plans: Sequence[StoredPlan], key: str) -> Scatter:
    """One of the plans' figures against their working days."""
    points = [(plan.summary["working_days"] or 0, plan.summary[key] or 0) for plan in plans]
    return scatter(points, minutes_as_clock if key.endswith("_minutes") else str)


# So that any page can plot a run's plans, or draw a duty, by calling one macro.
templates.filters.update(
    trade_offs=trade_offs, figures_of=figures_of, own_working_days=own_working_days
)
templates.filters.update(paid=paid, against=against, short_name=short_name)
templates.filters.update(limit_in_words=sentence, missed_by=miss)
templates.tests["through_the_night"] = through_the_night
templates.globals.update(
    dates_in_brief=dates_in_brief,
    standing_of=standing_of,
    worked_mark=worked_mark,
    plan_axis=plan_axis,
    plan_diagram=plan_diagram,
    findings=findings,
    bound_in_words=bound_in_words,
)

"""The shunting planner's own pages, and what it shows on the shared ones."""

from typing import Annotated

from fastapi import APIRouter, Response

from app.core.errors import found
from app.core.i18n import N_
from app.models import StoredPlan
from app.pages.planners.frames import Context, PlannerPages, Query, neighbours
from app.printing.shunting import charts, plots
from app.printing.shunting.charts import TimeAxis
from app.printing.shunting.workbook import nights_workbook
from app.services.shunting import words
from app.services.shunting.night import Night, nights_of
from app.web.access import Reader
from app.web.paths import plan_for
from app.web.requests import Transaction
from solver.shunting import Case
from solver.tables import Tables

router = APIRouter()
Own = Annotated[StoredPlan, plan_for("shunting")]

_TASKS_SHOWN = 500


def night_of(stored: StoredPlan, point: str) -> Night:
    """With no point named, the one of least walking."""
    nights = nights_of(stored)
    return found(nights.get(point) if point else next(iter(nights.values())))


def context_of(night: Night) -> Context:
    return {"night": night, "words": words, "charts": charts, "plots": plots}


def plan_view(stored: StoredPlan, query: Query) -> Context:
    night, close = night_of(stored, query.get("point", "")), query.get("zoom") == "close"
    axis, points = charts.axis_of(night, close), night.plan.frontier
    metres, imbalances = [p.walking_metres for p in points], [p.imbalance for p in points]
    return context_of(night) | {
        "close": close,
        "axis": axis,
        "tracks": charts.TrackChart(night, axis),
        "frontier": plots.plot_of(metres, imbalances, roots=True) if points else None,
    }


def staffing_view(night: Night) -> Context:
    """`needed` is the fewest drivers with which the curve is at its best."""
    levels = night.plan.staffing
    if not levels:
        return context_of(night) | {"levels": levels}
    counts = [level.available for level in levels]
    return context_of(night) | {
        "levels": levels,
        "needed": levels[-1] if night.case.balanced else min(levels, key=lambda one: one.cost),
        "costs": plots.plot_of(counts, [level.cost for level in levels]),
        "losses": plots.plot_of(counts, [level.cancelled for level in levels]),
    }


def case_view(case: Case, _tables: Tables, _query: Query) -> Context:
    tasks = list(case.tasks.values())
    hours = tasks[0].start, max(task.end for task in tasks)
    return {"words": words, "tasks": tasks[:_TASKS_SHOWN], "hours": hours}


PAGES = PlannerPages(
    tabs=(
        ("", N_("Tracks and drivers")),
        ("/staffing", N_("Staffing")),
        ("/sheets", N_("Drivers’ sheets")),
    ),
    case_view=case_view,
    plan_view=plan_view,
    workbook=lambda _session, stored: nights_workbook(list(nights_of(stored).values())),
)


@router.get("/plans/{plan_id}/driver")
def show_driver(
    _user: Reader, session: Transaction, stored: Own, name: str = "", point: str = ""
) -> Response:
    night = night_of(stored, point)
    work = found(night.works.get(name))
    axis = TimeAxis.over((work.itinerary.duty.sign_in, work.itinerary.duty.sign_out))
    context = context_of(night) | neighbours(night.works, name) | {"work": work, "axis": axis}
    return PAGES.plan_page(session, stored, "shunting/driver.html", **context)


@router.get("/plans/{plan_id}/sheets")
def show_sheets(_user: Reader, session: Transaction, stored: Own, point: str = "") -> Response:
    context = context_of(night_of(stored, point))
    return PAGES.plan_page(session, stored, "shunting/sheets.html", **context)


@router.get("/plans/{plan_id}/staffing")
def show_staffing(_user: Reader, session: Transaction, stored: Own, point: str = "") -> Response:
    context = staffing_view(night_of(stored, point))
    return PAGES.plan_page(session, stored, "shunting/staffing.html", **context)

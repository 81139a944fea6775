"""The shunting planner's own pages, and what it shows on the shared ones."""

from typing import Annotated

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_
from app.models import StoredPlan
from app.pages.planners.frames import Context, PlannerPages, Query, neighbours
from app.printing.shunting import charts, plots
from app.printing.shunting.charts import TimeAxis
from app.printing.shunting.workbook import nights_workbook
from app.services.shunting import words
from app.services.shunting.choice import choose_point
from app.services.shunting.night import Night, night_of, nights_of
from app.services.shunting.subjects import drivers_in_use
from app.web.access import Dispatcher, Reader
from app.web.paths import plan_for
from app.web.replies import see_other
from app.web.requests import Posted, Transaction
from solver.engine.moments import written
from solver.shunting import Case
from solver.tables import Tables

router = APIRouter()
Own = Annotated[StoredPlan, plan_for("shunting")]

_TASKS_SHOWN, _SHIFTS_OFFERED = 500, 50


def context_of(night: Night) -> Context:
    return {"night": night, "words": words, "charts": charts, "plots": plots}


def frame_view(stored: StoredPlan) -> Context:
    """`chosen` is the point that counts. A view may show another."""
    night, next_shift = night_of(stored), {}
    if (shift := night.case.shift) and shift.following is not None:
        next_shift = {"rule_shift_start": written(shift.following), "rule_shift_end": ""}
    return context_of(night) | {"chosen": night.point, "next_shift": next_shift}


def shift_starts(case: Case) -> dict[str, list[str]]:
    """When each window opens or, with none, each stretch of the longest duty."""
    starts = [task.start for task in case.tasks.values()]
    stretches = range(starts[0], starts[-1] + 1, max(case.max_work, 60))
    times = [opens for opens, _closes in case.windows] or stretches
    offered = [written(time) for time in times[:_SHIFTS_OFFERED]]
    return {"shift_start": offered, "shift_end": offered[1:]}


def workbook(_session: Session, stored: StoredPlan) -> bytes:
    nights = [night_of(stored)] if stored.chosen_point else list(nights_of(stored).values())
    return nights_workbook(nights)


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
    workbook=workbook,
    suggestions=shift_starts,
    frame="shunting/frame.html",
    frame_view=frame_view,
    in_use=drivers_in_use,
)


@router.post("/plans/{plan_id}/point")
def choose(user: Dispatcher, session: Transaction, stored: Own, posted: Posted) -> Response:
    choose_point(session, user, stored, posted.text("point"))
    return see_other(stored.path)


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

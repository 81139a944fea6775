"""The pairing planner's own pages, and what it shows on the shared ones."""

from collections import Counter
from dataclasses import dataclass
from typing import Annotated

from fastapi import APIRouter, Request, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_
from app.core.paging import page_of
from app.core.text import whole_number
from app.models import StoredPlan
from app.pages.planners.frames import Context, PlannerPages, Query, neighbours
from app.printing.pairings.chart import Chart
from app.printing.pairings.diagram import diagram_of
from app.printing.pairings.plots import sweep_plots
from app.printing.pairings.workbook import schedule_workbook
from app.services.pairings.schedule import Line, schedule_of
from app.services.pairings.subjects import leg_key
from app.services.pairings.sweep import sweep_of
from app.services.pairings.words import journey, when
from app.services.planners.pairings import PAIRINGS
from app.services.plans.store import plans_of_run, read_stored_plan
from app.web.access import Reader
from app.web.paths import plan_for
from app.web.requests import Transaction
from app.web.templating import templates
from solver import pairings
from solver.tables import Tables

router = APIRouter()
Own = Annotated[StoredPlan, plan_for("pairings")]

_LINES_A_PAGE = 100


@dataclass(frozen=True)
class Chosen:
    """The filters over a plan's crews."""

    depot: str
    find: str
    riding: bool
    short: bool

    @classmethod
    def of(cls, query: Query) -> "Chosen":
        ticked = (query.get(name) == "yes" for name in ("riding", "short"))
        return cls(query.get("depot", ""), query.get("find", "").strip(), *ticked)

    def takes(self, line: Line) -> bool:
        return (
            self.depot in ("", line.depot)
            and line.has(self.find)
            and (line.transitions > 0 or not self.riding)
            and (line.short or not self.short)
        )


def case_view(case: pairings.Case, _tables: Tables, _query: Query) -> Context:
    trips = case.trips.values()
    leaving, arriving = Counter(t.origin for t in trips), Counter(t.destination for t in trips)
    return {
        "stations": list(dict.fromkeys([*case.depots, *sorted(leaving | arriving)])),
        "leaving": leaving,
        "arriving": arriving,
        "listed_crews": Counter(crew.depot for crew in case.crews.values()),
    }


def plan_context(stored: StoredPlan) -> Context:
    schedule = schedule_of(stored)
    chart = Chart(schedule)
    return {"schedule": schedule, "rules": schedule.rules, "chart": chart, "leg_key": leg_key}


def crews_view(stored: StoredPlan, query: Query) -> Context:
    """A page of the crews that the filters let through."""
    chosen = Chosen.of(query)
    lines = [line for line in schedule_of(stored).lines if chosen.takes(line)]
    page = page_of(lines, whole_number(query.get("page", "")) or 1, _LINES_A_PAGE)
    return plan_context(stored) | {"chosen": chosen, "lines": page}


def _workbook(session: Session, stored: StoredPlan) -> bytes:
    plans = plans_of_run(session, stored.run)
    sweep = sweep_of(plans) if len(plans) > 1 else None
    return schedule_workbook(schedule_of(stored), stored.summary, sweep)


PAGES = PlannerPages(
    tabs=(("", N_("Chart")), ("/workloads", N_("Workloads")), ("/sweep", N_("Sweep"))),
    case_view=case_view,
    plan_view=crews_view,
    workbook=_workbook,
    variant=lambda stored: read_stored_plan(stored).variant,
)
templates.filters.update(in_horizon=when, leg_journey=journey, pairing_sweep=sweep_of)
templates.globals.update(pairing_labels=PAIRINGS.labels, sweep_plots=sweep_plots)


@router.get("/plans/{plan_id}/workloads")
def show_workloads(_user: Reader, session: Transaction, stored: Own, request: Request) -> Response:
    context = crews_view(stored, request.query_params)
    return PAGES.plan_page(session, stored, "pairings/workloads.html", **context)


@router.get("/plans/{plan_id}/sweep")
def show_sweep(_user: Reader, session: Transaction, stored: Own) -> Response:
    plans = plans_of_run(session, stored.run)
    return PAGES.plan_page(session, stored, "pairings/sweep.html", plans=plans)


@router.get("/plans/{plan_id}/crew")
def show_crew(_user: Reader, session: Transaction, stored: Own, name: str = "") -> Response:
    schedule = schedule_of(stored)
    roster = found(schedule.rosters.get(name))
    lines = {line.crew: line for line in schedule.lines if line.crew}
    rests = {before.name: rest for before, _, rest in roster.rests(schedule.rules.period)}
    context = plan_context(stored) | neighbours(lines, name) | {"line": lines[name], "rests": rests}
    return PAGES.plan_page(session, stored, "pairings/crew.html", **context)


@router.get("/plans/{plan_id}/pairing")
def show_pairing(_user: Reader, session: Transaction, stored: Own, name: str = "") -> Response:
    tour = found(schedule_of(stored).tours.get(name))
    context = plan_context(stored) | {"tour": tour, "diagram": diagram_of(tour)}
    return PAGES.plan_page(session, stored, "pairings/pairing.html", **context)

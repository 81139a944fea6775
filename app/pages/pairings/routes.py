from typing import Annotated

from fastapi import APIRouter, Request, Response

from app.core.errors import found
from app.models import StoredPlan
from app.pages.pairings.views import PAGES, crews_view, plan_context
from app.printing.pairings.diagram import diagram_of
from app.services.pairings.schedule import schedule_of
from app.services.plans.store import plans_of_run
from app.web.access import Reader
from app.web.paths import plan_for
from app.web.requests import Transaction

router = APIRouter()
Own = Annotated[StoredPlan, plan_for("pairings")]


@router.get("/plans/{plan_id}/workloads")
def show_workloads(_user: Reader, session: Transaction, stored: Own, request: Request) -> Response:
    context = crews_view(stored, request.query_params)
    return PAGES.plan_page(session, stored, "pairings/workloads.html", **context)


@router.get("/plans/{plan_id}/sweep")
def show_sweep(_user: Reader, session: Transaction, stored: Own) -> Response:
    plans = plans_of_run(session, stored.run) if stored.run else ()
    return PAGES.plan_page(session, stored, "pairings/sweep.html", plans=plans)


@router.get("/plans/{plan_id}/crew")
def show_crew(_user: Reader, session: Transaction, stored: Own, name: str = "") -> Response:
    schedule = schedule_of(stored)
    roster = found(schedule.rosters.get(name))
    lines = [line for line in schedule.lines if line.crew]
    place = [line.crew for line in lines].index(name)
    return PAGES.plan_page(
        session,
        stored,
        "pairings/crew.html",
        line=lines[place],
        rests={before.name: rest for before, _, rest in roster.rests(schedule.rules.period)},
        before=lines[place - 1].crew if place else "",
        after=lines[place + 1].crew if place + 1 < len(lines) else "",
        **plan_context(stored),
    )


@router.get("/plans/{plan_id}/pairing")
def show_pairing(_user: Reader, session: Transaction, stored: Own, name: str = "") -> Response:
    tour = found(schedule_of(stored).tours.get(name))
    context = plan_context(stored) | {"tour": tour, "diagram": diagram_of(tour)}
    return PAGES.plan_page(session, stored, "pairings/pairing.html", **context)

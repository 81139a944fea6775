from typing import Annotated

from fastapi import APIRouter, Depends, Request, Response

from app.accounts.access import Reader
from app.pairings.diagram import diagram_of
from app.pairings.schedule import schedule_of
from app.pairings.views import crews_view, plan_context
from app.planners.guard import Made, own
from app.planners.pages import plan_page
from app.plans.models import StoredPlan
from app.plans.service import plans_of_run
from app.web.requests import Transaction, found

router = APIRouter()


def _own_plan(stored: Made) -> StoredPlan:
    own("pairings", stored)
    return stored


Own = Annotated[StoredPlan, Depends(_own_plan)]


@router.get("/plans/{plan_id}/workloads")
def show_workloads(_user: Reader, session: Transaction, stored: Own, request: Request) -> Response:
    context = crews_view(session, stored, request.query_params)
    return plan_page(session, stored, "pairings/workloads.html", **context)


@router.get("/plans/{plan_id}/sweep")
def show_sweep(_user: Reader, session: Transaction, stored: Own) -> Response:
    plans = plans_of_run(session, stored.run) if stored.run else ()
    return plan_page(session, stored, "pairings/sweep.html", plans=plans)


@router.get("/plans/{plan_id}/crew")
def show_crew(_user: Reader, session: Transaction, stored: Own, name: str = "") -> Response:
    schedule = schedule_of(stored)
    roster = found(schedule.rosters.get(name))
    lines = [line for line in schedule.lines if line.crew]
    place = [line.crew for line in lines].index(name)
    return plan_page(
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
    return plan_page(session, stored, "pairings/pairing.html", **context)

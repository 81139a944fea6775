from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.core.database import LARGEST_ID
from app.core.errors import found
from app.models import StoredPlan
from app.pages.crew import edit_routes, upload_routes, views
from app.pages.crew.comparison import candidates, compare
from app.pages.crew.frame import plan_page
from app.pages.crew.selection import Chosen
from app.services.plans import history, store
from app.services.plans.crew_plan import crew_plan
from app.services.plans.states import states
from app.web.access import Reader
from app.web.paths import TheCrewPlan
from app.web.requests import PageNumber, Transaction

router = APIRouter()
router.include_router(edit_routes.router)
router.include_router(upload_routes.router)

_MOST_ROWS = 60


@router.get("/plans/{plan_id}/rows")
def show_rows(
    user: Reader,
    session: Transaction,
    stored: TheCrewPlan,
    duty: Annotated[list[str], Query(default_factory=list, max_length=_MOST_ROWS)],
    zoom: str = "",
) -> Response:
    """The rows of a long chart that have come into view."""
    return views.rows_part(session, user, stored, duty, zoom)


@router.get("/plans/{plan_id}/checklist")
def show_checklist(
    _user: Reader, session: Transaction, stored: TheCrewPlan, choices: Chosen
) -> Response:
    return views.checklist_part(session, stored, choices)


@router.get("/plans/{plan_id}/panel")
def show_panel(
    user: Reader, session: Transaction, stored: TheCrewPlan, choices: Chosen
) -> Response:
    return views.panel_part(session, user, stored, choices)


@router.get("/plans/{plan_id}/diagrams")
def show_diagrams(
    user: Reader, session: Transaction, stored: TheCrewPlan, choices: Chosen
) -> Response:
    return views.diagrams_page(session, user, stored, choices)


@router.get("/plans/{plan_id}/graph")
def show_graph(
    user: Reader, session: Transaction, stored: TheCrewPlan, choices: Chosen
) -> Response:
    return views.graph_page(session, user, stored, choices)


@router.get("/plans/{plan_id}/compare")
def show_comparison(
    _user: Reader,
    session: Transaction,
    stored: TheCrewPlan,
    other_id: Annotated[int | None, Query(alias="with", ge=1, le=LARGEST_ID)] = None,
    page_number: PageNumber = 1,
) -> Response:
    """Without `with`, against the nearest plan: the version before, if there is one."""
    offered = candidates(session, stored)
    nearest = next((plans[0].id for plans in offered.values()), None)
    other_id = other_id or stored.parent_id or nearest
    other = found(session.get(StoredPlan, other_id)) if other_id else None
    return plan_page(
        session,
        stored,
        "crew/compare.html",
        offered=offered,
        other=other,
        comparison=compare(crew_plan(stored), crew_plan(other), page_number) if other else None,
        siblings=store.plans_of_run(session, stored.run) if stored.run else [],
    )


@router.get("/plans/{plan_id}/versions")
def show_versions(_user: Reader, session: Transaction, stored: TheCrewPlan) -> Response:
    versions = store.versions_of(session, stored)
    return plan_page(
        session,
        stored,
        "crew/versions.html",
        versions=[(version, history.describe(version)) for version in reversed(versions)],
        states=states(session, [version.id for version in versions]),
    )

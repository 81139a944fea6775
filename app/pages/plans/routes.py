"""A plan of any planner: its first page, its downloads, and its case's other plans beside it."""

from typing import Annotated

from fastapi import APIRouter, Query, Response
from pydantic import Field
from sqlalchemy.orm import undefer

from app.core.database import LARGEST_ID
from app.models import StoredCase, StoredPlan
from app.pages.cases.planners import PLANNER_PAGES
from app.pages.crew.selection import Chosen
from app.pages.crew.views import chart_page
from app.pages.planners.comparison import compare
from app.pages.rosters.optimise import result_page
from app.services.cases.versions import versions_of
from app.services.planners.rosters import ROSTERS
from app.services.plans.store import plans_of, zip_plan
from app.services.shunting.choice import zip_chosen
from app.web.access import Reader
from app.web.paths import ThePlan, TheRulePlan
from app.web.replies import download
from app.web.requests import Transaction

router = APIRouter()
_BESIDE_AT_FIRST, _OFFERED = 3, 12
_Ids = list[Annotated[int, Field(ge=1, le=LARGEST_ID)]]


@router.get("/plans/{plan_id}")
def show_plan(
    user: Reader, session: Transaction, stored: ThePlan, choices: Chosen, whole: bool = False
) -> Response:
    if pages := PLANNER_PAGES.get(stored.case.planner):
        return pages.first_plan_page(session, stored)
    if stored.case.planner == ROSTERS.name:
        return result_page(session, stored)
    return chart_page(session, user, stored, choices, whole)


@router.get("/plans/{plan_id}/beside")
def show_beside(
    _user: Reader,
    session: Transaction,
    stored: TheRulePlan,
    others: Annotated[_Ids, Query(alias="with", default_factory=list, max_length=_OFFERED)],
    chosen: bool = False,
) -> Response:
    """Until some are `chosen`, beside the newest of the case's other plans."""
    root, pages = stored.case.root or stored.case, PLANNER_PAGES[stored.case.planner]
    query = plans_of(root).where(StoredPlan.id != stored.id).order_by(StoredPlan.id.desc())
    offered = session.scalars(query.limit(_OFFERED)).all()
    ids = others if chosen or others else [plan.id for plan in offered[:_BESIDE_AT_FIRST]]
    query = query.where(StoredPlan.id.in_(ids)).options(undefer(StoredPlan.tables))
    plans = [stored, *reversed(session.scalars(query).all())]
    wanted = versions_of(root).options(undefer(StoredCase.tables))
    session.scalars(wanted.where(StoredCase.id.in_([plan.case_id for plan in plans]))).all()
    context = {"offered": offered, "comparison": compare(plans, pages)}
    return pages.plan_page(session, stored, "planners/beside.html", **context)


@router.get("/plans/{plan_id}/discussion")
def show_discussion(_user: Reader, session: Transaction, stored: TheRulePlan) -> Response:
    return PLANNER_PAGES[stored.case.planner].plan_page(session, stored, "planners/discussion.html")


@router.get("/plans/{plan_id}/workbook.xlsx")
def download_workbook(_user: Reader, session: Transaction, stored: TheRulePlan) -> Response:
    content = PLANNER_PAGES[stored.case.planner].workbook(session, stored)
    return download(content, f"plan {stored.id} {stored.case.name}", "xlsx")


@router.get("/plans/{plan_id}/plan.zip")
def download_plan(_user: Reader, stored: ThePlan, whole: bool = False) -> Response:
    """Once a point of its frontier is chosen, that alone, unless the `whole` is asked for."""
    content = zip_chosen(stored) if stored.chosen_point and not whole else zip_plan(stored)
    return download(content, f"plan {stored.id} {stored.case.name}", "zip")

"""Plans, as JSON and as tables."""

import datetime
from typing import Annotated, Any

from fastapi import APIRouter, HTTPException, Query, Response
from sqlalchemy.orm import Session

from app.api.crew_work import crew_work
from app.api.plan_models import Plan, PlanInBrief, Unstaffed
from app.api.shapes import PAGE_SIZE, Listing
from app.core.errors import found
from app.core.i18n import _
from app.core.paging import paginate
from app.models import Phase, StoredPlan
from app.services.cases.store import Target
from app.services.plans import store
from app.services.plans.states import State, published_plan, state_of, states
from app.services.plans.store import plans_of
from app.services.publishing.fitness import CHECKS, Fitness, fitness_by_plan, fitness_of
from app.services.rosters.almanac import almanac_of
from app.web.access import Reader
from app.web.replies import download
from app.web.requests import Id, PageNumber, Transaction

router = APIRouter(tags=["Plans"])

_ZIP: dict[int | str, dict[str, Any]] = {200: {"content": {"application/zip": {}}}}
_ON_DATE = "Narrows a dated plan's `crew` to the duties that begin on it, and to its trips."
OnDate = Annotated[datetime.date | None, Query(description=_ON_DATE)]


@router.get("/phases/{phase_id}/plans")
def list_plans(
    _user: Reader, session: Transaction, phase_id: Id, page: PageNumber = 1
) -> Listing[PlanInBrief]:
    """Newest first, each in its latest version."""
    return plan_listing(session, found(session.get(Phase, phase_id)), page)


@router.get("/plans/{plan_id}")
def get_plan(_user: Reader, session: Transaction, plan_id: Id, date: OnDate = None) -> Plan:
    """Only `state`, the six checks, `violations`, `unstaffed` and `chosen_point` ever change."""
    return _in_full(session, found(session.get(StoredPlan, plan_id)), date)


@router.get("/plans/{plan_id}/plan.zip", response_class=Response, responses=_ZIP)
def download_plan(_user: Reader, session: Transaction, plan_id: Id) -> Response:
    """Its tables as CSV files, and `summary.json`."""
    return _zipped(found(session.get(StoredPlan, plan_id)))


@router.get("/phases/{phase_id}/published")
def get_published_plan(
    _user: Reader, session: Transaction, phase_id: Id, date: OnDate = None
) -> Plan:
    """The plan that the phase's crews work to. 404 until one is published.

    Its dates may have several. It is the one in force on `date`, or else the newest.
    """
    return _in_full(session, _published(session, phase_id, date), date)


@router.get("/phases/{phase_id}/published/plan.zip", response_class=Response, responses=_ZIP)
def download_published_plan(
    _user: Reader, session: Transaction, phase_id: Id, date: datetime.date | None = None
) -> Response:
    """All the tables of the plan that is in force on `date`, or else of the newest."""
    return _zipped(_published(session, phase_id, date))


def plan_listing(session: Session, target: Target, page: int) -> Listing[PlanInBrief]:
    rows = paginate(session, plans_of(target).order_by(StoredPlan.id.desc()), page, PAGE_SIZE)
    known = states(session, [row.id for row in rows])
    fitness = fitness_by_plan(session, rows)
    briefs = (_in_brief(fitness[row.id], known[row.id]) for row in rows)
    return Listing[PlanInBrief].of(rows, page, briefs)


def _published(session: Session, phase_id: int, date: datetime.date | None) -> StoredPlan:
    phase = found(session.get(Phase, phase_id))
    if date:
        own = phase.starts_on <= date <= phase.ends_on
        if own and (issue := almanac_of(session, phase.basic_plan).publication_on(date)):
            return issue.plan
        raise HTTPException(404, _("The phase has no published plan for that date."))
    if stored := published_plan(session, phase.id):
        return stored
    raise HTTPException(404, _("The phase has no published plan yet."))


def _zipped(stored: StoredPlan) -> Response:
    return download(store.zip_plan(stored), f"plan {stored.id} {stored.case.name}", "zip")


def _in_brief(fitness: Fitness, state: State) -> PlanInBrief:
    case = fitness.plan.case
    return PlanInBrief.of_row(
        fitness.plan,
        planner=case.planner,
        phase_id=case.phase_id,
        first_date=case.first_date,
        last_date=case.last_date,
        state=state,
        changed=fitness.today.changed,
        uncovered=fitness.today.uncovered,
        **{check: getattr(fitness, check) for check in CHECKS},
    )


def _in_full(session: Session, stored: StoredPlan, date: datetime.date | None) -> Plan:
    fitness = fitness_of(session, stored)
    details = {
        "notes": stored.notes,
        "warnings": stored.warnings,
        "violations": fitness.today.violations,
        "unstaffed": Unstaffed.all_in(fitness.staffing),
        "crew": crew_work(stored, date) if stored.case.planner == "crew" else None,
    }
    return Plan.model_validate(dict(_in_brief(fitness, state_of(session, stored))) | details)

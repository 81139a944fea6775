"""Plans, as JSON and as tables."""

from typing import Any

from fastapi import APIRouter, HTTPException, Response
from sqlalchemy.orm import Session

from app.api.plan_models import CrewWork, LimitResult, Plan, PlanInBrief, Standing
from app.api.shapes import PAGE_SIZE, Listing
from app.core.errors import found
from app.core.i18n import _
from app.core.paging import paginate
from app.models import Phase, StoredPlan
from app.services.cases.store import Target
from app.services.plans import store
from app.services.plans.crew_plan import crew_plan
from app.services.plans.states import State, published_plan, state_of, states
from app.services.plans.store import plans_of
from app.services.publishing.fitness import CHECKS, Fitness, fitness_by_plan, fitness_of
from app.web.access import Reader
from app.web.replies import download
from app.web.requests import Id, PageNumber, Transaction
from solver import crew
from solver.crew.checking.limit_words import sentence
from solver.crew.checking.limits import rule_of
from solver.crew.checking.tallies import Tally

router = APIRouter(tags=["Plans"])

_ZIP: dict[int | str, dict[str, Any]] = {200: {"content": {"application/zip": {}}}}


@router.get("/phases/{phase_id}/plans")
def list_plans(
    _user: Reader, session: Transaction, phase_id: Id, page: PageNumber = 1
) -> Listing[PlanInBrief]:
    """Newest first, each in its latest version."""
    return plan_listing(session, found(session.get(Phase, phase_id)), page)


@router.get("/plans/{plan_id}")
def get_plan(_user: Reader, session: Transaction, plan_id: Id) -> Plan:
    """Only `state`, the five checks, `violations` and `chosen_point` ever change."""
    return _in_full(session, found(session.get(StoredPlan, plan_id)))


@router.get("/plans/{plan_id}/plan.zip", response_class=Response, responses=_ZIP)
def download_plan(_user: Reader, session: Transaction, plan_id: Id) -> Response:
    """Its tables as CSV files, and `summary.json`."""
    return _zipped(found(session.get(StoredPlan, plan_id)))


@router.get("/phases/{phase_id}/published")
def get_published_plan(_user: Reader, session: Transaction, phase_id: Id) -> Plan:
    """The plan that the phase's crews work to. 404 until one is published."""
    return _in_full(session, _published(session, phase_id))


@router.get("/phases/{phase_id}/published/plan.zip", response_class=Response, responses=_ZIP)
def download_published_plan(_user: Reader, session: Transaction, phase_id: Id) -> Response:
    return _zipped(_published(session, phase_id))


def plan_listing(session: Session, target: Target, page: int) -> Listing[PlanInBrief]:
    rows = paginate(session, plans_of(target).order_by(StoredPlan.id.desc()), page, PAGE_SIZE)
    known = states(session, [row.id for row in rows])
    fitness = fitness_by_plan(session, rows)
    briefs = (_in_brief(fitness[row.id], known[row.id]) for row in rows)
    return Listing[PlanInBrief].of(rows, page, briefs)


def _published(session: Session, phase_id: int) -> StoredPlan:
    if stored := published_plan(session, found(session.get(Phase, phase_id)).id):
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
        state=state,
        changed=fitness.today.changed,
        uncovered=fitness.today.uncovered,
        **{check: getattr(fitness, check) for check in CHECKS},
    )


def _in_full(session: Session, stored: StoredPlan) -> Plan:
    fitness = fitness_of(session, stored)
    details = {
        "notes": stored.notes,
        "warnings": stored.warnings,
        "violations": fitness.today.violations,
        "crew": _crew_work(stored) if stored.case.planner == "crew" else None,
    }
    return Plan.model_validate(dict(_in_brief(fitness, state_of(session, stored))) | details)


def _crew_work(stored: StoredPlan) -> CrewWork:
    shown = crew_plan(stored)
    return CrewWork.of_row(
        shown.plan,
        suspended=list(shown.suspended),
        vehicle_changes=sum(shown.changes.values()),
        limits=[_limit_result(tally) for tally in shown.tallies],
    )


def _limit_result(tally: Tally) -> LimitResult:
    limit = tally.limit
    listed = tally.missed if limit.scope == "duty" else tally.standings
    return LimitResult.of_row(
        limit,
        sentence=sentence(limit),
        rule=rule_of(limit),
        penalty=round(tally.penalty or 0, 4),
        standings=[_standing(each) for each in listed],
    )


def _standing(standing: crew.Standing) -> Standing:
    size = crew.MEASURES[standing.limit.measure].unit.size
    return Standing(
        depot=standing.depot,
        duty=standing.duty or None,
        value=None if standing.value is None else round(standing.value / size, 4),
        excess=round(standing.excess / size, 4),
        penalty=round(standing.penalty, 4),
    )

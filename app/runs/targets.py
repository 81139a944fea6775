"""What a run is started from: a phase, a basic plan or a one-off case."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.incidents.assembly import phase_case
from app.incidents.models import Phase
from app.plans.models import StoredPlan
from app.plans.service import is_latest
from app.publishing.service import State, states
from app.railways.assembly import basic_case
from app.railways.models import BasicPlan
from app.runs.models import Run
from app.web.paging import Page, paginate

Target = Phase | BasicPlan | StoredCase

_RUNS_A_PAGE = 15


@dataclass(frozen=True)
class Results:
    """A page of its runs, and their plans and the uploaded ones in their latest versions."""

    runs: Page[Run]
    plans: Sequence[StoredPlan]
    states: dict[int, State]


def case_of(session: Session, target: Target) -> StoredCase:
    """As it stands now. Raise `BadInputError` if it cannot be planned."""
    if isinstance(target, Phase):
        return phase_case(session, target)
    return basic_case(session, target) if isinstance(target, BasicPlan) else target


def current_case(session: Session, case: StoredCase) -> StoredCase:
    """Today's snapshot of what this one was taken from."""
    return case_of(session, case.phase or case.basic_plan or case)


def basic_plan_of(target: Target) -> BasicPlan | None:
    return target if isinstance(target, BasicPlan) else target.basic_plan


def case_ids(target: Target) -> Select[int]:
    cases = select(StoredCase.id)
    if isinstance(target, Phase):
        return cases.filter_by(phase_id=target.id)
    if isinstance(target, BasicPlan):
        return cases.filter_by(basic_plan_id=target.id, phase_id=None)
    return cases.where((StoredCase.id == target.id) | (StoredCase.root_id == target.id))


def plans_of(target: Target) -> Select[StoredPlan]:
    """Each in its latest version."""
    return select(StoredPlan).where(StoredPlan.case_id.in_(case_ids(target)), is_latest())


def results(session: Session, target: Target, page_number: int = 1) -> Results:
    newest_first = select(Run).where(Run.case_id.in_(case_ids(target))).order_by(Run.id.desc())
    runs = paginate(session, newest_first, page_number, _RUNS_A_PAGE)
    shown = StoredPlan.run_id.in_([run.id for run in runs]) | StoredPlan.run_id.is_(None)
    plans = session.scalars(plans_of(target).where(shown).order_by(StoredPlan.id)).all()
    known = states(session, [plan.id for plan in plans]) if isinstance(target, Phase) else {}
    return Results(runs, plans, known)

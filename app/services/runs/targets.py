"""What a run is started from: a phase, a span of dates, a basic plan or an uploaded case."""

from collections.abc import Sequence
from dataclasses import dataclass

from sqlalchemy import Select, select
from sqlalchemy.orm import Session

from app.core.paging import Page, paginate
from app.models import BasicPlan, Phase, Run, StoredCase, StoredPlan
from app.services.cases.store import Target, basic_case, case_ids
from app.services.cases.versions import latest_version
from app.services.incidents.assembly import phase_case, phase_tables
from app.services.incidents.span_assembly import span_case, span_tables
from app.services.incidents.spans import Span, span_of_case
from app.services.plans.states import State, states
from app.services.plans.store import plans_of
from app.services.railways.assembly import basic_tables
from solver.tables import Tables, from_json


@dataclass(frozen=True)
class Results:
    """A page of its runs, and their plans and the uploaded ones in their latest versions."""

    runs: Page[Run]
    plans: Sequence[StoredPlan]
    states: dict[int, State]


def case_of(session: Session, target: Target | Span) -> StoredCase:
    """As it stands now. Raise `BadInputError` if it cannot be planned."""
    if isinstance(target, Span):
        return span_case(session, target)
    if isinstance(target, Phase):
        return phase_case(session, target)
    if isinstance(target, BasicPlan):
        return basic_case(session, target)
    return latest_version(session, target)


def tables_of(session: Session, target: Target | Span) -> Tables:
    """The same as tables, which may have faults."""
    if isinstance(target, Span):
        return span_tables(session, target)
    if isinstance(target, Phase):
        return phase_tables(session, target)
    if isinstance(target, BasicPlan):
        return basic_tables(session, target)
    return from_json(latest_version(session, target).tables)


def current_case(session: Session, case: StoredCase) -> StoredCase:
    """Today's snapshot of what this one was taken from."""
    return case_of(session, span_of_case(case) or case.phase or case.basic_plan or case)


def place_of(target: Target | Span) -> Target:
    """What its runs and plans are listed under."""
    return target.phase if isinstance(target, Span) else target


def basic_plan_of(target: Target) -> BasicPlan | None:
    return target if isinstance(target, BasicPlan) else target.basic_plan


def runs_of(target: Target) -> Select[Run]:
    """Newest first."""
    return select(Run).where(Run.case_id.in_(case_ids(target))).order_by(Run.id.desc())


def results(session: Session, target: Target, page_number: int, size: int = 15) -> Results:
    runs = paginate(session, runs_of(target), page_number, size)
    shown = StoredPlan.run_id.in_([run.id for run in runs]) | StoredPlan.run_id.is_(None)
    plans = session.scalars(plans_of(target).where(shown).order_by(StoredPlan.id)).all()
    known = states(session, [plan.id for plan in plans]) if isinstance(target, Phase) else {}
    return Results(runs, plans, known)

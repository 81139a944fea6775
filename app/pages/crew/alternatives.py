"""The plans of one run, as they stand now."""

from dataclasses import dataclass

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.models import Run, StoredPlan
from app.services.plans.states import State, states
from app.services.plans.store import is_latest
from app.services.publishing.fitness import Fitness, fitness_by_plan


@dataclass(frozen=True)
class Alternative:
    """Only a phase's plan has a `state`."""

    plan: StoredPlan
    state: State | None
    fitness: Fitness


def alternatives(
    session: Session, run: Run | None, shown: StoredPlan | None = None
) -> list[Alternative]:
    """In the search's order, each in its latest version or in the one `shown`."""
    if run is None:
        return []
    latest = session.scalars(select(StoredPlan).filter_by(run_id=run.id).where(is_latest()))
    by_family = {plan.family_id: plan for plan in (*latest, shown) if plan}
    plans = [by_family[family] for family in sorted(by_family)]
    known = states(session, [plan.id for plan in plans]) if run.case.phase_id else {}
    fitness = fitness_by_plan(session, plans)
    return [Alternative(plan, known.get(plan.id), fitness[plan.id]) for plan in plans]

"""A crew plan beside another, and its versions."""

import datetime
from typing import Annotated

from fastapi import APIRouter, Query, Response

from app.core.database import LARGEST_ID
from app.core.errors import found
from app.models import StoredPlan
from app.pages.crew.alternatives import alternatives
from app.pages.crew.comparison import candidates, compare
from app.pages.crew.frame import plan_page
from app.services.plans import history, store
from app.services.plans.crew_plan import crew_plan
from app.services.plans.editing import may_edit
from app.services.plans.renamed import crew_plan_as_named_today
from app.services.plans.states import states
from app.services.publishing.fitness import fitness_by_plan
from app.web.access import Reader
from app.web.paths import TheCrewPlan
from app.web.requests import PageNumber, Transaction

router = APIRouter()


@router.get("/plans/{plan_id}/compare")
def show_comparison(
    _user: Reader,
    session: Transaction,
    stored: TheCrewPlan,
    other_id: Annotated[int | None, Query(alias="with", ge=1, le=LARGEST_ID)] = None,
    page_number: PageNumber = 1,
    date: datetime.date | None = None,
) -> Response:
    """Without `with`, against the nearest plan: the version before, if there is one."""
    offered = candidates(session, stored)
    nearest = next((plans[0].id for plans in offered.values()), None)
    other_id = other_id or stored.parent_id or nearest
    other = found(session.get(StoredPlan, other_id)) if other_id else None
    both = [plan for plan in (stored, other) if plan]
    this, *others = map(crew_plan_as_named_today, both)
    fitness_by_id = fitness_by_plan(session, both)
    return plan_page(
        session,
        stored,
        "crew/compare.html",
        offered=offered,
        other=other,
        comparison=compare(this, others[0], page_number, date) if others else None,
        fitness=fitness_by_id[stored.id],
        fitness_by_id=fitness_by_id,
        siblings=alternatives(session, stored.run, stored) if stored.is_alternative else [],
    )


@router.get("/plans/{plan_id}/versions")
def show_versions(user: Reader, session: Transaction, stored: TheCrewPlan) -> Response:
    versions = store.versions_of(session, stored)
    fitness_by_id = fitness_by_plan(session, versions)
    return plan_page(
        session,
        stored,
        "crew/versions.html",
        fitness=fitness_by_id[stored.id],
        fitness_by_id=fitness_by_id,
        editable=any(may_edit(user, stored, depot) for depot in crew_plan(stored).case.depots),
        versions=[(version, history.describe(version)) for version in reversed(versions)],
        states=states(session, [version.id for version in versions]),
    )

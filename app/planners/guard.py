"""Keeps each planner's plans and cases to the routes that understand them."""

from typing import Annotated

from fastapi import Depends, HTTPException, Request
from sqlalchemy import select

from app.cases.models import StoredCase
from app.database import LARGEST_ID
from app.planners.desk import NAMES
from app.plans.models import StoredPlan
from app.web.requests import Id, Transaction, found

# The crew's subjects serve these for every planner, and whatever is under the comments.
_SHARED = {
    "plan_id": ("", "plan.zip", "comments"),
    "case_id": ("", "case.zip", "settings", "state"),
}


def crew_only(request: Request, session: Transaction) -> None:
    """A dependency of the crew's routers, so that none of their routes need ask."""
    for name, shared in _SHARED.items():
        text = request.path_params.get(name, "")
        ending = request.scope["route"].path.partition(f"{{{name}}}/")[2].split("/")[0]
        if ending in shared or not _is_id(text):
            continue
        planner = select(StoredCase.planner)
        if name == "plan_id":
            planner = planner.join(StoredPlan).where(StoredPlan.id == int(text))
        else:
            planner = planner.where(StoredCase.id == int(text))
        if session.scalar(planner) in NAMES:
            raise HTTPException(404)


def _is_id(text: str) -> bool:
    """Anything else is left for the route to refuse."""
    try:
        return 1 <= int(text) <= LARGEST_ID
    except ValueError:
        return False


def _case(session: Transaction, case_id: Id) -> StoredCase:
    stored = found(session.get(StoredCase, case_id))
    return found((stored.root or stored) if stored.planner in NAMES else None)


def _plan(session: Transaction, plan_id: Id) -> StoredPlan:
    stored = found(session.get(StoredPlan, plan_id))
    return found(stored if stored.case.planner in NAMES else None)


def own(planner: str, stored: StoredCase | StoredPlan) -> None:
    """For a route of one planner: another's case or plan is not found."""
    if (stored.case if isinstance(stored, StoredPlan) else stored).planner != planner:
        raise HTTPException(404)


# A case's first version, which stands for all of them, and a plan.
Root = Annotated[StoredCase, Depends(_case)]
Made = Annotated[StoredPlan, Depends(_plan)]

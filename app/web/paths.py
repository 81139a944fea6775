"""What an address names. A route takes one of these types, and a thing not there is not found."""

from typing import Annotated, Any

from fastapi import Depends, Path

from app.core.database import LARGEST_ID, Base
from app.core.errors import found
from app.models import (
    Absence,
    BasicPlan,
    Incident,
    Phase,
    Railway,
    Replan,
    Run,
    StoredCase,
    StoredPlan,
    User,
)
from app.services.planners.profile import Profile
from app.services.planners.registry import RULE_PLANNERS
from app.web.requests import Transaction


def named_by(parameter: str, table: type[Base]) -> Any:
    """A dependency: the row whose id is this parameter of the path."""

    def row(
        session: Transaction, key: Annotated[int, Path(alias=parameter, ge=1, le=LARGEST_ID)]
    ) -> Base:
        return found(session.get(table, key))

    return Depends(row)


TheRailway = Annotated[Railway, named_by("railway_id", Railway)]
TheBasicPlan = Annotated[BasicPlan, named_by("basic_id", BasicPlan)]
TheIncident = Annotated[Incident, named_by("incident_id", Incident)]
ThePhase = Annotated[Phase, named_by("phase_id", Phase)]
TheAbsence = Annotated[Absence, named_by("absence_id", Absence)]
TheReplan = Annotated[Replan, named_by("replan_id", Replan)]
TheCase = Annotated[StoredCase, named_by("case_id", StoredCase)]
TheRun = Annotated[Run, named_by("run_id", Run)]
TheUser = Annotated[User, named_by("user_id", User)]
ThePlan = Annotated[StoredPlan, named_by("plan_id", StoredPlan)]


def case_for(*planners: str) -> Any:
    """A dependency: the case's first version, which stands for them all, if it is one of theirs."""

    def own(stored: TheCase) -> StoredCase:
        return found((stored.root or stored) if stored.planner in planners else None)

    return Depends(own)


def plan_for(*planners: str) -> Any:
    """A dependency: the plan, if it is one of theirs."""

    def own(stored: ThePlan) -> StoredPlan:
        return found(stored if stored.case.planner in planners else None)

    return Depends(own)


def _planner(planner: str) -> Profile:
    return found(RULE_PLANNERS.get(planner))


TheCrewCase = Annotated[StoredCase, case_for("crew")]
TheCrewPlan = Annotated[StoredPlan, plan_for("crew")]
TheRuleCase = Annotated[StoredCase, case_for(*RULE_PLANNERS)]
TheRulePlan = Annotated[StoredPlan, plan_for(*RULE_PLANNERS)]
ThePlanner = Annotated[Profile, Depends(_planner)]

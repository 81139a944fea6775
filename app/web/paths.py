"""What an address names. A route takes one of these types, and a thing not there is not found."""

from typing import Annotated, Any

from fastapi import Depends

from app.core.errors import found
from app.models import BasicPlan, Incident, Phase, Railway, Run, StoredCase, StoredPlan
from app.services.planners.profile import Profile
from app.services.planners.registry import RULE_PLANNERS
from app.web.requests import Id, Transaction


def _railway(session: Transaction, railway_id: Id) -> Railway:
    return found(session.get(Railway, railway_id))


def _basic_plan(session: Transaction, basic_id: Id) -> BasicPlan:
    return found(session.get(BasicPlan, basic_id))


def _incident(session: Transaction, incident_id: Id) -> Incident:
    return found(session.get(Incident, incident_id))


def _phase(session: Transaction, phase_id: Id) -> Phase:
    return found(session.get(Phase, phase_id))


def _case(session: Transaction, case_id: Id) -> StoredCase:
    return found(session.get(StoredCase, case_id))


def _run(session: Transaction, run_id: Id) -> Run:
    return found(session.get(Run, run_id))


def _plan(session: Transaction, plan_id: Id) -> StoredPlan:
    return found(session.get(StoredPlan, plan_id))


TheRailway = Annotated[Railway, Depends(_railway)]
TheBasicPlan = Annotated[BasicPlan, Depends(_basic_plan)]
TheIncident = Annotated[Incident, Depends(_incident)]
ThePhase = Annotated[Phase, Depends(_phase)]
TheCase = Annotated[StoredCase, Depends(_case)]
TheRun = Annotated[Run, Depends(_run)]
ThePlan = Annotated[StoredPlan, Depends(_plan)]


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

"""Which plans' reviews reach a plan. Nothing is copied, so a late verdict still carries over."""

from sqlalchemy import ColumnElement, Select, Text, and_, cast, exists, func, or_, select

from app.cases.models import StoredCase
from app.incidents.models import Phase
from app.plans.models import StoredPlan
from app.railways.models import BasicPlan
from app.runs.models import Run


def forebears(stored: StoredPlan) -> Select[int]:
    """The ids of the plan itself and of those that came before it.

    They are the older plans of its phase, basic plan or case, those of the incident's earlier
    phases for the same crews, and those that its run was given as the earlier plan.
    """
    case = stored.case
    return (
        select(StoredPlan.id)
        .join(StoredCase, StoredCase.id == StoredPlan.case_id)
        .where(
            StoredCase.planner == case.planner,
            StoredCase.railway_id.is_not_distinct_from(case.railway_id),
            or_(
                _given_to_runs(stored),
                _older_in_same_place(stored),
                _older_of_versions(stored),
                _in_earlier_phase(case),
            ),
        )
    )


def _given_to_runs(stored: StoredPlan) -> ColumnElement[bool]:
    """The plan, the one that its run started from, and so on; and older plans of their cases."""
    plans = StoredPlan.__table__.alias()
    columns = select(plans.c.id, plans.c.case_id, plans.c.run_id)
    chain = columns.where(plans.c.id == stored.id).cte(recursive=True)
    chain = chain.union(
        columns.select_from(chain)
        .join(Run, Run.id == chain.c.run_id)
        .join(plans, cast(plans.c.id, Text) == Run.form["previous"].astext)
    )
    return exists().where(chain.c.case_id == StoredPlan.case_id, chain.c.id >= StoredPlan.id)


def _older_in_same_place(stored: StoredPlan) -> ColumnElement[bool]:
    return and_(
        StoredPlan.id <= stored.id,
        StoredCase.basic_plan_id.is_not(None),
        StoredCase.basic_plan_id == stored.case.basic_plan_id,
        StoredCase.phase_id.is_not_distinct_from(stored.case.phase_id),
    )


def _older_of_versions(stored: StoredPlan) -> ColumnElement[bool]:
    first = stored.case.root_id or stored.case_id
    return and_(
        StoredPlan.id <= stored.id, func.coalesce(StoredCase.root_id, StoredCase.id) == first
    )


def _in_earlier_phase(case: StoredCase) -> ColumnElement[bool]:
    own = select(Phase.incident_id, Phase.starts_on, BasicPlan.crew).join(Phase.basic_plan)
    this = own.where(Phase.id == case.phase_id).subquery()
    earlier = (
        select(Phase.id)
        .join(Phase.basic_plan)
        .join(this, this.c.incident_id == Phase.incident_id)
        .where(Phase.starts_on < this.c.starts_on, BasicPlan.crew == this.c.crew)
    )
    return StoredCase.phase_id.in_(earlier)

"""Which plans' reviews reach a plan. Nothing is copied, so a late verdict still carries over."""

from functools import cache

from sqlalchemy import (
    ColumnElement,
    Integer,
    Select,
    Text,
    and_,
    any_,
    bindparam,
    cast,
    exists,
    false,
    func,
    literal,
    or_,
    select,
)
from sqlalchemy.dialects.postgresql import ARRAY
from sqlalchemy.orm import QueryableAttribute, Session

from app.models import BasicPlan, Phase, Run, StoredCase, StoredPlan
from app.services.cases.store import Target, case_ids

_PLAN, _RAILWAY, _BASIC_PLAN, _PHASE, _FIRST_CASE = (
    bindparam(name, type_=Integer) for name in ("plan", "railway", "basic", "phase", "first_case")
)
_FAMILY, _TRADE_OFF = (bindparam(name, type_=Integer) for name in ("family", "trade_off"))


def reaches(
    session: Session, stored: StoredPlan, plan_id: QueryableAttribute[int]
) -> ColumnElement[bool]:
    """A condition: `plan_id` is the plan itself or one that came before it.

    Those are the older plans of its phase, basic plan or case, those of the incident's earlier
    phases for the same crews, and those that its run was given as the earlier plan. The other
    plans of its own trade-off run are not among them.
    """
    key, case = ("forebears", stored.id), stored.case
    if key not in session.info:  # A page asks several times.
        values = {
            "plan": stored.id,
            "planner": case.planner,
            "railway": case.railway_id,
            "basic": case.basic_plan_id,
            "phase": case.phase_id,
            "first_case": case.root_id or case.id,
            "family": stored.family_id,
            "trade_off": stored.run_id if stored.is_alternative else 0,
        }
        session.info[key] = session.scalars(_forebears(), values).all()
    return plan_id == any_(literal(session.info[key], ARRAY(Integer)))


def beside(stored: StoredPlan) -> Select[int]:
    """All the plans of its phase, basic plan or case, whether older or newer."""
    return _plans_in(case_ids(place_of(stored)))


def place_of(stored: StoredPlan) -> Target:
    case = stored.case
    return case.phase or case.basic_plan or case.root or case


def alternatives_to(stored: StoredPlan) -> ColumnElement[bool]:
    """A condition on `StoredPlan`: it is another plan of the same trade-off run."""
    other = func.coalesce(StoredPlan.root_id, StoredPlan.id) != stored.family_id
    return and_(StoredPlan.run_id == stored.run_id, other) if stored.is_alternative else false()


def before_a_run(target: Target) -> Select[int]:
    """The plans whose reviews will reach a new plan, whichever it starts from."""
    own: ColumnElement[bool] = StoredCase.id.in_(case_ids(target))
    if isinstance(target, Phase):
        own |= StoredCase.phase_id.in_(earlier_phases(target.id))
    return _plans_in(select(StoredCase.id).where(own).correlate(None))


def _plans_in(cases: Select[int]) -> Select[int]:
    return select(StoredPlan.id).where(StoredPlan.case_id.in_(cases)).correlate(None)


@cache
def _forebears() -> Select[int]:
    """Built once, since that takes longer than to answer it."""
    return (
        select(StoredPlan.id)
        .join(StoredCase, StoredCase.id == StoredPlan.case_id)
        .where(
            StoredCase.planner == bindparam("planner"),
            StoredCase.railway_id.is_not_distinct_from(_RAILWAY),
            or_(
                _given_to_runs(),
                _older_in_same_place(),
                _older_of_versions(),
                StoredCase.phase_id.in_(earlier_phases(_PHASE)),
            ),
            or_(
                StoredPlan.run_id.is_distinct_from(_TRADE_OFF),
                func.coalesce(StoredPlan.root_id, StoredPlan.id) == _FAMILY,
            ),
        )
    )


def _given_to_runs() -> ColumnElement[bool]:
    """The plan, the one that its run started from, and so on; and older plans of their cases."""
    plans = StoredPlan.__table__.alias()
    columns = select(plans.c.id, plans.c.case_id, plans.c.run_id, plans.c.root_id)
    chain = columns.where(plans.c.id == _PLAN).cte(recursive=True)
    chain = chain.union(
        columns.select_from(chain)
        .join(Run, Run.id == chain.c.run_id)
        .join(plans, cast(plans.c.id, Text) == Run.form["previous"].astext)
    )
    earlier_version = chain.c.root_id == func.coalesce(StoredPlan.root_id, StoredPlan.id)
    beside = or_(chain.c.case_id == StoredPlan.case_id, earlier_version)
    return exists().where(beside, chain.c.id >= StoredPlan.id)


def _older_in_same_place() -> ColumnElement[bool]:
    return and_(
        StoredPlan.id <= _PLAN,
        StoredCase.basic_plan_id.is_not(None),
        StoredCase.basic_plan_id == _BASIC_PLAN,
        StoredCase.phase_id.is_not_distinct_from(_PHASE),
    )


def _older_of_versions() -> ColumnElement[bool]:
    return and_(
        StoredPlan.id <= _PLAN, func.coalesce(StoredCase.root_id, StoredCase.id) == _FIRST_CASE
    )


def earlier_phases(phase: int | ColumnElement[int]) -> Select[int]:
    """Of its incident and for its kind of crew, on any basic plan, and archived or not."""
    own = select(Phase.incident_id, Phase.starts_on, BasicPlan.crew).join(Phase.basic_plan)
    this = own.where(Phase.id == phase).subquery()
    return (
        select(Phase.id)
        .join(Phase.basic_plan)
        .join(this, this.c.incident_id == Phase.incident_id)
        .where(Phase.starts_on < this.c.starts_on, BasicPlan.crew == this.c.crew)
    )

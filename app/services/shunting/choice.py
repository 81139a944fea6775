"""The point of a frontier that the depot will work, and the plan as that point alone."""

from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_
from app.models import ChosenPoint, StoredPlan, User
from app.services.audit.log import record
from app.services.planners.shunting import SHUNTING
from app.services.plans.store import zip_of
from app.services.railways.locking import lock_to_change
from app.services.shunting.night import night_of
from solver.shunting import plan_tables


def choose_point(session: Session, user: User, stored: StoredPlan, point: str) -> None:
    found(night_of(stored, point).point if point else None)
    lock_to_change(session, stored.case)
    before = session.get(ChosenPoint, stored.id, populate_existing=True)
    if before and before.point == point:
        return
    session.merge(ChosenPoint(plan_id=stored.id, point=point))
    record(session, user, N_("Chose a trade-off"), f"{stored.case.name}: #{point}", stored.path)


def zip_chosen(stored: StoredPlan) -> bytes:
    """Its tables are a plan that passes the check, with a frontier of one point."""
    night = night_of(stored)
    plan = replace(
        night.plan,
        duties=tuple(row for row in night.plan.duties if row.point == night.point),
        assignments=tuple(row for row in night.plan.assignments if row.point == night.point),
        frontier=tuple(row for row in night.plan.frontier if row.name == night.point),
    )
    own = {"cost": night.trade.metres, "frontier": [[night.trade.metres, night.imbalance]]}
    whole = stored.summary["frontier_exact"] and len(night.plan.frontier) == 1
    summary = stored.summary | SHUNTING.figures(stored) | own | {"frontier_exact": whole}
    return zip_of(plan_tables(plan), summary)

"""Whether a plan is fit to work by. Every page and the API take this one answer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.models import Approval, ReviewRequest, StoredPlan
from app.services.publishing.recheck import Recheck, rechecks
from app.services.reviews.verdicts import unworkable_duties

CHECKS = ("current", "legal", "covered", "accepted", "finished")


@dataclass(frozen=True)
class Fitness:
    """`awaited` are the depots that have yet to approve it, or None if none was asked to."""

    plan: StoredPlan
    today: Recheck
    awaited: list[str] | None
    unworkable: list[str]

    @property
    def current(self) -> bool:
        return not self.today.changed

    @property
    def legal(self) -> bool:
        return not (self.today.faults or self.today.violations)

    @property
    def covered(self) -> bool:
        return not (self.today.faults or self.today.uncovered)

    @property
    def approved(self) -> bool:
        """Only a phase's plan is sent to the depots."""
        return self.awaited == [] or not self.plan.case.phase_id

    @property
    def accepted(self) -> bool:
        return self.approved and not self.unworkable

    @property
    def finished(self) -> bool:
        return self.plan.finished

    @property
    def shortfalls(self) -> list[str]:
        return [check for check in CHECKS if not getattr(self, check)]

    @property
    def signature(self) -> str:
        """Differs if there is something else to answer for."""
        counts = self.today.uncovered, len(self.unworkable)
        return " ".join((*self.shortfalls, *self.today.changed, *map(str, counts)))


def fitness_of(session: Session, stored: StoredPlan) -> Fitness:
    return fitness_by_plan(session, [stored])[stored.id]


def fitness_by_plan(session: Session, plans: Iterable[StoredPlan]) -> dict[int, Fitness]:
    listed = list(dict.fromkeys(plans))
    today, awaited = rechecks(session, listed), _awaited(session, listed)
    unworkable = unworkable_duties(session, listed)
    return {p.id: Fitness(p, today[p.id], awaited.get(p.id), unworkable[p.id]) for p in listed}


def _awaited(session: Session, plans: Sequence[StoredPlan]) -> dict[int, list[str]]:
    given = select(func.array_agg(Approval.depot)).where(Approval.plan_id == ReviewRequest.plan_id)
    query = select(ReviewRequest.plan_id, ReviewRequest.depots, given.scalar_subquery())
    rows = session.execute(query.where(ReviewRequest.plan_id.in_([plan.id for plan in plans])))
    return {plan: [d for d in depots if d not in (done or ())] for plan, depots, done in rows}

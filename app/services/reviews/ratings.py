"""Ratings of a plan as a whole. They are for one version, so they do not carry over."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from statistics import fmean

from sqlalchemy import func, select
from sqlalchemy.dialects.postgresql import insert
from sqlalchemy.orm import Session

from app.core.i18n import N_
from app.models import Rating, StoredPlan, User
from app.services.audit.log import record
from app.services.railways.locking import lock_to_change
from app.services.reviews.lineage import reaches

ASPECTS = {
    "efficiency": (N_("Efficiency"), N_("Few crews, little waiting and riding")),
    "workload": (N_("Workload"), N_("Duties that people can keep up")),
    "fairness": (N_("Fairness"), N_("Hard work is shared out evenly")),
}
SCORES = range(1, 6)


@dataclass(frozen=True)
class Ratings:
    """`before` are those of the last earlier plan that was rated."""

    own: Sequence[Rating]
    before: Sequence[Rating]

    def by(self, user: User) -> dict[str, int]:
        given = [rating for rating in self.own if rating.author_id == user.id]
        return {aspect: getattr(rating, aspect) for rating in given for aspect in ASPECTS}

    @staticmethod
    def mean(ratings: Sequence[Rating], aspect: str) -> float:
        return round(fmean(getattr(rating, aspect) for rating in ratings), 1)


def ratings_of(session: Session, stored: StoredPlan) -> Ratings:
    query = select(Rating).where(reaches(session, stored, Rating.plan_id)).order_by(Rating.id)
    found = session.scalars(query).all()
    last = max({rating.plan_id for rating in found} - {stored.id}, default=None)
    own, before = ([r for r in found if r.plan_id == plan] for plan in (stored.id, last))
    return Ratings(own, before)


def rate(session: Session, user: User, stored: StoredPlan, scores: Mapping[str, int]) -> None:
    """Replaces this person's earlier rating."""
    lock_to_change(session, stored.case)
    row = insert(Rating).values(plan_id=stored.id, author_id=user.id, **scores)
    anew = {**scores, "created_at": func.now()}
    session.execute(row.on_conflict_do_update(index_elements=["plan_id", "author_id"], set_=anew))
    record(session, user, N_("Rated a plan"), what=stored.case.name, path=f"{stored.path}/review")

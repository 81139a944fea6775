"""Whether a plan is fit to work by. Every page and the API take this one answer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.models import Approval, ReviewRequest, StoredPlan
from app.services.incidents.spans import LONGEST_SPAN
from app.services.incidents.stamps import stamps
from app.services.plans.store import plan_key
from app.services.publishing.input_parts import KNOWLEDGE
from app.services.publishing.people import is_unskilled_holder
from app.services.publishing.recheck import Recheck, fresh_session, rechecks
from app.services.reviews.verdicts import unworkable_duties
from app.services.rosters.lookup import rostered_basic_plans
from app.services.rosters.staffed import Staffing, staffing_of

CHECKS = ("current", "legal", "covered", "staffed", "accepted", "finished")
_kept: Recent[Staffing] = Recent(256)


@dataclass(frozen=True)
class Fitness:
    """`awaited` are the depots that have yet to approve it, or None if none was asked to."""

    plan: StoredPlan
    today: Recheck
    awaited: list[str] | None
    unworkable: list[str]
    staffing: Staffing

    @property
    def current(self) -> bool:
        return not self.today.changed

    @property
    def legal(self) -> bool:
        return not (self.today.faults or self.today.violations)

    @property
    def covered(self) -> bool:
        return not (self.today.faults or self.today.uncovered or self.today.stranded)

    @property
    def staffed(self) -> bool | None:
        """None if there is no attendance table to tell by."""
        return self.staffing.ok if self.staffing.checked or not self.staffing.ok else None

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
        return [check for check in CHECKS if getattr(self, check) is False]

    @property
    def signature(self) -> str:
        """Differs if there is something else to answer for."""
        people = self.staffing.gaps, self.staffing.rests, self.staffing.skills
        counts = self.today.uncovered + self.today.stranded, len(self.unworkable), *map(len, people)
        return " ".join((*self.shortfalls, *self.today.changed, *map(str, counts)))


def fitness_of(session: Session, stored: StoredPlan) -> Fitness:
    return fitness_by_plan(session, [stored])[stored.id]


def fitness_by_plan(session: Session, plans: Iterable[StoredPlan]) -> dict[int, Fitness]:
    listed = list(dict.fromkeys(plans))
    today, awaited = rechecks(session, listed), _awaited(session, listed)
    unworkable = unworkable_duties(session, listed)
    people = _staffings(session, listed)
    return {
        p.id: Fitness(
            p,
            _told_once(today[p.id], people[p.id]),
            awaited.get(p.id),
            unworkable[p.id],
            people[p.id],
        )
        for p in listed
    }


def _staffings(session: Session, plans: Sequence[StoredPlan]) -> dict[int, Staffing]:
    found = dict.fromkeys((plan.id for plan in plans), Staffing())
    phased = [plan for plan in plans if plan.case.phase_id]
    rostered = rostered_basic_plans(session) if phased else ()
    phases = {p: p.case.phase for p in phased if p.case.phase and p.case.basic_plan_id in rostered}
    known = stamps(session, set(phases.values()), further=LONGEST_SPAN)
    with fresh_session(session) as fresh:

        def of(plan: StoredPlan) -> Staffing:
            key = plan_key(plan), known[phases[plan].id]
            return _kept.get(key, lambda: staffing_of(fresh, fresh.get_one(StoredPlan, plan.id)))

        return found | {plan.id: of(plan) for plan in phases}


def _told_once(today: Recheck, staffing: Staffing) -> Recheck:
    if KNOWLEDGE not in today.changed:
        return today
    left = [each for each in today.violations if not is_unskilled_holder(each, staffing)]
    return replace(today, violations=left)


def _awaited(session: Session, plans: Sequence[StoredPlan]) -> dict[int, list[str]]:
    given = select(func.array_agg(Approval.depot)).where(Approval.plan_id == ReviewRequest.plan_id)
    query = select(ReviewRequest.plan_id, ReviewRequest.depots, given.scalar_subquery())
    rows = session.execute(query.where(ReviewRequest.plan_id.in_([plan.id for plan in plans])))
    return {plan: [d for d in depots if d not in (done or ())] for plan, depots, done in rows}

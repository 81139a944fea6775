"""Verdicts on duties: giving one, and finding those that reach a plan."""

from collections.abc import Sequence
from dataclasses import dataclass
from urllib.parse import urlencode

from sqlalchemy import func, select
from sqlalchemy.orm import Session

from app.core.database import hold_lock
from app.core.i18n import N_
from app.models import DutyVerdict, StoredPlan, User
from app.services.audit.log import record
from app.services.plans.subjects import Subject
from app.services.railways.locking import lock_to_change
from app.services.reviews.lineage import beside, reaches
from app.services.reviews.subjects import DUTY, subjects_of

FINE, CONCERN, UNWORKABLE = "fine", "concern", "unworkable"
VERDICTS = {FINE: N_("Fine"), CONCERN: N_("Concern"), UNWORKABLE: N_("Unworkable")}
SIGNS = {FINE: "✓", CONCERN: "!", UNWORKABLE: "✕"}
REASONS = {
    "workload": N_("Workload"),
    "early_start": N_("Early start"),
    "short_meal": N_("Short meal"),
    "tight_connection": N_("Tight connection"),
    "rides": N_("Too many rides"),
    "other": N_("Other reason"),
}


@dataclass(frozen=True)
class Judgement:
    """A `stale` one was given to a duty of this name that had other legs."""

    given: DutyVerdict
    stale: bool


def current_verdicts(session: Session, stored: StoredPlan) -> list[DutyVerdict]:
    """The newest verdict on each piece of work in this plan or before it, oldest first.

    One that was given in a later plan counts too, if this plan has the very same work.
    """
    earlier = reaches(session, stored, DutyVerdict.plan_id)
    newest = (
        select(func.max(DutyVerdict.id).label("id"), func.bool_or(earlier).label("reaches"))
        .where(earlier | DutyVerdict.plan_id.in_(beside(stored)))
        .group_by(DutyVerdict.key)
        .subquery()
    )
    query = select(DutyVerdict, newest.c.reaches).join(newest, newest.c.id == DutyVerdict.id)
    rows = session.execute(query.where(DutyVerdict.verdict != "").order_by(DutyVerdict.id)).all()
    own = {duty.key for duty in subjects_of(stored, DUTY).values()} if rows else set()
    return [given for given, reached in rows if reached or given.key in own]


def judgements(session: Session, stored: StoredPlan) -> dict[str, Judgement]:
    """By duty. A verdict follows the work, even if that has moved to another basic duty."""
    verdicts = current_verdicts(session, stored)
    duties = subjects_of(stored, DUTY) if verdicts else {}
    by_key, worked = {v.key: v for v in verdicts}, {duty.key for duty in duties.values()}
    outdated = {v.duty: v for v in verdicts if v.key not in worked}
    return {
        name: Judgement(given, stale=given.key != duty.key)
        for name, duty in duties.items()
        if (given := by_key.get(duty.key) or outdated.get(name))
    }


def replaced_by(session: Session, stored: StoredPlan, given: DutyVerdict) -> DutyVerdict | None:
    """The verdict before this one, if it had an objection or a note that this one does not."""
    old = next((v for v in _history(session, stored, given.key) if v.id < given.id), None)
    if old is None:
        return None
    objection = old.reason and (old.verdict, old.reason) != (given.verdict, given.reason)
    return old if objection or old.note not in ("", given.note) else None


def _history(session: Session, stored: StoredPlan, key: str) -> Sequence[DutyVerdict]:
    """Of one piece of work, newest first."""
    near = reaches(session, stored, DutyVerdict.plan_id) | DutyVerdict.plan_id.in_(beside(stored))
    own = select(DutyVerdict).filter_by(key=key).where(near)
    return session.scalars(own.order_by(DutyVerdict.id.desc())).all()


def unworkable_duties(session: Session, plans: Sequence[StoredPlan]) -> dict[int, list[str]]:
    """By plan. Only one with work that somebody has ever called unworkable takes queries."""
    ever = set(session.scalars(select(DutyVerdict.key).filter_by(verdict=UNWORKABLE).distinct()))
    found: dict[int, list[str]] = {plan.id: [] for plan in plans}
    for plan in plans if ever else ():
        if any(duty.key in ever for duty in subjects_of(plan, DUTY).values()):
            judged = judgements(session, plan).items()
            found[plan.id] = [n for n, j in judged if j.given.verdict == UNWORKABLE and not j.stale]
    return found


def judge(
    session: Session,
    user: User,
    stored: StoredPlan,
    duty: Subject,
    verdict: str,
    reason: str = "",
    note: str = "",
) -> None:
    """A blank verdict takes back the one that stands. Saying the same again stores nothing."""
    lock_to_change(session, stored.case)
    hold_lock(session, f"verdict on {duty.key}")
    said = {"verdict": verdict, "reason": reason if verdict in (CONCERN, UNWORKABLE) else ""}
    earlier = _history(session, stored, duty.key)
    # The form comes filled with an objection's note, which says the opposite of "fine".
    inherited = verdict == FINE and any(v.note == note and v.verdict != FINE for v in earlier)
    said["note"] = note if verdict and not inherited else ""
    last = earlier[0] if earlier and earlier[0].verdict else None
    if last is None and not verdict:
        return
    if last and last.author_id == user.id and all(getattr(last, k) == said[k] for k in said):
        return
    session.add(DutyVerdict(plan_id=stored.id, duty=duty.name, key=duty.key, author=user, **said))
    session.flush()
    action = N_("Gave a duty a verdict") if verdict else N_("Took back a verdict")
    what = f"{stored.case.name}: {duty.name}"
    record(session, user, action, what=what, path=review_path(stored, duty.name))


def review_path(stored: StoredPlan, duty: str, **query: str) -> str:
    return f"{stored.path}/review/duty?{urlencode({'duty': duty} | query)}"

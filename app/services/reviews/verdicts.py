"""Verdicts on duties: giving one, and finding those that reach a plan."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from typing import NamedTuple
from urllib.parse import urlencode

from sqlalchemy import ColumnElement, func, select, true
from sqlalchemy.orm import Session

from app.core.database import hold_lock
from app.core.i18n import N_
from app.models import DutyVerdict, Phase, StoredCase, StoredPlan, User
from app.services.audit.log import record
from app.services.cases.store import Target
from app.services.plans.crew_plan import crew_plan
from app.services.plans.store import is_dated
from app.services.plans.subjects import Subject
from app.services.railways.locking import lock_to_change
from app.services.reviews.distinct import distinct
from app.services.reviews.lineage import before_a_run, beside, place_of, reaches
from app.services.reviews.subjects import DUTY, subjects_of
from solver.crew.dates import split_dated

FINE, CONCERN, UNWORKABLE = "fine", "concern", "unworkable"
VERDICTS = {FINE: N_("Fine"), CONCERN: N_("Concern"), UNWORKABLE: N_("Unworkable")}
_MILDEST_FIRST = ("", FINE, CONCERN, UNWORKABLE)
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


class _Standing(NamedTuple):
    """`reaches` is false of one from a later plan or an alternative. The rest is its place."""

    given: DutyVerdict
    reaches: bool
    basic_plan: int | None
    phase: int | None
    starts_on: date | None


def _newest(
    session: Session,
    target: Target,
    near: ColumnElement[bool],
    reaching: ColumnElement[bool],
) -> list[_Standing]:
    """The verdict that holds for each piece of work, oldest first.

    It is the newest, except that an earlier phase only ever makes a later one's graver: whoever
    judges there does not see what was said here.
    """
    place = StoredCase.basic_plan_id, StoredCase.phase_id, Phase.starts_on
    newest = (
        select(func.max(DutyVerdict.id).label("id"), func.bool_or(reaching), *place)
        .join(StoredPlan, StoredPlan.id == DutyVerdict.plan_id)
        .join(StoredCase, StoredCase.id == StoredPlan.case_id)
        .outerjoin(Phase, Phase.id == StoredCase.phase_id)
        .where(near)
        .group_by(DutyVerdict.key, *place)
        .subquery()
    )
    query = select(DutyVerdict, *list(newest.c)[1:]).join(newest, newest.c.id == DutyVerdict.id)
    here = target.id if isinstance(target, Phase) else None

    def nearness(one: _Standing) -> tuple[bool, date]:
        return one.phase == here, one.starts_on or date.min

    def gravity(one: _Standing) -> int:
        return _MILDEST_FIRST.index(one.given.verdict)

    held: dict[str, _Standing] = {}
    for new in map(_Standing._make, session.execute(query.order_by(DutyVerdict.id))):
        old = held.get(new.given.key, new)
        if nearness(new) >= nearness(old) or gravity(new) > gravity(old):
            held[new.given.key] = new._replace(reaches=new.reaches or old.reaches)
    return sorted((one for one in held.values() if one.given.verdict), key=lambda one: one.given.id)


def _around(session: Session, stored: StoredPlan, key: str = "") -> list[_Standing]:
    """In this plan, before it and beside it. With a `key`, on that work alone."""
    earlier = reaches(session, stored, DutyVerdict.plan_id)
    near = earlier | DutyVerdict.plan_id.in_(beside(stored))
    near &= DutyVerdict.key == key if key else true()
    return _newest(session, place_of(stored), near, earlier)


def unworkable_before_a_run(
    session: Session, target: Target, plans: Iterable[StoredPlan]
) -> list[DutyVerdict]:
    """The verdicts that its new plan would meet, if it came after these `plans`."""
    near: ColumnElement[bool] = DutyVerdict.plan_id.in_(before_a_run(target))
    for plan in plans:
        near |= reaches(session, plan, DutyVerdict.plan_id)
    found = _newest(session, target, near, true())
    return [one.given for one in found if one.given.verdict == UNWORKABLE]


def judgements(session: Session, stored: StoredPlan) -> dict[str, Judgement]:
    """By duty. A verdict follows the work, even if that has moved to another basic duty.

    Failing that it follows the name, which means nothing in another basic plan. Only an open duty
    has one.
    """
    found = _around(session, stored)
    duties = subjects_of(stored, DUTY) if found else {}
    by_key, worked = {one.given.key: one.given for one in found}, {d.key for d in duties.values()}
    outdated = {
        one.given.duty: one.given
        for one in found
        if one.reaches and one.basic_plan == stored.case.basic_plan_id
        if one.given.key not in worked
    }
    # It was given on one date, or on none, and goes stale on all that have the duty as it is now.
    alike = {
        duty.key: given
        for name, duty in duties.items()
        if duty.date and (given := outdated.get(name) or outdated.get(split_dated(name)[0]))
    }
    judged = crew_plan(stored).open if found and is_dated(stored) else duties
    return {
        name: Judgement(given, stale=given.key != duty.key)
        for name, duty in duties.items()
        if (given := by_key.get(duty.key) or outdated.get(name) or alike.get(duty.key))
        if name in judged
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
    """By plan, each once. Only one with work that was ever called unworkable takes queries."""
    ever = set(session.scalars(select(DutyVerdict.key).filter_by(verdict=UNWORKABLE).distinct()))
    found: dict[int, list[str]] = {plan.id: [] for plan in plans}
    for plan in plans if ever else ():
        if any(duty.key in ever for duty in subjects_of(plan, DUTY).values()):
            judged = judgements(session, plan).items()
            names = [n for n, j in judged if j.given.verdict == UNWORKABLE and not j.stale]
            found[plan.id] = list(distinct(crew_plan(plan), names)) if is_dated(plan) else names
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
    last = next(iter(_around(session, stored, duty.key)), None)
    if last is None and not verdict:
        return
    # Said again in a later phase, it is that phase's own, whatever becomes of the first.
    own = last and (last.given.author_id, last.phase) == (user.id, stored.case.phase_id)
    if last and own and all(getattr(last.given, k) == said[k] for k in said):
        return
    session.add(DutyVerdict(plan_id=stored.id, duty=duty.name, key=duty.key, author=user, **said))
    session.flush()
    action = N_("Gave a duty a verdict") if verdict else N_("Took back a verdict")
    what = f"{stored.case.name}: {duty.name}"
    record(session, user, action, what=what, path=review_path(stored, duty.name))


def review_path(stored: StoredPlan, duty: str, **query: str) -> str:
    return f"{stored.path}/review/duty?{urlencode({'duty': duty} | query)}"

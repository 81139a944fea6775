"""A plan's versions. Each follows the latest one, so an undo is itself a new version.

A version's `change` has its `kind`, the names that its sentence needs, and `undo`: the id of the
version that an undo would bring back, or None. `lifted` has the rows of the locks lifted so far.
In a dated plan it has the `dates` that it changed, and says which names are `of_the_eve`.
"""

from dataclasses import replace
from datetime import date
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.i18n.formats import short_days
from app.models import StoredCase, StoredPlan, User
from app.services.plans.approvals import carry_review
from app.services.plans.record import PlanRecord, judged_record
from app.services.plans.store import case_without, latest_version, read_stored_plan
from solver.registry import get_planner

_SENTENCES = {
    "move": N_("Moved %(trip)s from duty %(source)s to duty %(target)s."),
    "cover": N_("Gave the uncovered trip %(trip)s to duty %(target)s."),
    "drop": N_("Took %(trip)s off duty %(source)s."),
    "swap": N_("Swapped the tails of duties %(source)s and %(target)s, from %(trip)s on."),
    "mend": N_("Gave duty %(source)s new rides and hours."),
    "suspend": N_("Took all the trips off duty %(source)s."),
    "home": N_("Sent the crew of duty %(source)s home."),
    "release": N_("Took the trips that were still to come off duty %(source)s."),
    "unlock": N_("Lifted a lock on %(source)s."),
    "standby": N_("Put the crews of %(duties)s on standby."),
    "undo": N_("Undid the last change, going back to version %(number)s."),
    "restore": N_("Brought back version %(number)s."),
}


def describe(stored: StoredPlan) -> str:
    if not (change := stored.change):
        return _("Made by run %(id)s.", id=stored.run_id) if stored.run_id else _("Uploaded.")
    eve = {r: _("%(name)s (from the eve)", name=change[r]) for r in change.get("of_the_eve", ())}
    words = _(_SENTENCES[change["kind"]], **change | eve)
    if days := dates_changed(stored):
        return _("%(dates)s: %(change)s", dates=short_days(days), change=words)
    return words


def dates_changed(stored: StoredPlan) -> list[date]:
    return [date.fromisoformat(each) for each in stored.change.get("dates", ())]


def locked_latest(session: Session, stored: StoredPlan) -> StoredPlan:
    """Whoever else changes this plan now waits for this transaction."""
    first = select(StoredPlan.id).where(StoredPlan.id == stored.family_id)
    session.execute(first.with_for_update(key_share=True))
    return latest_version(session, stored)


def append(
    session: Session,
    latest: StoredPlan,
    plan: object,
    user: User,
    change: dict[str, Any],
    source: StoredPlan | None = None,
    case: StoredCase | None = None,
) -> StoredPlan:
    """`latest` comes from `locked_latest`. `source` is an earlier version that comes back.

    `case` takes the place of the plan's own, from which it differs only by further standby turns.
    """
    lifted = change.get("lifted", (source or latest).lifted)
    case = case or (source or latest).case
    record = judged_record(get_planner(case.planner), case_without(case, latest.run, lifted), plan)
    same_case = next((each for each in (latest, source) if each and each.case is case), None)
    bound = same_case.summary["lower_bound"] if same_case and not lifted else None
    version = StoredPlan(
        **vars(_with_search_figures(record, latest, bound)),
        case=case,
        run=latest.run,
        author=user,
        parent_id=latest.id,
        root_id=latest.family_id,
        version=latest.version + 1,
        change={"undo": latest.id, "lifted": lifted} | change,
    )
    session.add(version)
    session.flush()
    carry_review(session, latest, version, source)
    return version


def restore(session: Session, latest: StoredPlan, earlier: StoredPlan, user: User) -> StoredPlan:
    change = {"kind": "restore", "number": earlier.version} | _dates_between(latest, earlier)
    return append(session, latest, read_stored_plan(earlier), user, change, earlier)


def undo(session: Session, latest: StoredPlan, earlier: StoredPlan, user: User) -> StoredPlan:
    """`earlier` is the version that `latest` names. A second undo goes further back."""
    change = {"kind": "undo", "number": earlier.version, "undo": earlier.change.get("undo")}
    change |= _dates_between(latest, earlier)
    return append(session, latest, read_stored_plan(earlier), user, change, earlier)


def _dates_between(one: StoredPlan, other: StoredPlan) -> dict[str, list[str]]:
    """Those of the duties that differ."""
    differing = set(read_stored_plan(one).duties) ^ set(read_stored_plan(other).duties)
    days = sorted({duty.date.isoformat() for duty in differing if duty.date})
    return {"dates": days} if days else {}


def _with_search_figures(record: PlanRecord, latest: StoredPlan, bound: float | None) -> PlanRecord:
    """The bound is of the case with its locks, and leaves out duties that an edit could make."""
    cost = record.summary["cost"]
    holds = bound is not None and cost is not None and bound <= cost
    summary = record.summary | {"lower_bound": bound if holds else None}
    summary |= {} if latest.finished else {"cut_short": True}
    return replace(record, label=latest.label, summary=summary)

"""Hand edits to a stored crew plan: who may make them, and what happens when two people do."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from typing import Any

from sqlalchemy.orm import Session

from app.core.errors import ConflictError, ForbiddenError, InvalidError, Link, NotFoundError
from app.core.i18n import _, solver_text
from app.core.i18n.formats import exact_clock, journey, listed, moment
from app.models import StoredPlan, User
from app.services.plans import history
from app.services.plans.crew_plan import CrewPlan, crew_plan
from app.services.plans.like_dates import date_of, duties_named, on_like_dates
from solver.crew import Case, Lock
from solver.crew.changes import duty_key
from solver.crew.dates import split_dated
from solver.crew.editing import Edit, Editor, Mend, Outcome, Suspend, Swap
from solver.crew.trips import uncovered_row
from solver.errors import KouroError
from solver.messages import msg
from solver.planner import Violation


def editor_of(shown: CrewPlan) -> Editor:
    return Editor(shown.frozen.network, shown.plan)


def may_edit(user: User, stored: StoredPlan, depot: str) -> bool:
    """A practitioner edits their own depots' duties only."""
    allowed = user.may_dispatch or user.may_review(stored.case.railway_id, depot)
    return allowed and not stored.case.archived


def require_depots(user: User, stored: StoredPlan, depots: Iterable[str]) -> None:
    """A version that changes no duty is no depot's to make."""
    if stored.case.archived:
        raise ConflictError(_("This plan is archived, so it cannot be changed."))
    changed = set(depots)
    if not changed and not user.may_dispatch:
        raise ForbiddenError(_("That changes no duty of your depots, so only a dispatcher may."))
    if others := sorted(depot for depot in changed if not may_edit(user, stored, depot)):
        advice = _(
            "Only a dispatcher, or a practitioner of %(depots)s, may.", depots=listed(others)
        )
        raise ForbiddenError(advice)


def changed_depots(one: StoredPlan, other: StoredPlan) -> set[str]:
    """Other hours count as a change too, and so do other locks."""
    before, after = (
        {(duty.depot, name, duty_key(duty)) for name, duty in crew_plan(each).duties.items()}
        for each in (one, other)
    )
    locks = set(crew_plan(one).case.locks) ^ set(crew_plan(other).case.locks)
    locked = {depot_of_lock(crew_plan(one), lock) for lock in locks}
    return {depot for depot, _name, _key in before ^ after} | locked


def depot_of_lock(shown: CrewPlan, lock: Lock) -> str:
    crew = shown.duties.get(lock.duty or "") or shown.case.basic_duties.get(lock.duty or "")
    return crew.depot if crew else lock.depot or ""


def make_edit(
    session: Session, user: User, stored: StoredPlan, edit: Edit, every_date: bool = False
) -> StoredPlan | Outcome:
    """The new version, or the outcome that refuses it.

    If others have saved versions since `stored`, the edit goes on top of theirs, unless they
    changed one of its duties. For `every_date` that has the same duties, it is made on all or none.
    """
    latest = history.locked_latest(session, stored)
    seen, shown = crew_plan(stored), crew_plan(latest)

    def require_as_seen(edit: Edit) -> None:
        if any(seen.duties.get(k) != shown.duties.get(k) for k in duties_named(edit).values()):
            raise overtaken(latest)

    def tried(editor: Editor, edit: Edit) -> Outcome:
        require_as_seen(edit)
        try:
            outcome = editor.outcome(edit)
        except KouroError as error:
            if latest.id != stored.id:
                raise overtaken(latest) from error
            raise InvalidError(solver_text(str(error))) from error
        keys = {*duties_named(edit).values(), *outcome.duties}
        require_depots(user, stored, (depot_of(shown, editor, key) for key in keys))
        return outcome

    # An edit knows its trip by its place in the case, which added standby turns shift.
    if latest.case_id != stored.case_id:
        raise overtaken(latest)
    outcome = tried(editor := editor_of(shown), edit)
    like = on_like_dates(seen, edit) if every_date and not outcome.refusals else {}
    for other in like.values():
        if other != edit and not outcome.refusals:
            editor = Editor(shown.frozen.network, editor.applied(outcome.duties))
            outcome = tried(editor, other)
    if outcome.refusals:
        return outcome
    change = _change(shown, edit, list(like))
    return history.append(session, latest, editor.applied(outcome.duties), user, change)


def overtaken(latest: StoredPlan) -> ConflictError:
    advice = _(
        "%(name)s saved version %(number)s at %(time)s, so nothing was changed. "
        "Open the latest version, and try again.",
        name=latest.author.name if latest.author else "",
        number=latest.version,
        time=moment(latest.created_at),
    )
    return ConflictError(advice, link=Link(latest.path, _("Open the latest version")))


def options(user: User, stored: StoredPlan, trip: int, source: str, swap: bool) -> list[Outcome]:
    """Every other duty's outcome, with a refusal for those that the user may not touch."""
    shown = crew_plan(stored)
    editor = editor_of(shown)
    try:
        outcomes = editor.options(trip, source or None, swap)
    except KouroError as error:
        raise NotFoundError from error
    for place, outcome in enumerate(outcomes):
        for name in () if outcome.refusals else outcome.duties:
            if not may_edit(user, stored, depot := depot_of(shown, editor, name)):
                message = _("is at depot %(depot)s, whose duties you may not change", depot=depot)
                refusal = Violation("access", message, msg("duty {name}", name))
                outcomes[place] = replace(outcome, refusals=(refusal,))
    return outcomes


def depot_of(shown: CrewPlan, editor: Editor, name: str) -> str:
    return editor.crews[name].depot.name if name in editor.crews else shown.duties[name].depot


def trip_name(case: Case, trip: int) -> str:
    row = uncovered_row(case, case.trips[trip])
    if case.trips[trip].standby:
        return f"{row.train} {row.origin} {exact_clock(row.start)}–{exact_clock(row.end)}"
    trains = "+".join(dict.fromkeys(case.trains[s.train].name for s in case.trips[trip].sections))
    return journey(trains, row.origin, row.start, row.destination, row.end)


def _change(shown: CrewPlan, edit: Edit, dates: Sequence[date]) -> dict[str, Any]:
    keys, day = duties_named(edit), date_of(shown, edit)
    change: dict[str, Any] = {"source": None, "target": None} | keys
    if day:
        named = {role: split_dated(key) for role, key in keys.items()}
        change |= {role: name for role, (name, _day) in named.items()}
        change["of_the_eve"] = [role for role, (_name, own) in named.items() if own != day]
        change["dates"] = [each.isoformat() for each in dates or [day]]
    if isinstance(edit, Mend | Suspend):
        if edit.source in (shown.stranded if isinstance(edit, Mend) else shown.case.worked):
            return change | {"kind": "home" if isinstance(edit, Mend) else "release"}
        return change | {"kind": "mend" if isinstance(edit, Mend) else "suspend"}
    kind = "cover" if edit.source is None else "drop" if edit.target is None else "move"
    trip = trip_name(shown.case, edit.trip)
    return change | {"kind": "swap" if isinstance(edit, Swap) else kind, "trip": trip}

from collections.abc import Iterable
from dataclasses import replace
from functools import partial

from fastapi import APIRouter, HTTPException, Response
from fastapi.responses import JSONResponse
from sqlalchemy.orm import Session

from app.core.i18n import N_, _, solver_text
from app.core.i18n.formats import listed, on_date
from app.core.text import whole_number
from app.models import StoredPlan, User
from app.pages.crew.frame import plan_page
from app.pages.crew.offers import offer, offers
from app.pages.crew.selection import Choices, Chosen, chosen_date
from app.printing.diagrams.duty_chart import duty_row
from app.printing.diagrams.of_plan import plan_axis
from app.services.audit.log import record
from app.services.plans import editing, history, locks
from app.services.plans.approvals import approvals_of, lapsed_approvals
from app.services.plans.crew_plan import CrewPlan, crew_plan
from app.services.plans.plan_dates import plan_on
from app.services.publishing import standby
from app.services.railways import locking
from app.web.access import Reader
from app.web.paths import TheCrewPlan
from app.web.replies import see_other
from app.web.requests import Posted, Submission, Transaction
from solver.crew.checking.locks import row_named
from solver.crew.dates import Date, later, split_dated
from solver.crew.editing import Edit, Mend, Move, Outcome, Suspend, Swap

router = APIRouter()


@router.get("/plans/{plan_id}/edit")
def show_options(
    user: Reader,
    session: Transaction,
    stored: TheCrewPlan,
    choices: Chosen,
    trip: int = 0,
    how: str = "",
) -> Response:
    """Which duties can take a trip. `duty` is the one that has it, if any."""
    return _options_page(session, user, stored, choices, trip, how == "swap")


@router.get("/plans/{plan_id}/targets")
def list_targets(
    user: Reader, stored: TheCrewPlan, duty: str = "", trip: int = 0, how: str = ""
) -> Response:
    """The same, for the chart to show while a trip is dragged."""
    shown = crew_plan(stored)
    targets = [
        {
            "duty": each.target,
            "name": _short_name(shown, each.target, trip),
            "legal": not each.refusals,
            "text": each.sentence,
        }
        for each in offers(shown, editing.options(user, stored, trip, duty, how == "swap"))
    ]
    return JSONResponse({"trip": editing.trip_name(shown.case, trip), "to": targets})


@router.post("/plans/{plan_id}/edits")
def make_edit(user: Reader, session: Transaction, stored: TheCrewPlan, posted: Posted) -> Response:
    edit = _posted_edit(posted)
    day = _posted_date(crew_plan(stored), posted)
    choices = Choices(depot=posted.text("depot"), duty=edit.source or "", date=day)
    made = editing.make_edit(session, user, stored, edit, posted.text("dates") == "all")
    if isinstance(made, Outcome):
        asked = {"choices": choices, "how": posted.text("how"), "trip": posted.text("trip")}
        refused = offer(crew_plan(stored), made)
        held = _locks_behind(user, stored, [made])
        return plan_page(
            session, stored, "crew/refused.html", 422, refused=refused, locks=held, **asked
        )
    shown = crew_plan(made)
    names = (posted.text("target"), edit.source)
    duty = next((shown.duties[name] for name in names if name in shown.duties), None)
    depot = choices.depot if duty is None or duty.depot == choices.depot else ""
    after = Choices(depot=depot, duty=duty.key if duty else "", zoom=posted.text("zoom"), date=day)
    return _saved(session, user, made, N_("Edited a plan"), after.query())


@router.post("/plans/{plan_id}/unlock")
def unlock(user: Reader, session: Transaction, stored: TheCrewPlan, posted: Posted) -> Response:
    """`back` is the rest of the address of the page that the lock was in the way on."""
    made = locks.lift(session, user, stored, whole_number(posted.text("row")) or 0)
    back = posted.text("back")
    return _saved(session, user, made, N_("Lifted a lock"), back if back[:1] in "/?" else "")


@router.post("/plans/{plan_id}/undo")
def undo(user: Reader, session: Transaction, stored: TheCrewPlan, posted: Posted) -> Response:
    latest = _held_latest(session, stored)
    if latest.id != stored.id:
        raise editing.overtaken(latest)
    if not latest.change.get("undo"):
        raise HTTPException(409, _("There is nothing to undo."))
    earlier = session.get_one(StoredPlan, latest.change["undo"])
    editing.require_depots(user, stored, editing.changed_depots(latest, earlier))
    standby.go_back(session, user, latest, earlier)
    made = history.undo(session, latest, earlier, user)
    return _saved(session, user, made, N_("Undid an edit"), _where_changed(made, posted))


@router.post("/plans/{plan_id}/restore")
def restore(user: Reader, session: Transaction, stored: TheCrewPlan, posted: Posted) -> Response:
    """`latest` is the last version that the user knew of, so that no later work is lost unseen."""
    latest = _held_latest(session, stored)
    if latest.id == stored.id:
        raise HTTPException(409, _("This is already the latest version."))
    if posted.text("latest") != str(latest.id):
        raise editing.overtaken(latest)
    editing.require_depots(user, stored, editing.changed_depots(latest, stored))
    standby.go_back(session, user, latest, stored)
    made = history.restore(session, latest, stored, user)
    return _saved(
        session, user, made, N_("Brought back a version of a plan"), _where_changed(made, posted)
    )


def _posted_date(shown: CrewPlan, posted: Submission) -> Date:
    """The date that the chart was showing."""
    return next((day for day in shown.case.dates if day.isoformat() == posted.text("date")), None)


def _where_changed(made: StoredPlan, posted: Submission) -> str:
    """The query for the date that was shown, unless only others have changed."""
    day, days = _posted_date(crew_plan(made), posted), history.dates_changed(made)
    return Choices(date=day if not days or {day, later(day, -1)} & {*days} else days[0]).query()


def _short_name(shown: CrewPlan, key: str, trip: int) -> str:
    """It needs its date only if that is not the trip's."""
    name, day = split_dated(key) if shown.case.dates else (key, None)
    return name if day == shown.case.trips[trip].date else on_date(name, day)


def _held_latest(session: Session, stored: StoredPlan) -> StoredPlan:
    """Going back may change the phase too, which everyone locks before a plan."""
    if stored.case.phase:
        locking.lock(session, stored.case.phase)
    return history.locked_latest(session, stored)


def _saved(session: Session, user: User, made: StoredPlan, action: str, to: str) -> Response:
    names = [made.change.get(key) for key in ("trip", "source", "target")]
    names.append(", ".join(made.change.get("dates", ())))
    what = " · ".join((made.case.name, f"#{made.family_id} v{made.version}", *filter(None, names)))
    record(session, user, action, what, made.path)
    notice = ""
    if lapsed := lapsed_approvals(session, made):
        notice = _(
            "The work of %(depots)s has changed, and has to be approved again.",
            depots=listed(lapsed),
        )
    return see_other(made.path + to, notice)


def _posted_edit(posted: Submission) -> Edit:
    how, source, target, trip = map(posted.text, ("how", "source", "target", "trip"))
    if how in ("mend", "suspend") and source:
        return Mend(source) if how == "mend" else Suspend(source)
    if trip.isascii() and trip.isdigit() and len(trip) < 10:
        if how == "move":
            return Move(int(trip), source or None, target or None)
        if how == "swap" and source and target:
            return Swap(int(trip), source, target)
    raise HTTPException(422, _("The form does not say which trip to move, or where to."))


def _locks_behind(
    user: User, stored: StoredPlan, outcomes: Iterable[Outcome]
) -> list[locks.HeldLock]:
    """Those that refuse one of these edits."""
    messages = (each.message for outcome in outcomes for each in outcome.refusals)
    rows = {row_named(message) for message in messages}
    return [lock for lock in locks.locks_of(user, stored) if lock.row in rows]


def _options_page(
    session: Session, user: User, stored: StoredPlan, choices: Choices, trip: int, swap: bool
) -> Response:
    shown = crew_plan(stored)
    _day, choices = chosen_date(shown, choices)
    source = shown.duties.get(choices.duty)
    swap = swap and source is not None
    outcomes = editing.options(user, stored, trip, choices.duty, swap)
    found = offers(shown, outcomes)
    day = plan_on(shown, shown.case.trips[trip].date)
    choices = replace(choices, date=day.date)
    tasks = editing.editor_of(shown).work(choices.duty).tasks
    return plan_page(
        session,
        stored,
        "crew/edit.html",
        choices=replace(choices, line="", zoom=""),
        trip=trip,
        date=day.date,
        named=partial(_short_name, shown, trip=trip),
        swap=swap,
        trips={
            each: editing.trip_name(shown.case, each)
            for each in ([task.trip for task in tasks] if source else day.uncovered)
        },
        why="" if source else solver_text(shown.uncovered[trip].reason),
        row=duty_row(shown, source.key, plan_axis(shown)) if source else None,
        locks=_locks_behind(user, stored, outcomes),
        approved=sorted(approvals_of(session, stored)),
        offers=[each for each in found if each.target],
        off=next((each for each in found if not each.target), None),
    )

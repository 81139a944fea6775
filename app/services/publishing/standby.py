"""Putting a plan's suspended crews on standby, which changes its case and the plan together."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.errors import ConflictError, ForbiddenError, found
from app.core.i18n import N_, _
from app.core.i18n.formats import key_words
from app.core.tables import records, table_of
from app.models import Phase, StoredPlan, User
from app.services.accounts.edits import Edit
from app.services.audit.log import record
from app.services.incidents import conditions
from app.services.incidents.assembly import phase_case, phase_tables
from app.services.incidents.dated_standby import case_with_turns
from app.services.plans import history
from app.services.plans.crew_plan import crew_plan
from app.services.plans.stated_hours import case_to_judge
from app.services.publishing.dated_recheck import today_for
from app.services.publishing.recheck import rechecks
from app.services.railways.locking import lock_to_change
from solver import crew
from solver.crew.editing import with_uncovered
from solver.crew.reading.standby import STANDBY, standby_table
from solver.crew.standby.offers import Offers, offers, suspended
from solver.crew.standby.spares import Spare, Trial, staffed
from solver.crew.standby.turns import turns_of, with_turns
from solver.errors import BadInputError, Fault


def why_not(session: Session, stored: StoredPlan) -> str:
    """The new version would pass for a plan of today's input, so this one must be."""
    if stored.case.archived:
        return _("This plan is archived, so it cannot be changed.")
    if rechecks(session, [stored])[stored.id].changed:
        return _(
            "The input has changed since this plan was made. Plan again, and then add standby."
        )
    return ""


def offers_for(session: Session, stored: StoredPlan) -> Offers:
    """For a phase's plan that `why_not` has nothing against."""
    return offers(_on_offer(session, stored), crew_plan(stored).plan, _today(session, stored))


def _on_offer(session: Session, stored: StoredPlan) -> crew.Case:
    """Its case, without the idle crews of the dates that are not its own."""
    shown = crew_plan(stored)
    if not stored.case.first_date:
        return shown.case
    own = set(today_for(session, stored, {}).judged).intersection(stored.case.own_dates)
    basics = {
        key: basic if basic.date in own or key in shown.duties else replace(basic, available=False)
        for key, basic in shown.case.basic_duties.items()
    }
    return replace(shown.case, basic_duties=basics)


def _today(session: Session, stored: StoredPlan) -> crew.Case:
    """A run may have set looser rules, and a neighbouring phase may have been published since."""
    if stored.case.first_date:
        tables = today_for(session, stored, {}).tables
    else:
        tables = phase_tables(session, found(stored.case.phase))
    return case_to_judge(stored, crew.read_case(tables))


def take(
    session: Session, user: User, stored: StoredPlan, spares: Sequence[Spare]
) -> tuple[StoredPlan, list[str]]:
    """The latest version, and the crews that this put on standby. Raise `BadInputError`.

    It goes on top of whatever others have saved. A crew that already has just these turns is
    passed over, so that taking an offer twice adds it once.
    """
    phase = found(stored.case.phase)
    lock_to_change(session, phase)
    latest = history.locked_latest(session, stored)
    shown = crew_plan(latest)
    case, plan, has = shown.case, shown.plan, shown.duties
    new = [s for s in spares if not (s.duty in has and s.is_worked_by(has[s.duty]))]
    if not new:
        return latest, []
    if reason := why_not(session, latest):
        raise ConflictError(reason)
    if faults := list(_strangers(_on_offer(session, latest), plan, new)):
        raise BadInputError(faults)
    for each in (case, _today(session, latest)):
        if objections := Trial(each, plan, new).objections(new):
            raise BadInputError(Fault(v.subject or _("This form"), v.message) for v in objections)
    turns, duties = staffed(case, new)
    if latest.case.first_date:
        wider = case_with_turns(session, latest.case, turns)
    else:
        _change_turns(session, user, phase, added=turns)
        wider = phase_case(session, phase)
    plan = with_uncovered(with_turns(case, turns), plan, [*plan.duties, *duties], "")
    names = ", ".join(dict.fromkeys(duty.name for duty in duties))
    change: dict[str, object] = {"kind": "standby", "duties": names}
    if dates := sorted({str(duty.date) for duty in duties if duty.date}):
        change["dates"] = dates
    made = history.append(session, latest, plan, user, change, case=wider)
    what = f"{phase.name} · #{made.family_id} v{made.version} · {names}"
    record(session, user, N_("Put crews on standby"), what, made.path)
    return made, [duty.key for duty in duties]


def _strangers(case: crew.Case, plan: crew.Plan, spares: Sequence[Spare]) -> Iterator[Fault]:
    idle = {basic.key: basic for basic in suspended(case, plan)}
    for spare in spares:
        where, basic = _("Duty %(name)s", name=key_words(spare.duty)), idle.pop(spare.duty, None)
        if basic is None:
            yield Fault(where, _("It is not suspended in the plan’s latest version."))
        elif spare.station not in case.depots[basic.depot].homes:
            yield Fault(where, _("Choose one from the list."), None, _("Station"), spare.station)


def go_back(session: Session, user: User, latest: StoredPlan, earlier: StoredPlan) -> None:
    """An earlier version comes back with the phase's standby turns as they were for it."""
    phase = latest.case.phase
    if latest.case_id == earlier.case_id or phase is None or latest.case.first_date:
        return
    if not user.may_dispatch:
        raise ForbiddenError(_("That changes the phase’s standby turns, so only a dispatcher may."))
    now, then = (turns_of(crew_plan(each).case).values() for each in (latest, earlier))
    added, removed = [turn for turn in then if turn not in now], set(now) - set(then)
    _change_turns(session, user, phase, added, removed)


def _change_turns(
    session: Session,
    user: User,
    phase: Phase,
    added: Collection[crew.Train],
    removed: Collection[crew.Train] = (),
) -> None:
    """A turn that someone has changed or added by hand since stays as they left it."""
    kept = {turn.name for turn in conditions.turns_in(phase) if turn not in removed}
    new = {STANDBY.name: standby_table(turn for turn in added if turn.name not in kept)}
    rows = [row for row in conditions.standby_of(phase) if row["name"] in kept]
    tables = {STANDBY.name: table_of(STANDBY, [*rows, *records(new, STANDBY)])}
    conditions.save_tables(session, user, phase, tables)
    Edit.begin(session, conditions.condition_key(phase, STANDBY.name)).saved(user)

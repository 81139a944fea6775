"""A planning's call list, and the record of who has been told."""

from dataclasses import asdict, dataclass, replace
from datetime import UTC, datetime

from sqlalchemy.orm import Session

from app.core.errors import ConflictError, Link
from app.core.i18n import N_, _
from app.models import CrewCall, Replan, StoredPlan, User
from app.services.audit.log import record
from app.services.incidents.outline import Border
from app.services.plans.crew_plan import crew_plan
from app.services.replanning.changes import Change, changes
from app.services.replanning.corrections import hold, reports
from app.services.replanning.lookup import calls_of, corrections_of, issued_before, successor
from app.services.rosters.almanac import almanac_of
from app.services.rosters.presence import presence_of
from solver.crew import Duty, Leg, Uncovered
from solver.crew.explain import WayHome


@dataclass(frozen=True)
class Line:
    """It has a `call` once the list is issued, unless there is nothing to tell the crew."""

    change: Change
    call: CrewCall | None
    way_home: WayHome | None

    @property
    def key(self) -> str:
        return self.change.subject.key


def call_list(session: Session, replan: Replan, stored: StoredPlan) -> list[Line]:
    shown, calls = crew_plan(stored), calls_of(session, replan)
    owed = [c for c in calls.values() if c.owed] if replan.publication else unmade(session, replan)
    known = {call.key: _known(call) for call in owed}
    found = changes(shown.case, shown.plan.duties, stored.case.duty_dates, known)
    if replan.publication:
        found = [one for one in found if one.stranded or one.subject.key in calls]
    else:
        said = reports(replan, corrections_of(session, replan))
        gone = {key for key, report in said.items() if report.gone}
        gone |= presence_of(stored.case).vacant
        found = [one for one in found if one.subject.key not in gone]
    ways = shown.ways_home
    return [Line(one, calls.get(one.subject.key), ways.get(one.subject.key)) for one in found]


def uncovered(stored: StoredPlan) -> list[Uncovered]:
    """Less those of a morning that was planned only so that the last duties could get home."""
    last, settled = stored.case.own_dates[-1], stored.case.outline["end"] == Border.IN_FORCE
    return [t for t in crew_plan(stored).plan.uncovered if settled or (t.date and t.date <= last)]


def unmade(session: Session, replan: Replan) -> list[CrewCall]:
    """The last list's calls that have no tick, as far as its plan is still in force."""
    before = issued_before(session, replan)
    if not (before and (issued := before[0].publication)):
        return []
    almanac = almanac_of(session, replan.phase.basic_plan)
    return [
        call
        for call in calls_of(session, before[0]).values()
        if call.told_at is None
        if (held := almanac.publication_of_duties(call.day)) and held.plan_id == issued.plan_id
    ]


def new_call(replan: Replan, change: Change) -> CrewCall:
    known = change.known and {**asdict(change.known), "date": None}
    own = {"duty": change.subject.name, "day": change.date, "owed": change.owed}
    return CrewCall(replan_id=replan.id, known=known, **own)


def _known(call: CrewCall) -> Duty | None:
    if not call.known:
        return None
    legs = tuple(Leg(**leg) for leg in call.known["legs"])
    return replace(Duty(**call.known), legs=legs, date=call.day)


def set_told(session: Session, user: User, replan: Replan, key: str, told: bool) -> None:
    """The first to tick it stays on record."""
    hold(session, replan)
    if newer := successor(session, replan):
        message = _("A newer call list has replaced this one. Its calls still to make are there.")
        raise ConflictError(message, Link(f"{newer.path}/calls", _("Call list")))
    if (call := calls_of(session, replan).get(key)) is None:
        message = _("This call is on no issued list. Issue the plan before you tell a crew.")
        raise ConflictError(message, Link(f"{replan.path}/calls", _("Call list")))
    if told != (call.told_at is not None):
        call.told_at, call.told_by = (datetime.now(UTC), user) if told else (None, None)
        action = N_("Told a crew") if told else N_("Took back a crew’s tick")
        record(session, user, action, f"{replan.incident.name}: {key}", f"{replan.path}/calls")
        session.flush()

"""In words, what else names a depot or rests on a basic plan, for those about to change one."""

from collections.abc import Collection

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.i18n import _, ngettext, solver_text
from app.core.i18n.formats import listed
from app.core.tables import only, records
from app.models import (
    Attendance,
    BasicPlan,
    CrewMember,
    Incident,
    Phase,
    PractitionerDepot,
    Railway,
    Roster,
    StoredDraft,
    User,
)
from app.services.railways.knowledge import duties_named
from app.services.railways.lookup import (
    basic_duties_of,
    basic_plans_of,
    depots_of,
    phases_of,
    trains_in,
    trains_of,
)
from app.services.rosters import cycle
from app.services.rosters.dates import today
from app.services.rosters.lookup import rosters_of, rosters_on
from app.services.rules.store import agreement_of, current_version
from app.services.rules.values import Values, split_key
from app.services.uploads.effects import some
from solver.crew.checking.limit_words import title
from solver.crew.plan_tables import DUTIES
from solver.crew.reading.knowledge import KNOWLEDGE
from solver.crew.reading.network import DEPOTS, ZONES
from solver.crew.reading.timetable import TIMETABLE
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.tables import Tables, from_json, to_json
from solver.tables.reader import Layout


def every_basic_plan(session: Session, railway: Railway) -> list[BasicPlan]:
    """The archived ones too."""
    return [*basic_plans_of(session, railway), *basic_plans_of(session, railway, archived=True)]


def every_phase(session: Session, railway: Railway) -> list[Phase]:
    """The archived ones too."""
    incidents = select(Incident.id).filter_by(railway_id=railway.id)
    query = select(Phase).where(Phase.incident_id.in_(incidents))
    return list(session.scalars(query.order_by(Phase.starts_on, Phase.id)))


def of_depot(session: Session, railway: Railway, depot: str) -> dict[str, str]:
    """By kind, all that names it."""

    def in_rows(row: Railway | BasicPlan | Phase, layout: Layout) -> int:
        return sum(each["depot"] == depot for each in records(from_json(row.tables), layout))

    def in_rules(values: Values) -> int:
        return sum(split_key(key)[1] == depot for key in values)

    reviewing = select(PractitionerDepot.user_id).filter_by(railway_id=railway.id, depot=depot)
    people = session.scalars(select(User.name).where(User.id.in_(reviewing)).order_by(User.name))
    phases = every_phase(session, railway)
    agreement = agreement_of(current_version(session, railway.id))
    zone, rules = in_rows(railway, ZONES), in_rules(agreement.values)
    limits = [solver_text(title(x)) for x in agreement.limits.values() if x.depot == depot]
    rosters = [r.basic_plan.name for r in rosters_of(session, railway) if r.depot == depot]
    knowledge = records(from_json(railway.tables), KNOWLEDGE)
    skills = dict.fromkeys(row["skill"] for row in knowledge if row["depot"] == depot)
    found = {
        _("Basic plans"): some(
            [b.name for b in every_basic_plan(session, railway) if in_rows(b, DUTIES)]
        ),
        _("Zones"): ngettext("%(num)s station", "%(num)s stations", zone) if zone else "",
        _("Knowledge"): some(list(skills)),
        _("Labour rules"): ngettext("%(num)s value of its own", "%(num)s values of its own", rules)
        if rules
        else "",
        _("Limits"): some(limits),
        _("Relaxed rules"): some([phase.name for phase in phases if in_rules(phase.relaxed_rules)]),
        _("Unavailable crews"): some(
            [phase.name for phase in phases if in_rows(phase, UNAVAILABLE)]
        ),
        _("Rosters"): some(rosters),
        _("Practitioners"): some(list(people)),
    }
    return {kind: text for kind, text in found.items() if text}


def of_lost_depots(session: Session, railway: Railway, tables: Tables) -> list[str]:
    """What would be left behind if these were its tables."""
    if DEPOTS.name not in tables:
        return []
    kept, notes = {row["depot"] for row in records(tables, DEPOTS)}, []
    # The tables would have been refused if these still named it.
    gone_too = _("Zones"), _("Knowledge")
    for depot in depots_of(railway):
        uses = {} if depot in kept else of_depot(session, railway, depot)
        if kinds := [f"{kind} ({text})" for kind, text in uses.items() if kind not in gone_too]:
            notes.append(
                _(
                    "Depot “%(name)s” would go, but these still name it: %(kinds)s. If it only has "
                    "a new name, rename it on the Depots page instead.",
                    name=depot,
                    kinds=listed(kinds),
                )
            )
    return notes


def of_strange_duties(session: Session, railway: Railway, tables: Tables) -> list[str]:
    """A knowledge table may come before its duties do, so a misspelt one can only be pointed at."""
    if not (named := duties_named(tables)):
        return []
    known = {row["duty"] for row in records(tables, DUTIES)}
    known.update(*map(basic_duties_of, basic_plans_of(session, railway)))
    message = _(
        "The knowledge table names duties that no basic plan has: %(names)s. Those rows count "
        "only once one does.",
        names=some(strange := [duty for duty in named if duty not in known]),
    )
    return [message] if strange else []


def of_other_basic_plans(session: Session, railway: Railway, crew: str) -> list[str]:
    """A further basic plan is easily taken for a new edition of the first."""
    phases = [p.name for p in phases_of(session, railway) if p.basic_plan.crew == crew]
    rosters = [roster.depot for roster in rosters_of(session, railway) if roster.crew == crew]
    notes = []
    if phases:
        notes.append(
            _(
                "These phases stay on the basic plan that they have: %(names)s. To change theirs, "
                "upload the tables on its own page instead.",
                names=some(phases),
            )
        )
    if rosters:
        notes.append(
            _(
                "The rosters of these depots use the new basic plan only once you choose it in "
                "their settings: %(names)s.",
                names=some(rosters),
            )
        )
    return notes


def of_basic_plan(session: Session, basic: BasicPlan, tables: Tables) -> list[str]:
    """What these tables in place of its own would do to its phases and rosters."""
    phases = [p for p in phases_of(session, basic.railway) if p.basic_plan_id == basic.id]
    notes = []
    if DUTIES.name in tables:
        old, new = records(from_json(basic.tables), DUTIES), records(tables, DUTIES)
        if phases and sorted(map(_cells, old)) != sorted(map(_cells, new)):
            message = _(
                "These phases take the new duties, so the plans that they have are no longer "
                "current: %(names)s.",
                names=some([phase.name for phase in phases]),
            )
            notes.append(message)
        gone = {(r["depot"], r["duty"]) for r in old} - {(r["depot"], r["duty"]) for r in new}
        lost = {row["duty"] for row in old} - {row["duty"] for row in new}
        if skilled := [d for d in duties_named(from_json(basic.railway.tables)) if d in lost]:
            message = _(
                "The knowledge table names duties that would go: %(names)s. Until it is changed, "
                "no other duty has their skills.",
                names=some(skilled),
            )
            notes.append(message)
        for roster in rosters_on(session, basic.id):
            own = {duty for depot, duty in gone if depot == roster.depot}
            if named := _rostered(session, roster, own):
                message = _(
                    "The roster of depot %(depot)s names duties that would go: %(names)s. Until it "
                    "is changed, those crew members have no duty on those days.",
                    depot=roster.depot,
                    names=some(named),
                )
                notes.append(message)
    if TIMETABLE.name in tables:
        notes += _of_drafts(session, basic, phases, tables)
    return notes


def _cells(row: dict[str, str]) -> list[str]:
    return list(row.values())


def _rostered(session: Session, roster: Roster, duties: Collection[str]) -> list[str]:
    """Those of them that its cycles name, or its attendance table from today on."""
    members = select(CrewMember.id).filter_by(roster_id=roster.id)
    ahead = select(Attendance.duty).where(
        Attendance.member_id.in_(members), Attendance.day >= today()
    )
    days = (day for days in cycle.from_json(roster.cycles).values() for day in days)
    named = {entry.duty for day in days for entry in day if entry}
    return sorted(named.union(session.scalars(ahead.distinct())).intersection(duties))


def _of_drafts(
    session: Session, basic: BasicPlan, phases: list[Phase], tables: Tables
) -> list[str]:
    old, new = trains_of(basic), trains_in(to_json(only(tables, TIMETABLE)))
    other = {
        name for name, train in old.items() if name not in new or new[name].calls != train.calls
    }
    notes = []
    for phase in phases:
        draft = session.get(StoredDraft, phase.id)
        if draft and (edited := [name for name, e in draft.edits.items() if e["source"] in other]):
            message = _(
                "The drafted closure of “%(phase)s” has trains edited by hand that change here, "
                "so those edits may lapse: %(names)s.",
                phase=phase.name,
                names=some(edited),
            )
            notes.append(message)
    return notes

"""A phase's case: the railway's own data, and what the emergency has changed."""

from collections.abc import Collection

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from app.core.tables import only, records, table_of
from app.models import BasicPlan, Phase, Railway, RuleVersion, StoredCase, TimetableVersion
from app.services.cases.store import snapshot
from app.services.incidents import distances
from app.services.incidents.lookup import current_timetable, current_timetables
from app.services.railways.assembly import network_under, rule_version
from app.services.railways.knowledge import for_its_duties
from app.services.railways.lookup import basic_duties_table
from app.services.rosters.held_knowledge import with_phase_knowledge
from app.services.rosters.lookup import roster_tables, rostered_basic_plans
from app.services.rules.phases import frozen_relaxed_limits
from app.services.rules.store import current_versions
from solver.crew.reading.lodgings import LODGINGS
from solver.crew.reading.network import TRANSFERS
from solver.crew.reading.standby import STANDBY
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.tables import Tables, from_json


def phase_tables(session: Session, phase: Phase) -> Tables:
    """As things stand. Until the phase has a timetable, that table is missing."""
    return tables_of_phases(session, [phase])[phase]


def tables_of_phases(session: Session, phases: Collection[Phase]) -> dict[Phase, Tables]:
    """Only a phase whose basic plan has rosters takes queries of its own."""
    railways = {phase.railway.id for phase in phases}
    versions = current_versions(session, railways)
    timetables = current_timetables(session, phases, whole=True)
    for table, owners in ((Railway, railways), (BasicPlan, {p.basic_plan_id for p in phases})):
        session.execute(
            select(table).where(table.id.in_(owners)).options(undefer(table.tables))
        ).all()
    rostered = rostered_basic_plans(session)
    found = {}
    for phase in phases:
        tables = _put_together(phase, versions.get(phase.railway.id), timetables.get(phase.id))
        if phase.basic_plan_id in rostered:
            tables = with_phase_knowledge(session, phase, tables) | roster_tables(session, phase)
        found[phase] = tables
    return found


def _put_together(
    phase: Phase, version: RuleVersion | None, timetable: TimetableVersion | None
) -> Tables:
    tables = network_under(phase.railway, version, phase.relaxed_rules, phase.relaxed_limits)
    tables |= basic_duties_table(phase.basic_plan)
    own = from_json(phase.tables)
    if extra := records(own, TRANSFERS):
        tables[TRANSFERS.name] = table_of(TRANSFERS, [*records(tables, TRANSFERS), *extra])
    tables |= only(own, UNAVAILABLE, STANDBY, LODGINGS)
    given = from_json(timetable.tables) if timetable else {}
    return for_its_duties(tables | given | distances.joined(tables, given))


def phase_case(session: Session, phase: Phase) -> StoredCase:
    """Raise `BadInputError` unless the phase can be planned."""
    timetable = current_timetable(session, phase)
    return snapshot(
        session,
        phase.name,
        phase_tables(session, phase),
        railway_id=phase.railway.id,
        basic_plan_id=phase.basic_plan_id,
        phase_id=phase.id,
        rule_version=rule_version(session, phase.railway),
        timetable_version=timetable.number if timetable else None,
        closed_sections=phase.closed_sections,
        relaxed_rules=phase.relaxed_rules,
        relaxed_limits=frozen_relaxed_limits(phase),
        relaxed_reason=phase.relaxed_reason,
        synthetic=phase.railway.synthetic,
    )

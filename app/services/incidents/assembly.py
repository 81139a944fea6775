"""A phase's case: the railway's own data, and what the emergency has changed."""

from sqlalchemy.orm import Session

from app.core.tables import only, records, table_of
from app.models import Phase, StoredCase
from app.services.cases.store import snapshot
from app.services.incidents.lookup import current_timetable
from app.services.railways.assembly import network_and_rules, rule_version
from app.services.railways.lookup import basic_duties_table
from app.services.rosters.lookup import roster_tables
from solver.crew.reading.network import TRANSFERS
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.tables import Tables, from_json


def phase_tables(session: Session, phase: Phase) -> Tables:
    """As things stand. Until the phase has a timetable, that table is missing."""
    tables = network_and_rules(session, phase.railway, phase.relaxed_rules)
    tables |= basic_duties_table(phase.basic_plan)
    own = from_json(phase.tables)
    if extra := records(own, TRANSFERS):
        tables[TRANSFERS.name] = table_of(TRANSFERS, [*records(tables, TRANSFERS), *extra])
    tables |= only(own, UNAVAILABLE)
    if timetable := current_timetable(session, phase):
        tables |= from_json(timetable.tables)
    return tables | roster_tables(session, phase)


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
        relaxed_reason=phase.relaxed_reason,
        synthetic=phase.railway.synthetic,
    )

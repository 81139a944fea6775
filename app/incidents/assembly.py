"""A phase's case: the railway's standing data, and what the emergency has changed."""

from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.cases.service import snapshot
from app.cases.tables import only, records, table_of
from app.incidents.models import Phase
from app.incidents.service import current_timetable
from app.railways.assembly import rule_version, standing_tables
from app.railways.service import basic_duties_table
from app.rosters.service import roster_tables
from solver.crew.reading.network import TRANSFERS
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.tables import Tables, from_json


def phase_tables(session: Session, phase: Phase) -> Tables:
    """As things stand. Until the phase has a timetable, that table is missing."""
    tables = standing_tables(session, phase.railway, phase.relaxed_rules)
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

"""From a railway's own data to the tables that the planner reads."""

from collections.abc import Mapping, Sequence

from sqlalchemy.orm import Session

from app.core.tables import only
from app.models import BasicPlan, Railway, RuleVersion
from app.services.railways.lookup import depots_of
from app.services.rules.limits import Cells
from app.services.rules.store import agreement_of, current_version
from solver.crew.reading.standby import STANDBY
from solver.crew.reading.timetable import TIMETABLE
from solver.tables import Tables, from_json


def rule_version(session: Session, railway: Railway) -> int | None:
    """The number of the version in force. Until one is saved, every rule has its default."""
    version = current_version(session, railway.id)
    return version.number if version else None


def network_and_rules(
    session: Session,
    railway: Railway,
    relaxed: Mapping[str, str] | None = None,
    easings: Sequence[Cells] = (),
) -> Tables:
    """Its own tables, and the rules and limits in force."""
    return network_under(railway, current_version(session, railway.id), relaxed, easings)


def network_under(
    railway: Railway,
    version: RuleVersion | None,
    relaxed: Mapping[str, str] | None,
    easings: Sequence[Cells] = (),
) -> Tables:
    agreement = agreement_of(version).relaxed(relaxed or {}, easings)
    return from_json(railway.tables) | agreement.for_depots(depots_of(railway)).tables


def basic_tables(session: Session, basic: BasicPlan) -> Tables:
    """The case of planning its timetable from scratch, which its own duties are a plan for."""
    own = only(from_json(basic.tables), TIMETABLE, STANDBY)
    return network_and_rules(session, basic.railway) | own

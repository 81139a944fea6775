"""Looking things up on a railway."""

from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.database import StoredTables, in_archive
from app.core.errors import found
from app.models import BasicPlan, Incident, Phase, Railway, StoredPlan, Upload
from solver.crew import BasicDuty, Duty, Knowledge, Station, Train, read_plan
from solver.crew.plan_tables import DUTIES
from solver.crew.reading import network
from solver.crew.reading.knowledge import read_knowledge
from solver.crew.reading.timetable import read_timetable
from solver.tables import Tables, from_json
from solver.tables.reader import Names, Reader

# What is stored has been read without a fault, so its names need no second look.
_trains: Recent[dict[str, Train]] = Recent(6)
_ANY = Names("", None)


def list_railways(session: Session, archived: bool = False) -> Sequence[Railway]:
    return session.scalars(
        select(Railway).where(in_archive(Railway, archived)).order_by(Railway.name, Railway.id)
    ).all()


def basic_plans_of(
    session: Session, railway: Railway, archived: bool = False
) -> Sequence[BasicPlan]:
    query = select(BasicPlan).where(
        BasicPlan.railway_id == railway.id, in_archive(BasicPlan, archived)
    )
    return session.scalars(query.order_by(BasicPlan.id)).all()


def railways_with_duties(session: Session) -> set[int]:
    has_duties = BasicPlan.counts["basic_duties"].as_integer() > 0
    query = select(BasicPlan.railway_id).where(has_duties, BasicPlan.archived_at.is_(None))
    return set(session.scalars(query))


def stations_of(railway: Railway) -> dict[str, Station]:
    return network.read_stations(Reader(from_json(railway.tables)))[0]


def depots_of(railway: Railway) -> dict[str, str]:
    """Each depot's first station."""
    places = network.read_depots(Reader(from_json(railway.tables)), _ANY)[0]
    return {depot: own[0].station for depot, own in places.items()}


def knowledge_of(railway: Railway) -> tuple[Knowledge, ...]:
    return read_knowledge(Reader(from_json(railway.tables)), _ANY, _ANY)


def standby_key(basic: BasicPlan) -> str:
    """Of the form for its standby turns."""
    return f"basic plan {basic.id} standby"


def trains_of(basic: BasicPlan) -> dict[str, Train]:
    return trains_in(basic.tables)


def trains_in(stored: StoredTables) -> dict[str, Train]:
    tables = from_json(stored)
    return _trains.get(tuple(tables.items()), lambda: read_timetable(Reader(tables), _ANY)[0])


def basic_duties_of(basic: BasicPlan) -> dict[str, BasicDuty]:
    return network.read_basic_duties(Reader(basic_duties_table(basic)), _ANY)[0]


def basic_duties_table(basic: BasicPlan) -> Tables:
    """Its duties, under the name by which a phase's case knows them."""
    if DUTIES.name not in basic.tables:
        return {}
    return from_json({network.BASIC_DUTIES.name: basic.tables[DUTIES.name]})


def legs_of(basic: BasicPlan) -> tuple[Duty, ...]:
    """Its duties with their legs. There are none unless it has legs."""
    return (
        read_plan(from_json(basic.tables), dates=False).duties if basic.counts.get("legs") else ()
    )


def stored_plan_of(session: Session, basic: BasicPlan) -> StoredPlan | None:
    return session.get(StoredPlan, basic.plan_id) if basic.plan_id else None


def phases_of(session: Session, railway: Railway) -> Sequence[Phase]:
    """Those of all its incidents that are not archived, by date."""
    live = select(Incident.id).filter_by(railway_id=railway.id, archived_at=None)
    query = select(Phase).where(Phase.incident_id.in_(live), Phase.archived_at.is_(None))
    return session.scalars(query.order_by(Phase.starts_on, Phase.id)).all()


def railway_tables(session: Session, upload: Upload) -> Tables:
    """The names that an upload to a railway may refer to."""
    return from_json(found(session.get(Railway, upload.railway_id)).tables)

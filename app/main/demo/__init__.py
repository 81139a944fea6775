"""A synthetic railway: its basic plan and rosters, a landslide, and a typhoon in three phases."""

from datetime import datetime, time, timedelta

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.database import hold_lock
from app.core.resources import DEMO
from app.core.tables import only, with_rules_unless_set
from app.main.demo import rosters
from app.models import BasicPlan, Incident, Railway
from app.services.cases.versions import add_case
from app.services.incidents.changes import add_phase, create_incident
from app.services.incidents.timetables import add_timetable
from app.services.planners.registry import PROFILES
from app.services.railways.lookup import depots_of
from app.services.rosters.dates import today
from app.services.rules.reading import read_values
from app.services.rules.store import save_version
from app.services.rules.values import for_depots
from app.services.upkeep.basic_plans import add_basic_plan
from app.services.upkeep.network import NETWORK, create_railway
from solver.crew.plan_tables import DUTIES, LEGS
from solver.crew.reading.case import LAYOUTS
from solver.tables import Tables, clean_tables, load_tables

_PHASES = (
    # Its taxis fetch the crews who wake beyond the closed sections on the first morning.
    ("Phase 1: only D–F and E–K run", "region-a", "typhoon-taxis"),
    ("Phase 2: C–D reopens", "region-b"),
    ("Phase 3: all but three sections run", "region-c"),
)
_WEEK = timedelta(7)


def load_demo(session: Session) -> None:
    """Add it, unless it is there already."""
    hold_lock(session, "demo")
    if session.scalar(select(Railway.id).filter_by(synthetic=True)):
        return
    normal = _tables("region-basic", "basic-plan")
    railway = create_railway(session, None, "Enoki Regional Railway", only(normal, *NETWORK))
    railway.synthetic = True
    _add_rules(session, railway)
    basic = add_basic_plan(session, None, railway, "Drivers", normal)
    _add_typhoon(session, basic)
    _add_landslide(session, basic)
    rosters.load(session, railway)


def _tables(*folders: str) -> Tables:
    """Clean, as an upload's are when they are stored."""
    raw = {name: t for folder in folders for name, t in load_tables(DEMO / folder).items()}
    layouts = [layout for layout in (*LAYOUTS, DUTIES, LEGS) if layout.name in raw]
    return clean_tables(raw, layouts)


def _add_rules(session: Session, railway: Railway) -> None:
    """In three more versions, so that there is something to compare."""
    values = read_values(load_tables(DEMO / "region-basic")["rules"], depots_of(railway))
    for version, reason in (
        (for_depots(values, ()), "Synthetic rules for the demo"),
        (values, "Depot A has times of its own"),
        (values | {"min_home_rest": "660"}, "Eleven hours of rest at home"),
    ):
        save_version(session, railway.id, version, None, reason)


def _add_landslide(session: Session, basic: BasicPlan) -> None:
    """It closes D-E at 14:10 today, until tomorrow night. It is an exercise, to suit any hour."""
    incident, day = create_incident(session, None, basic.railway, "Landslide"), today()
    incident.exercise_at = datetime.combine(day, time(14, 10))
    phase = add_phase(session, None, incident, basic, "The first two days", day, day + timedelta(1))
    phase.relaxed_rules = {"max_late_clock_out": "120"}
    phase.relaxed_reason = "Synthetic: up to two hours of overtime, to bring the crews home"
    add_timetable(session, None, phase, _tables("landslide-cut"))
    add_timetable(session, None, phase, _tables("landslide-struck"), only_on=day)


def _add_typhoon(session: Session, basic: BasicPlan) -> None:
    """Trains restart in a week, and the line reopens further each week."""
    incident = create_incident(session, None, basic.railway, "Typhoon")
    first = today() + _WEEK
    for name, *folders in _PHASES:
        phase = add_phase(session, None, incident, basic, name, first, first + _WEEK - timedelta(1))
        add_timetable(session, None, phase, _tables(*folders))
        first += _WEEK
    _add_other_planners(session, incident)


def _add_other_planners(session: Session, incident: Incident) -> None:
    for profile in PROFILES.values():
        if profile.demo:
            name, folder = profile.demo
            tables = clean_tables(load_tables(DEMO / folder), profile.layouts)
            tables = with_rules_unless_set(tables, profile.starting_rules)
            place = incident if profile.under_incident else None
            add_case(session, None, profile, name, tables, place).synthetic = True

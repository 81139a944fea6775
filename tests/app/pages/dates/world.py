"""The tiny railway with a basic plan that has legs, a roster, and a week in two phases."""

from datetime import date, timedelta
from types import SimpleNamespace

from app.core.tables import only, records, table_of
from app.models import CrewMember, Days, Phase, Roster, StoredPlan
from app.services.incidents.changes import add_phase, create_incident
from app.services.incidents.spans import span_of
from app.services.incidents.timetables import add_timetable
from app.services.plans.store import read_stored_plan
from app.services.publishing.fitness import fitness_of
from app.services.publishing.lookup import standing
from app.services.rosters import cycle
from app.services.rosters.almanac import almanac_of
from app.services.rosters.attendance import rolled_out, write_cells
from app.services.rosters.dates import dates_of
from app.services.rosters.lookup import members_of
from app.services.rules.store import save_version
from app.services.runs.control import start_run
from app.services.runs.form import RunForm
from app.services.upkeep.basic_plans import add_basic_plan
from app.services.upkeep.network import NETWORK, create_railway
from solver import crew
from solver.crew.reading.timetable import TIMETABLE
from solver.tables import parse_files
from tests.app.pages.rosters.world import SEPTEMBER, entry
from tests.app.plans import FILES, finish_run
from tests.support.demo import example_tables

CYCLE = ("2", "1", "4", "~", "off")
TO_AKANE, BRANCH = ("1M", "6M", "7M", "14M"), ("21D", "22D", "23D", "24D")
_HOURS = b"""duty,depot,kind,clock_in,clock_out
1,Biwano,day,6:10,14:00
2,Biwano,day,8:15,15:30
4,Biwano,overnight,17:30,7:00
"""


def sep(day):
    """The 9th is a Wednesday."""
    return date(2026, 9, day)


def timetable(*without):
    rows = records(example_tables(), TIMETABLE)
    return {"timetable": table_of(TIMETABLE, (r for r in rows if r["train"] not in without))}


def week_world(site, legs=True):
    """On the 9th and 10th a taxi stands in for the trains to Akane, where duty 4 sleeps.

    From the 11th to the 15th they run again, and the branch is closed at the weekend.
    """
    tiny = example_tables()
    plan = parse_files([("duties.csv", _HOURS), *[("legs.csv", FILES["legs.csv"])] * legs])
    taxi = parse_files([("transfers.csv", b"from,to,mode,minutes\nA,B,taxi,40\n")])
    with site.sessions.begin() as session:
        railway = create_railway(session, None, "Tiny Railway", only(tiny, *NETWORK))
        rules = {row[0]: row[1] for row in tiny["rules"].rows} | {"min_home_rest": "660"}
        save_version(session, railway.id, rules, None, "Synthetic")
        basic = add_basic_plan(session, None, railway, "Drivers", timetable() | plan)
        incident = create_incident(session, None, railway, "Typhoon")
        one = add_phase(session, None, incident, basic, "Phase 1", sep(9), sep(10))
        add_timetable(session, None, one, timetable(*TO_AKANE) | taxi)
        two = add_phase(session, None, incident, basic, "Phase 2", sep(11), sep(15))
        add_timetable(session, None, two, timetable())
        add_timetable(session, None, two, timetable(*BRANCH), days=Days.HOLIDAY)
        roster, members = add_roster(session, basic)
    named = {"railway": railway, "basic": basic, "incident": incident, "roster": roster}
    return SimpleNamespace(**named, one=one, two=two, members=members)


def add_roster(session, basic):
    cycles = cycle.to_json({"": [cycle.CycleDay(entry(text)) for text in CYCLE]})
    own = {"depot": "Biwano", "crew": "drivers", "starts_on": sep(7), "cycles": cycles}
    roster = Roster(railway=basic.railway, basic_plan=basic, **own)
    session.add(roster)
    session.flush()
    places = range(1, len(CYCLE) + 1)
    session.add_all(CrewMember(roster_id=roster.id, number=f"10{n}", position=n) for n in places)
    write_cells(session, rolled_out(session, roster, dates_of(SEPTEMBER), True))
    return roster, {member.number: member.id for member in members_of(session, roster)}


def finished(site, run):
    """The address of the plan that the search gives."""
    return f"/plans/{finish_run(site, run, crew.solve)[0]}"


def planned(site, world, first, last, **form):
    with site.sessions.begin() as session:
        span = span_of(session, session.get(Phase, world.one.id), sep(first), sep(last))
        run = start_run(session, span, RunForm(**form)).id
    return finished(site, run)


def looked_up(site, path, look):
    with site.sessions.begin() as session:
        return look(session, session.get(StoredPlan, int(path.rpartition("/")[2])))


def fitness(site, path):
    return looked_up(site, path, fitness_of)


def duties_of(site, path, day):
    duties = looked_up(site, path, lambda _session, stored: read_stored_plan(stored).duties)
    return {duty.name: duty for duty in duties if duty.date == sep(day)}


def publish(site, path):
    form = {"reason": "Synthetic", "replaces": looked_up(site, path, standing)}
    return site.post(f"{path}/publish", data=form)


def in_force(site, world, first=8, last=16):
    """By day of the month: the plan's address, or None for the basic plan."""
    with site.sessions.begin() as session:
        almanac = almanac_of(session, session.get(Phase, world.one.id).basic_plan)
        found = {day: almanac.publication_on(sep(day)) for day in range(first, last + 1)}
        return {day: each and each.plan.path for day, each in found.items()}


def duties_in_force(site, world, first, last):
    with site.sessions.begin() as session:
        almanac = almanac_of(session, session.get(Phase, world.one.id).basic_plan)
        days = (sep(first) + timedelta(n) for n in range(last - first + 1))
        return [duty for day in days for duty in almanac.duties_on(day)]

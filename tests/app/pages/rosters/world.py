"""The tiny railway with a roster, and plans stored without the search."""

from datetime import date

from app.core.tables import records, table_of
from app.models import BasicPlan, CrewMember, Phase, Railway, Roster
from app.services.incidents.assembly import phase_case
from app.services.incidents.changes import add_phase
from app.services.plans.record import judged_record
from app.services.plans.store import store_plans
from app.services.rosters import cycle
from app.services.rosters.attendance import rolled_out, write_cells
from app.services.rosters.dates import dates_of
from app.services.rosters.entries import Entry, Mark, read_entry
from app.services.rosters.lookup import books_of, members_of
from solver import crew
from solver.crew.reading.network import BASIC_DUTIES, DEPOTS
from solver.tables import from_json, to_json
from tests.app.pages.railways.world import tiny_world
from tests.app.plans import BEST

SEPTEMBER = date(2026, 9, 1)
# Crew member 101 starts it on Monday 7 September, the phase's first day. 102 is a day ahead.
CYCLE = ("3", "2", "1", "4", "~", "off", "off")
NAMES = ("架空 一郎", "Synthetic Two", "", "", "", "", "")
AKANE = {"duty": "A1", "depot": "Akane", "kind": "day", "clock_in": "5:40", "clock_out": "12:00"}


def entry(text):
    return read_entry(text, "1234")


def rostered_world(site, names=NAMES):
    """`world.roster` has September rolled out, and `world.members` its ids by number."""
    with site.sessions.begin() as session:
        world = tiny_world(session)
        world.roster = Roster(
            railway=world.railway,
            depot="Biwano",
            crew="drivers",
            basic_plan=world.basic,
            starts_on=world.phase.starts_on,
            cycles=cycle.to_json({"": [cycle.CycleDay(entry(text)) for text in CYCLE]}),
        )
        session.add(world.roster)
        session.flush()
        session.add_all(
            CrewMember(roster_id=world.roster.id, number=str(100 + n), name=name, position=n)
            for n, name in enumerate(names, 1)
        )
        write_cells(session, rolled_out(session, world.roster, dates_of(SEPTEMBER), True))
        world.members = {member.number: member.id for member in members_of(session, world.roster)}
    return world


def set_cell(site, world, number, day, text):
    with site.sessions.begin() as session:
        write_cells(session, {(world.members[number], SEPTEMBER.replace(day=day)): entry(text)})


def relax(site, phase, **rules):
    with site.sessions.begin() as session:
        own = session.get(Phase, phase.id)
        own.relaxed_rules = own.relaxed_rules | rules


def next_phase(site, world):
    """From 14 to 20 September, with the same timetable and rules."""
    with site.sessions.begin() as session:
        first = session.get(Phase, world.phase.id)
        dates = date(2026, 9, 14), date(2026, 9, 20)
        return add_phase(session, None, first.incident, first.basic_plan, "Phase 2", *dates, first)


def stored_plan(site, phase, make_plan=lambda case: BEST):
    """For the phase as it stands. Returns the plan's address."""
    with site.sessions.begin() as session:
        stored = phase_case(session, session.get(Phase, phase.id))
        case = crew.read_case(from_json(stored.tables))
        return store_plans(session, stored, [judged_record(crew, case, make_plan(case))])[0].path


def publish(site, path, reason="No time to wait", replaces=0):
    return site.post(f"{path}/publish", data={"reason": reason, "replaces": replaces})


def week(site, world, number, first=7):
    with site.sessions.begin() as session:
        roster = session.get(Roster, world.roster.id)
        (book,) = books_of(session, [roster], date(2026, 9, first), date(2026, 9, first + 6))
        (member,) = (member for member in book.members if member.number == number)
        return " ".join(entry.text for _, entry in sorted(book.of(member).items()))


def people(site, world):
    with site.sessions.begin() as session:
        return [(m.number, m.name, m.position) for m in members_of(session, world.roster)]


def upload(site, world, month="2026-09", **files):
    parts = [("files", (f"{name}.csv", text.encode())) for name, text in files.items()]
    return site.post(f"{world.roster.path}/upload", data={"month": month}, files=parts)


def two_depots(site, world):
    """Akane has one duty, A1, which its only driver holds on every date."""
    with site.sessions.begin() as session:
        railway, basic = session.get(Railway, 1), session.get(BasicPlan, 1)
        homes = [{"depot": "Biwano", "station": "B"}, {"depot": "Akane", "station": "A"}]
        railway.tables = railway.tables | to_json({"depots": table_of(DEPOTS, homes)})
        duties = records({"basic_duties": from_json(basic.tables)["duties"]}, BASIC_DUTIES)
        basic.tables = basic.tables | to_json({"duties": table_of(BASIC_DUTIES, [*duties, AKANE])})
        own = {"depot": "Akane", "crew": "drivers", "starts_on": SEPTEMBER}
        world.akane = Roster(railway=railway, basic_plan=basic, **own)
        session.add(world.akane)
        session.flush()
        session.add(driver := CrewMember(roster_id=world.akane.id, number="901", name="Akane One"))
        session.flush()
        write_cells(session, {(driver.id, d): Entry(Mark.DUTY, "A1") for d in dates_of(SEPTEMBER)})
        world.members["901"] = driver.id
    return world

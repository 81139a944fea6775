"""Cover for the duties that have nobody, on the tiny railway.

On Monday the 7th, 101 has the suspended duty 3 (13:00–21:00), 102 duty 2, 103 duty 1, 104 the
overnight duty 4, and 105 its morning. 106 and 107 are off. Each is a place further on the next day.
"""

import random
import re
from concurrent.futures import ThreadPoolExecutor
from datetime import time

import pytest
from sqlalchemy import select

from app.core.tables import records, table_of
from app.models import Absence, Attendance, CrewMember, Loan, MemberSkill, Phase, Railway, Roster
from app.services.incidents.timetables import add_timetable
from app.services.rosters.attendance import write_cells
from app.services.rosters.entries import Entry, Mark
from solver.crew.reading.timetable import TIMETABLE
from tests.app.pages.dates.test_pages import notice
from tests.app.pages.dates.world import fitness, planned, publish, sep, week_world
from tests.app.pages.railways.world import form_of
from tests.app.pages.rosters.world import entry, relax, rostered_world, set_cell, stored_plan
from tests.app.sites import words
from tests.support.demo import example_tables


@pytest.fixture
def world(site):
    world = rostered_world(site, [""] * 7)
    relax(site, world.phase, min_home_rest="660")
    world.plan, world.api = stored_plan(site, world.phase), site.with_token()
    return world


def cells(site):
    with site.sessions() as session:
        return {(c.member_id, c.day): (c.mark, c.duty) for c in session.scalars(select(Attendance))}


def ranked(world, duty, day, **more):
    asked = {"duty": duty, "date": str(sep(day)), **more}
    reply = world.api.get(f"/api/v1{world.plan}/covers/candidates", params=asked)
    assert reply.status_code == 200, reply.text
    return {
        one["employee"]: " ".join(o["text"] for o in one["obstacles"])
        or (one["source"], one["price"])
        for one in reply.json()
    }


def give(site, world, duty, day, member, number=1, query=""):
    form = {"duty": f"{duty} on {sep(day)}", "day": number, "member": world.members[member]}
    return site.post(f"{world.plan}/cover{query}", data=form)


def given(world):
    return world.api.get(f"/api/v1{world.plan}/covers").json()["covers"]


def test_each_who_cannot_take_a_duty_has_the_reason(site, world):
    set_cell(site, world, "103", 7, "leave")
    assert ranked(world, "1", 7) == {
        "106": "Has a day off on Mon 7 Sep.",
        "107": "Has a day off on Mon 7 Sep.",
        "101": "It starts 6:50 before their own duty, and the rules allow 0:00.",
        "102": "Works duty 2.",
        "104": "Works duty 4.",
        "105": "Works duty 4.",
        "103": "Absent or on leave.",
    }
    set_cell(site, world, "107", 7, "spare")
    relax(site, world.phase, max_early_clock_in="420")
    world.plan = stored_plan(site, world.phase)
    best = list(ranked(world, "1", 7, day_off_price=5).items())[:3]
    assert best == [("101", ("suspended", 0.14)), ("107", ("spare", 0.2)), ("106", ("day_off", 5))]


def test_rest_at_home_is_by_the_real_hours_on_both_sides(site, world):
    relax(site, world.phase, min_home_rest="900")
    set_cell(site, world, "101", 8, "leave")
    for member, day, cell in (("106", 7, "2"), ("106", 8, "spare"), ("106", 9, "1")):
        set_cell(site, world, member, day, cell)
    assert ranked(world, "2", 8)["106"] == "Rest at home before duty 1 would be 0:15 short."
    set_cell(site, world, "102", 8, "leave")
    assert ranked(world, "1", 8)["106"] == "Rest at home after duty 2 would be 0:15 short."


def test_skills_loans_and_absences_are_heeded(site, world):
    set_cell(site, world, "104", 7, "leave")
    with site.sessions.begin() as session:
        railway, phase = session.get(Railway, world.railway.id), session.get(Phase, world.phase.id)
        calls = records(example_tables(), TIMETABLE)
        needy = (row | {"needs": "tunnel" * (row["train"] == "1M")} for row in calls)
        add_timetable(session, None, phase, {"timetable": table_of(TIMETABLE, needy)})
        host = Roster(railway=railway, depot="Akane", crew="drivers", starts_on=sep(7))
        host.basic_plan = phase.basic_plan
        people = {n: CrewMember(roster_id=world.roster.id, number=n) for n in "VWXYZ"}
        session.add_all([host, *people.values()])
        session.flush()
        spare = [(member.id, sep(day)) for member in people.values() for day in (7, 8)]
        write_cells(session, dict.fromkeys(spare, Entry(Mark.SPARE)))
        for name, last in (("V", sep(8)), ("W", sep(7)), ("Z", None)):
            session.add(MemberSkill(member_id=people[name].id, skill="tunnel", expires=last))
        dates = {"first_date": sep(7), "last_date": sep(7), "displaced": {}}
        session.add(Loan(member_id=people["Y"].id, roster_id=host.id, **dates))
        away = {
            "kind": "other",
            "first_day": sep(8),
            "from_time": time(6),
            "author_id": site.user.id,
        }
        session.add(Absence(member_id=people["Z"].id, **away))
        session.add(MemberSkill(member_id=world.members["104"], skill="tunnel"))
    world.plan = stored_plan(site, world.phase)
    found = ranked(world, "4", 7)
    assert [found[name] for name in "VWXYZ"] == [
        ("spare", 0.2),
        "The skill tunnel lasts only to Mon 7 Sep.",
        "Lacks the skill tunnel.",
        "Lent to depot Akane.",
        "Is absent before it ends.",
    ]


def test_an_overnight_duty_needs_both_days(site, world):
    set_cell(site, world, "104", 7, "leave")
    found = ranked(world, "4", 7, day_off_price=2)
    assert found["101"] == "The second day is not free. Works duty 2."
    assert found["106"] == ("day_off", 4)
    assert found["107"] == ("day_off", 2)
    before = cells(site)
    assert give(site, world, "4", 7, "107").status_code == 409
    assert give(site, world, "4", 7, "107", query="?days_off=yes&price=2").status_code == 303
    changed = {day.day: cell for (_, day), cell in cells(site).items() - before.items()}
    assert changed == {7: ("duty", "4"), 8: ("second", "")}
    assert fitness(site, world.plan).staffed
    text = notice(site, world.plan, "107")
    assert "You cover on a day off." in text
    given_up = re.findall(r"in place of (a \w+ \w+|\w+ duty \d)", text)
    assert given_up == [
        "a day off",
        "suspended duty 3",
    ]
    assert "Your days off stay" not in text
    assert "Cover on a day off" in site.read(f"{world.plan}/crews")
    assert "107 Duty 4" in site.read(f"{world.plan}/bookings?date={sep(7)}")
    site.post(f"{world.plan}/cover/undo", data={"cover": given(world)[0]["id"]})
    assert (cells(site), given(world)) == (before, [])


def test_someone_takes_over_only_a_second_day(site, world):
    set_cell(site, world, "104", 8, "leave")
    set_cell(site, world, "106", 8, "spare")
    page = site.read(f"{world.plan}/cover?duty=4 on {sep(7)}")
    assert "Second day Tue 8 Sep · 5:05–6:35" in page
    assert "The morning starts at A, and no transfer leads there" in page
    assert give(site, world, "4", 7, "106").status_code == 409
    assert give(site, world, "4", 7, "106", number=2).status_code == 303
    assert cells(site)[world.members["106"], sep(8)] == ("second", "4")
    assert fitness(site, world.plan).staffed
    assert "The morning starts at A" in site.read(f"{world.plan}/cover")
    assert "Cover, in place of a spare day" in notice(site, world.plan, "106")


def test_a_suspended_crew_gives_up_its_own_duty_and_keeps_its_old_hours(site, world):
    relax(site, world.phase, max_early_clock_in="420")
    world.plan = stored_plan(site, world.phase)
    publish(site, world.plan)
    set_cell(site, world, "102", 7, "leave")
    give(site, world, "2", 7, "101")
    found = fitness(site, world.plan)
    assert (found.staffed, found.legal) == (True, True)
    assert publish(site, world.plan).status_code == 303
    text = notice(site, world.plan, "101")
    assert "13:00 21:00 8:20 15:25 Cover, in place of suspended duty 3" in text
    assert "Clock in 4h40 earlier" in text


def test_a_standby_that_is_called_leaves_no_gap(site, world):
    turn = {"take": "3", "duty": "3", "station": "B", "day_1": "14:00-16:00", "day_2": ""}
    relax(site, world.phase, max_early_clock_in="420")
    reply = site.post(f"{stored_plan(site, world.phase)}/standby", data=turn)
    world.plan = re.match(r"/plans/\d+", reply.headers["location"])[0]
    set_cell(site, world, "102", 7, "leave")
    assert ranked(world, "2", 7)["101"] == ("standby", 0.49)
    give(site, world, "2", 7, "101")
    assert fitness(site, world.plan).staffed
    assert "in place of standby duty 3" in site.read(f"{world.plan}/cover")


def test_two_dispatchers_cannot_give_one_person_two_duties(site, world):
    for member, cell in (("102", "leave"), ("103", "leave"), ("106", "spare")):
        set_cell(site, world, member, 7, cell)
    jobs = (site, "1"), (site.as_role("dispatcher"), "2")
    with ThreadPoolExecutor() as pool:
        replies = list(pool.map(lambda job: give(job[0], world, job[1], 7, "106"), jobs))
    done, refused = sorted(replies, key=lambda reply: reply.status_code)
    assert (done.status_code, refused.status_code) == (303, 409)
    (cover,) = given(world)
    assert f"106 cannot take duty {3 - int(cover['duty'])} on Mon 7 Sep. Works duty" in words(
        refused
    )


def test_covers_that_clash_are_refused_together(site, world):
    for member, cell in (("102", "leave"), ("103", "leave"), ("106", "spare")):
        set_cell(site, world, member, 7, cell)
    both = [{"duty": d, "date": str(sep(7)), "member_id": world.members["106"]} for d in "12"]
    reply = world.api.post(f"/api/v1{world.plan}/covers", json={"covers": both})
    assert (reply.status_code, given(world)) == (409, [])
    assert "do not go together" in reply.text


def test_an_undo_does_not_overwrite_a_later_change(site, world):
    set_cell(site, world, "104", 7, "leave")
    give(site, world, "4", 7, "106", query="?days_off=yes")
    undo = f"/api/v1{world.plan}/covers/{given(world)[0]['id']}/undo"
    set_cell(site, world, "106", 8, "leave")
    assert "on Tue 8 Sep has changed since" in world.api.post(undo).text
    set_cell(site, world, "106", 7, "spare")
    assert (given(world), world.api.post(undo).status_code) == ([], 409)


def test_cover_all_shows_what_it_would_do_and_then_does_it(site, world):
    for member, cell in (("102", "leave"), ("103", "leave"), ("106", "spare")):
        set_cell(site, world, member, 7, cell)
    before, path = cells(site), f"{world.plan}/cover/all"
    page = site.read(path)
    assert "1 of 2 can be covered, at a price of 0.2" in page
    assert "All who could take it are needed elsewhere. 1 could on a day off." in page
    assert "0 of 0 can be covered" in site.read(f"{path}?first={sep(8)}")
    assert site.get(f"{path}?days_off=yes&price=nan").status_code == 422
    preview = site.get(f"{path}?days_off=yes&price=4")
    assert "2 of 2 can be covered, at a price of 4.2" in words(preview)
    assert cells(site) == before
    form = {name: form_of(preview)[name] for name in ("duty", "day", "member")}
    assert site.post(f"{world.plan}/cover?days_off=yes&price=4", data=form).status_code == 303
    assert fitness(site, world.plan).staffed
    assert site.post(f"{world.plan}/cover?days_off=yes", data=form).status_code == 409
    assert "Undo the last 2" in site.read(f"{world.plan}/cover")
    site.post(f"{world.plan}/cover/undo", data={"cover": [one["id"] for one in given(world)]})
    assert cells(site) == before


def test_covering_all_breaks_nothing_whoever_is_away(site, world):
    relax(site, world.phase, max_early_clock_in="420", min_home_rest="780")
    world.plan, rng, count = stored_plan(site, world.phase), random.Random(3), 0
    with site.sessions.begin() as session:
        write_cells(session, {(world.members["106"], sep(d)): entry("spare") for d in range(6, 16)})
    usual, path = cells(site), f"/api/v1{world.plan}/covers"
    for _ in range(6):
        away = {(m, sep(rng.randint(7, 13))) for m in rng.choices([*world.members.values()], k=6)}
        with site.sessions.begin() as session:
            write_cells(session, {cell: Entry(Mark(m), d) for cell, (m, d) in usual.items()})
            write_cells(session, dict.fromkeys(away, entry("leave")))
        before, was = cells(site), fitness(site, world.plan).staffing
        terms = rng.choice([{}, {"day_off_price": 2}])
        promised = world.api.get(f"{path}/proposal", params=terms).json()
        done = world.api.post(path, json={"covers": "all", **terms}).json()
        now = fitness(site, world.plan).staffing
        assert done["gaps"] == promised["gaps"]
        assert len(now.gaps) == len(was.gaps) - len(done["covers"])
        assert {each.text for each in now.rests} <= {each.text for each in was.rests}
        assert not now.doubled
        assert terms or all(cells(site)[k] == v for k, v in before.items() if v[0] == "off")
        count += len(done["covers"])
        site.post(f"{world.plan}/cover/undo", data={"cover": [c["id"] for c in done["covers"]]})
        assert cells(site) == before
    assert count > 20


def test_a_dated_plan_is_covered_through_the_api_and_planned_again_with_its_covers(site):
    world = week_world(site)
    world.plan, world.api = planned(site, world, 11, 11), site.with_token()
    publish(site, world.plan)
    set_cell(site, world, "102", 11, "leave")
    path = f"/api/v1{world.plan}/covers"
    (gap,) = world.api.get(f"{path}/proposal").json()["gaps"]
    assert (gap["duty"], gap["date"], gap["day"]) == ("2", str(sep(11)), 1)
    reply = world.api.post(path, json={"covers": "all", "day_off_price": 3})
    assert reply.status_code == 201, reply.text
    (cover,) = reply.json()["covers"]
    assert (cover["employee"], cover["source"], reply.json()["gaps"]) == ("101", "day_off", [])
    found = fitness(site, world.plan)
    assert (found.staffed, found.legal) == (True, True)
    again = fitness(site, planned(site, world, 11, 11))
    assert (again.staffed, again.covered) == (True, True)

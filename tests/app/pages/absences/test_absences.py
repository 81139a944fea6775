"""Recording absences, and what the attendance table, the plans and the notices make of them."""

from datetime import time

import pytest
from sqlalchemy import select

from app.core.tables import records, table_of
from app.models import Absence, CrewMember, Incident, MemberSkill, Phase, Roster
from app.services.incidents.timetables import add_timetable
from app.services.rosters.attendance import write_cells
from app.services.rosters.pasted import Finder
from solver.crew.reading.timetable import TIMETABLE
from tests.app.pages.absences.world import (
    mend,
    offered,
    renotified,
    report,
    set_clock,
    sick_world,
)
from tests.app.pages.dates.test_pages import notice
from tests.app.pages.dates.world import (
    duties_in_force,
    duties_of,
    fitness,
    in_force,
    planned,
    publish,
    sep,
    timetable,
)
from tests.app.pages.railways.world import form_of
from tests.app.pages.rosters.world import rostered_world, set_cell, stored_plan
from tests.app.sites import words


@pytest.fixture
def world(site, monkeypatch):
    set_clock(monkeypatch, 8)
    return sick_world(site)


def gaps(site, plan):
    return [(gap.day.day, gap.duty, gap.number) for gap in fitness(site, plan).staffing.gaps]


PEOPLE = [
    CrewMember(number=number, name=name)
    for number, name in (
        ("02002", "架空 一郎"),
        ("02003", "Ann Lee"),
        ("E 7", ""),
        ("9", "Bo"),
        ("09", "Bo"),
    )
]


@pytest.mark.parametrize(
    ("text", "numbers", "unknown", "shared"),
    [
        ("02002, 02003;02002", ["02002", "02003"], [], []),
        ("０２００２、#02003\u200b.", ["02002", "02003"], [], []),
        ("2002.0\r\n'2003 and e 7,\ne7", ["02002", "02003", "E 7"], ["e", "7"], []),
        ("02002\t架空　一郎\n02003 Ann Lee\nE 7", ["02002", "02003", "E 7"], [], []),
        ("架空一郎さん / (02003)", ["02002", "02003"], [], []),
        ("02002 Lee 0209", ["02002"], ["Lee", "0209"], []),
        ("09 Bo\n009\nBo", ["09"], [], ["009", "Bo"]),
    ],
)
def test_numbers_are_read_as_people_paste_them(text, numbers, unknown, shared):
    found = Finder(PEOPLE).read(text)
    assert [member.number for member in found.members] == numbers
    assert (found.unknown, found.shared) == (unknown, shared)


def test_a_faulty_form_stores_nothing_and_keeps_all_that_was_typed(site, world):
    chosen = world.members["02001"]
    reply = report(site, world, "02002 <b>77", 12, 11, from_time="25:00", member=chosen)
    said = words(reply)
    assert reply.status_code == 422
    assert "No crew member has the number “<b>77”." in said
    assert "It is before the first day" in said
    assert "Give a time of day" in said
    assert "02002 &lt;b&gt;77</textarea>" in reply.text
    assert f'value="{chosen}" checked' in reply.text
    assert "Give at least one number" in words(report(site, world, " , ", 12))
    with site.sessions() as session:
        assert not session.scalars(select(Absence)).all()


def test_an_absence_shows_everywhere_until_it_is_ended_or_withdrawn(site, world):
    publish(site, plan := planned(site, world, 11, 15))
    assert fitness(site, plan).staffed
    report(site, world, "2002", 12)
    assert gaps(site, plan) == [(12, "1", 1), (13, "4", 1)]
    assert fitness(site, plan).shortfalls == ["current", "staffed", "accepted"]
    assert fitness(site, plan).today.changed == ("attendance",)
    for path in ("/", world.incident.path):
        assert "2 unstaffed" in site.read(path)
    for path in (world.two.path, plan, f"{plan}/publish", f"{plan}/crews"):
        assert "Sat 12 Sep: Nobody holds duty 1. Absent: 02002 Synthetic B." in site.read(path)
    assert "Absent Absent Absent Day off 02003" in site.read(f"{plan}/crews")
    told = site.with_token().get(f"/api/v1{plan}").json()
    assert (told["staffed"], told["legal"]) == (False, True)
    assert [each["employees"] for each in told["unstaffed"]] == [["02002"]] * 2
    assert site.post(f"{plan}/publish", data={"replaces": 1}).status_code == 422
    assert publish(site, plan).status_code == 303
    assert "Sat 12 Sep Absent" in notice(site, plan, "02002")
    assert renotified(site, plan) == ["02002"]

    assert site.post("/absences/1/end", data={"last_day": "2026-09-11"}).status_code == 422
    site.post("/absences/1/end", data={"last_day": "2026-09-13"})
    # The night was missed, so its second day is no day off.
    assert "Absent Absent Spare or other work Day off 02003" in site.read(f"{plan}/crews")
    site.post("/absences/1/withdraw")
    assert fitness(site, plan).shortfalls == ["accepted"]
    assert site.post("/absences/1/end", data={"last_day": ""}).status_code == 409


@pytest.mark.parametrize("typed", ["sick", "off", None])
def test_a_second_day_that_is_missed_has_nobody_until_it_is_taken_over(site, world, typed):
    publish(site, plan := planned(site, world, 11, 15))
    if typed:
        set_cell(site, world, "02002", 14, typed)
    else:
        report(site, world, "02002", 14, 14)
    assert gaps(site, plan) == [(14, "4", 2)]
    row = site.read(f"{plan}/crews").partition("02002 Synthetic B Changed")[2].partition("02003")[0]
    assert "Sleep at" in row
    assert "Report at" not in row

    again = planned(site, world, 13, 14)
    assert duties_of(site, again, 13)["4"].kind == "day"
    assert fitness(site, again).staffed

    set_cell(site, world, "02003", 14, "~4")
    assert fitness(site, plan).staffed
    publish(site, plan)
    assert "Take over this morning" in notice(site, plan, "02003")


def test_leave_on_a_first_day_does_not_make_the_second_a_day_off(site):
    world = rostered_world(site)
    plan = stored_plan(site, world.phase)
    set_cell(site, world, "101", 10, "leave")
    assert "On leave Spare or other work Day off Day off 102" in site.read(f"{plan}/crews")
    assert gaps(site, plan) == [(10, "4", 1)]


def test_two_on_one_duty_are_a_remark_and_either_may_be_absent(site, world):
    set_cell(site, world, "02003", 14, "1")
    plan = planned(site, world, 11, 15)
    staffing = fitness(site, plan).staffing
    assert staffing.ok
    assert [(gap.day.day, gap.duty) for gap in staffing.doubled] == [(14, "1")]
    report(site, world, "02005", 14, 14)
    assert fitness(site, plan).staffing.doubled == gaps(site, plan) == []


def test_a_rest_that_the_roster_cuts_short_is_made_whole(site, world):
    publish(site, plan := planned(site, world, 11, 15))
    # From the end of a night at 6:35 to duty 2 on the same date.
    set_cell(site, world, "02002", 14, "2")
    set_cell(site, world, "02004", 14, "spare")
    broken = fitness(site, plan)
    assert broken.legal
    assert [(each.member.number, each.day.day) for each in broken.staffing.rests] == [("02002", 14)]
    assert "Rest broken" in site.read("/")
    publish(site, again := planned(site, world, 11, 15))
    assert fitness(site, again).staffed
    assert fitness(site, again).current


def test_a_missing_skill_takes_a_reason_and_the_next_plan_heeds_it(site, world):
    rows = records(timetable(), TIMETABLE)
    diesel = (row | {"needs": "diesel" * row["train"].endswith("D")} for row in rows)
    with site.sessions.begin() as session:
        phase = session.get(Phase, world.two.id)
        add_timetable(session, None, phase, {"timetable": table_of(TIMETABLE, diesel)})
        session.add_all(MemberSkill(member_id=m, skill="diesel") for m in world.members.values())
    plan = planned(site, world, 14, 14)
    with site.sessions.begin() as session:
        session.delete(session.get(MemberSkill, (world.members["02004"], "diesel")))
    assert fitness(site, plan).shortfalls == ["current", "staffed", "accepted"]
    assert "02004 Synthetic D lacks diesel for duty 2." in site.read(plan)
    assert fitness(site, planned(site, world, 14, 14)).staffed


def test_what_the_attendance_table_lacks_is_planned_as_before_and_not_claimed(site, world):
    form = f"{world.two.path}/plan-dates?first=2026-09-14&last=2026-09-15"
    assert "The attendance table has someone for every basic duty." in site.read(form)
    with site.sessions.begin() as session:
        write_cells(session, {(member, sep(15)): None for member in world.members.values()})
    set_cell(site, world, "02001", 15, "leave")
    assert "The attendance table lacks Tue 15 Sep at depot Biwano." in site.read(form)
    plan = planned(site, world, 14, 15)
    assert {"1", "2"} <= set(duties_of(site, plan, 15))
    assert "It lacks Tue 15 Sep at depot Biwano." in site.read(f"{plan}/publish")

    with site.sessions.begin() as session:
        session.delete(session.get(Roster, world.roster.id))
    assert "No crew members are rostered, so every basic duty" in site.read(form)
    assert fitness(site, plan).staffed is None
    assert "rested and qualified" not in site.read(f"{plan}/publish")


def test_with_everyone_absent_nobody_gets_work(site, world):
    report(site, world, " ".join(world.members), 1)
    plan = planned(site, world, 12, 13)
    assert duties_of(site, plan, 12) == duties_of(site, plan, 13) == {}
    assert fitness(site, plan).shortfalls == ["covered", "accepted"]


def test_the_basic_plans_dates_are_mended_under_an_incident_of_their_own(site, world):
    report(site, world, "02002", 22, 22)
    assert "1 duty has nobody Tue 22 Sep 1 duty · Basic plan" in site.read(world.page)
    assert "Tue 22 Sep 1 02002 Synthetic B 3M, 4M, 6M, 7M, 9M, 10M" in site.read(world.page)
    assert site.post(f"{world.page}/mend", data={"stretch": "stale"}).status_code == 409
    mend(site, world)
    publish(site, plan := mend(site, world))
    assert in_force(site, world, 21, 23) == {21: None, 22: plan, 23: None}
    assert set(duties_of(site, plan, 22)) == {"2", "4"}
    # The night before works on into the morning, and 02001's duty 2 is as it was.
    assert renotified(site, plan) == ["02002", "02004"]
    assert "Nothing has lost its driver" in site.read(world.page)
    month = site.read(world.roster.month_path(sep(1)))
    assert "Every duty that the plans in force give work to has one" in month
    assert "off 2 sick 4 ~ off" in month

    report(site, world, "02001", 27, 27)
    mend(site, world)
    with site.sessions() as session:
        assert session.scalars(select(Incident.name).order_by(Incident.id)).all() == [
            "Typhoon",
            "Absences",
        ]


def test_cover_is_found_under_the_basic_plan_too(site, world):
    set_cell(site, world, "02005", 22, "spare")
    report(site, world, "02002", 22, 22)
    assert "Tue 22 Sep: Nobody holds duty 1." in site.read(world.roster.month_path(sep(1)))
    form = {"stretch": offered(site, world)[0], "cover": "yes"}
    cover = site.post(f"{world.page}/mend", data=form).headers["location"]
    assert site.post(cover, data=form_of(site.get(f"{cover}/all"))).status_code == 303
    plan = cover.removesuffix("/cover")
    assert fitness(site, plan).shortfalls == ["current", "accepted"]
    assert publish(site, plan).status_code == 303
    assert renotified(site, plan) == ["02002", "02005"]
    assert "No longer needed" not in site.read(cover)
    site.post("/absences/1/withdraw")
    assert "No longer needed 02002 Synthetic B and 02005 Synthetic E hold" in site.read(cover)


def test_a_lost_morning_is_mended_with_its_own_date(site, world):
    report(site, world, "02002", 24, 24)
    assert offered(site, world)[0].split()[2:] == ["2026-09-23", "2026-09-24"]


@pytest.mark.parametrize("absent_first", [False, True])
def test_cover_on_the_eve_of_a_published_plan_leaves_it_its_mornings(
    site, monkeypatch, absent_first
):
    set_clock(monkeypatch, 5)
    world = sick_world(site)
    set_cell(site, world, "02004", 8, "spare")
    if absent_first:
        report(site, world, "02001", 8, 8)
    publish(site, typhoon := planned(site, world, 9, 10))
    report(site, world, "02001", 8, 8)
    mornings = duties_in_force(site, world, 8, 8)
    assert f"{typhoon}/cover" not in site.get(world.page).text
    form = {"stretch": offered(site, world)[0], "cover": "yes"}
    cover = site.post(f"{world.page}/mend", data=form).headers["location"]
    assert site.post(cover, data=form_of(site.get(f"{cover}/all"))).status_code == 303
    assert publish(site, plan := cover.removesuffix("/cover")).status_code == 303
    assert duties_in_force(site, world, 8, 8) == mornings
    assert renotified(site, plan) == ["02001", "02004"]
    assert "has changed since" not in site.read(f"{plan}/publish")
    assert not offered(site, world)
    assert fitness(site, typhoon).covered
    assert fitness(site, typhoon).staffed


def test_a_night_that_had_nobody_before_a_plan_stays_a_loss(site, monkeypatch):
    set_clock(monkeypatch, 5)
    world = sick_world(site)
    report(site, world, "02002", 8, 8)
    publish(site, typhoon := planned(site, world, 9, 10))
    assert fitness(site, typhoon).staffed
    assert "Tue 8 Sep 1 duty" in site.read(world.page)


def test_dates_with_no_plan_or_no_legs_offer_no_least_change(site, monkeypatch):
    set_clock(monkeypatch, 7)
    world = sick_world(site, legs=False)
    report(site, world, "02001", 9, 9)
    report(site, world, "02002", 22, 22)
    assert not offered(site, world)
    assert "on dates with no published plan yet" in site.read(world.page)
    assert "The basic plan has no legs" in site.read(world.page)


def test_a_morning_in_an_unplanned_phase_is_left_to_that_phases_plan(site, monkeypatch):
    set_clock(monkeypatch, 5)
    world = sick_world(site)
    report(site, world, "02002", 9, 9)
    assert not offered(site, world)
    assert "Wed 9 Sep 1 duty" in site.read(world.page)
    report(site, world, "02001", 8, 8)
    assert [key.split()[1:] for key in offered(site, world)] == [
        ["dates", "2026-09-08", "2026-09-08"]
    ] * 2
    assert "Tue 8 Sep 1 duty" in site.read(world.page)


@pytest.mark.parametrize(
    ("hour", "leaves", "trains"),
    [(6, "07:55", ["3M", "4M"]), (8, "07:50", ["3M", "4M"]), (8, "06:00", [])],
)
def test_one_who_leaves_in_mid_duty_is_mended_from_now(
    site, world, monkeypatch, hour, leaves, trains
):
    set_clock(monkeypatch, 22, hour, 15)
    report(site, world, "02002", 22, 22, from_time=leaves)
    plan = mend(site, world)
    duty = duties_of(site, plan, 22).get("1")
    assert [leg.train for leg in (duty.legs if duty else ())] == trains
    assert not fitness(site, plan).today.stranded
    calls = publish(site, plan).headers["location"]
    assert calls.endswith("/calls")
    assert ("02002" in site.read(calls)) == bool(trains)
    assert fitness(site, plan).staffed
    assert fitness(site, plan).legal
    assert ("Absent from" in notice(site, plan, "02002")) == bool(trains)
    assert not offered(site, world)

    report(site, world, "02005", 23, 23)
    assert "Wed 23 Sep: Nobody holds duty 2." in site.read(calls)


def test_one_who_falls_ill_in_the_night_is_stranded_and_drives_no_morning(site, world, monkeypatch):
    set_clock(monkeypatch, 24, 4)
    report(site, world, "02002", 24, 24)
    plan = mend(site, world)
    assert [leg.train for leg in duties_of(site, plan, 23)["4"].legs] == ["11M", "12M", "14M"]
    calls = publish(site, plan).headers["location"]
    assert "Stranded crews" in site.read(calls)
    assert "At Akane." in site.read(calls)
    assert fitness(site, plan).shortfalls == ["covered", "accepted"]


def test_the_api_says_what_a_list_or_a_time_lacks(site, world):
    body = {"employees": [], "first_day": "2026-09-22", "from_time": "25:30"}
    faults = site.with_token().post(f"/api/v1{world.page}", json=body).json()["faults"]
    assert {fault["column"]: fault["message"] for fault in faults} == {
        "employees": "It has too few items: the least is 1.",
        "from_time": "Give a time of day, such as 14:10.",
    }


def test_the_api_records_ends_withdraws_and_mends(site, world):
    api, path = site.with_token(), f"/api/v1{world.page}"
    asked = {"employees": ["02002", "77"], "first_day": "2026-09-22", "from_time": "09:45"}
    refused = api.post(path, json=asked)
    assert refused.status_code == 422
    assert "employees.1" in refused.text
    asked["employees"].pop()
    made = api.post(path, json=asked).json()
    assert made == api.post(path, json=asked).json()
    assert made["unstaffed"][0]["losses"][0]["trains"] == ["9M", "10M"]
    assert api.post("/api/v1/absences/1/end", json={"last_day": "2026-09-21"}).status_code == 422
    api.post("/api/v1/absences/1/end", json={"last_day": "2026-09-22"})
    (listed,) = api.get(path).json()["items"]
    assert (listed["last_day"], listed["from_time"]) == ("2026-09-22", time(9, 45).isoformat())
    mending = f"/api/v1{world.railway.path}/unstaffed"
    run = api.post(f"{mending}/mend")
    assert (run.status_code, run.json()["first_date"]) == (201, "2026-09-22")
    assert api.post("/api/v1/absences/1/withdraw").json()["withdrawn_at"]
    assert api.get(mending).json() == []
    assert api.post(f"{mending}/mend").status_code == 409

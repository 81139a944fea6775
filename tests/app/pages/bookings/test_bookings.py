"""A phase's lodgings, and the beds and taxis to book."""

from dataclasses import replace

import pytest

from app.services.bookings.lists import bookings_on
from app.services.rosters.almanac import on_dates
from solver import crew
from solver.tables import parse_files
from solver.tables.writing import csv_files
from tests.app.pages.dates.world import (
    BRANCH,
    fitness,
    planned,
    publish,
    sep,
    timetable,
    week_world,
)
from tests.app.pages.railways.world import form_of
from tests.app.pages.rosters.world import set_cell, stored_plan
from tests.app.plans import BEST
from tests.app.sites import words


@pytest.fixture
def world(site):
    return week_world(site)


def set_beds(site, phase, station, beds):
    path = f"{phase.path}/conditions/lodgings"
    version = form_of(site.get(path))["edit_version"]
    cells = {"cell_station": station, "cell_beds": beds}
    return site.post(path, data={"edit_version": version, **cells})


def case_at(site, path):
    return crew.read_case(parse_files([("case.zip", site.get(path).content)]))


def in_brief(one):
    return one["change"], *([g["member"] for g in one[k]] for k in ("guests", "added", "removed"))


def test_a_phases_lodgings_hold_on_its_own_nights(site, world):
    assert set_beds(site, world.two, "A", "0").status_code == 303
    assert "A: Closed" in site.read(world.two.path)
    assert case_at(site, f"{world.two.path}/case.zip").beds("A", None) == 0
    assert case_at(site, f"{world.one.path}/case.zip").beds("A", None) is None
    case = case_at(site, f"{world.one.path}/plan-dates/case.zip?first={sep(9)}&last={sep(12)}")
    assert [case.beds("A", sep(day)) for day in (9, 10, 11, 12)] == [None, None, 0, 0]


@pytest.mark.parametrize(
    ("station", "beds", "said"),
    [
        ("Z", "1", "is not in the stations table"),
        ("C", "1", "is not a station where crews can sleep"),
        ("A", "-1", "from 0 to"),
        (["A", "A"], ["1", "2"], "row 1"),
    ],
)
def test_bad_lodgings_are_refused(site, world, station, beds, said):
    reply = set_beds(site, world.two, station, beds)
    assert reply.status_code == 422
    assert said in words(reply)
    assert "As usual." in site.read(world.two.path)


def test_lodgings_come_with_a_timetable(site, world):
    files = dict(csv_files(timetable())) | {"宿泊所.csv": "駅,beds\nA,2\n".encode()}
    site.upload(files, to=f"{world.two.path}/timetables/new")
    assert "A: 2 beds" in site.read(world.two.path)


def test_fewer_beds_outdate_a_plan_and_none_make_it_illegal(site, world):
    plans = stored_plan(site, world.two), planned(site, world, 11, 11)
    earlier = planned(site, world, 9, 9)
    for beds, legal in (("1", True), ("0", False)):
        set_beds(site, world.two, "A", beds)
        for plan in plans:
            found = fitness(site, plan)
            assert (found.today.changed, found.legal) == (("lodgings",), legal)
    assert "some of its crews have no bed" in site.read(plans[1])
    assert fitness(site, earlier).current
    again = site.with_token().get(f"/api/v1{planned(site, world, 11, 11)}/bookings?date={sep(11)}")
    assert "A" not in [one["station"] for one in again.json()[0]["beds"]]


def test_the_list_in_force_marks_a_lodging_that_has_closed(site, world):
    publish(site, planned(site, world, 11, 11))
    path, api = f"{world.two.path}/bookings?date={sep(11)}", site.with_token()
    for beds, available in (("1", None), ("0", 0)):
        set_beds(site, world.two, "A", beds)
        (booked,) = api.get(f"/api/v1{path}").json()[0]["beds"]
        assert (booked["station"], booked["available"]) == ("A", available)
        assert ("Its lodging is closed" in site.read(path)) == (available == 0)


def test_crews_who_share_a_taxi_are_one_booking():
    two = BEST.duties[1]
    on_foot = replace(two, name="W", legs=(replace(two.legs[0], train="Walk"),))
    morning = replace(BEST.duties[2], legs=(*BEST.duties[2].legs, replace(two.legs[0], day=2)))
    duties = on_dates([two, on_foot, morning], [sep(8), sep(9)])
    names = {(sep(8), "4", 2): ["Ono"], (sep(9), "4", 1): ["Ito"]}
    found = bookings_on(sep(9), duties, names)
    riders = [(x.subject.origin, [g.identity for g in x.guests]) for x in found.taxis]
    assert riders == [("B", ["2", "Ono"]), ("D", ["2"])]
    assert [(x.subject, [g.identity for g in x.guests]) for x in found.beds] == [("A", ["Ito"])]


def test_a_list_shows_who_has_changed_since_it_was_published(site, world):
    publish(site, plan := stored_plan(site, world.two))
    set_cell(site, world, "104", 11, "leave")
    set_cell(site, world, "101", 11, "4")
    for path in (plan, world.two.path):
        lists = site.with_token().get(f"/api/v1{path}/bookings").json()
        assert [one["since"] for one in lists] == [1, None, None, None, None]
        assert in_brief(lists[0]["beds"][0]) == ("changed", ["101"], ["101"], ["104"])
    assert "A Akane 1 bed Other people 101" in site.read(f"{plan}/bookings")


def test_a_list_shows_what_differs_from_the_one_published_before(site, world):
    def listed(path):
        return site.with_token().get(f"/api/v1{path}/bookings?date={sep(11)}").json()

    assert listed(world.two.path) == []
    publish(site, first := stored_plan(site, world.two))
    (one,) = listed(world.two.path)
    assert (one["since"], [x["station"] for x in one["beds"]]) == (None, ["A"])
    assert in_brief(one["beds"][0]) == ("same", ["104"], [], [])
    rides = [(x["start"], x["origin"], x["destination"], *in_brief(x)[1]) for x in one["taxis"]]
    assert rides == [("08:40:00", "B", "D", "102"), ("14:20:00", "D", "B", "102")]

    site.upload(dict(csv_files(timetable(*BRANCH))), to=f"{world.two.path}/timetables/new")
    second = planned(site, world, 11, 11)
    assert "do not book by it" in site.read(f"{second}/bookings")
    draft = listed(second)
    publish(site, second)
    assert listed(second) == listed(world.two.path) == draft
    assert [in_brief(x) for x in draft[0]["taxis"]] == [("cancelled", [], [], ["102"])] * 2
    assert listed(first) == [one]
    page = site.read(f"{world.two.path}/bookings?date={sep(11)}")
    assert "differ from the list of publication 1" in page
    assert "8:40 B Biwano → 9:30 D Daimon taxi · 0 riders Cancel 102" in page
    book = parse_files([("plan.xlsx", site.get(f"{second}/plan.xlsx").content)])
    row = list(book["taxis"].rows[0])
    assert row[:4] + row[8:] == [str(sep(11)), "taxi", "B", "D", "Cancel", "", "102 (2)"]
    assert site.get(f"{second}/bookings?date={sep(20)}").status_code == 404
    assert site.with_token().get(f"/api/v1{second}/bookings?date={sep(20)}").status_code == 422

"""A roster's rules, their check, and optimising and adopting a cycle."""

import pytest

from app.models import BasicPlan, Roster
from app.services.rosters import cycle
from app.services.rosters.lookup import members_of
from app.services.rules.store import save_version
from solver.tables import from_json, make_table, to_json
from tests.app.pages.planners.steps import end_run
from tests.app.pages.rosters.world import CYCLE, rostered_world
from tests.app.sites import id_in, words


@pytest.fixture
def world(site):
    return rostered_world(site)


def fields(**rules):
    return {"edit_version": 0} | {f"rule_{name}": value for name, value in rules.items()}


def optimised(site, world, more=None, **rules):
    reply = site.post(f"{world.roster.path}/cycle/draft", data=fields(**rules) | (more or {}))
    return end_run(site, id_in(reply))[0]


def adopt(site, world, plan, version=0):
    return site.post(f"{world.roster.path}/adopt/{plan}", data={"edit_version": version})


def stored(site, world):
    with site.sessions.begin() as session:
        roster = session.get(Roster, world.roster.id)
        places = [(member.group, member.position) for member in members_of(session, roster)]
        return cycle.from_json(roster.cycles), places, roster.rules


def test_a_result_is_compared_and_changes_nothing_until_it_is_adopted(site, world):
    before, plan = stored(site, world), optimised(site, world, pattern="6 on 1 off")
    said = site.read(f"/plans/{plan}")
    assert "No roster under these rules takes fewer people." in said
    assert "The present cycle · 7 people Optimised roster · 6 people" in said
    assert "left with no position: 107" in said
    assert stored(site, world) == before
    assert "6 people" in site.read("/runs/1")
    assert 'value="6+1"' in site.get(f"{world.roster.path}/optimise?run=1").text
    assert site.with_token().get(f"/api/v1/plans/{plan}").json()["planner"] == "rosters"

    assert adopt(site, world, plan).headers["location"] == f"{world.roster.path}/cycle"
    cycles, places, rules = stored(site, world)
    assert (len(cycles[""]), rules["pattern"]) == (6, "6+1")
    assert [position for _, position in places] == [1, 2, 3, 4, 5, 6, None]
    assert "keeps the roster’s saved rules" in site.read(f"{world.roster.path}/cycle")
    assert "In force" in site.read(f"/plans/{plan}")

    site.post(f"{world.roster.path}/delete")
    assert "The roster has been deleted." in site.read(f"/plans/{plan}")
    assert "6 people" in site.read("/runs/1")


def test_a_typed_or_uploaded_cycle_is_checked_against_the_saved_rules(site, world):
    path = world.roster.path
    assert site.post(f"{path}/rules", data=fields(pattern="4+2")).is_redirect
    assert "Day 1: begins 5 days at work, against “Pattern” (4+2)" in site.read(f"{path}/cycle")
    rows = "day,duty\n" + "\n".join(
        f"{n},{d}" for n, d in enumerate(["1", "2", "3", "off", "4", "~", "off", "off"], 1)
    )
    reply = site.post(
        f"{path}/upload", data={"month": "2026-09"}, files={"files": ("roster.csv", rows)}
    )
    assert "Day 4: begins too few days off: 1" in site.read(reply.headers["location"])


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        ({"pattern": "often"}, "is not a pattern of days on and off"),
        ({"pattern": "1+1"}, "which these overnight duties need: 4."),
        ({"min_home_rest": "10:00"}, "less than the depot’s labour rule of 660 min"),
    ],
)
def test_rules_that_cannot_be_kept_start_and_save_nothing(site, world, rules, reason):
    with site.sessions.begin() as session:
        save_version(session, world.railway.id, {"min_home_rest": "660"}, None, "Rest")
    for ending in ("cycle/draft", "rules"):
        reply = site.post(f"{world.roster.path}/{ending}", data=fields(**rules))
        assert reply.status_code == 422
        assert reason in words(reply)
    assert site.get("/runs/1").status_code == 404
    assert stored(site, world)[2] == {}


def test_a_result_is_not_adopted_over_a_change(site, world):
    before, plan = stored(site, world), optimised(site, world, pattern="6+1")
    typed = {"group": "", "duty-0": CYCLE, "edit_version": 0}
    assert site.post(f"{world.roster.path}/cycle", data=typed).is_redirect
    assert "has just been changed" in site.read(adopt(site, world, plan).headers["location"])
    with site.sessions.begin() as session:
        basic = session.get(BasicPlan, world.basic.id)
        duties = from_json(basic.tables)["duties"]
        rows = [*duties.rows, ("5", *duties.rows[0][1:])]
        basic.tables = basic.tables | to_json({"duties": make_table("d", duties.columns, rows)})
    assert "Duty 5 is on 0 days" in site.read(f"/plans/{plan}")
    adopt(site, world, plan, version=1)
    assert stored(site, world) == before


def test_groups_are_kept_or_merged(site, world):
    typed = {"group": ["X", "Y"], "duty-0": ["1", "2", "off"], "duty-1": ["3", "4", "~", "off"]}
    assert site.post(f"{world.roster.path}/cycle", data=typed | {"edit_version": 0}).is_redirect
    merged, kept = optimised(site, world), optimised(site, world, {"keep_groups": "yes"})
    adopt(site, world, kept, version=1)
    cycles, places, _rules = stored(site, world)
    held = {group: {day.usual.duty for day in days} - {""} for group, days in cycles.items()}
    assert held == {"X": {"1", "2"}, "Y": {"3", "4"}}
    assert len(set(places)) == 7
    adopt(site, world, merged, version=2)
    assert list(stored(site, world)[0]) == [""]

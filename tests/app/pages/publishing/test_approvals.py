"""An approval holds for as long as its depot's work stays the same."""

from dataclasses import replace

import pytest

from app.models import Phase
from solver import crew
from solver.tables import from_json, make_table, to_json
from tests.app.pages.crew.store import edit, saved
from tests.app.pages.reviews.scene import DEPOT, FOUR, ONE, TWO, Scene
from tests.app.pages.rosters.world import publish
from tests.app.sites import words

HOUR = 3600
FIVE = crew.Duty("5", "Daimon", "day", 9 * HOUR + 1500, 14 * HOUR + 1500, TWO.legs[1:-1])


def with_row(owner, name, **cells):
    table = from_json(owner.tables)[name]
    rows = [*table.rows, [cells[column] for column in table.columns]]
    owner.tables = owner.tables | to_json({name: make_table(name, table.columns, rows)})


@pytest.fixture
def plan(site):
    """Approved by both its depots."""
    scene = Scene.on(site)
    with site.sessions.begin() as session:
        phase = session.get(Phase, scene.phase)
        with_row(phase.railway, "depots", depot="Daimon", station="D")
        hours = {"kind": "day", "clock_in": "9:00", "clock_out": "15:00"}
        with_row(phase.basic_plan, "duties", duty="5", depot="Daimon", **hours)
    plan = scene.add_plan([ONE, FOUR, replace(FIVE)])
    site.post(f"/plans/{plan}/review-request")
    for depot in (DEPOT, "Daimon"):
        assert approve(site, plan, depot).status_code == 303
    return plan


def approve(site, plan, depot, **form):
    return site.post(f"/plans/{plan}/approval", data={"depot": depot} | form)


def missing(site, plan):
    page = site.read(f"/plans/{plan}/publish")
    return page.partition("Approval is missing from ")[2].partition(".")[0]


def test_an_edit_clears_only_its_own_depots_approval_and_says_so(site, plan):
    assert "has to approve it again" in site.read(f"/plans/{plan}/edit?duty=4&trip=6")
    reply = edit(site, plan, "11M", source="4", target="3")
    told = words(site.get(reply.headers["location"]))
    assert "The work of Biwano has changed, and has to be approved again." in told
    later = saved(reply)
    assert (missing(site, plan), missing(site, later)) == ("", DEPOT)
    reviewer = site.as_role("practitioner", [(1, DEPOT)])
    assert f'href="/plans/{later}/review">Review the duties' in reviewer.get("/").text
    approve(reviewer, later, DEPOT)
    assert publish(site, f"/plans/{later}", reason="").status_code == 303


def test_an_undo_brings_the_approval_back(site, plan):
    later = saved(edit(site, plan, "11M", source="4", target="3"))
    undone = saved(site.post(f"/plans/{later}/undo"))
    assert "✓ Every depot has approved it." in site.read(f"/plans/{undone}/publish")


def test_what_a_depot_says_on_one_version_holds_for_each_with_the_same_work(site, plan):
    later = saved(edit(site, plan, "11M", source="4", target="3"))
    approve(site, later, "Daimon", withdraw="yes")
    assert (missing(site, plan), missing(site, later)) == ("Daimon", "Biwano and Daimon")
    approve(site, plan, "Daimon")
    approve(site, plan, DEPOT, withdraw="yes")
    approve(site, plan, DEPOT)
    assert (missing(site, plan), missing(site, later)) == ("", DEPOT)
    site.post(f"/plans/{later}/review-request", data={"withdraw": "yes"})
    assert "No depot has approved it." in site.read(f"/plans/{plan}/publish")


def test_a_correction_to_a_published_plan_goes_to_its_depot_alone(site, plan):
    publish(site, f"/plans/{plan}", reason="")
    later = saved(edit(site, plan, "11M", source="4", target="3"))
    assert missing(site, later) == DEPOT
    assert f"Plan {later} In review" in site.read("/")

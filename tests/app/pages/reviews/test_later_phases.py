"""What a review does in the incident's later phases."""

from dataclasses import replace

import pytest

from app.models import BasicPlan, Phase, Run, Thread
from tests.app.pages.railways.test_depot_names import add_depot
from tests.app.pages.railways.world import tiny_files
from tests.app.pages.reviews.scene import DEPOT, FOUR, ONE, SHORTER_ONE, TWO, fields_of
from tests.app.pages.rosters.world import relax
from tests.app.pages.runs.test_feedback import follows, from_review, frozen, start
from tests.app.plans import finish_run
from tests.app.sites import id_in


def on_another_basic_plan(site, phase):
    with site.sessions.begin() as session:
        first = session.get(BasicPlan, 1)
        other = BasicPlan(railway_id=1, name="Holidays", tables=first.tables, counts=first.counts)
        session.get(Phase, phase).basic_plan = other


def archive_the_first(site, _phase):
    assert site.post("/phases/1/state", data={"action": "archive"}).is_redirect


def take_back(site, plan, duty):
    site.post(f"/plans/{plan}/review/duty?duty={duty}", data={"take_back": "yes"})


def comment(client, plan, duty, text):
    sent = client.post(f"/plans/{plan}/comments?kind=duty&name={duty}", data={"text": text})
    assert sent.status_code == 200


def with_setting(site, key, value):
    """A run of the first phase that a review gave this setting."""
    run = start(site, "/phases/1")
    with site.sessions.begin() as session:
        stored = session.get(Run, run)
        stored.form = stored.form | {"rules": {key: value}}


@pytest.mark.parametrize("change", [on_another_basic_plan, archive_the_first])
def test_bans_and_settings_reach_the_first_run_wherever_the_verdicts_do(site, scene, change):
    scene.judge("2", "unworkable", "tight_connection")
    asked = follows(site, from_review(site)[0])
    later = scene.add_phase()
    change(site, later)
    assert asked[0] == 1
    assert follows(site, start(site, f"/phases/{later}")) == asked


def test_they_reach_a_phase_that_was_planned_ahead(site, scene):
    later = scene.add_phase()
    finish_run(site, start(site, f"/phases/{later}"))
    scene.judge("2", "unworkable", "tight_connection")
    asked = follows(site, from_review(site)[0])
    assert asked[1] > 15
    assert follows(site, start(site, f"/phases/{later}")) == asked


def test_a_ban_holds_while_its_trips_run_though_a_ride_has_changed(site, scene):
    legs = (*ONE.legs[:4], *(replace(leg, activity="ride") for leg in ONE.legs[4:]))
    scene.judge("1", "unworkable", "rides", plan=scene.add_plan([replace(ONE, legs=legs)]))
    later, timetable = scene.add_phase(), tiny_files("timetable")["timetable.csv"]
    for old, new, banned in ((b"12:30", b"12:31", 1), (b"9:35", b"9:36", 0)):
        files = {"timetable.csv": timetable.replace(old, new)}
        assert site.upload(files, to=f"/phases/{later}/timetables/new").is_redirect
        assert follows(site, start(site, f"/phases/{later}"))[0] == banned


def test_a_limit_set_under_relaxed_rules_does_not_loosen_a_later_phases(site, scene):
    key, later = f"max_gap@{DEPOT}", scene.add_phase()
    relax(site, Phase(id=1), max_gap="400")
    with_setting(site, key, "300")
    limits = [
        frozen(site, start(site, f"/phases/{phase}")).depots[DEPOT].rules.max_gap // 60
        for phase in (1, later)
    ]
    assert limits == [300, 240]
    assert "300 · Depot Biwano In place of the phase’s relaxed 400" in site.read("/phases/1")
    assert "Follow the reviews" not in site.read(f"/phases/{later}")


def test_an_earlier_phase_cannot_clear_a_later_phases_objection(site, scene):
    later = scene.add_plan(phase=scene.add_phase())
    scene.judge("2", "concern", "rides")
    scene.judge("2", "unworkable", "workload", plan=later)
    take_back(site, 1, "2")
    assert scene.marks(later)["2"].current == "unworkable"
    scene.judge("2", "fine")
    assert [scene.marks(plan)["2"].current for plan in (1, later)] == ["fine", "unworkable"]
    assert follows(site, start(site, "/phases/2"))[0] == 1
    take_back(site, 1, "2")
    take_back(site, later, "2")
    assert scene.marks(later)["2"].current == ""


def test_a_late_objection_goes_forward_until_it_is_taken_back(site, scene):
    later = scene.add_plan(phase=scene.add_phase())
    scene.judge("2", "fine")
    scene.judge("2", "fine", plan=later)
    scene.judge("2", "unworkable", "workload")
    assert scene.marks(later)["2"].current == "unworkable"
    take_back(site, 1, "2")
    assert scene.marks(later)["2"].current == "fine"


def test_a_duty_of_another_basic_plan_inherits_nothing_by_its_name(site, scene):
    scene.judge("1", "concern", "workload")
    scene.judge("2", "fine")
    comment(site, 1, "1", "Too long")
    phase = scene.add_phase()
    on_another_basic_plan(site, phase)
    later = scene.add_plan([SHORTER_ONE, TWO, FOUR], phase)
    found = scene.marks(later)
    assert (found["1"].verdict, found["1"].comments, found["2"].current) == ("", 0, "fine")
    assert "1 No longer in the plan From plan 1" in site.read(f"/plans/{later}/review")


def test_a_comment_on_a_duty_that_is_gone_stays_its_depots(site, scene):
    add_depot(site, "Hill")
    own, other = scene.practitioner(), scene.practitioner("Hill")
    comment(own, 1, "2", "No taxi comes that early")
    later = scene.add_plan([ONE, replace(FOUR, depot="Hill")], scene.add_phase())
    path = f"/plans/{later}/comments/1"
    assert [path in each.get(f"/plans/{later}/review").text for each in (own, other)] == [1, 0]
    assert other.post(f"{path}/resolved", data={"resolved": "yes"}).status_code == 403
    assert other.post(f"{path}/replies", data={"text": "Fine by us"}).status_code == 403
    assert scene.rows(Thread)[0].resolved_at is None
    assert own.post(f"{path}/resolved", data={"resolved": "yes"}).status_code == 200


def test_planning_again_from_an_older_plan_keeps_a_newer_plans_bans(site, scene):
    scene.judge("1", "unworkable", "rides", plan=scene.add_plan([SHORTER_ONE, TWO, FOUR]))
    form = fields_of(site.get("/plans/1/review/next"), "proposal") | {"start": "yes"}
    assert follows(site, id_in(site.post("/plans/1/review/next", data=form)))[0] == 1

"""A review follows a plan into every later run, unless that is switched off."""

import pytest

from app.models import Run
from solver import crew
from solver.tables import from_json
from tests.app.pages.reviews.scene import DEPOT, FOUR, ONE, Scene, fields_of
from tests.app.plans import finish_run, with_duties
from tests.app.sites import id_in


@pytest.fixture
def scene(site):
    scene = Scene.on(site)
    scene.judge("2", "unworkable", "tight_connection")
    return scene


def frozen(site, run):
    with site.sessions() as session:
        run = session.get(Run, run)
        return crew.read_case(from_json(run.tables), run.overrides)


def follows(site, run):
    """How many duties it bans, and its wait after a transfer in minutes."""
    case = frozen(site, run)
    return len(case.rejected), case.depots[DEPOT].rules.transfer_margin // 60


def from_review(site, leave_out=""):
    form = fields_of(site.get("/plans/1/review/next"), "proposal")
    form["on"] = [name for name in form["on"] if not (leave_out and name.startswith(leave_out))]
    run = id_in(site.post("/plans/1/review/next", data=form | {"start": "yes"}))
    return run, finish_run(site, run, lambda case: with_duties(case, [ONE, FOUR]))[0]


def start(site, page, **changes):
    form = fields_of(site.get(page), "run-form") | {"goal": "fewest_crews"} | changes
    return id_in(site.post(f"{page.partition('?')[0]}/runs", data=form))


def test_every_way_to_plan_again_keeps_the_bans_and_the_settings(site, scene):
    run, plan = from_review(site)
    asked = follows(site, run)
    assert asked[0] == 1
    assert asked[1] > 15
    page = site.read(f"/phases/1?plan={plan}")
    assert "Follow the reviews The work of 1 duty that was judged unworkable cannot come" in page
    assert f"Wait after a transfer: {asked[1]} · Depot Biwano" in page
    later_phase = scene.add_phase()
    for page in (f"/phases/1?plan={plan}", f"/phases/1?run={run}", "/phases/1"):
        assert follows(site, start(site, page)) == asked, page
    assert follows(site, start(site, f"/phases/{later_phase}")) == asked
    assert follows(site, site.with_token().post("/api/v1/phases/1/runs").json()["id"]) == asked


def test_it_can_be_switched_off_for_one_run(site, scene):
    asked = follows(site, from_review(site)[0])
    off = start(site, "/phases/1", feedback="off")
    assert follows(site, off) == (0, 15)
    assert fields_of(site.get(f"/phases/1?run={off}"), "run-form")["feedback"] == ["off"]
    by_api = site.with_token().post("/api/v1/phases/1/runs", json={"feedback": False})
    assert follows(site, by_api.json()["id"]) == (0, 15)
    assert follows(site, start(site, "/phases/1")) == asked


def test_a_verdict_counts_with_no_run_from_the_review_and_until_it_is_changed(site, scene):
    assert follows(site, start(site, "/phases/1?plan=1")) == (1, 15)
    scene.judge("2", "fine")
    assert "Follow the reviews" not in site.read("/phases/1")
    assert follows(site, start(site, "/phases/1?plan=1", seed="1")) == (0, 15)


def test_a_ban_that_was_unticked_stays_unticked(site, scene):
    run, plan = from_review(site, leave_out="ban:")
    assert follows(site, run)[0] == 0
    assert follows(site, start(site, f"/phases/1?plan={plan}"))[0] == 0
    ticked = fields_of(site.get(f"/plans/{plan}/review/next"), "proposal").get("on", [])
    assert not [name for name in ticked if name.startswith("ban:")]


def test_a_typed_setting_wins_over_the_reviews(site, scene):
    scene.judge("2", "fine")
    scene.judge("1", "concern", "early_start")
    run = id_in(
        site.post(
            "/plans/1/review/next",
            data=fields_of(site.get("/plans/1/review/next"), "proposal") | {"start": "yes"},
        )
    )
    price = frozen(site, run).rules.cost_early_hour
    assert price > 0
    as_offered = start(site, "/phases/1", goal="lighter_duties")
    typed = start(site, "/phases/1", goal="lighter_duties", cost_early_hour="7")
    assert [frozen(site, each).rules.cost_early_hour for each in (as_offered, typed)] == [price, 7]

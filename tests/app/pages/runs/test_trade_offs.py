"""The plans of a trade-off run, from the run to a publication."""

import re
from dataclasses import replace

import pytest

from tests.app.pages.crew.store import edit, saved
from tests.app.pages.reviews.scene import DEPOT, FOUR, ONE, SHORTER_ONE, TWO, Scene, fields_of
from tests.app.pages.rosters.world import publish
from tests.app.pages.runs.test_feedback import frozen
from tests.app.plans import BEST, finish_run, with_duties
from tests.app.sites import id_in


@pytest.fixture
def scene(site):
    return Scene.on(site)


def trade_off(site, **form):
    """Three plans of 3, 4 and 4 working days."""

    def plans(case):
        others = (
            replace(BEST, label="1 more working day"),
            with_duties(case, [SHORTER_ONE, TWO, FOUR], label="Evened out"),
        )
        return with_duties(case, [ONE, FOUR], label="Fewest crews", alternatives=others)

    run = id_in(site.post("/phases/1/runs", data={"goal": "trade_offs", **form}))
    return finish_run(site, run, plans)


def leading(site):
    return int(re.search(r"Plan (\d+)", site.read("/"))[1])


def test_the_first_stands_for_the_phase_until_another_is_chosen(site, scene):
    first, second, third = trade_off(site)
    assert leading(site) == first
    assert "3 working days · Fewest crews · Run 1: Trade-offs" in site.read("/")
    assert f"This phase’s plan {first}" in site.read("/phases/1")
    edited = saved(edit(site, third, "11M", source="4", target="3"))
    assert leading(site) == edited
    site.post(f"/plans/{second}/review-request")
    assert leading(site) == second
    assert publish(site, f"/plans/{first}").status_code == 303
    assert leading(site) == first


def test_the_runs_page_and_compare_show_each_as_it_stands(site, scene):
    first, second, third = trade_off(site)
    edited = saved(edit(site, third, how="suspend", source="2"))
    site.post(f"/plans/{second}/review-request")
    scene.judge("2", "unworkable", "rides", plan=second)
    page = site.read("/runs/1")
    assert "2 1 more working day In review 1 unworkable 4 3" in page
    assert "3 Evened out, edited 3 uncovered 3 2" in page
    assert "Evened out, edited (shown)" in site.read(f"/plans/{edited}/compare")
    assert "Evened out (shown)" in site.read(f"/plans/{third}/compare")
    assert "working day 1 unworkable 4" in site.read(f"/plans/{first}/compare?with={second}")


def test_they_share_only_what_was_said_of_the_very_same_duty(site, scene):
    first, second, third = trade_off(site)
    scene.judge("1", "concern", "workload", plan=first)
    site.post(f"/plans/{first}/comments", data={"text": "Too few crews"})
    site.post(f"/plans/{third}/comments?kind=duty&name=4", data={"text": "No bed at A"})
    scores = {"efficiency": "5", "workload": "1", "fairness": "2"}
    site.post(f"/plans/{first}/review/rating", data=scores)
    assert [scene.marks(plan)["1"].verdict for plan in (second, third)] == ["concern", ""]
    assert [scene.marks(plan)["4"].comments for plan in (first, second, third)] == [1, 1, 1]
    page = site.read(f"/plans/{third}/review")
    assert "Too few crews" not in page
    assert f"Plan {first} had" not in page
    assert "Too few crews" in site.read(f"/plans/{scene.add_plan()}/review")


def test_planning_again_keeps_the_chosen_plans_spare_days_and_every_ban(site, scene):
    unread = {"spare_days_percent": "10", "cap_depot": DEPOT, "cap_days": "2"}
    _first, second, third = trade_off(site, **unread)
    scene.judge("1", "unworkable", "other", "No", plan=third)
    path = f"/plans/{second}/review/next"
    assert "With 33.33% spare working days, as in this plan." in site.read(path)
    form = fields_of(site.get(path), "proposal") | {"start": "yes"}
    case = frozen(site, id_in(site.post(path, data=form)))
    assert (case.rules.goal, case.rules.spare_days_percent) == ("lighter_duties", 33.33)
    assert (case.depots[DEPOT].rules.max_working_days, len(case.rejected)) == (None, 1)
    scene.judge("2", "concern", "workload", plan=second)
    assert float(fields_of(site.get(path), "proposal")["value:spare_days_percent"][0]) > 34


def test_a_stopped_one_says_why_it_has_one_plan_and_gives_way_to_the_chosen(site, scene):
    _first, second, _third = trade_off(site)
    site.post(f"/plans/{second}/review-request")
    run = id_in(site.post("/phases/1/runs", data={"goal": "trade_offs"}))
    finish_run(site, run, lambda c: with_duties(c, [ONE], label="Fewest crews", cut_short=True))
    page = site.read(f"/runs/{run}")
    assert "the run ended before it had a second plan" in page
    assert "5 trips have no driver" in page
    assert leading(site) == second

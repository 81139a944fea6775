"""Each page leads on to what the plan's state asks of the user's role."""

import re

import pytest

from tests.app.pages.rosters.world import publish, relax, rostered_world, stored_plan


@pytest.fixture
def world(site):
    return rostered_world(site)


@pytest.fixture
def depot(site, world):
    return site.as_role("practitioner", [(world.railway.id, "Biwano")])


def primary_links(site, path):
    return re.findall(r'<a class="button[^"]* primary" href="([^"]*)">([^<]*)', site.get(path).text)


def test_the_next_step_follows_the_state(site, world, depot):
    plan = stored_plan(site, world.phase)
    assert primary_links(depot, f"{plan}/crews") == [(f"{plan}/review", "Review the duties")]
    site.post(f"{plan}/review-request")
    depot.post(f"{plan}/approval", data={"depot": "Biwano"})
    assert primary_links(site, plan) == [(f"{plan}/publish", "Go on to publishing")]
    assert primary_links(depot, plan) == []
    publish(site, plan)
    for tab in ("", "/review", "/crews"):
        assert primary_links(depot, plan + tab) == [(f"{plan}/publish", "Print-outs")]
    publish(site, stored_plan(site, world.phase), replaces=1)
    assert primary_links(site, plan) == [(f"{plan}/publish", "See what replaced it")]


def test_the_home_page_shows_a_plan_in_review_behind_a_published_one(site, world, depot):
    first, passed_over, second = (stored_plan(site, world.phase) for _ in range(3))
    site.post(f"{passed_over}/review-request")
    publish(site, first)
    assert primary_links(depot, "/") == []
    site.post(f"{second}/review-request")
    assert primary_links(depot, "/") == [(f"{second}/review", "Review the duties")]
    depot.post(f"{second}/approval", data={"depot": "Biwano"})
    assert primary_links(depot, "/") == []
    assert primary_links(site, "/") == [(f"{second}/publish", "Go on to publishing")]


def test_an_unworkable_duty_is_not_lost_sight_of(site, world, depot):
    plan = stored_plan(site, world.phase)
    assert "judged unworkable" not in site.read(f"{plan}/publish")
    assert "Plan again from this" in site.read(f"{plan}/review")
    verdict = {"verdict": "unworkable", "reason": "workload"}
    assert depot.post(f"{plan}/review/duty?duty=4", data=verdict).status_code == 303
    assert "1 duty is judged unworkable." in site.read(f"{plan}/publish")
    for page in ("review", "review/next"):
        assert "Plan again from this" not in site.read(f"{plan}/{page}")


def test_relaxed_rules_are_shown_once_on_the_publish_tab(site, world):
    relax(site, world.phase, max_labour_day="600")
    page = site.read(f"{stored_plan(site, world.phase)}/publish")
    assert page.count("Labour rules are relaxed") == 1


def test_an_admin_is_told_of_a_practitioner_with_no_depot(site, world, depot):
    added = site.post("/users", data={"name": "night shift", "role": "practitioner"})
    assert "They have no depot" in site.read(added.headers["location"])


def test_a_plan_says_that_the_rules_have_changed_and_leads_on_to_least_change(site, world):
    plan = stored_plan(site, world.phase)
    publish(site, plan)
    assert "Older rules" not in site.read("/")
    assert "Changed since" not in site.read(plan)
    relax(site, world.phase, max_labour_day="200")
    assert "Older rules" in site.read("/")
    assert "Checked" not in site.read(plan)
    assert "Changed since this plan was made: the labour rules." in site.read(plan)
    assert "the plan breaks them. See what it breaks" in site.read(f"{plan}/publish")
    assert "data-likeliest>This phase’s plan 1<" in site.get(world.phase.path).text

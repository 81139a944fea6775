"""A week over two phases and a weekend timetable, from its dates to its crews."""

import pytest
from playwright.sync_api import expect

from solver.tables.writing import csv_files
from tests.app.pages.dates.world import BRANCH, finished, in_force, timetable, week_world
from tests.browser.checks import assert_accessible
from tests.browser.steps import follow, press, upload

pytestmark = pytest.mark.browser


def plan_and_publish(site, page):
    press(page, "Plan duties")
    page.wait_for_url("**/runs/*")
    plan = finished(site, int(page.url.rpartition("/")[2]))
    page.wait_for_url(f"**{plan}")
    follow(page, "Publish")
    page.locator("textarea[name=reason]").fill("The depot has agreed by telephone")
    press(page, "Publish this plan")
    expect(page.locator(".stages [aria-current=step]")).to_have_text("Published")
    return plan


def test_plan_a_week_publish_it_and_plan_its_weekend_again(site, page):
    world = week_world(site)
    page.goto(site.url + world.incident.path)
    assert_accessible(page)
    follow(page, "Plan the dates")
    expect(page.get_by_label("Last day")).to_have_value("2026-09-15")
    expect(page.locator("#joins")).to_contain_text("The duties of Wed 16 Sep stay as they are")
    assert_accessible(page)
    week = plan_and_publish(site, page)
    follow(page, "Crews")
    expect(page.locator(".figures > *", has_text="Nights to arrange")).to_contain_text("0")
    assert_accessible(page)

    page.goto(f"{site.url}{world.two.path}/timetables/new")
    page.get_by_label("It runs on").select_option(label="Holidays")
    upload(page, dict(csv_files(timetable(*BRANCH, "9M", "10M"))))
    page.get_by_label("First day").fill("2026-09-12")
    page.get_by_label("Last day").fill("2026-09-13")
    expect(page.locator("#joins")).to_contain_text("Published already: Sat 12 Sep and Sun 13 Sep")
    weekend = plan_and_publish(site, page)

    expected = dict.fromkeys(range(9, 16), week) | {12: weekend, 13: weekend}
    assert in_force(site, world, 9, 15) == expected
    page.goto(site.url + world.incident.path)
    dates = page.get_by_role("region", name="Dates")
    expect(dates).to_contain_text("7 of 7 published")
    expect(dates).not_to_contain_text("Breaks rules")
    assert_accessible(page)

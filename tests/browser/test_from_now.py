"""From the moment that a line closes to the last call, and again an hour later."""

import pytest
from playwright.sync_api import expect

from solver import crew
from tests.app.pages.replanning.world import TAXI, landslide_world, struck
from tests.app.plans import finish_run
from tests.browser.checks import assert_accessible
from tests.browser.steps import choose_files, follow, press

pytestmark = pytest.mark.browser


def plan_from(page, time, files):
    page.get_by_label("Plan from", exact=True).fill(f"2026-09-22T{time}")
    expect(page.locator("#today")).to_contain_text("Tue 22 Sep")
    page.get_by_label("Back to normal").check()
    choose_files(page, files)
    press(page, "Plan from now")
    press(page, "Use these tables")


def plan_duties(page, site):
    press(page, "Plan duties")
    page.wait_for_url("**/runs/*")
    finish_run(site, int(page.url.rpartition("/")[2]), crew.solve)
    page.wait_for_url("**/calls")


def issue(page):
    page.get_by_label("Reason for issuing").fill("The crews are waiting")
    press(page, "Issue")


def test_plan_from_now_correct_issue_and_plan_again_an_hour_later(site, new_page):
    world = landslide_world(site)
    desk = new_page(site.as_role("dispatcher", name="Desk"))
    phone = new_page(site.as_role("dispatcher", name="Phone"), width=375, height=700, locale="ja")

    desk.goto(site.url + world.incident.path)
    assert_accessible(desk)
    plan_from(desk, "08:30", struck() | TAXI)
    assert_accessible(desk)
    desk.get_by_role("searchbox").fill("101 since")
    expect(desk.locator("[data-find]:visible")).to_have_count(1)
    follow(desk, "Correct 2 on Tue 22 Sep")
    assert_accessible(desk)
    desk.get_by_label("Station", exact=True).select_option(label="Daimon")
    press(desk, "Save the station")
    expect(desk.get_by_role("row", name="Corrected")).to_contain_text("At Daimon")

    plan_duties(desk, site)
    calls = desk.locator(".call")
    expect(calls.locator("h3 strong")).to_have_text(["2", "1", "4"])
    expect(calls.first).to_contain_text("Do not take the taxi at 8:40.")
    assert_accessible(desk)
    issue(desk)

    phone.goto(desk.url)
    assert phone.evaluate("document.documentElement.scrollWidth") == 375
    calls.last.get_by_text("Legs from now on").click()
    expect(calls.last.get_by_text("Drive 1M")).to_be_visible()
    for number in (0, 1):
        phone.get_by_role("checkbox").nth(number).click()
    expect(desk.get_by_role("checkbox", checked=True)).to_have_count(2)
    expect(calls.first).to_contain_text("Phone at")
    expect(calls.last.get_by_text("Drive 1M")).to_be_visible()
    assert_accessible(phone)
    with phone.expect_download() as card:
        phone.get_by_role("link", name="新しい行路表 4").click()
    assert card.value.path().read_bytes().startswith(b"%PDF")

    follow(desk, "Plan from now again")
    plan_from(desk, "09:30", struck("23D", "24D"))
    expect(desk.locator("#corrections")).to_contain_text("From an earlier planning")
    plan_duties(desk, site)
    issue(desk)
    expect(calls.locator("h3 strong")).to_have_text(["2", "4"])
    expect(calls.last).to_contain_text("Not yet told of the last plan")
    expect(phone.get_by_role("alert").filter(has_text="差し替え")).to_be_visible()

"""Cover, and the beds and taxis to book, in a browser."""

import pytest
from playwright.sync_api import expect

from tests.app.pages.rosters.world import rostered_world, set_cell, stored_plan
from tests.browser.checks import assert_accessible

pytestmark = pytest.mark.browser


def fits_a_phone(page):
    assert_accessible(page)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_a_dispatcher_covers_one_duty_undoes_that_and_covers_all(site, new_page):
    world = rostered_world(site)
    plan, page = stored_plan(site, world.phase), new_page(site, width=390)
    for member, cell in (("103", "leave"), ("104", "leave"), ("106", "spare")):
        set_cell(site, world, member, 7, cell)
    page.goto(f"{site.url}{plan}/cover")
    page.get_by_role("link", name="Find someone: 1 on Mon 7 Sep").click()
    expect(page.locator("#unable")).to_contain_text("Works duty 2.")
    fits_a_phone(page)
    page.get_by_role("button", name="Give the duty: 106").click()
    expect(page.locator("#gaps > li")).to_have_count(1)
    fits_a_phone(page)
    page.get_by_role("button", name="Undo: 1 on Mon 7 Sep").click()
    page.get_by_role("link", name="Cover all…").click()
    expect(page.locator("#left")).to_contain_text("2 could on their days off.")
    page.get_by_label("Allow days off").check()
    page.get_by_role("button", name="Apply").click()
    page.get_by_role("button", name="Give these 2 covers").click()
    expect(page.get_by_text("No duty lacks a crew member")).to_be_visible()
    page.get_by_role("link", name="Beds and taxis").click()
    expect(page.locator("#beds")).to_contain_text("107")
    fits_a_phone(page)

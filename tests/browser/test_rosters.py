"""From a roster's rules to its adopted cycle, through a real worker."""

import pytest
from playwright.sync_api import expect

from tests.app.pages.rosters.world import rostered_world
from tests.browser.checks import assert_accessible

pytestmark = pytest.mark.browser


def test_a_roster_is_optimised_compared_and_adopted(page, site, kouro, database_url):
    kouro("worker", env={"KOURO_DATABASE_URL": database_url})
    page.goto(site.url + rostered_world(site).roster.path)
    page.get_by_role("link", name="Optimise").click()
    assert_accessible(page)
    page.get_by_label("Pattern").fill("6 on 1 off")
    page.get_by_role("button", name="Optimise the roster").click()
    page.wait_for_url("**/plans/1", timeout=120_000)
    expect(page.locator(".evenness")).to_contain_text("Optimised roster · 6 people")
    assert_accessible(page)
    page.on("dialog", lambda dialog: dialog.accept())
    page.get_by_role("button", name="Adopt this roster").click()
    expect(page.get_by_text("keeps the roster’s saved rules")).to_be_visible()

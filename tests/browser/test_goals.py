"""The run form's aims, through a real worker and the real search."""

import pytest
from playwright.sync_api import expect

from solver.tables import zip_tables
from tests.app.sites import id_in
from tests.support.shuttle import shuttle_tables

pytestmark = pytest.mark.browser


def test_lighter_duties_and_then_trade_offs(page, site, kouro, database_url):
    kouro("worker", env={"KOURO_DATABASE_URL": database_url})
    case = id_in(site.upload({"Shuttle.zip": zip_tables(shuttle_tables())}))
    page.goto(f"{site.url}/cases/{case}")
    expect(page.get_by_role("heading", name="Shuttle")).to_be_visible()
    case_page = page.url

    page.get_by_role("radio", name="Lighter duties").check()
    page.get_by_label("Depot A").first.fill("11")
    page.get_by_role("button", name="Plan duties").click()
    page.wait_for_url("**/plans/1")
    expect(page.locator(".duty:not(.idle)")).to_have_count(11)
    expect(page.get_by_text("uses 11 of the 11 working days offered")).to_be_visible()

    page.goto(case_page)
    page.get_by_role("radio", name="Trade-offs").check()
    page.get_by_role("button", name="Plan duties").click()
    page.get_by_role("table").get_by_role("link", name="1 more working day", exact=True).click()
    expect(page.get_by_role("heading", name="1 more working day")).to_be_visible()

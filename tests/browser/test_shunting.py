"""From an upload to the charts, through a real worker and both real searches."""

import pytest
from playwright.sync_api import expect

from solver.tables import load_tables, zip_tables
from tests.app.sites import sign_in
from tests.browser.checks import assert_accessible
from tests.solver.shunting.depots import BALANCE

pytestmark = pytest.mark.browser


def test_from_upload_to_charts_comment_and_sheets(page, new_page, site, kouro, database_url):
    kouro("worker", env={"KOURO_DATABASE_URL": database_url})
    sign_in(page, site.as_role("dispatcher"))
    page.goto(f"{site.url}/cases")
    page.get_by_role("link", name="Upload a shunting case").click()
    content = zip_tables(load_tables(BALANCE))
    page.get_by_label("Files").set_input_files(
        [{"name": "Depot.zip", "mimeType": "application/zip", "buffer": content}]
    )
    page.get_by_role("button", name="Upload and check").click()
    page.get_by_role("button", name="Use these tables").click()
    page.get_by_role("button", name="Plan the drivers").click()
    page.wait_for_url("**/plans/1", timeout=120_000)
    expect(page.locator(".move")).to_have_count(23)
    expect(page.locator(".line.duty")).to_have_count(3)
    page.get_by_role("link", name="Trade-off 4: 7,893 m, imbalance 42").click()
    expect(page.locator("#figures")).to_contain_text("7,893")
    assert_accessible(page)
    page.locator("#looking").get_by_role("button", name="Choose trade-off 4").click()
    page.wait_for_url("**/plans/1")

    reviewer = new_page(site.as_role("practitioner", [(None, "Yard")]))
    reviewer.goto(page.url)
    reviewer.locator("#drivers").get_by_role("link", name="Driver 2").click()
    expect(reviewer.get_by_label("New comment")).to_be_visible()
    reviewer.locator("tr.task[data-leg]").first.click()
    reviewer.keyboard.type("The walk before this is tight")
    reviewer.get_by_role("button", name="Add the comment").click()
    expect(reviewer.locator(".thread .leg")).to_contain_text("EMU")
    assert_accessible(reviewer)

    page.get_by_role("link", name="Drivers’ sheets", exact=True).click()
    expect(page.get_by_role("link", name="Comments (1)")).to_be_visible()
    expect(page.locator(".driver-sheet").first).to_contain_text("Trade-off 4")
    expect(page.get_by_role("button", name="Print")).to_be_visible()

    page.get_by_role("link", name="Change and run again").click()
    page.get_by_label("Objective").select_option("cost")
    page.get_by_role("button", name="Plan the drivers").click()
    page.wait_for_url("**/plans/2", timeout=120_000)
    page.get_by_role("link", name="Staffing").click()
    expect(page.locator("#needed")).to_contain_text("would not lower the cost.")
    expect(page.get_by_role("button", name="Plan with 2")).to_be_visible()
    assert_accessible(page)

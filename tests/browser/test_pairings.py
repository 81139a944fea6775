"""From an upload to the chart, through a real worker and the real search."""

import pytest
from playwright.sync_api import expect

from solver.tables import parse_files, zip_tables
from tests.app.sites import sign_in
from tests.browser.checks import assert_accessible, width_left_on_a_phone
from tests.solver.pairings.small_networks import tiny_tables

pytestmark = pytest.mark.browser
UNREADABLE = b"train,from,departure,to,arrival\n1,Ash,soon,Elm,9:00\n"


def test_from_upload_to_chart_comment_and_sweep(page, new_page, site, kouro, database_url):
    kouro("worker", env={"KOURO_DATABASE_URL": database_url})
    sign_in(page, site.as_role("dispatcher"))
    page.goto(f"{site.url}/cases")
    page.get_by_role("link", name="Upload a pairing case").click()
    page.get_by_label("Files").set_input_files(
        [{"name": "trains.csv", "mimeType": "text/csv", "buffer": UNREADABLE}]
    )
    page.get_by_role("button", name="Upload and check").click()
    expect(page.get_by_role("group", name="Faults")).to_be_focused()
    page.goto(f"{site.url}/planners/pairings/new")
    page.get_by_label("Files").set_input_files(
        [{"name": "Long.zip", "mimeType": "application/zip", "buffer": zip_tables(tiny_tables())}]
    )
    page.get_by_role("button", name="Upload and check").click()
    page.get_by_role("button", name="Use these tables").click()
    page.get_by_label("Model").select_option("partitioning")
    assert_accessible(page)
    page.get_by_role("button", name="Plan the pairings").click()
    expect(page.locator("section.notice.bad")).to_contain_text(
        "train 203 on day 2", timeout=120_000
    )

    page.get_by_role("link", name="Change and run again").click()
    page.get_by_label("Model").select_option("transition")
    page.get_by_label("Penalty N").fill("2")
    page.get_by_role("button", name="Plan the pairings").click()
    page.wait_for_url("**/plans/1")
    expect(page.locator("#figures")).to_contain_text("3,060")
    expect(page.locator("#uncovered")).to_contain_text("No later train takes a crew from Elm")
    # A plan opens at its top, where the warnings are. Only a refused form opens at its faults.
    page.wait_for_load_state()
    expect(page.locator("#uncovered :focus")).to_have_count(0)
    expect(page.locator(".line.crew")).to_have_count(4)
    expect(page.locator("a[aria-label] g.riding")).to_have_count(1)
    assert_accessible(page)
    assert width_left_on_a_phone(page, ".pairing-chart", ".line.crew") > 250

    reviewer = new_page(site.as_role("practitioner", depots=[(None, "Alder")]))
    reviewer.goto(page.url)
    reviewer.get_by_role("link", name="P103-1").click()
    expect(reviewer.get_by_label("New comment")).to_be_visible()
    reviewer.locator("[data-leg] text").nth(1).click()
    reviewer.keyboard.type("Too long a wait at Birch")
    reviewer.get_by_role("button", name="Add the comment").click()
    expect(reviewer.locator(".thread .leg")).to_contain_text("104 Birch")
    assert_accessible(reviewer)

    page.get_by_role("link", name="Workloads").click()
    expect(page.locator("#workloads")).to_contain_text("1:30 short")
    expect(page.get_by_role("link", name="Comments (1)")).to_be_visible()
    assert_accessible(page)
    page.get_by_text("Download").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Workbook").click()
    assert len(parse_files([("plan.xlsx", download.value.path().read_bytes())])["legs"].rows) == 10

    page.get_by_role("link", name="Sweep").click()
    page.get_by_role("button", name="Sweep the penalty").click()
    expect(page.locator("#alternatives tbody tr")).to_have_count(7, timeout=60_000)
    assert_accessible(page)
    page.get_by_role("link", name="1: Set covering").first.click()
    expect(page.locator("#figures")).to_contain_text("2,550")

"""From an upload to the chart, through a real worker and the real search."""

import pytest
from playwright.sync_api import expect

from solver import locos
from solver.tables import load_tables, parse_files, zip_tables
from tests.app.pages.planners.steps import plan_case, upload_case
from tests.app.pages.railways.world import stored_world
from tests.app.sites import id_in, sign_in
from tests.browser.checks import assert_accessible, width_left_on_a_phone
from tests.solver.locos.small_fleets import TINY, at, tiny_tables

pytestmark = pytest.mark.browser


def test_from_upload_to_chart_comment_and_instructions(page, new_page, site, kouro, database_url):
    kouro("worker", env={"KOURO_DATABASE_URL": database_url})
    sign_in(page, site.as_role("dispatcher"))
    page.goto(site.url + stored_world(site).incident.path)
    page.get_by_role("link", name="Upload a locomotive case").click()
    on_time = tiny_tables(tasks={"T2": {"departure": at("07:00"), "arrival": at("09:00")}})
    page.get_by_label("Files").set_input_files(
        [{"name": "Freight.zip", "mimeType": "application/zip", "buffer": zip_tables(on_time)}]
    )
    page.get_by_role("button", name="Upload and check").click()
    page.get_by_role("button", name="Use these tables").click()
    expect(page.locator("#missed")).to_contain_text("Every locomotive makes its next train.")

    page.get_by_label("Train or task").fill("2")
    page.get_by_label("Delay", exact=True).fill("2:00")
    page.keyboard.press("Enter")
    expect(page.locator("#missed")).to_contain_text("is 80 min too late for T4")
    assert_accessible(page)

    page.get_by_role("button", name="Reschedule").click()
    page.wait_for_url("**/plans/1")
    expect(page.locator("#figures")).to_contain_text("740")
    expect(page.locator(".row.loco")).to_have_count(3)
    expect(page.locator(".row.loco .mark.change, .row.loco .mark.tight")).to_have_count(5)
    assert_accessible(page)
    assert width_left_on_a_phone(page, ".loco-chart", ".row.loco") > 250

    reviewer = new_page(site.as_role("practitioner", [(None, "Yard")]))
    reviewer.goto(page.url)
    reviewer.get_by_role("link", name="B1").click()
    expect(reviewer.get_by_label("New comment")).to_be_visible()
    reviewer.locator("[data-leg] rect").nth(1).click()
    reviewer.keyboard.type("An hour is too little at North")
    reviewer.get_by_role("button", name="Add the comment").click()
    expect(reviewer.locator(".thread .leg")).to_contain_text("7 North")
    assert_accessible(reviewer)

    page.get_by_role("link", name="Inspection depots").click()
    expect(page.get_by_role("link", name="Comments (1)")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("link", name="Print the instructions").click()
    expect(page.locator(".instructions tbody tr")).to_have_count(5)
    expect(page.get_by_role("button", name="Print")).to_be_visible()
    page.get_by_text("Download").click()
    with page.expect_download() as download:
        page.get_by_role("link", name="Workbook").click()
    sheets = parse_files([("plan.xlsx", download.value.path().read_bytes())])
    assert len(sheets["instructions"].rows) == 5
    page.emulate_media(media="print")
    expect(page.get_by_role("columnheader", name="Told")).to_be_visible()
    expect(page.get_by_role("navigation", name="Views of the plan")).to_be_hidden()


def test_a_long_label_stays_within_its_tile(page, site):
    case = id_in(upload_case(site, "locos", tiny_tables(), stored_world(site).incident))
    plan = plan_case(site, case, locos.read_plan(load_tables(TINY / "plan")))
    sign_in(page, site)
    page.set_viewport_size({"width": 1100, "height": 800})
    page.goto(f"{site.url}/plans/{plan}")
    labels = page.locator("#figures dt")
    expect(labels.filter(has_text="Locomotives changed")).to_be_visible()
    assert labels.evaluate_all("all => all.every(dt => dt.scrollWidth <= dt.clientWidth)")

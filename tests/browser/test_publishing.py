"""From a correction of the attendance table to the notices in hand."""

import pytest
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.app.pages.rosters.world import rostered_world, stored_plan
from tests.browser.checks import assert_accessible

pytestmark = pytest.mark.browser


def test_correct_approve_publish_and_download(site, new_page):
    world = rostered_world(site)
    plan = site.url + stored_plan(site, world.phase)
    desk = new_page(site.as_role("dispatcher"))
    depot = new_page(site.as_role("practitioner", [(world.railway.id, "Biwano")]), locale="ja")

    desk.goto(f"{site.url}{world.railway.path}/rosters")
    assert_accessible(desk)
    desk.get_by_role("link", name="Depot Biwano").click()
    for name in ("Upload tables", "Settings", "Crew members", "Roster"):
        desk.get_by_role("link", name=name, exact=True).click()
        assert_accessible(desk)
    desk.goto(f"{site.url}{world.roster.path}?month=2026-09")
    desk.get_by_role("row", name="架空 一郎").get_by_role("cell").nth(7).click()
    expect(desk.get_by_label("Tue 8 Sep")).to_be_focused()
    assert_accessible(desk)
    desk.keyboard.type("leave\n")
    expect(desk.get_by_text("Nobody holds duty 2.")).to_be_visible()
    assert_accessible(desk)

    desk.goto(f"{plan}/crews")
    expect(desk.get_by_role("row", name="架空 一郎")).to_contain_text("On leave")
    assert_accessible(desk)
    desk.get_by_role("link", name="Go on to publishing").click()
    assert_accessible(desk)
    desk.get_by_role("button", name="Send for review").click()
    expect(desk.locator("[aria-current=step]")).to_have_text("In review")

    depot.goto(f"{plan}/publish")
    depot.get_by_role("button", name="Biwano").click()
    expect(depot.locator("[aria-current=step]")).to_have_text("承認済み")

    desk.reload()
    desk.locator("textarea[name=reason]").fill("The depot will find someone for duty 2")
    desk.get_by_role("button", name="Publish this plan").dblclick()
    expect(desk.locator("[aria-current=step]")).to_have_text("Published")
    expect(desk.locator(".issues li")).to_have_count(1)
    assert_accessible(desk)
    for name, count, words in (("Duty cards", 3, "Duty 1"), ("Notices", 7, "Tue 8 Sep On leave")):
        with desk.expect_download() as download:
            desk.get_by_role("link", name=f"{name}: PDF", exact=True).click()
        pages = PdfReader(download.value.path()).pages
        text = " ".join(pages[0].extract_text().split())
        assert (len(pages), words in text, "DRAFT" in text) == (count, True, False)
    with desk.expect_download() as download:
        desk.get_by_role("link", name="Workbook: Excel").click()
    assert download.value.suggested_filename.startswith("workbook-")

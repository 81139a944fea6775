"""From a telephone call to new notices."""

import re

import pytest
from playwright.sync_api import expect

from solver import crew
from tests.app.pages.absences.world import set_clock, sick_world
from tests.app.pages.dates.test_pages import text_of
from tests.app.plans import finish_run
from tests.browser.checks import assert_accessible
from tests.browser.steps import follow, press

pytestmark = pytest.mark.browser


def test_02002_is_off_sick_from_tomorrow(site, new_page, monkeypatch):
    set_clock(monkeypatch, 26, 17)
    sick_world(site)
    desk = new_page(site.as_role("dispatcher"))
    desk.goto(site.url)
    follow(desk, "Absences")
    desk.get_by_label("Employee numbers").fill("02002")
    desk.get_by_label("First day").fill("2026-09-27")
    press(desk, "Record the absence")
    losses = desk.locator("#losses")
    expect(losses.get_by_role("heading")).to_have_text("2 duties have nobody")
    expect(losses.get_by_role("row", name="Sun 27 Sep")).to_contain_text("3M, 4M, 6M, 7M")
    assert_accessible(desk)

    press(desk, "Mend with the least change")
    desk.wait_for_url("**/runs/*")
    finish_run(site, int(desk.url.rpartition("/")[2]), crew.solve)
    desk.wait_for_url("**/plans/*")
    follow(desk, "Publish")
    expect(desk.get_by_text("Every duty has a rested and qualified crew member.")).to_be_visible()
    desk.get_by_label("Reason for publishing").fill("02002 is off sick")
    press(desk, "Publish this plan")
    with desk.expect_download() as notices:
        desk.get_by_role("link", name="New notices: PDF").click()
    said = text_of(notices.value.path().read_bytes())
    assert sorted(set(re.findall(r"0200\d", said))) == ["02002", "02004"]
    assert "Sun 27 Sep Absent" in said
    assert "DRAFT" not in said

    follow(desk, "Kouro")
    desk.get_by_role("link", name="Absences", exact=True).first.click()
    expect(desk.get_by_role("heading", name="Nothing has lost its driver")).to_be_visible()

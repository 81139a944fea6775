"""An upload of attendance, its undoing, a loan and a skill, on a phone."""

import pytest
from playwright.sync_api import expect

from tests.app.pages.rosters.world import rostered_world, two_depots, week
from tests.browser.checks import assert_accessible

pytestmark = pytest.mark.browser
GRID = b"September 2026\nemployee,7 Mon,8 Tue\n101,absent,"


def test_attendance_is_uploaded_undone_and_a_person_lent_and_qualified(new_page, site):
    world, page = two_depots(site, rostered_world(site)), new_page(site, width=375)
    page.goto(f"{site.url}{world.roster.path}/upload?month=2026-11")
    page.set_input_files(
        "[name=files]", {"name": "grid.csv", "mimeType": "text/csv", "buffer": GRID}
    )
    page.get_by_role("button", name="Read the tables").click()
    expect(page.locator(".cell-changes li")).to_have_text(
        ["Mon 7 Sep 3 → leave", "Tue 8 Sep 2 → off"]
    )
    assert_accessible(page)
    page.get_by_role("button", name="Use these tables").click()
    page.get_by_role("link", name="See what it changed, or undo it").click()
    assert_accessible(page)
    page.get_by_role("button", name="Undo this upload").click()
    expect(page.get_by_text("2 cells were put back.")).to_be_visible()

    page.get_by_role("link", name="101").click()
    first, second = (page.locator(f"#day-{day}").bounding_box() for day in (7, 8))
    assert first["x"] == second["x"]
    assert first["width"] > 70
    page.get_by_label("Skill", exact=True).first.fill("diesel")
    page.get_by_role("button", name="Save the skills").click()
    expect(page.get_by_text("Check their spelling: diesel")).to_be_visible()
    assert_accessible(page)
    page.get_by_role("link", name="Lend to another depot").click()
    page.get_by_label("First date").fill("2026-09-07")
    page.get_by_label("Last date").fill("2026-09-08")
    page.get_by_role("button", name="Lend", exact=True).click()
    expect(page.get_by_text("Lent to depot Akane")).to_be_visible()
    assert_accessible(page)
    assert week(site, world, "101") == "spare spare 1 4 ~ off off"

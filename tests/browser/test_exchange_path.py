import pytest
from playwright.sync_api import expect
from tods_validate import validate_feed

from tests.app.sites import PATIENCE
from tests.browser.checks import assert_accessible
from tests.solver.crew.exchange.feeds import valley, zipped

pytestmark = pytest.mark.browser


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def follow(page, name):
    page.get_by_role("link", name=name, exact=True).first.click()


def run(page, button):
    press(page, button)
    page.wait_for_url("**/plans/*", timeout=PATIENCE * 1000)


def import_feed(page, feed):
    follow(page, "import a GTFS feed")
    page.get_by_label("GTFS feed").set_input_files(feed)
    press(page, "Read the feed")
    page.wait_for_url("**/gtfs/*")
    page.get_by_label("Service date").fill("2026-03-07")
    expect(page.get_by_text("No train runs on")).to_be_visible()
    assert_accessible(page)
    page.get_by_label("Service date").fill("2026-03-02")
    expect(page.get_by_role("row", name="Main line")).to_contain_text("14")
    press(page, "Propose depots and stations")
    expect(page.get_by_label("Depot: Akane")).to_be_checked()
    expect(page.get_by_text("Workings inferred")).to_be_visible()
    assert_accessible(page)
    press(page, "Create the railway")


def open_a_phase(page):
    basic_plan = page.url
    run(page, "Generate duties")
    page.goto(basic_plan)
    page.once("dialog", lambda dialog: dialog.accept())
    press(page, "Adopt as the basic plan")
    follow(page, "Open an incident")
    page.get_by_label("Name").fill("Flood")
    press(page, "Open the incident")
    if not page.url.endswith("/phases/new"):
        follow(page, "Add a phase")
    page.get_by_label("First day").fill("2026-03-09")
    page.get_by_label("Last day").fill("2026-03-15")
    press(page, "Add the phase")


def pick_sections(page):
    follow(page, "Draft one by closing a section")
    first = page.get_by_label("Close Akane – Biwano")
    first.click()
    expect(page.get_by_role("status").last).to_have_text("Closed: Akane – Biwano")
    for key in ("Space", *["ArrowRight"] * 4, "Space", "ArrowRight", "Space"):
        page.keyboard.press(key)
    expect(page.get_by_role("status").last).to_have_text("Closed: Chidori – Daimon")
    expect(page.get_by_label("Trains can turn at D Daimon")).to_be_checked()
    assert_accessible(page)
    page.keyboard.press("Tab")
    page.keyboard.press("Enter")


def edit_the_draft(page):
    expect(page.get_by_text("Crews need a transfer to reach Daimon, Enoki.")).to_be_visible()
    assert_accessible(page)
    follow(page, "X1-2")
    page.get_by_label("Move every time by").fill("3")
    assert_accessible(page)
    press(page, "Save the train")
    expect(page.get_by_role("row", name="X1-2")).to_contain_text("Daimon 10:47")
    expect(page.get_by_label("Status 1")).to_have_value("estimate")
    page.get_by_label("Minutes 1").fill("15")
    page.keyboard.press("Enter")
    expect(page.get_by_text("The transfers are saved.")).to_be_visible()
    expect(page.get_by_label("Status 1")).to_have_value("confirmed")
    press(page, "Adopt as the phase’s timetable")
    expect(page.get_by_text("The draft is now timetable version 1.")).to_be_visible()


def test_from_a_gtfs_zip_through_a_closure_to_a_plan(new_page, kouro, tmp_path):
    feed = tmp_path / "valley.zip"
    feed.write_bytes(zipped(valley()))
    site = kouro("serve", "--port", 0, "--data-dir", tmp_path / "data").site
    page = new_page(site)
    page.goto(site.url)
    import_feed(page, feed)
    expect(page.get_by_text("The railway is imported.")).to_be_visible()
    open_a_phase(page)
    pick_sections(page)
    edit_the_draft(page)
    run(page, "Plan duties")
    expect(page.get_by_text("X1-2").first).to_be_attached()

    package = tmp_path / "tods.zip"
    package.write_bytes(site.get(page.url.partition("?")[0] + "/tods.zip").content)
    assert validate_feed(package, feed).findings == []

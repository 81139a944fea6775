"""The whole way through, from an empty database, with a real worker."""

import re

import pytest
from playwright.sync_api import expect

from tests.app.pages.railways.world import stored_world, tiny_files
from tests.app.sites import PASSWORD, PATIENCE
from tests.browser.checks import assert_accessible
from tests.browser.steps import follow, press, upload

pytestmark = pytest.mark.browser


def see(page, text):
    expect(page.get_by_text(text).first).to_be_visible(timeout=PATIENCE * 1000)


def choose_password(page):
    page.get_by_label("New password", exact=True).fill(PASSWORD)
    page.get_by_label("New password, again").fill(PASSWORD)
    press(page, "Save and sign in")


def admin_adds_a_dispatcher(page):
    """Gives the link at which the dispatcher chooses a password."""
    follow(page, "Users")
    follow(page, "Add a user")
    page.get_by_label("User name").fill("dispatcher")
    page.get_by_role("radio", name=re.compile("^Dispatcher")).check()
    press(page, "Add the user")
    press(page, "Make a password link")
    return page.get_by_label("The link for dispatcher").input_value()


def admin_sets_up_the_railway(page):
    follow(page, "Railways")
    follow(page, "Add a railway")
    page.get_by_label("Name").fill("Biwano Line")
    press(page, "Add the railway")
    assert_accessible(page)
    follow(page, "Upload tables")
    upload(page, tiny_files("stations"))
    follow(page, "Type them in")
    page.get_by_label("Depot, row 1").fill("Biwano")
    page.get_by_label("Station, row 1").fill("B")
    page.keyboard.press("Enter")
    see(page, "Saved.")
    assert_accessible(page)


def admin_changes_a_rule(page, label, value, warning):
    page.goto(re.match(r"http://[^/]+", page.url)[0] + "/railways/1")
    follow(page, "Open: Labour rules")
    follow(page, "Change the rules")
    page.get_by_label(label).fill(value)
    page.get_by_label("Reason for the change").fill("A new agreement")
    expect(page.locator("#preview")).to_contain_text(warning)
    page.get_by_role("button", name="Save as version").click()
    expect(page.get_by_role("link", name="Versions")).to_be_visible()


def dispatcher_adds_a_basic_plan_and_a_roster(page):
    follow(page, "Set up the railway")
    follow(page, "Add a basic plan")
    upload(page, tiny_files("timetable", "basic_duties"))
    expect(page.get_by_role("heading", name="Drivers")).to_be_visible()
    assert_accessible(page)
    follow(page, "Rosters")
    press(page, "Add the roster")
    follow(page, "Roster")
    follow(page, "Upload the roster")
    # Seven people in all, so that every duty has someone on whatever date the test runs.
    texts = {
        "roster.csv": b"day,duty\n1,1\n2,2\n3,3\n4,4\n6,off\n7,off",
        "crew_members.csv": b"employee,position\n201,1\n202,2\n203,3\n204,4\n205,5\n206,6",
    }
    files = [{"name": name, "mimeType": "text/csv", "buffer": data} for name, data in texts.items()]
    page.set_input_files("[name=files]", files)
    press(page, "Read the tables")
    press(page, "Use these tables")
    follow(page, "Crew members")
    page.get_by_label("Employee number").nth(6).fill("207")
    page.get_by_label("Position").nth(6).fill("7")
    press(page, "Save")
    follow(page, "Attendance table")
    press(page, "Roll out from the roster")
    expect(page.locator(".month-grid tbody tr")).to_have_count(7)


def dispatcher_prepares_a_phase(page):
    follow(page, "Railways")
    follow(page, "Open an incident")
    page.get_by_label("Name").fill("Typhoon 19")
    press(page, "Open the incident")
    assert_accessible(page)
    press(page, "Add the phase")
    upload(page, tiny_files("timetable"))
    see(page, "2 trips that no crew can reach")
    assert_accessible(page)
    follow(page, "Add a transfer")
    for column, text in {"From": "B", "To": "D", "Mode": "taxi", "Minutes": "50"}.items():
        page.get_by_label(f"{column}, row 1").fill(text)
    press(page, "Save")
    see(page, "Crews can get there by taxi")


def plan(page):
    press(page, "Plan duties")
    page.wait_for_url(re.compile(r"/plans/\d+$"))
    # The first date's three duties, and the eve's overnight one.
    expect(page.locator(".duty:not(.idle)")).to_have_count(4)
    return page.url.rpartition("/")[2]


def test_an_admin_and_a_dispatcher_from_the_first_start(new_page, kouro, empty_database_url):
    server = kouro("serve", "--port", 0, env={"KOURO_DATABASE_URL": empty_database_url})
    admin, desk = new_page(), new_page()
    admin.goto(server.set_up_link)
    admin.get_by_label("User name").fill("admin")
    choose_password(admin)
    see(admin, "No railway yet")
    assert_accessible(admin)
    link = admin_adds_a_dispatcher(admin)
    admin_sets_up_the_railway(admin)
    admin_changes_a_rule(admin, "Time to fetch the vehicle", "15", "Your changes")

    desk.goto(link)
    choose_password(desk)
    dispatcher_adds_a_basic_plan_and_a_roster(desk)
    dispatcher_prepares_a_phase(desk)
    first = plan(desk)
    desk.go_back()
    see(desk, "Started by dispatcher")
    expect(desk.locator(".run-plot svg .cost").first).to_be_attached()
    assert_accessible(desk)
    with desk.expect_download() as download:
        follow(desk, "Download the case")
    assert download.value.suggested_filename == "run-1.zip"

    follow(desk, "Typhoon 19")
    assert_accessible(desk)
    follow(desk, "Add a phase")
    press(desk, "Add the phase")
    desk.get_by_role("radio", name="Least change").check()
    expect(desk.get_by_label("Earlier plan", exact=True)).to_have_value(first)
    plan(desk)

    admin_changes_a_rule(admin, "Longest day duty", "5:00", "Phase 2")
    follow(admin, "Audit log")
    expect(admin.get_by_role("row", name=re.compile("dispatcher.*Started a run"))).to_have_count(2)


def test_the_second_to_save_a_form_is_told_and_loses_nothing(site, page, new_page, console):
    url = f"{site.url}{stored_world(site).railway.path}/network/stations"
    second = new_page(site.as_role("dispatcher"))
    for each, name in ((page, "Akane North"), (second, "Akane Central")):
        each.goto(url)
        each.get_by_label("Name, row 1").fill(name)
    second.get_by_label("Station, row 6").fill("F")
    second.get_by_label("Sleep, row 6").check()
    press(page, "Save")
    see(page, "Saved.")

    press(second, "Save")
    expect(second.get_by_role("alert")).to_contain_text("admin saved this")
    assert "409" in console.pop()
    expect(second.get_by_label("Name, row 1")).to_have_value("Akane Central")
    expect(second.get_by_label("Sleep, row 6")).to_be_checked()
    assert_accessible(second)
    page.reload()
    expect(page.get_by_label("Name, row 1")).to_have_value("Akane North")

    press(second, "Save")
    see(second, "Saved.")
    page.reload()
    expect(page.get_by_label("Name, row 1")).to_have_value("Akane Central")
    expect(page.get_by_label("Station, row 6")).to_have_value("F")


def test_the_other_forms_are_accessible_in_japanese(site, new_page):
    stored_world(site)
    page = new_page(site, width=820, locale="ja")
    for path in (
        "/phases/1/conditions/sections",
        "/phases/1/conditions/unavailable",
        "/phases/1/timetables/1",
        "/phases/1/settings",
        "/railways/1/network/zones",
    ):
        page.goto(site.url + path)
        assert_accessible(page)
    press(page, "全選択・全解除")
    expect(page.locator("[name=zone_1]:checked")).to_have_count(5)

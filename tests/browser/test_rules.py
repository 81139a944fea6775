"""The labour rules, from the form and its preview to a conflict and a restored version."""

import pytest
from playwright.sync_api import expect

from app.services.upkeep.network import create_railway
from solver.crew import plan_tables
from tests.app.pages.reviews.scene import Scene
from tests.browser.checks import assert_accessible
from tests.support.metro import metro

pytestmark = pytest.mark.browser
LONGEST_DUTY = "Longest day duty, from clock-in to clock-out"


def open_form(page, scene):
    page.goto(f"{scene.site.url}/railways/{scene.railway}/rules")
    expect(page.get_by_text("Keeps every rule")).to_be_visible()
    page.get_by_role("link", name="Change the rules").click()
    page.get_by_role("link", name="Depot Biwano").click()
    page.wait_for_url("**?depot=Biwano")


def save(page, reason):
    page.get_by_label("Reason for the change").fill(reason)
    page.get_by_role("button", name="Save as version").click()


def test_two_admins_change_a_depots_rules_and_one_restores_a_version(page, new_page, site, console):
    scene, other = Scene.on(site), new_page(site.as_role("admin", name="night admin"))
    open_form(page, scene)
    open_form(other, scene)
    row = page.locator(".rule", has_text=LONGEST_DUTY)
    expect(row.get_by_text("Inherits 720 min (built-in default)")).to_be_visible()

    page.get_by_label(LONGEST_DUTY).fill("soon")
    expect(page.locator("#preview")).to_contain_text("“soon” is not a number")
    page.get_by_label(LONGEST_DUTY).fill("7:30")
    expect(page.locator("#preview")).to_contain_text("Duty 1 lasts 465 min, 15 min over")
    expect(row.get_by_text("Replaces 720 min")).to_be_visible()

    other.get_by_label(LONGEST_DUTY).fill("600")
    other.get_by_label("Shortest sleep").fill("310")
    other.get_by_text("Add a limit").first.click()
    limit = other.locator("#limit-new1")
    limit.get_by_label("Measure", exact=True).select_option("driving")
    limit.get_by_label("At most").fill("3:00")
    limit.get_by_label("Beyond it").select_option("yes")
    limit.get_by_label("Price").fill("0.01")
    expect(limit.locator("summary")).to_contain_text("duties drive at most 3:00; 0.01 for each")
    expect(limit).to_contain_text("1 of 3 duties would pay, 0.55 in all.")
    expect(other.locator("#preview")).to_contain_text("310 min")
    expect(other.locator("#preview")).to_contain_text("Penalties 0 → 0.55")
    assert_accessible(other)
    save(other, "More sleep")
    expect(other.get_by_text("Saved as version 2")).to_be_visible()

    with page.expect_console_message(lambda message: "409" in message.text):
        save(page, "Union agreement")
    assert "409" in console.pop()
    expect(page.get_by_role("alert")).to_contain_text("saved by night admin")
    expect(row).to_contain_text("They set this to 600 min")
    expect(page.get_by_label(LONGEST_DUTY)).to_have_value("7:30")
    expect(page.get_by_label("Shortest sleep")).to_have_value("310")
    expect(page.get_by_label("Reason for the change")).to_have_value("Union agreement")
    assert_accessible(page)
    page.get_by_role("button", name="Save as version 3").click()
    expect(page.get_by_text("1 duty breaks them")).to_be_visible()
    assert_accessible(page)

    page.get_by_role("link", name="Versions").click()
    page.get_by_role("link", name="Version 1").click()
    page.get_by_label("Compare with").select_option("3")
    page.get_by_role("button", name="Compare").click()
    expect(page.get_by_role("heading", name="3 differences")).to_be_visible()
    page.get_by_role("link", name="Restore this version").click()
    save(page, "The agreement starts next month")
    expect(page.get_by_text("Saved as version 4")).to_be_visible()
    expect(page.get_by_text("Keeps every rule")).to_be_visible()


def test_learned_rules_follow_the_typing_and_are_saved(page, site):
    tables, plan = metro()
    with site.sessions.begin() as session:
        railway = create_railway(session, None, "Metro", tables | plan_tables(plan))
    page.goto(f"{site.url}{railway.path}/rules")
    page.get_by_role("link", name="Learn from a plan").click()
    row = page.locator(".lesson", has_text="day duties last at most")
    row.get_by_role("textbox").fill("6:00")
    expect(row).to_contain_text("The plan would break this.")
    assert_accessible(page)
    row.get_by_role("textbox").fill("9:10")
    expect(page.locator("#preview")).to_contain_text("550 min")
    save(page, "Our own plan")
    expect(page.get_by_text("Keeps every rule")).to_be_visible()

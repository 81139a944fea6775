"""The whole loop: a review by keyboard, comments, and the next plan from a real worker."""

import pytest
from playwright.sync_api import expect

from app.models import StoredPlan
from app.services.plans.store import read_stored_plan
from solver.crew.changes import duty_key
from tests.app.pages.reviews.scene import FOUR, ONE, Scene
from tests.browser.checks import assert_accessible

pytestmark = pytest.mark.browser


def on_duty(page, name):
    expect(page.get_by_role("heading", name=f"Verdict on duty {name}")).to_be_visible()
    page.wait_for_load_state()


def press(page, *keys):
    for key in keys:
        page.keyboard.press(key)


def review_by_keyboard(page):
    page.get_by_role("link", name="Review depot Biwano").click()
    on_duty(page, "1")
    press(page, "ArrowRight")
    on_duty(page, "2")
    press(page, "c", "1")
    on_duty(page, "4")

    press(page, "u", "n")
    page.keyboard.type("Too much before the sleep")
    press(page, "Escape")
    assert_accessible(page)
    press(page, "1")
    on_duty(page, "1")

    page.locator(".diagram [data-leg] text").first.click()
    page.keyboard.type("Can the fifth unit go first?")
    press(page, "Control+Enter")
    expect(page.locator(".thread")).to_contain_text("3M B 6:30 → C 7:00")
    expect(page.locator(".diagram .commented")).to_have_count(1)
    press(page, "f")
    expect(page.get_by_text("Every duty of depot Biwano has a verdict.")).to_be_visible()
    for aspect, score in (("Efficiency", "5"), ("Workload", "2"), ("Fairness", "3")):
        page.get_by_role("radiogroup", name=aspect).get_by_label(score).check()
    page.get_by_role("button", name="Save your rating").click()
    expect(page.get_by_text("Your rating is saved.")).to_be_visible()
    assert_accessible(page)


def test_review_comment_lock_and_plan_again(new_page, site, kouro, database_url):
    kouro("worker", env={"KOURO_DATABASE_URL": database_url})
    scene = Scene.on(site)
    practitioner, page = new_page(scene.practitioner()), new_page(site.as_role("dispatcher"))
    practitioner.goto(f"{site.url}/plans/{scene.plan}/review")
    review_by_keyboard(practitioner)

    page.goto(practitioner.url)
    expect(page.locator(".concern-group")).to_contain_text("Too much before the sleep")
    page.get_by_role("link", name="Plan again from the review").click()
    expect(page.get_by_label("Aim for lighter duties")).to_be_checked()
    page.get_by_label("Limit the labour").check()
    page.get_by_label("Most labour in a day duty").fill("200")
    press(page, "Tab")
    expect(page.locator("#unlockable")).to_contain_text("Duty 1 cannot be kept")
    assert_accessible(page)
    page.get_by_label("Limit the labour").uncheck()
    expect(page.get_by_role("checkbox", name="1", exact=True)).to_be_checked()
    page.get_by_role("button", name="Start the run").click()
    page.wait_for_url(f"**/plans/{scene.plan + 1}")

    with site.sessions() as session:
        plan = read_stored_plan(session.get(StoredPlan, scene.plan + 1))
    keys = set(map(duty_key, plan.duties))
    assert (duty_key(ONE) in keys, duty_key(FOUR) in keys, plan.uncovered) == (True, False, ())

    page.goto(f"{page.url}/review/duty?duty=4")
    expect(page.get_by_text("Stale: the duty has changed since this verdict.")).to_be_visible()
    page.get_by_role("navigation", name="Depot Biwano").get_by_role(
        "link", name="Fine"
    ).last.click()
    on_duty(page, "1")
    page.get_by_label("Your reply").fill("No, it is in the works.")
    page.get_by_role("button", name="Reply").click()
    expect(page.locator(".thread .comment")).to_have_count(2)
    page.get_by_role("button", name="Resolve").click()
    expect(page.get_by_role("button", name="Reopen")).to_be_visible()
    expect(page.locator(".diagram .commented")).to_have_count(0)

    practitioner.goto(f"{site.url}/plans/{scene.plan + 1}?duty=4")
    practitioner.locator("label.concern").click()
    practitioner.get_by_role("button", name="Early start").click()
    expect(practitioner.locator(".given")).to_contain_text("Concern: Early start")
    practitioner.get_by_role("button", name="Take the verdict back").click()
    expect(practitioner.locator(".given")).to_contain_text("Stale")


def test_the_panel_keeps_what_is_typed_and_the_focus_and_says_what_failed(page, site, console):
    scene = Scene.on(site)
    page.goto(f"{site.url}/plans/{scene.plan}?duty=1")
    comment, note = page.get_by_label("New comment"), page.get_by_label("Note (optional)")

    def choose(duty):
        page.locator(f'#duties [data-duty="{duty}"] a').first.press("Enter")
        expect(page.locator(f'#verdict-form[action$="duty={duty}"]')).to_be_visible()

    comment.fill("Half a thought")
    page.get_by_role("radio", name="Concern").press("Space")
    note.fill("Half a note")
    choose("2")
    expect(comment).to_have_value("")
    choose("1")
    expect(comment).to_have_value("Half a thought")
    expect(note).to_have_value("Half a note")
    page.get_by_role("button", name="Early start").press("Enter")
    page.get_by_role("button", name="Take the verdict back").press("Enter")
    expect(page.get_by_role("button", name="Fine")).to_be_focused()

    site.post(f"/phases/{scene.phase}/state", data={"action": "archive"})
    comment.press("Control+Enter")
    failure = page.locator("#failed")
    expect(failure).to_contain_text("Phase 1: It is archived. Restore it to change it.")
    site.post(f"/phases/{scene.phase}/state", data={"action": "restore"})
    comment.press("Control+Enter")
    expect(page.locator(".thread")).to_contain_text("Half a thought")
    expect(failure).to_be_hidden()
    page.reload()
    expect(comment).to_have_value("")
    expect(note).to_be_hidden()

    page.route("**/panel?duty=2", lambda route: route.fulfill(status=500, body=""))
    press(page, "j")
    expect(failure).to_contain_text("The request failed with status 500.")
    press(page, "Escape")
    expect(failure).to_be_hidden()
    console[:] = [error for error in console if "422" not in error and "500" not in error]

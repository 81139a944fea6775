import pytest
from playwright.sync_api import expect

from app.services.accounts.links import set_up_path
from tests.app.pages.accounts.people import run_sql
from tests.app.pages.railways.world import tiny_world
from tests.app.sites import PASSWORD
from tests.browser.checks import assert_accessible

pytestmark = pytest.mark.browser


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def choose_password(page):
    page.get_by_label("New password", exact=True).fill(PASSWORD)
    page.get_by_label("New password, again").fill(PASSWORD)
    assert_accessible(page)
    press(page, "Save and sign in")


def test_from_the_set_up_link_to_a_practitioners_own_account(site, new_page, console):
    with site.sessions.begin() as session:
        link = set_up_path(session)
        tiny_world(session)
    admin = new_page()
    admin.goto(site.url + link)
    admin.get_by_label("User name").fill("Chief")
    choose_password(admin)

    admin.get_by_role("link", name="Users").click()
    admin.get_by_role("link", name="Add a user").click()
    admin.get_by_label("User name").fill("琵琶野 計画")
    admin.get_by_label("Biwano").check()
    assert_accessible(admin)

    # The session ends while the form is open, and nothing that was typed is lost.
    run_sql(site, "UPDATE sign_ins SET ended = true")
    press(admin, "Add the user")
    admin.get_by_label("User name").fill("chief")
    admin.get_by_label("Password").fill(PASSWORD)
    assert "401" in console.pop()
    assert_accessible(admin)
    admin.keyboard.press("Enter")
    admin.get_by_role("button", name="Send it again").dblclick()
    expect(admin.get_by_role("status")).to_have_text("琵琶野 計画 is added.")
    press(admin, "Make a password link")
    link = admin.get_by_label("The link for").input_value()
    assert_accessible(admin)

    person = new_page()
    person.goto(link)
    choose_password(person)
    person.locator(".menu summary").press("Enter")
    person.get_by_role("link", name="Your account").click()
    expect(person.get_by_text("You review for: Biwano.")).to_be_visible()
    person.get_by_label("What it is for").fill("Notice board")
    press(person, "Make a token")
    headers = {"Authorization": "Bearer " + person.get_by_label("Your new API token").input_value()}
    assert site.get("/api/v1/railways", headers=headers).status_code == 200
    person.get_by_role("link", name="日本語").click()
    expect(person.get_by_role("heading", name="セッション")).to_be_visible()
    assert_accessible(person)
    person.once("dialog", lambda dialog: dialog.accept())
    press(person, "失効")
    expect(person.get_by_role("status")).to_have_text("トークンを失効させました。")
    assert site.get("/api/v1/railways", headers=headers).status_code == 401

    admin.get_by_role("main").get_by_role("link", name="Users").click()
    assert_accessible(admin)
    admin.get_by_role("link", name="琵琶野 計画").click()
    press(admin, "End")
    admin.get_by_role("link", name="What they did").click()
    expect(admin.get_by_role("cell", name="Revoked an API token")).to_be_visible()
    assert_accessible(admin)
    person.reload()
    expect(person.get_by_role("heading", name="ログイン")).to_be_visible()

    admin.locator(".menu summary").click()
    press(admin, "Sign out")
    expect(admin.get_by_role("heading", name="Sign in")).to_be_visible()

"""A dated plan in a real browser: the strip of dates, the fixed past, and a drag for like dates."""

import pytest
from playwright.sync_api import expect

from solver.crew.dates import dated
from tests.app.pages.crew.dated import MON, TUE, like_dates, stranded
from tests.browser.checks import assert_accessible
from tests.browser.test_plans import MISPLACED, heading, pick_up, point_at, row

pytestmark = pytest.mark.browser


def test_the_past_cannot_be_dragged_and_the_eves_duty_stays_on_this_date(page, site):
    page.goto(f"{site.url}{stranded(site)}?duty=1")
    expect(row(page, dated("1", TUE))).to_have_attribute("aria-current", "true")
    expect(page.locator("#panel")).to_contain_text("Stranded at")
    assert page.evaluate(MISPLACED) == []
    assert_accessible(page)

    pick_up(page, dated("1", TUE), "3M")
    point_at(page, row(page, dated("2", TUE)).locator(".who").first)
    expect(page.locator("#dragging")).to_be_hidden()
    page.mouse.up()

    row(page, dated("4", MON)).locator("a").click()
    expect(heading(page)).to_have_text("Duty 4")
    page.reload()
    expect(page.locator(".date-strip [aria-current]")).to_contain_text("Tue 3 Mar")
    expect(page.locator("#panel > header")).to_contain_text("Mon 2 Mar")


def test_a_drag_can_be_for_every_date_that_has_the_same_duties(page, site):
    page.goto(f"{site.url}{like_dates(site)}")
    page.get_by_role("link", name="Tue 3 Mar").click()
    page.get_by_label("on every date that has the same duties").check()
    pick_up(page, dated("1", TUE), "9M")
    point_at(page, row(page, dated("2", TUE)).locator(".who").first)
    point_at(page, page.locator('#dragging [data-duty=""]'))
    expect(page.locator("#dragging")).to_contain_text("The same duties: Mon 2 Mar to Wed 4 Mar.")
    page.mouse.up()
    expect(page.locator(".last-change")).to_contain_text("Mon 2 Mar to Wed 4 Mar: Took 9M+10M")
    expect(page.locator(".date-strip .alarm")).to_have_count(3)

    page.keyboard.press("Control+z")
    expect(page.locator(".date-strip .alarm")).to_have_count(1)
    expect(page.locator(".date-strip [aria-current]")).to_contain_text("Tue 3 Mar")

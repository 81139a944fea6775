"""The plan page in a real browser: stepping, Back, editing, comparing, and labels that fit."""

from dataclasses import replace

import pytest
from playwright.sync_api import expect

from app.pages.crew import selection, views
from tests.app.pages.crew.store import duties_of, region, store
from tests.app.plans import BEST, finish_run, with_duties
from tests.browser.checks import assert_accessible
from tests.support.cases import tiny_tables, tiny_text

pytestmark = pytest.mark.browser

# Each SVG's upright labels, as the browser sets them: those that overlap, or leave the drawing.
MISPLACED = """() => [...document.querySelectorAll("main svg:not(.unseen)")].flatMap((svg) => {
  const frame = svg.getBoundingClientRect(), found = [];
  const boxes = [...svg.querySelectorAll("text:not([transform])")].map((text) => {
    const { left, right, top, bottom, height } = text.getBoundingClientRect();
    const lead = height / 5;
    return { words: text.textContent, left, right, top: top + lead, bottom: bottom - lead };
  });
  for (const [n, a] of boxes.entries()) {
    if (a.left < frame.left - 1 || a.right > frame.right + 1) found.push(a.words);
    if (a.top < frame.top - 1 || a.bottom > frame.bottom + 1) found.push(a.words);
    for (const b of boxes.slice(n + 1))
      if (a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom)
        found.push(`${a.words} / ${b.words}`);
  }
  return found;
})"""


def row(page, duty):
    return page.locator(f'.duty[data-duty="{duty}"]')


def heading(page):
    return page.locator("#panel > header h2")


def point_at(page, target):
    box = target.bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2, steps=3)


def pick_up(page, duty, train):
    bar = row(page, duty).locator("rect", has_text=f"{train} ").last
    bar.evaluate("bar => bar.scrollIntoView({ block: 'center', inline: 'center' })")
    point_at(page, bar)
    page.mouse.down()


def drag(page, duty, train, target):
    pick_up(page, duty, train)
    point_at(page, row(page, target).locator(".who").first)
    expect(page.locator(".duty.over")).to_have_count(1)
    page.mouse.up()


def press_on(page, control):
    control.focus()
    page.keyboard.press("Enter")


def test_stepping_by_keyboard_and_mouse_has_addresses_and_back_works(page, site):
    plan = f"{site.url}/plans/{store(site)}"
    page.goto(plan)
    for key, duty in (("j", "1"), ("j", "2"), ("j", "4"), ("k", "2")):
        page.keyboard.press(key)
        expect(heading(page)).to_have_text(f"Duty {duty}")
    expect(page).to_have_url(f"{plan}?duty=2")
    expect(row(page, "2")).to_have_attribute("aria-current", "true")
    assert_accessible(page)
    page.go_back()
    expect(heading(page)).to_have_text("Duty 4")
    row(page, "1").locator("svg").click()
    expect(heading(page)).to_have_text("Duty 1")
    page.locator("#panel").get_by_role("button", name="Fine").click()
    expect(row(page, "1").locator(".badge.fine")).to_be_visible()
    page.keyboard.press("Escape")
    expect(page.locator("#panel")).to_be_hidden()
    page.keyboard.press("Enter")
    expect(heading(page)).to_be_focused()

    page.locator("#views").get_by_role("link", name="Duty diagrams").click()
    expect(page.get_by_role("img", name="Diagram of duty 1")).to_be_visible()
    page.wait_for_load_state()
    page.keyboard.press("j")
    expect(page.get_by_role("img", name="Diagram of duty 2")).to_be_visible()
    assert_accessible(page)
    page.locator("#panel").get_by_role("link", name="Train graph").click()
    expect(page.locator(".trains .trace .drive")).to_have_count(2)
    assert_accessible(page)
    page.go_back()
    page.go_back()
    page.go_back()
    expect(page).to_have_url(f"{plan}?duty=1")
    expect(heading(page)).to_have_text("Duty 1")

    page.get_by_role("link", name="1 Has a transfer").click()
    expect(page.locator(".duty")).to_have_count(1)
    page.go_back()
    expect(page.locator(".duty")).to_have_count(4)


def test_edits_by_dragging_and_by_keyboard_are_made_refused_undone_and_compared(page, site):
    basics = tiny_text("basic_duties") + "5,Biwano,overnight,21:00,9:00"
    first = store(site, tables=tiny_tables(basic_duties=basics))
    page.set_viewport_size({"width": 1366, "height": 1000})
    page.goto(f"{site.url}/plans/{first}")
    drag(page, "1", "9M", "3")
    expect(page.locator("#dragging")).to_contain_text(
        "Nothing was changed. Duty 3 would clock in by 12:10, at least 50 min over "
        "“Early clock-in allowed” (0)"
    )
    page.keyboard.press("Escape")
    expect(page.locator("#dragging")).to_be_hidden()

    drag(page, "4", "11M", "3")
    expect(page.locator(".last-change")).to_contain_text("from duty 4 to duty 3")
    assert duties_of(site, first + 1)["3"] == "11M 12M"
    page.wait_for_load_state()
    pick_up(page, "1", "9M")
    point_at(page, row(page, "2").locator(".who"))
    point_at(page, page.locator("#dragging").get_by_text("Leave it uncovered"))
    page.mouse.up()
    expect(page.locator("#uncovered")).to_contain_text("1 trip has no driver")
    page.wait_for_load_state()
    drag(page, "", "9M", "1")
    expect(page.locator(".last-change")).to_contain_text("Gave the uncovered trip")
    page.wait_for_load_state()
    page.get_by_label("swap the tails").check()
    drag(page, "4", "14M", "5")
    expect(page.locator(".last-change")).to_contain_text("Swapped the tails of duties 4 and 5")
    page.wait_for_load_state()
    page.keyboard.press("Control+z")
    expect(page.locator(".last-change")).to_contain_text("going back to version 4")

    press_on(page, row(page, "3").get_by_role("link"))
    press_on(page, page.get_by_role("link", name="Move 11M"))
    expect(page.locator("#refusals")).to_contain_text("min over “Late clock-out allowed” (60)")
    assert_accessible(page)
    press_on(page, page.get_by_role("button", name="Give to 4"))
    expect(page.locator(".last-change")).to_contain_text("from duty 3 to duty 4")
    assert duties_of(site, first + 6) == duties_of(site, first)

    page.get_by_role("link", name="Versions").click()
    assert_accessible(page)
    page.get_by_role("link", name="Compare").click()
    expect(page.locator(".pair h3")).to_have_text(["Duty 4", "Duty 3"])
    assert_accessible(page)
    page.get_by_label("Compare with").select_option(str(first))
    page.get_by_role("button", name="Compare").click()
    expect(page.locator("#changed h2")).to_contain_text("0 duties differ")


def test_a_plan_is_picked_from_the_plot_of_a_trade_off_run(page, site):
    def several(case):
        return replace(BEST, alternatives=(with_duties(case, BEST.duties[:2], label="No night"),))

    run = site.start_run(site.add_case(), goal="trade_offs")
    plans = finish_run(site, run, several)
    page.goto(f"{site.url}/runs/{run}")
    assert page.evaluate(MISPLACED) == []
    page.get_by_role("link", name="2: No night").first.click()
    expect(page).to_have_url(f"{site.url}/plans/{plans[1]}")
    assert_accessible(page)


def test_a_long_chart_fills_as_it_scrolls_and_no_label_is_misplaced(new_page, site, monkeypatch):
    monkeypatch.setattr(views, "_DRAWN_WHOLE", 20)
    monkeypatch.setattr(selection, "_REVIEWED_AT_ONCE", 20)
    plan, tables = region()
    path = f"{site.url}/plans/{store(site, plan, tables)}"
    page = new_page(site, width=820, locale="ja")
    assert "problem=early" not in page.goto(path).text()
    expect(page.locator('.checklist a[href="?problem=early"]')).to_be_visible()
    last = row(page, plan.duties[-1].name)
    expect(last.locator("svg")).to_have_count(0)
    last.scroll_into_view_if_needed()
    expect(last.locator("svg").first).to_be_attached()
    assert page.evaluate(MISPLACED) == []
    for view in ("/diagrams", "/graph", f"/compare?with={store(site)}"):
        page.goto(path + view)
        assert page.evaluate(MISPLACED) == [], view

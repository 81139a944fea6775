from dataclasses import replace

import pytest
from playwright.sync_api import expect

from app.main.demo import load_demo
from app.models import Run, Status
from app.services.runs import lifecycle
from solver import crew
from solver.tables import from_json
from tests.app.pages.crew.store import trip_of
from tests.app.pages.railways.world import plan_phase, stored_world
from tests.app.plans import BEST, finish_run, with_duties
from tests.app.sites import case_files
from tests.browser.checks import assert_accessible
from tests.browser.steps import choose_files, follow, press

pytestmark = pytest.mark.browser


def test_a_one_off_case_is_corrected_in_its_preview(page, site):
    page.goto(f"{site.url}/cases")
    assert_accessible(page)
    follow(page, "Upload a case")
    page.get_by_label("Name").fill("Typhoon 19")
    files = case_files("tiny")
    choose_files(page, files | {"transfers.csv": b"from,to,mode,minutes\nB,D,taxi,long\n"})
    press(page, "Upload and check")
    expect(page.get_by_role("row", name="transfers.csv 2 minutes long")).to_be_visible()
    choose_files(page, {"transfers.csv": files["transfers.csv"]})
    page.get_by_role("button", name="Read again").first.click()
    press(page, "Use these tables")
    expect(page.get_by_role("heading", name="Typhoon 19")).to_be_visible()


def test_the_run_form_and_the_live_run_page(page, site):
    case = site.add_case()
    (plan,) = finish_run(site, site.start_run(case))
    page.goto(f"{site.url}/cases/{case}")
    expect(page.get_by_label("Spare working days")).to_be_hidden()
    page.get_by_role("radio", name="Lighter duties").check()
    page.get_by_label("Spare working days").fill("20")
    page.get_by_label("Earlier plan", exact=True).select_option(str(plan))
    page.get_by_text("Locks", exact=False).first.click()
    page.locator("#keepable").get_by_label("4").check()
    for train in ("3M", "21D"):
        page.get_by_label("Train").last.fill(train)
        page.get_by_label("Lock", exact=True).last.select_option("forbid")
        page.get_by_label("Duty", exact=True).last.fill("3")
        page.get_by_role("button", name="Add a row").click()
    assert_accessible(page)
    page.get_by_role("button", name="Plan duties").click()
    expect(page.get_by_text("Waiting for a worker")).to_be_visible()

    with site.sessions.begin() as session:
        run = lifecycle.claim(session, 2)
        run.progress = {"stage": "diving", "cost": 5, "lower_bound": 4, "uncovered": 0}
        run.history = [[0.5, 9, None], [1, 5, 4]]
        read = crew.read_case(from_json(run.tables), run.overrides)
    assert read.rules.spare_days_percent == 20
    assert [lock.action for lock in read.locks] == ["forbid", "forbid", "keep"]
    cancel = page.get_by_role("button", name="Cancel")
    cancel.focus()
    expect(page.get_by_role("button", name="Stop and keep")).to_be_enabled()
    expect(cancel).to_be_focused()
    expect(page.get_by_role("img", name="The best cost so far")).to_be_visible()
    assert_accessible(page)

    with site.sessions.begin() as session:
        lifecycle.finish(session.get(Run, 2), Status.FAILED, "Rows 1 and 3 cannot both hold.")
    expect(page.get_by_text("Rows 1 and 3 cannot both hold.")).to_be_visible()
    assert_accessible(page)


def test_the_run_page_says_when_it_has_lost_the_server(page, console, site):
    page.goto(f"{site.url}/runs/{site.start_run(site.add_case())}")
    page.context.set_offline(True)
    expect(page.get_by_text("Kouro is not answering")).to_be_visible()
    page.context.set_offline(False)
    expect(page.get_by_text("Kouro is not answering")).to_be_hidden()
    console.clear()


def test_a_plan_with_alternatives_changes_and_uncovered_trips_is_usable(page, site):
    def several(case):
        worse = with_duties(case, BEST.duties[:2], advice="Add a crew.", label="Two crews")
        return replace(worse, notes=("A note.",), alternatives=(replace(BEST, label="Three"),))

    case = site.add_case()
    (earlier,) = finish_run(site, site.start_run(case), lambda c: with_duties(c, BEST.duties[1:]))
    run = site.start_run(case, goal="trade_offs", previous=earlier)
    plans = finish_run(site, run, several)
    for path in ("/cases", f"/runs/{run}", f"/plans/{plans[0]}"):
        page.goto(site.url + path)
        assert_accessible(page)


def test_the_demos_chart_keeps_its_axis_in_view(page, site):
    with site.sessions.begin() as session:
        load_demo(session)
    page.goto(f"{site.url}/plans/1")
    expect(page.locator(".duty")).to_have_count(75)
    page.locator(".chart").evaluate("chart => chart.scrollIntoView()")
    page.locator(".duty").last.scroll_into_view_if_needed()
    expect(page.locator(".axis .who")).to_be_in_viewport()


def test_on_a_phone_the_next_step_is_in_view_and_words_stay_whole(new_page, site):
    world = stored_world(site)
    _run, plan = plan_phase(site, world.phase)
    page = new_page(site, width=390, height=844)

    def in_view(locator):
        box = locator.first.bounding_box()
        return box["x"] >= 0 and box["x"] + box["width"] <= 390

    page.goto(site.url)
    assert in_view(page.get_by_role("link", name="Open the plan"))
    page.goto(f"{site.url}/plans/{plan}/edit?duty=4&trip={trip_of('11M')}")
    assert in_view(page.get_by_role("button", name="Give to"))
    picked, name = (
        page.locator(f"#moving {part}").first.bounding_box() for part in (".picked", ".duty .who")
    )
    assert name["x"] + name["width"] <= picked["x"] < 300
    assert page.evaluate("document.documentElement.scrollWidth") == 390
    page.goto(f"{site.url}/plans/{plan}/publish")
    depot = page.get_by_role("rowheader", name="Biwano")
    lines = """cell => {
        const text = new Range();
        text.selectNode(cell.firstChild);
        return text.getClientRects().length;
    }"""
    assert depot.evaluate(lines) == 1

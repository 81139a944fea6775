import io
import json
import re
import zipfile
from dataclasses import replace

import pytest
from sqlalchemy import text
from sqlalchemy.exc import ProgrammingError

from app.core.i18n.formats import gap_in_words
from app.services.plans.record import checked_records
from solver import crew
from solver.errors import KouroError
from tests.app.pages.crew.store import listed
from tests.app.plans import BEST, FILES, finish_run, with_duties
from tests.support.demo import example_tables

ONE, TWO, FOUR = BEST.duties


def store(site, make_plan=lambda case: BEST, **form):
    return finish_run(site, site.start_run(site.add_case(), **form), make_plan)


def test_the_plan_page_gives_the_figures_and_the_suspended_duties(site):
    (plan,) = store(site, lambda case: replace(BEST, lower_bound=4.5))
    page = site.read(f"/plans/{plan}")
    assert "Plan Working days Duties Suspended Uncovered trips Mean labour" in page
    assert "This plan 4 3 1 0 3:25 1:23 1 0 2 0 4.6 Basic plan 5 4 – – – – 1" in page
    assert "No plan of ordinary duties can be more than 2.2% cheaper." in page
    assert "3 Suspended 13:00–21:00" in page
    assert "Duties changed" not in page


def test_uncovered_trips_warnings_and_notes_are_shown(site):
    rides = tuple(replace(leg, activity="ride") for leg in ONE.legs[:2])
    duties = [replace(ONE, legs=rides + ONE.legs[2:]), TWO, FOUR]
    (plan,) = store(site, lambda c: with_duties(c, duties, "Why.", "Do so.", notes=("Try 5.",)))
    page = site.read(f"/plans/{plan}")
    assert "1 trip has no driver" in page
    assert "3M B 6:30 B 7:40 Why. Do so." in page
    assert "Warnings (2) Duty 1 rides 3M from B to C" in page
    assert "Notes (1) Try 5." in page


def test_a_plan_with_no_duties_has_a_page(site):
    (plan,) = store(site, lambda case: with_duties(case, []), unavailable_depot="Biwano")
    page = site.read(f"/plans/{plan}")
    assert "This plan has no duties" in page
    assert page.count("Unavailable") == 4


def test_changed_duties_are_counted_and_marked(site):
    (earlier,) = store(site, lambda case: with_duties(case, [ONE, FOUR]))
    shorter = replace(ONE, legs=ONE.legs[:4], clock_out=ONE.legs[3].end + 15 * 60)
    (plan,) = store(site, lambda case: with_duties(case, [shorter, TWO]), previous=earlier)
    page = site.read(f"/plans/{plan}")
    assert "3 Changed from the earlier plan" in page
    assert "1 Changed 6:10–9:50" in page
    assert listed(site, f"/plans/{plan}?problem=changed") == ["1", "2", "4"]


def test_each_alternative_is_stored_and_listed_beside_the_others(site):
    def several(case):
        other = with_duties(case, [ONE, TWO], label="No night")
        return replace(BEST, label="All covered", alternatives=(other,))

    first, second = store(site, several, goal="trade_offs")
    assert site.get("/runs/1/progress").headers["hx-refresh"] == "true"
    page = site.read("/runs/1")
    assert "2 plans to choose from" in page
    assert "All covered 4 3" in page
    assert "No night 3 uncovered 2 2" in page
    assert "No night (shown)" in site.read(f"/plans/{second}/compare")
    points = re.findall(r'<a href="/plans/(\d+)" aria-label', site.get("/runs/1").text)
    assert points == [str(first), str(second)] * 2


def test_the_download_holds_the_tables_and_the_summary(site):
    (plan,) = store(site)
    with zipfile.ZipFile(io.BytesIO(site.get(f"/plans/{plan}/plan.zip").content)) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    assert files.keys() == {"duties.csv", "legs.csv", "uncovered.csv", "summary.json"}
    assert files.items() >= FILES.items()
    assert json.loads(files["summary.json"])["cost"] == 4.6


def test_a_stored_plan_cannot_be_changed(site):
    store(site)
    with site.sessions() as session, pytest.raises(ProgrammingError, match="never changes"):
        session.execute(text("UPDATE plans SET version = 9"))


def test_a_plan_that_breaks_a_rule_cannot_be_stored_even_as_an_alternative():
    illegal = replace(BEST, duties=(replace(ONE, clock_in=0), TWO, FOUR))
    for plan in (illegal, replace(BEST, alternatives=(illegal,))):
        with pytest.raises(KouroError, match="duty 1: clocks in at 0:00"):
            checked_records(crew, crew.read_case(example_tables()), plan)


@pytest.mark.parametrize(
    ("cost", "bound", "sentence"),
    [
        (100, 99.6, "No plan can be more than 0.4% cheaper."),
        (100, 99.999, "No plan can be more than 0.1% cheaper."),
        (100, -5, "No plan can be more than 100% cheaper."),
        (4.6, 4.6, "The cost is proven optimal. No plan can be cheaper."),
        (0, -1, "The cost is proven optimal. No plan can be cheaper."),
        (4.6, None, "It is not known how much cheaper a plan could be."),
    ],
)
def test_the_gap_is_never_understated(cost, bound, sentence):
    assert gap_in_words(cost, bound) == sentence

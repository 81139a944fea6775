"""From a synthetic metro's spreadsheets to its rules."""

from dataclasses import replace

import pytest

from app.models import BasicPlan, Railway
from app.services.railways.assembly import basic_tables
from app.services.rules.store import current_version, save_version
from app.services.upkeep.network import create_railway
from solver import crew
from solver.crew.learning import Proposal
from solver.crew.learning.settings import LimitEnd, RuleValue
from solver.tables.writing import csv_files
from tests.app.pages.railways.world import form_of
from tests.app.sites import words
from tests.support.metro import STATIONS, metro

PAGE = "/basic-plans/1/learn"
TABLES, PLAN = metro()
LENGTH = Proposal(RuleValue("max_duty_day"), "").key
MEAL = Proposal(RuleValue("lunch_minutes_day"), "").key
BREAKS = Proposal(LimitEnd(crew.Limit("breaks", kind="day"), "most"), "").key
SAVE = {"save": "yes", "reason": "Our own plan"}


@pytest.fixture
def railway(site):
    with site.sessions.begin() as session:
        return create_railway(session, None, "Metro", TABLES | crew.plan_tables(PLAN))


def case_in_force(site):
    with site.sessions() as session:
        return crew.read_case(basic_tables(session, session.get(BasicPlan, 1)))


def version_of(site):
    with site.sessions() as session:
        version = current_version(session, 1)
        return version.number if version else 0


def test_a_plan_that_breaks_many_rules_leads_to_rules_that_it_keeps(site, railway):
    assert f'href="{PAGE}">Learn the rules from this plan' in site.get("/basic-plans/1").text
    assert site.get(f"{railway.path}/rules/learn").headers["location"] == PAGE
    shown, before = site.get(PAGE), version_of(site)
    assert "In each depot, day duties have at most 1 break; hard" in words(shown)
    assert "“Basic plan” would keep every rule." in words(shown)

    form = form_of(shown) | {f"value-{LENGTH}": "８:３０"}
    form["take"].remove(BREAKS)
    unseen = site.post(PAGE, data=form | SAVE)
    assert "Not saved yet" in words(unseen)
    assert (version_of(site), len(case_in_force(site).depots["Metro"].homes)) == (before, 1)
    assert site.post(PAGE, data=form_of(unseen) | SAVE).status_code == 303

    case = case_in_force(site)
    assert version_of(site) == before + 1
    assert set(case.depots["Metro"].homes) == set(STATIONS)
    assert case.depots["Metro"].rules.max_duty_day == 510 * 60
    hard = {limit.measure for limit in case.limits if limit.hard}
    assert ("longest_break" in hard, "breaks" in hard) == (True, False)
    assert "today’s rules" not in site.read("/basic-plans/1")
    assert "Keeps every rule" in site.read(f"{railway.path}/rules/plans")
    with site.sessions() as session:
        chart = session.get(BasicPlan, 1).plan_id
    assert "Checked: every duty keeps every rule." in site.read(f"/plans/{chart}")


def test_a_value_that_the_plan_breaks_is_flagged_and_a_bad_one_is_not_saved(site, railway):
    form, before = form_of(site.get(PAGE)), version_of(site)
    tight = words(site.post(f"{PAGE}/preview", data=form | {f"value-{LENGTH}": "6:00"}))
    assert "day duties last at most 6:00 The plan would break this. It keeps" in tight
    assert "min over “Longest day duty” (360)" in tight
    none = words(site.post(PAGE, data=form | {"every": "untick"}))
    assert "Without this, the plan breaks a rule." in none
    for key, text, fault in (
        (LENGTH, "<soon>", "“<soon>” is not a number"),
        (LENGTH, "", "Type a value"),
        (MEAL, "200", "leaves no room"),
    ):
        refused = site.post(PAGE, data=form | SAVE | {f"value-{key}": text})
        assert (refused.status_code, fault in words(refused)) == (422, True)
        assert form_of(refused)[f"value-{key}"] == [text]

    with site.sessions.begin() as session:
        save_version(session, railway.id, {"max_gap": "100"}, None, "Meanwhile")
    stale = site.post(PAGE, data=form | SAVE | {f"value-{LENGTH}": "9:00"})
    assert (stale.status_code, form_of(stale)[f"value-{LENGTH}"]) == (409, ["9:00"])
    assert version_of(site) == before + 1


def test_the_page_says_what_it_cannot_learn_from(site):
    with site.sessions.begin() as session:
        create_railway(session, None, "Metro", TABLES)
    for path in ("/railways/1/rules/learn", PAGE):
        assert "There is no basic plan with legs" in site.read(path)
    first, *rest = PLAN.duties
    lost = replace(first, legs=(replace(first.legs[0], train="none"),))
    files = csv_files(crew.plan_tables(crew.Plan((lost, *rest), ())))
    site.upload(files, to="/basic-plans/1/upload")
    page = site.read(PAGE)
    assert f"left out, because no rule could allow it duty {first.name}: takes none" in page
    assert "Those left out still break some." in page
    with site.sessions.begin() as session:
        row = session.get(Railway, 1)
        row.archived_at = row.created_at
    assert site.get(PAGE).status_code == 409


def test_another_plan_is_checked_with_the_places_that_would_be_saved(site, railway):
    files = csv_files({"timetable": TABLES["timetable"], **crew.plan_tables(PLAN)})
    site.upload(files, "Twin", f"{railway.path}/basic-plans/new", crew="conductors", days="daily")
    others = site.read(PAGE).partition("What this does to the other plans")[2]
    assert "Twin Plan 2 · basic plan Keeps every rule 7 duties that break a rule now" in others

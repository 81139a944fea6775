"""An incident's dates on its pages and print-outs."""

import io

import pytest
from pypdf import PdfReader

from app.models import BasicPlan, Days, Phase
from app.services.rosters.lookup import crew_schedules
from app.services.rules.store import agreement_of, current_version
from app.services.upkeep.basic_plans import add_basic_plan
from app.services.upkeep.impact import breaches
from app.services.upkeep.rule_impact import impacts
from solver import crew
from solver.tables import from_json, parse_files
from solver.tables.writing import csv_files
from tests.app.pages.dates.world import (
    BRANCH,
    duties_of,
    finished,
    fitness,
    in_force,
    looked_up,
    planned,
    publish,
    sep,
    timetable,
    week_world,
)
from tests.app.pages.railways.world import form_of
from tests.app.pages.rosters.world import stored_plan
from tests.app.plans import FILES
from tests.app.sites import id_in, words


@pytest.fixture
def world(site):
    return week_world(site)


def ask(site, world, first, last, **form):
    return site.post(f"{world.one.path}/plan-dates", data={"first": first, "last": last, **form})


def case_of(site, world, first=9, last=15):
    reply = site.get(f"{world.one.path}/plan-dates/case.zip?first={sep(first)}&last={sep(last)}")
    return crew.read_case(parse_files([("case.zip", reply.content)]))


def text_of(pdf):
    return " ".join(w for p in PdfReader(io.BytesIO(pdf)).pages for w in p.extract_text().split())


def notice(site, plan, member):
    return text_of(site.get(f"{plan}/notices.pdf?member={member}").content)


def test_the_incident_offers_the_dates_that_are_not_published(site, world):
    assert "first=2026-09-09&amp;last=2026-09-15" in site.get(world.incident.path).text
    publish(site, plan := planned(site, world, 9, 10))
    page = site.get(world.incident.path)
    assert "first=2026-09-11&amp;last=2026-09-15" in page.text
    assert "2 of 7 published" in words(page)
    assert "Sat 12 Sep and Sun 13 Sep Over Phase 2 Holidays 10 trains The basic plan" in words(page)
    again = site.get(f"{world.one.path}?plan={plan.rpartition('/')[2]}", follow_redirects=True)
    assert "Published already: Wed 9 Sep and Thu 10 Sep." in words(again)


def test_each_phase_shows_the_plan_that_covers_it(site, world):
    plan = planned(site, world, 9, 15)
    assert f'href="{plan}"' in site.get(world.two.path).text
    publish(site, plan)
    published = site.with_token().get(f"/api/v1{world.two.path}/published").json()
    assert f"/plans/{published['id']}" == plan


@pytest.mark.parametrize(
    ("first", "last", "said"),
    [
        ("2026-09-08", "2026-09-10", "No phase of this incident has that date."),
        ("2026-09-12", "2026-09-11", "It is before the first day."),
        ("2026-09-09", "2026-11-10", "At most 62 dates can be planned at once."),
        ("<b>soon", "9999-12-31", "Give a date such as"),
    ],
)
def test_bad_dates_are_refused_and_the_form_is_kept(site, world, first, last, said):
    reply = ask(site, world, first, last, seed="4321")
    assert reply.status_code == 422
    assert said in words(reply)
    assert 'value="4321"' in reply.text
    assert "<b>soon" not in reply.text


def test_a_phase_with_no_timetable_or_other_trips_is_named(site, world):
    with site.sessions.begin() as session:
        session.get(Phase, world.two.id).relaxed_rules = {"pull_out": "5"}
    assert "Plan the two phases one after the other" in words(ask(site, world, sep(9), sep(15)))
    third = {"name": "Phase 3", "starts_on": sep(16), "ends_on": sep(17)}
    site.post(f"{world.incident.path}/phases/new", data=third | {"basic_plan": world.basic.id})
    assert "It has no timetable for Wed 16 Sep 2026." in words(ask(site, world, sep(11), sep(17)))
    assert ask(site, world, sep(11), sep(15)).status_code == 303


def test_what_a_form_asks_leaves_the_date_after_alone(site, world):
    form = {"unavailable_duty": "2", "goal": "lighter_duties", "cap_depot": "Biwano", "cap_days": 3}
    plan = finished(site, id_in(ask(site, world, sep(9), sep(15), **form)))
    assert all("2" not in duties_of(site, plan, day) for day in range(9, 16))
    assert sorted(duties_of(site, plan, 16)) == ["1", "2", "4"]


def test_a_timetable_for_some_days_can_be_given_and_withdrawn(site, world):
    files, form = dict(csv_files(timetable("9M", "10M"))), f"{world.two.path}/timetables/new"
    assert "one of the phase’s dates" in words(site.upload(files, to=form, days="2026-09-01"))
    site.upload(files, to=form, days="2026-09-14")
    site.post(f"{world.two.path}/timetables/2/withdraw")
    site.post(f"{world.two.path}/timetables/1/withdraw")
    trains = case_of(site, world).trains
    assert [day for day in range(11, 16) if f"9M on {sep(day)}" not in trains] == [14]
    assert all(f"21D on {sep(day)}" in trains for day in range(11, 16))
    assert "Withdrawn · Holidays" in site.read(world.two.path)
    listed = site.with_token().get(f"/api/v1{world.two.path}/timetables").json()["items"]
    assert [each["days"] for each in listed] == ["holiday", "2026-09-14", "holiday", "daily"]


def test_a_holiday_takes_its_duties_from_the_holiday_plan(site, world):
    rows = {name: text.splitlines(True) for name, text in FILES.items()}
    files = {n: b"".join(r for r in own if not r.startswith(b"2,")) for n, own in rows.items()}
    with site.sessions.begin() as session:
        weekday = session.get(BasicPlan, world.basic.id)
        weekday.days, tables = Days.WEEKDAY, timetable(*BRANCH) | parse_files(files.items())
        add_basic_plan(session, None, weekday.railway, "Holidays", tables, days=Days.HOLIDAY)
    basics = case_of(site, world).basic_duties
    assert [day for day in range(9, 16) if f"2 on {sep(day)}" not in basics] == [12, 13]
    assert (basics["4 on 2026-09-11"].clock_out, basics["4 on 2026-09-13"].clock_out) == (
        (6 * 60 + 35) * 60,
        7 * 3600,
    )
    assert fitness(site, planned(site, world, 9, 15)).shortfalls == ["accepted"]


def test_notices_have_the_nights_at_either_end_and_drop_what_is_planned_again(site, world):
    publish(site, week := planned(site, world, 9, 15))
    schedules = {one.number: one for one in looked_up(site, week, crew_schedules)}
    assert [(d.day.day, d.key) for d in schedules["102"].days[:2]] == [
        (8, "4 on 2026-09-08"),
        (9, "4 on 2026-09-08"),
    ]
    assert schedules["105"].days[-1].day == sep(16)
    assert "Second day: report at Akane" in notice(site, week, "102")
    assert "Nights to arrange 0" in site.read(f"{week}/crews")

    publish(site, planned(site, world, 13, 13))
    assert "See your newer notice" in notice(site, week, "102")
    assert "SUPERSEDED" in text_of(site.get(f"{week}/cards.pdf?date={sep(13)}").content)
    assert "SUPERSEDED" not in text_of(site.get(f"{week}/cards.pdf?date={sep(14)}").content)
    assert "The duties that begin on Sat 12 Sep and Sun 13 Sep" in site.read(f"{week}/publish")


def test_a_basic_plan_with_no_legs_leaves_its_nights_to_arrange_and_says_so(site):
    world = week_world(site, legs=False)
    plan = planned(site, world, 9, 15)
    assert fitness(site, plan).shortfalls == ["accepted"]
    assert "it is not known where crews sleep on Tue 8 Sep" in site.read(f"{plan}/publish")
    assert "Nights to arrange 2" in site.read(f"{plan}/crews")
    assert "Provisional: ask your depot" in notice(site, plan, "105")


def test_a_repeating_day_is_unrolled_and_gives_way_date_by_date(site, world):
    publish(site, repeating := stored_plan(site, world.two))
    publish(site, weekend := planned(site, world, 12, 13, goal="least_change"))
    expected = {11: repeating, 12: weekend, 13: weekend, 14: repeating, 15: repeating}
    assert in_force(site, world, 11, 15) == expected
    assert site.figures(weekend)["duties_changed"] == 2
    assert "Superseded" in site.read(f"{repeating}/crews")

    with site.sessions.begin() as session:
        session.get(Phase, world.two.id).name = "Renamed"
    assert publish(site, repeating).status_code == 303
    assert in_force(site, world, 11, 15) == expected


def test_dates_that_leave_their_phase_go_back_to_the_basic_plan(site, world):
    publish(site, plan := planned(site, world, 9, 15))
    with site.sessions.begin() as session:
        session.get(Phase, world.two.id).ends_on = sep(13)
    assert in_force(site, world, 13, 14) == {13: plan, 14: None}
    today = fitness(site, plan).today
    assert today.changed == ("neighbouring_dates",)
    assert {each.subject for each in today.violations} == {"duty 4 on 2026-09-13"}


def test_a_stricter_rule_shows_which_dated_duties_it_would_break(site, world):
    publish(site, planned(site, world, 9, 15))
    with site.sessions.begin() as session:
        railway = session.get(Phase, world.one.id).railway
        rules = agreement_of(current_version(session, railway.id))
        assert not any(each.broken for each in impacts(session, railway, None, rules))
        stricter = rules.relaxed({"max_labour_day": "200"}, ())
        _basic, *phases = impacts(session, railway, rules, stricter)
        dates = [{b.duty[-2:] for b in each.broken["max_labour_day"]} for each in phases]
        assert (dates[0], min(dates[1]), max(dates[1])) == ({"09", "10"}, "11", "15")

        tables = from_json(railway.tables)
        del tables["transfers"]
        assert "Phase “Phase 2”" in [each.owner for each in breaches(session, railway, tables)]


def test_standby_is_added_for_a_date_and_outlasts_a_new_plan(site, world):
    publish(site, week := planned(site, world, 9, 15))
    publish(site, monday := planned(site, world, 14, 14))
    offers = form_of(site.get(f"{week}/standby"))
    assert offers["duty"]
    assert not any(key.endswith(("-13", "-14", "-16")) for key in offers["duty"])
    spare = next(key for key in offers["duty"] if key.endswith("-12"))
    edited = site.post(f"{week}/standby", data=offers | {"take": spare}).headers["location"]
    assert fitness(site, edited).shortfalls == ["accepted"]
    assert publish(site, edited).status_code == 303
    assert in_force(site, world, 12, 15) == {12: edited, 13: edited, 14: monday, 15: edited}

    again = planned(site, world, 11, 11)
    assert duties_of(site, again, 12)[spare[0]].legs[0].activity == "standby"
    publish(site, again)
    assert fitness(site, again).shortfalls == fitness(site, edited).shortfalls == ["accepted"]


def test_a_crew_that_cannot_get_home_from_the_eve_is_never_passed_over(site, world):
    with site.sessions.begin() as session:
        session.get(Phase, world.one.id).tables = {}
    plan = planned(site, world, 9, 9)
    assert fitness(site, plan).shortfalls == ["covered", "accepted"]
    assert "1 crew is stranded" in site.read(f"{plan}/publish")
    assert "Nights to arrange 1" in site.read(f"{plan}/crews")
    assert "No way home from Akane" in notice(site, plan, "102")


def test_the_form_warns_of_a_long_search_and_stays_close_to_what_is_published(site, world):
    def form(last):
        return site.get(f"{world.one.path}/plan-dates?first={sep(9)}&last={sep(last)}").text

    assert "many minutes for 7 dates" in form(15)
    assert "many minutes" not in form(10)
    assert 'value="fewest_crews" checked' in form(10)
    publish(site, planned(site, world, 9, 10))
    assert 'value="least_change" checked' in form(10)
    assert 'value="fewest_crews" checked' in form(11)

"""Planning and publishing an incident's dates."""

import pytest

from app.models import Phase
from app.services.incidents.span_assembly import span_tables
from app.services.incidents.spans import Span
from app.services.incidents.timetables import add_timetable
from app.services.plans.states import state_of
from solver import crew
from tests.app.pages.dates.world import (
    TO_AKANE,
    duties_in_force,
    duties_of,
    fitness,
    in_force,
    looked_up,
    planned,
    publish,
    sep,
    timetable,
    week_world,
)
from tests.app.sites import words


@pytest.fixture
def world(site):
    return week_world(site)


def week_case(site, world):
    with site.sessions.begin() as session:
        span = Span(session.get(Phase, world.one.id), sep(9), sep(15))
        return crew.read_case(span_tables(session, span))


def assert_the_week_is_whole(site, world):
    """Whichever plans they come from, the duties in force are one legal plan for every trip."""
    verdict = crew.check(case := week_case(site, world), crew.Plan(case.previous, ()))
    assert [str(violation) for violation in verdict.violations] == []
    assert verdict.figures["uncovered"] == verdict.figures["stranded"] == 0


def give_timetable(site, phase, tables, **serves):
    with site.sessions.begin() as session:
        add_timetable(session, None, session.get(Phase, phase.id), tables, **serves)


def test_each_date_has_its_own_timetable_and_its_own_phases_conditions(site, world):
    with site.sessions.begin() as session:
        session.get(Phase, world.two.id).relaxed_rules = {"max_labour_day": "700"}
    give_timetable(site, world.two, timetable("9M", "10M"), only_on=sep(13))
    case = week_case(site, world)

    def days(holds):
        return [day.day for day in case.dates if holds(day)]

    assert days(lambda day: f"1M on {day}" not in case.trains) == [9, 10]
    assert days(lambda day: f"21D on {day}" not in case.trains) == [12]
    assert days(lambda day: f"9M on {day}" not in case.trains) == [13]
    assert days(next(t for t in case.transfers if t.origin == "A").serves) == [9, 10]
    relaxed = days(lambda day: case.depot("Biwano", day).rules.max_labour_day == 700 * 60)
    assert relaxed == [11, 12, 13, 14, 15]
    assert case.basic_duties["4 on 2026-09-12"].day_off == 2 * 24 * 3600
    assert [n.name for n in case.basic_duties["2 on 2026-09-12"].precedes] == ["1 on 2026-09-13"]


def test_a_week_joins_the_basic_plan_at_both_ends(site, world):
    plan = planned(site, world, 9, 15)
    morning = [leg for leg in duties_of(site, plan, 8)["4"].legs if leg.day == 2]
    assert (morning[0].activity, morning[0].origin) == ("transfer", "A")
    assert duties_of(site, plan, 15)["4"].legs[-1].train == "1M"
    assert fitness(site, plan).shortfalls == ["accepted"]

    assert publish(site, plan).status_code == 303
    assert in_force(site, world) == {8: None, **dict.fromkeys(range(9, 16), plan), 16: None}
    assert fitness(site, plan).shortfalls == ["accepted"]
    assert_the_week_is_whole(site, world)


def test_dates_that_are_planned_again_leave_the_others_as_they_are(site, world):
    publish(site, week := planned(site, world, 9, 15))
    before = duties_in_force(site, world, 14, 16)
    give_timetable(site, world.two, timetable(*TO_AKANE[1:3]), only_on=sep(12))
    assert fitness(site, week).today.changed == ("timetable",)
    assert not fitness(site, week).legal

    again = planned(site, world, 12, 13, goal="least_change")
    assert site.figures(again)["lower_bound"] is not None
    assert publish(site, again).status_code == 303
    expected = dict.fromkeys(range(9, 16), week) | {12: again, 13: again}
    assert in_force(site, world, 9, 15) == expected
    assert duties_in_force(site, world, 14, 16) == before
    assert fitness(site, week).shortfalls == fitness(site, again).shortfalls == ["accepted"]
    assert_the_week_is_whole(site, world)

    publish(site, week)
    assert in_force(site, world, 9, 15) == expected
    publish(site, whole := planned(site, world, 9, 15))
    assert [looked_up(site, p, state_of) for p in (week, again, whole)] == [
        "superseded",
        "superseded",
        "published",
    ]


@pytest.mark.parametrize("order", [((9, 10), (11, 15)), ((11, 15), (9, 10))])
def test_phases_join_in_whichever_order_they_are_planned(site, world, order):
    plans = []
    for first, last in order:
        plans.append(planned(site, world, first, last))
        assert fitness(site, plans[-1]).shortfalls == ["accepted"]
        assert publish(site, plans[-1]).status_code == 303
    assert [fitness(site, plan).shortfalls for plan in plans] == [["accepted"]] * 2
    assert_the_week_is_whole(site, world)


def test_a_draft_shows_that_its_neighbours_were_published_since(site, world):
    draft = planned(site, world, 11, 15)
    publish(site, planned(site, world, 9, 10))
    assert fitness(site, draft).today.changed == ("neighbouring_dates",)


def test_of_two_who_publish_the_same_date_the_second_is_told(site, world):
    late = planned(site, world, 9, 15)
    publish(site, planned(site, world, 12, 13))
    refused = site.post(f"{late}/publish", data={"reason": "Synthetic", "replaces": 0})
    assert "while you had this page open" in words(refused)
    assert in_force(site, world)[9] is None

"""The settings that answer a concern."""

import pytest

from app.core.resources import DEMO
from app.services.reviews.answers import answers
from app.services.reviews.measures import measure
from solver import crew
from solver.tables import load_tables
from tests.app.plans import BEST
from tests.support.cases import tiny_case

TABLES = load_tables(DEMO / "region-basic")


def offered(reason, names, overrides=None):
    case = tiny_case(overrides)
    everyone = [measure(case, duty) for duty in BEST.duties]
    concerned = [one for one in everyone if one.duty.name in names]
    return [answer.values for answer in answers(case, reason, concerned, everyone)]


def test_an_early_start_is_priced_by_how_early_the_duties_are():
    # Duty 1 clocks in at 6:10, and 50 minutes at 0.6 an hour are half a working day.
    assert offered("early_start", "1") == [{"cost_early_hour": "0.6", "early_before": "7:00"}]
    assert offered("early_start", "14") == offered("early_start", "1")
    assert offered("early_start", "4") == []
    assert offered("early_start", "2")[0]["early_before"] == "9:00"
    assert offered("early_start", "1", {"cost_early_hour": "0.6"})[0]["cost_early_hour"] == "1.2"


def test_the_tightest_change_is_not_one_on_the_same_vehicle():
    # Duty 2 waits 15 minutes after its taxi; duty 1 never leaves its vehicle.
    assert offered("tight_connection", "2") == [{"transfer_margin@Biwano": "20"}]
    assert offered("tight_connection", "1") == []


@pytest.mark.parametrize("reason", ["rides", "other"])
def test_nothing_is_offered_where_no_figure_backs_the_concern(reason):
    assert offered(reason, "124") == []


@pytest.fixture(scope="module")
def region():
    case = crew.read_case(TABLES)
    duties = crew.read_plan(load_tables(DEMO / "basic-plan")).duties
    return case, [measure(case, duty) for duty in duties]


@pytest.mark.parametrize(
    ("reason", "worst"),
    [
        ("workload", lambda one: -one.labour),
        ("short_meal", lambda one: one.meal.length if one.meal else 10**6),
        ("tight_connection", lambda one: one.connection.length if one.connection else 10**6),
    ],
)
def test_a_limit_rules_out_the_duties_concerned(region, reason, worst):
    case, everyone = region
    concerned = sorted(everyone, key=worst)[:4]
    limit = answers(case, reason, concerned, everyone)[-1]
    stricter = crew.read_case(TABLES, limit.values)
    assert limit.is_limit
    assert all(crew.review_duty(stricter, one.duty).violations for one in concerned)


def test_the_price_of_a_ride_and_the_spare_days_grow_with_the_concern(region):
    case, everyone = region
    most = max(everyone, key=lambda one: one.rides)
    price = float(answers(case, "rides", [most], everyone)[0].values["cost_ride"])
    assert price * most.rides >= case.rules.cost_working_day
    heavy = sorted(everyone, key=lambda one: -one.labour)
    few, many = (answers(case, "workload", heavy[:count], everyone)[0] for count in (1, len(heavy)))
    assert few.goal == "lighter_duties"
    assert 0 < int(few.values["spare_days_percent"]) < int(many.values["spare_days_percent"])

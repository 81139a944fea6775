"""Lighter duties, least change and trade-offs."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from solver import crew
from solver.crew.changes import changed_duties
from solver.tables import load_tables
from tests.support.cases import tables_of, tiny_plan, tiny_tables
from tests.support.outside import ROOT
from tests.support.shuttle import shuttle_tables

DEMO = ROOT / "app" / "demo"


def solved(tables, **overrides):
    case = crew.read_case(tables, {name: str(value) for name, value in overrides.items()})
    plan = crew.solve(case)
    assert not crew.check(case, plan).violations
    return plan, crew.summary(case, plan)


def without_train(tables, *trains):
    table = tables["timetable"]
    kept = [at for at, row in enumerate(table.rows) if row[0] not in trains]
    rows, numbers = (tuple(part[at] for at in kept) for part in (table.rows, table.numbers))
    return tables | {"timetable": replace(table, rows=rows, numbers=numbers)}


@pytest.fixture(scope="module")
def fewest():
    return solved(shuttle_tables())


def test_lighter_duties_use_the_spare_days_and_even_out_the_labour(fewest):
    _, least = fewest
    plan, lighter = solved(shuttle_tables(), goal="lighter_duties", spare_days_percent=35)
    assert lighter["working_days"] == round(least["working_days"] * 1.35)
    assert lighter["uncovered"] == least["uncovered"] == 0
    assert lighter["labour_mean_minutes"] < 0.9 * least["labour_mean_minutes"]
    assert lighter["labour_sd_minutes"] <= least["labour_sd_minutes"]
    assert f"the fewest crews gives it {least['working_days']}." in plan.notes[0]


def test_lighter_duties_use_exactly_the_days_of_a_cap(fewest):
    cap = fewest[1]["working_days"] + 3
    _, lighter = solved(
        shuttle_tables(), goal="lighter_duties", max_working_days=cap, cost_working_day=0
    )
    assert (lighter["working_days"], lighter["uncovered"]) == (cap, 0)


def test_a_price_on_early_clock_ins_makes_them_later():
    def earliness(price):
        plan, _ = solved(
            shuttle_tables(), goal="lighter_duties", cost_early_hour=price, early_before="10:00"
        )
        return sum(max(0, 10 * 3600 - duty.clock_in) for duty in plan.duties)

    assert earliness(2) < earliness(0)


def test_trade_offs_run_from_fewest_crews_to_lightest_duties(fewest):
    case = crew.read_case(shuttle_tables(), {"goal": "trade_offs", "spare_days_percent": "25"})
    first = crew.solve(case)
    plans = [first, *first.alternatives]
    figures = [crew.summary(case, plan) for plan in plans]
    assert not any(crew.check(case, plan).violations for plan in plans)
    assert len({plan.label for plan in plans}) == len(plans) >= 3
    assert figures[0]["working_days"] == fewest[1]["working_days"]
    for before, after in pairwise(figures[1:]):
        assert before["working_days"] < after["working_days"]
        assert before["labour_mean_minutes"] > after["labour_mean_minutes"]


@pytest.mark.parametrize("with_basic_duties", [True, False])
def test_nothing_changes_on_an_unchanged_timetable(with_basic_duties):
    """The basic plan is far from the cheapest, so only the goal can keep it."""
    previous = load_tables(DEMO / "basic-plan")
    tables = load_tables(DEMO / "region-basic") | crew.previous_tables(crew.read_plan(previous))
    if with_basic_duties:
        tables["basic_duties"] = previous["duties"]
    plan, figures = solved(tables, goal="least_change")
    assert figures["duties_changed"] == 0
    assert len(plan.duties) == len(previous["duties"].rows)


@pytest.mark.parametrize("with_basic_duties", [True, False])
def test_a_cancelled_round_trip_changes_only_its_own_duty(fewest, with_basic_duties):
    before, _ = fewest
    duty, pair = next(
        (duty, (out.train, back.train))
        for duty in before.duties
        for out, back in pairwise(duty.legs)
        if out.activity == back.activity == "drive" and out.origin == back.destination == "A"
    )
    tables = without_train(shuttle_tables(), *pair) | crew.previous_tables(before)
    if with_basic_duties:
        tables["basic_duties"] = crew.plan_tables(before)["duties"]
    plan, figures = solved(tables, goal="least_change")
    riders = {one.name for one in before.duties if any(leg.train in pair for leg in one.legs)}
    assert changed_duties(before.duties, plan.duties) == riders >= {duty.name}
    assert figures["uncovered"] == 0


def test_least_change_hands_an_unavailable_duty_s_work_to_a_suspended_one():
    tables = tiny_tables(
        basic_duties="""duty,depot,kind,clock_in,clock_out
        1,Biwano,day,6:00,14:00
        2,Biwano,day,7:30,16:30
        4,Biwano,overnight,15:00,9:00
        5,Biwano,day,7:00,16:00"""
    )
    tables |= crew.previous_tables(tiny_plan()) | tables_of(unavailable="duty,depot\n2,")
    plan, figures = solved(tables, goal="least_change")
    assert changed_duties(tiny_plan().duties, plan.duties) == {"2", "5"}
    assert figures["uncovered"] == 0


def test_a_cap_holds_for_each_depot_apart():
    plan, _ = solved(shuttle_tables(depots="A,A\nB,B"), **{"max_working_days@A": 1})
    days = Counter(duty.depot for duty in plan.duties)
    assert days["A"] <= 1 < days["B"]


@pytest.mark.parametrize("price", [0, 2])
def test_least_change_has_a_bound_on_its_cost(price):
    tables = without_train(tiny_tables(), "9M", "10M") | crew.previous_tables(tiny_plan())
    _, figures = solved(tables, goal="least_change", cost_changed_duty=price)
    _, cheapest = solved(tables, cost_changed_duty=price)
    assert figures["duties_changed"] == 1
    assert 0.8 * cheapest["cost"] < figures["lower_bound"] <= cheapest["cost"] <= figures["cost"]

"""The search, beside exhaustive search and on cases whose answer is known."""

import pytest

from app.core.resources import DEMO
from benchmarks.rosters import metro
from solver import rosters
from solver.errors import NoPlanError
from solver.planner import Stop
from solver.rosters.search.annealing import WEIGHTS
from solver.tables import load_tables
from tests.solver.rosters.exhaustive import case_of, plan_of, random_case, shortest_cycles


def unevenness(case, plan):
    figures = rosters.check(case, plan).figures
    days = [labour for duty in case.duties.values() for labour in duty.labour]
    day = sum(days) / len(days) / 3600
    weights = {
        "week_hours": WEIGHTS.week_hours / day,
        "month_hours": WEIGHTS.month_hours / day,
        **dict.fromkeys(("week_earlies", "week_nights"), WEIGHTS.week_count),
        **dict.fromkeys(("month_earlies", "month_nights"), WEIGHTS.month_count),
        "weekend_days_off": WEIGHTS.weekends,
    }
    return sum(weight * figures[f"{name}_spread"] for name, weight in weights.items())


@pytest.mark.parametrize("seed", range(40))
def test_it_takes_the_fewest_people_and_is_the_most_even(seed):
    case = random_case(seed)
    plan, best = rosters.solve(case, seed=seed), shortest_cycles(case, 9)
    (cycle,) = plan.cycles.values()
    if not best:
        assert len(cycle) > 9
        return
    assert plan.lower_bound <= len(cycle) == len(best[0])
    if not case.max_week:
        assert plan.lower_bound == len(cycle)
    if len(best) < 40:
        least = min(unevenness(case, plan_of(" ".join(each))) for each in best)
        # The figures are rounded.
        assert unevenness(case, plan) < least + 0.05


def test_a_metro_on_six_and_one_takes_what_its_days_need_and_a_seed_repeats():
    rules = {"pattern": "6 on 1 off", "max_earlies_in_row": "2", "spare_lines": "1"}
    case = rosters.read_case(metro(24), rules)
    plan = rosters.solve(case, seed=3)
    assert plan.lower_bound == len(plan.cycles[""]) == 35
    assert not plan.cut_short
    assert rosters.solve(case, seed=3).cycles == plan.cycles
    assert rosters.read_plan(rosters.plan_tables(plan)).cycles == plan.cycles


def test_a_stop_gives_a_legal_roster_for_each_depot():
    case, stop, told = rosters.read_case(load_tables(DEMO / "basic-plan")), Stop(), []
    stop.requested.set()
    plan = rosters.solve(case, stop=stop, on_progress=told.append)
    assert plan.cut_short
    assert list(plan.cycles) == ["A", "E"]
    assert not rosters.check(case, plan).violations
    assert told[-1].cost == rosters.summary(case, plan)["people"] >= told[-1].lower_bound


def test_holiday_duties_share_days_and_rest_holds_whichever_day_is_a_holiday():
    case = case_of(
        "1,day,6:00,14:00",
        "2,day,7:00,15:00",
        holidays=("H1,day,14:00,23:00,1", "H2,day,14:00,23:00,", "H3,overnight,12:00,9:00,"),
        pattern="6+1",
    )
    (cycle,) = rosters.solve(case).cycles.values()
    assert {("1", "H1"), ("2", "H2"), ("spare", "H3")} < set(cycle)
    # Neither 1 nor 2 may follow the other, so the overnight duty must come between them.
    assert len(cycle) == 5
    assert [day.usual for day in cycle if day.usual != "off"][1:3] == ["spare", "~"]


@pytest.mark.parametrize(
    ("rules", "reason"),
    [
        ({"pattern": "1+1"}, r"pattern \(1\+1\) never has two days at work in a row.*: N\."),
        ({"max_week_hours": 19}, "less than these duties take on their own, up to 20 hours: N"),
        ({"max_week_hours": 40, "spare_lines": 1, "spare_minutes": 540}, "45 hours of a spell"),
        ({"mean_week_hours": 1, "spare_lines": 50}, "more than 3,000 people"),
    ],
)
def test_rules_that_no_roster_can_keep_get_a_reason(rules, reason):
    with pytest.raises(NoPlanError, match=reason):
        rosters.solve(case_of("D,day,8:00,16:00", "N,overnight,13:00,9:00", **rules))

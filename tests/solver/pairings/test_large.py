"""What large cases rely on: quick pricing, the cores, and the search for the fewest crews."""

from dataclasses import replace

import numpy as np
import pytest

from benchmarks.fewest_crews import fewest_crews
from benchmarks.networks import returns, scattered
from solver import pairings
from solver.engine import threads
from solver.engine.clock import Clock
from solver.pairings.rules import PENALTY_SWEEP
from solver.pairings.search import left_out
from solver.pairings.search.choosing import cover, first_order_master, neighbourhoods, network
from solver.pairings.search.staffing import crews, packing
from solver.pairings.search.staffing.assign import Staffing
from solver.pairings.search.staffing.depot import Depot
from solver.pairings.timing import tours_of
from solver.planner import Stop
from tests.solver.pairings.small_networks import case_from, table


def test_quick_pricing_gives_legal_pairings_and_most_of_the_best():
    case = pairings.read_case(scattered(150, 1, depots=3), {"max_pairing": "1800"})
    priced = network.Network(list(case.trips.values()), case.depots, case.rules)
    duals = priced.costs * np.random.default_rng(0).uniform(1, 2, len(priced.costs))
    quick, best = (
        set(priced.promising(duals, 0.5).keys()),
        set(priced.cheapest(duals).columns.keys()),
    )
    assert priced.sharing > 1.2
    assert quick <= set(priced.within(duals, 0.0, 10_000).keys())
    assert len(quick & best) > 0.8 * len(best) > 20


def test_the_cores_change_nothing(monkeypatch):
    case, plans = pairings.read_case(scattered(200, 1, depots=5)), []
    monkeypatch.setattr(network, "_WORTH_A_CORE", 1)
    monkeypatch.setattr(network, "_USUAL_LEGS", 2)
    monkeypatch.setattr(first_order_master, "_QUICKER", 1)
    monkeypatch.setattr(neighbourhoods, "_PART", 60)
    monkeypatch.setattr(cover, "_CLOSE", 0)
    for count in (1, 3):
        for module in (threads, network, cover, neighbourhoods):
            monkeypatch.setattr(module, "cores", lambda count=count: count)
        plans.append(replace(pairings.solve(case, seed=2), seconds=0))
    assert plans[0] == plans[1]
    assert not plans[0].cut_short


@pytest.fixture(scope="module")
def tight():
    return pairings.read_case(returns(40, 1, 1, max_workload=2400))


def test_the_crews_are_the_fewest_of_any_assignment_and_the_search_ends_there(tight):
    plan = pairings.solve(tight, stop=Stop(600))
    used = pairings.summary(tight, plan)["crews"]
    assert fewest_crews(tight, plan, 60) == (used, used)
    assert (plan.crews_lower_bound, plan.cut_short) == (used, False)


def test_the_bound_from_work_alone_is_true_and_above_the_sum(tight, monkeypatch):
    plan = pairings.solve(tight)
    depot = Depot.of(tight, sorted(tours_of(tight, plan).values(), key=lambda t: t.start), ())
    assert depot.fewest() < max(packing.bounds_by_work(depot, 0, Clock())) <= plan.crews_lower_bound
    monkeypatch.setattr(packing, "_STEPS", 50)
    monkeypatch.setattr(packing, "_SIZES", 5)
    assert 0 < max(packing.bounds_by_work(depot, 0, Clock())) <= plan.crews_lower_bound


def test_a_gap_in_crews_takes_all_the_time_but_no_limit_takes_only_so_much(tight, monkeypatch):
    efforts, stop = [], Stop(600)

    def in_vain(_, effort=1, chain=0):
        efforts.append(effort)
        if effort > 100:
            stop.requested.set()

    for search in ("anneal", "prove"):
        monkeypatch.setattr(Staffing, search, in_vain)
    assert not pairings.solve(tight).cut_short
    assert max(efforts) == 4
    assert pairings.solve(tight, stop=stop).cut_short
    assert max(efforts) == 128


def test_pairings_of_the_same_cost_are_taken_if_they_need_fewer_crews(monkeypatch):
    case = pairings.read_case(returns(80, 2, 1, max_workload=2640))
    found = pairings.summary(case, pairings.solve(case))
    monkeypatch.setattr(crews, "TASTES", ())
    plain = pairings.summary(case, pairings.solve(case))
    assert found["cost"] == plain["cost"]
    assert found["crews"] < plain["crews_lower_bound"]


def test_too_few_crews_are_packed_with_as_many_pairings_as_any_assignment_has():
    listed = table("crews", "crew,depot", *(f"C{number},D1" for number in range(20)))
    case = pairings.read_case(returns(24, 1, 1, max_workload=2400) | {"crews": listed})
    found = pairings.summary(case, pairings.solve(case))
    assert found["unassigned"] > 0
    assert found["assignment_cost"] == found["assignment_lower_bound"]


def test_with_no_time_an_uncovered_trip_has_a_general_reason(monkeypatch):
    monkeypatch.setattr(left_out, "_GRACE", 0)
    trains = ["1,A,5:00,B,6:00,1,", "2,B,9:00,A,10:00,1,", "3,A,5:00,Y,6:00,1,"]
    plan = pairings.solve(case_from(trains, "A"), stop=Stop(0))
    reason = "No round trip from a depot contains it within max_pairing (1680)."
    assert plan.uncovered == (("3", 1, reason),)


@pytest.mark.parametrize("sweep", [{}, {"sweep": PENALTY_SWEEP}])
def test_time_that_the_crews_leave_goes_back_to_the_pairings(monkeypatch, sweep):
    case = pairings.read_case(scattered(60, 1, depots=3), sweep)
    whole = pairings.solve(case)
    monkeypatch.setattr("solver.pairings.search.job._FIRST_STAGE", 0)
    plan = pairings.solve(case, stop=Stop(600))
    assert not plan.cut_short
    assert [pairings.summary(case, one)["cost"] for one in (plan, *plan.alternatives)] == [
        pairings.summary(case, one)["cost"] for one in (whole, *whole.alternatives)
    ]


def test_a_search_for_pairings_goes_on_from_the_phase_that_was_cut(monkeypatch):
    case, stages = pairings.read_case(scattered(200, 1, depots=5)), []

    def cut_once(incumbent, *_):
        if "assigning crews" not in stages:
            incumbent.clock = Clock(ends=0)
        else:
            stages.append("taken up")
        incumbent.tick()

    monkeypatch.setattr(cover, "improve", cut_once)
    monkeypatch.setattr(cover.Cover, "_dive", lambda *_: None)  # Dives would prove it too soon.
    monkeypatch.setattr(cover.Master, "dive", lambda *_: None)
    plan = pairings.solve(case, stop=Stop(600), on_progress=lambda now: stages.append(now.stage))
    assert "taken up" in stages
    assert not {"relaxation", "diving"} & set(stages[stages.index("assigning crews") :])
    assert not plan.cut_short

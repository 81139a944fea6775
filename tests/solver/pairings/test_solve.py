import json
import subprocess
import sys
from dataclasses import replace

import pytest

from benchmarks.networks import scattered
from solver import pairings
from solver.errors import KouroError, NoPlanError
from solver.pairings.search.choosing import cover
from solver.planner import Stop
from solver.tables import load_tables, write_tables
from tests.solver.pairings.small_networks import case_from, tiny_case, tiny_tables
from tests.support.outside import shared


def solved(case, **how):
    return pairings.summary(case, pairings.solve(case, **how))


@pytest.fixture(scope="module")
def medium():
    return pairings.read_case(scattered(200, 3, depots=4))


def test_tiny_under_each_model():
    found = solved(tiny_case())
    assert (found["cost"], found["crews"], found["assignment_cost"]) == (2910, 4, 4415)
    assert solved(tiny_case(model="covering"))["cost"] == 2550
    case = pairings.read_case(tiny_tables(without=["203"]), {"model": "partitioning"})
    assert solved(case)["cost"] == 2400


@pytest.mark.parametrize("name", ["tiny", "random-800", "national-1600"])
def test_the_outside_checker_accepts_the_proven_optimum(name, tmp_path):
    folder, checker = shared(f"cases/pairings/{name}"), shared("tools/check_pairings.py")
    case, best = pairings.read_case(load_tables(folder)), folder.parent / "best.json"
    plan, best = pairings.solve(case), json.loads(best.read_text())[name]
    write_tables(pairings.plan_tables(plan), tmp_path)
    done = subprocess.run(
        [sys.executable, "-B", checker, folder, tmp_path], capture_output=True, check=False
    )
    theirs, ours = json.loads(done.stdout), pairings.summary(case, plan)
    assert theirs.pop("violations") == []
    assert theirs.items() <= ours.items()
    assert ours["cost"] == ours["lower_bound"] == best["cost"]
    assert ours["crews_lower_bound"] <= ours["crews"] <= 1.01 * best["crews"]


def refusal(case):
    with pytest.raises(NoPlanError) as caught:
        pairings.solve(case)
    return str(caught.value).splitlines()


def test_an_uneven_station_rules_out_a_partition():
    assert refusal(tiny_case(model="partitioning"))[1:] == [
        (
            "Crews leave Cedar as often as they arrive, but its arrivals number 1 "
            "and its departures 2."
        ),
        "These trips cannot all be worked (2):",
        "- train 201 on day 2, from Cedar to Dogwood",
        "- train 203 on day 2, from Cedar to Dogwood",
        "Unless one of these is repeated (1):",
        "- train 202 on day 1, from Dogwood to Cedar",
        "Use the transition model, in which a crew may ride as passengers at a penalty.",
    ]


def test_trips_that_compete_for_one_return_are_named_where_stations_are_even():
    out = ["1,A,5:00,B,6:00,1,", "2,A,5:30,B,6:30,1,", "3,A,5:00,B,6:00,3,"]
    back = ["4,B,9:00,A,10:00,1,", "5,B,9:00,A,10:00,3,", "6,B,11:00,A,12:00,3,"]
    lines = refusal(case_from(out + back, "A", model="partitioning"))
    named = [line.split()[2] for line in lines if line.startswith("- ")]
    assert named in (["1", "2", "4"], ["5", "6", "3"])


def test_each_uncovered_trip_has_its_reason():
    trains = [
        "1,A,5:00,B,6:00,1,",
        "2,B,11:00,A,12:00,2,",
        "3,X,5:00,A,6:00,1,",
        "4,A,5:00,Y,6:00,1,",
        "5,A,5:00,C,6:00,7,",
    ]
    plan = pairings.solve(case_from(trains, "AC", cyclic="no"))
    too_long = (
        "The shortest round trip with it, from A, takes 1860 min, and max_pairing is 1680 min."
    )
    assert [row.reason for row in plan.uncovered] == [
        too_long,
        too_long,
        "No train brings a crew from a depot to X in time for it.",
        "No later train takes a crew from Y back to a depot.",
        "No depot that can send a crew to it can also get that crew back.",
    ]
    assert (plan.pairings, plan.lower_bound, plan.crews_lower_bound) == ({}, 0, 0)


def test_too_few_crews_leave_the_rest_unassigned():
    tables = tiny_tables(crews=("crew,depot", "Ana,Alder"), crew_costs=("crew,train,cost",))
    found = solved(pairings.read_case(tables))
    assert (found["unassigned"], found["assignment_cost"]) == (3, 3_001_000)


def test_a_sweep_of_the_penalty_gives_a_checked_plan_for_each():
    case = tiny_case(sweep="penalty", sweep_penalties="0 1 4")
    plan = pairings.solve(case)
    every = {one.label: pairings.summary(case, one) for one in (plan, *plan.alternatives)}
    assert {label: (f["cost"], f["repeated_trips"]) for label, f in every.items()} == {
        "Penalty 1": (2910, 1),
        "Set covering": (2550, 3),
        "Penalty 4": (3360, 1),
    }


def test_a_sweep_of_the_limits_keeps_the_pairings(medium):
    case = replace(medium, rules=replace(medium.rules, sweep="workload"))
    plan = pairings.solve(case)
    assert all(other.pairings == plan.pairings for other in plan.alternatives)
    crews = {p.label: pairings.summary(case, p)["crews"] for p in (plan, *plan.alternatives)}
    by_ceiling = [crews[f"Workload 48:00 to {most}:00"] for most in (48, 60, 72, 96)]
    assert by_ceiling == sorted(by_ceiling, reverse=True)
    assert by_ceiling[0] > by_ceiling[-1]


def test_progress_offers_legal_plans_and_true_bounds_and_changes_nothing(medium):
    heard = []
    plan = pairings.solve(medium, seed=5, on_progress=heard.append)
    cost, offered = pairings.summary(medium, plan)["cost"], [p for p in heard if p.plan]
    assert len(offered) >= 3
    for one in offered:
        verdict = pairings.check(medium, one.plan)
        assert (verdict.violations, verdict.figures["cost"]) == ((), one.cost)
    assert max(p.lower_bound or 0 for p in heard) == heard[-1].cost == cost
    assert replace(pairings.solve(medium, seed=5), seconds=plan.seconds) == plan


@pytest.mark.parametrize("stage", ["building the graph", "relaxation", "diving", "assigning crews"])
def test_a_stop_at_any_stage_gives_a_legal_plan_and_true_bounds(medium, stage):
    stop, best = Stop(), solved(medium)["cost"]
    case = replace(medium, rules=replace(medium.rules, sweep="penalty"))
    plan = pairings.solve(
        case, stop=stop, on_progress=lambda p: p.stage == stage and stop.requested.set()
    )
    found = pairings.summary(case, plan)
    assert not pairings.check(case, plan).violations
    assert 0 < found["lower_bound"] <= best <= found["cost"]
    assert found["assignment_lower_bound"] <= found["assignment_cost"]
    assert plan.notes == ("The run ended with 6 of the sweep's plans still to make.",)


def test_no_time_gives_a_cover_but_claims_nothing_of_a_partition(medium):
    assert solved(medium, stop=Stop(0))["pairings"] > 0
    case = pairings.read_case(tiny_tables(without=["203"]), {"model": "partitioning"})
    with pytest.raises(KouroError, match="ended before it found a partition") as caught:
        pairings.solve(case, stop=Stop(0))
    assert not isinstance(caught.value, NoPlanError)


def test_the_way_taken_for_large_cases_comes_close_too(medium, monkeypatch):
    best = solved(medium)["cost"]
    monkeypatch.setattr(cover, "_LARGE", 10)
    found = solved(medium)
    assert found["lower_bound"] <= best <= found["cost"] <= 1.002 * best

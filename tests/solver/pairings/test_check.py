"""Each rule of the check, broken in the best plan of `tiny`."""

import json

import pytest

from solver import pairings
from solver.pairings import Assignment, Leg, Uncovered
from tests.solver.pairings.small_networks import TINY, tiny_case, tiny_plan, tiny_tables

BEST = tiny_plan()


def broken(case=None, **changes):
    verdict = pairings.check(case or tiny_case(), tiny_plan(**changes))
    return {(found.rule, str(found)) for found in verdict.violations}


def with_legs(name, *trains):
    return {"pairings": BEST.pairings | {name: tuple(Leg(train, 1) for train in trains)}}


def with_crew(pairing, crew):
    rows = dict(BEST.assignments) | {pairing: crew}
    return {"assignments": tuple(Assignment(*row) for row in rows.items())}


def test_the_best_plan_has_the_figures_worked_out_by_hand():
    verdict, wanted = pairings.check(tiny_case(), BEST), (TINY / "plan/summary.json").read_text()
    assert (verdict.violations, verdict.warnings) == ((), ())
    figures = verdict.figures | {"lower_bound": 2910, "seconds": 0}
    assert figures == json.loads(wanted) | {"cost_before_penalty": 2760}


@pytest.mark.parametrize(
    ("rules", "cost"),
    [({"model": "covering"}, 2760), ({"transition_penalty": 2.5}, 3135), ({"wait_cost": 0}, 1770)],
)
def test_the_cost_follows_the_rules(rules, cost):
    assert pairings.check(tiny_case(**rules), BEST).figures["cost"] == cost


@pytest.mark.parametrize(
    ("changes", "rule", "message"),
    [
        (with_legs("P1", "101", "999"), "trip", "P1: train 999 does not run on day 1"),
        (with_legs("P1", "102", "105"), "depot", "P1: starts at Birch, which is not a depot"),
        (with_legs("P1", "101"), "return", "P1: starts at Alder, but ends at Birch"),
        (
            with_legs("P1", "101", "102", "105", "106"),
            "first_return",
            "P1: goes on after its return to Alder",
        ),
        (
            with_legs("P1", "101", "105", "106"),
            "connection",
            "P1: is at Birch, but train 105 leaves from Alder",
        ),
        (
            with_legs("P1", "101", "104"),
            "worked",
            "train 104 on day 1: must be worked by one pairing, but is worked by 2",
        ),
        (
            {"pairings": BEST.pairings | {"P1": (Leg("101", 1), Leg("102", 1, worked=False))}},
            "worked",
            "train 102 on day 1: must be worked by one pairing, but is worked by 0",
        ),
        (
            with_legs("P1", "101", "104") | {"uncovered": (*BEST.uncovered, Uncovered("102", 1))},
            "cover",
            "train 102 on day 1: is in no pairing, though one can contain it",
        ),
        (
            {"uncovered": BEST.uncovered[:1]},
            "uncovered",
            "train 007 on day 2: is in no pairing, but is not listed",
        ),
        (
            {"uncovered": (*BEST.uncovered, Uncovered("101", 1))},
            "uncovered",
            "train 101 on day 1: is listed as uncovered, but is not",
        ),
        (
            {"uncovered": BEST.uncovered * 2},
            "uncovered",
            "train 007 on day 1: is listed as uncovered more than once",
        ),
        (
            {"assignments": BEST.assignments[1:]},
            "assignment",
            "P1: must have one row in assignments, but has 0",
        ),
        (
            {"assignments": (*BEST.assignments, Assignment("P1", "Cyd"))},
            "assignment",
            "P1: must have one row in assignments, but has 2",
        ),
        (with_crew("P9", "Cyd"), "assignment", "P9: is assigned, but is not among the pairings"),
        (with_crew("P2", "Zed"), "crew", "Zed: is not in the list of crews"),
        (with_crew("P4", "Cyd"), "crew_depot", "Cyd: lives at Alder, but P4 starts at Cedar"),
    ],
)
def test_a_changed_plan_breaks(changes, rule, message):
    assert (rule, message) in broken(**changes)


@pytest.mark.parametrize(
    ("rule", "limit", "step", "message"),
    [
        ("max_pairing", 1050, -1, "P2: lasts 1050 min, and max_pairing is 1049"),
        ("home_rest", 210, 1, "Ana: rests 210 min from P1 to P3, and home_rest is 211"),
    ],
)
def test_a_limit_may_be_reached_but_not_passed(rule, limit, step, message):
    assert not broken(tiny_case(**{rule: limit}))
    assert broken(tiny_case(**{rule: limit + step})) == {(rule, message)}


def test_too_short_a_gap_means_the_next_cycle_or_else_breaks_min_gap():
    assert not broken(tiny_case(min_gap=90))
    assert ("max_pairing", "P1: lasts 3330 min, and max_pairing is 1050") in broken(
        tiny_case(min_gap=91)
    )
    found = broken(tiny_case(min_gap=91, cyclic="no"))
    assert ("min_gap", "P1: has 90 min before train 102, and min_gap is 91") in found


def test_rest_also_holds_round_the_cycle():
    found = broken(tiny_case(home_rest=1771))
    assert ("home_rest", "Ana: rests 1770 min from P3 to P1, and home_rest is 1771") in found


def test_the_workload_has_a_ceiling_and_a_priced_floor():
    found = broken(tiny_case(max_workload=1499), **with_crew("P2", "Cyd"))
    assert not found
    found = broken(tiny_case(max_workload=1949), **with_crew("P2", "Ana"))
    assert ("max_workload", "Ana: works 1950 min, and max_workload is 1949") in found
    shorts = [pairings.check(tiny_case(min_workload=n), BEST).figures for n in (330, 420, 421)]
    assert [(f["short_crews"], f["assignment_cost"]) for f in shorts] == [
        (0, 4215),
        (1, 4415),
        (2, 4915),
    ]


def test_partitioning_forbids_a_transition():
    assert broken(tiny_case(model="partitioning")) == {
        ("partitioning", "train 202 on day 1: is in 2 pairings, which partitioning forbids")
    }


def test_only_listed_crews_may_leave_a_pairing_unassigned():
    verdict = pairings.check(tiny_case(), tiny_plan(**with_crew("P5", "")))
    assert (verdict.violations, verdict.figures["assignment_cost"]) == ((), 1_003_215)
    tables = {name: own for name, own in tiny_tables().items() if not name.startswith("crew")}
    assert broken(pairings.read_case(tables), **with_crew("P5", "")) == {
        ("unassigned", "P5: has no crew, though crews are unlimited")
    }


def test_a_plan_cannot_bring_rules_that_its_case_does_not_sweep():
    plan = tiny_plan(variant={"transition_penalty": "3"})
    alone, swept = (pairings.check(tiny_case(sweep=kind), plan) for kind in ("none", "penalty"))
    assert (alone.figures["cost"], len(alone.warnings)) == (2910, 1)
    assert (swept.figures["cost"], swept.warnings) == (3210, ())


def test_a_depot_with_no_train_is_pointed_out():
    case = pairings.read_case(tiny_tables(depots=("depot", "Alder", "Cedar", "Birck")))
    assert pairings.check(case, BEST).warnings == (
        'No train starts or ends at the depot Birck. Did you mean "Birch"?',
    )

"""Each reason for a pairing with no crew, against what the check says of giving it one."""

from dataclasses import replace

import pytest

from solver import pairings
from solver.tables.table import tables_of_lines
from tests.solver.pairings.small_networks import tiny_tables

FEW = ("crew,depot", "Ana,Alder", "Dee,Cedar")


@pytest.mark.parametrize(
    ("crews", "rules", "words", "broken"),
    [
        (FEW[:2], {}, "No crew is listed at Cedar.", {"crew_depot"}),
        (FEW, {}, "Every crew of Cedar is on another pairing then", {"home_rest"}),
        (
            FEW,
            {"home_rest": "0", "max_pairing": "700", "max_workload": "700"},
            "would pass max_workload (700). The least loaded is Ana.",
            {"max_workload"},
        ),
        (FEW, {"unassigned_penalty": "9"}, "no less than unassigned_penalty (9).", set()),
    ],
)
def test_the_reason_is_what_stops_a_crew_from_taking_it(crews, rules, words, broken):
    case = pairings.read_case(tiny_tables(crews=crews, crew_costs=("crew,train,cost",)), rules)
    plan = pairings.solve(case)
    verdict = pairings.check(case, plan)
    told = {text.partition(" has no crew. ")[0]: text for text in verdict.warnings}
    assert set(told) == {name for name, crew in plan.assignments if not crew}
    name = next(name for name, text in told.items() if words in text)
    depot = case.trips[plan.pairings[name][0][:2]].origin
    crew = next((one.name for one in case.crews.values() if one.depot == depot), "Ana")
    given = tuple(
        row._replace(crew=crew) if row.pairing == name else row for row in plan.assignments
    )
    other = pairings.check(case, replace(plan, assignments=given))
    assert broken <= {violation.rule for violation in other.violations}
    assert (
        other.violations or other.figures["assignment_cost"] >= verdict.figures["assignment_cost"]
    )


def test_a_crew_that_is_free_is_named():
    case = pairings.read_case(tiny_tables())
    plan = pairings.solve(case)
    first, *rest = plan.assignments
    verdict = pairings.check(case, replace(plan, assignments=(first._replace(crew=""), *rest)))
    reason = f"{first.crew} could take it. A longer run may give it a crew."
    assert verdict.warnings == (f"{first.pairing} has no crew. {reason}",)


def test_no_crew_rides_a_train_that_nobody_works():
    """Two trains go out and one comes back, and only the crew for the later one is worth having."""
    trains = ("train,from,departure,to,arrival", "1,A,6:00,B,7:00", "2,A,8:00,B,9:00")
    tables = tables_of_lines(
        {
            "trains": (*trains, "3,B,11:00,A,12:00"),
            "depots": ("depot", "A"),
            "crews": ("crew,depot", "Ana,A"),
            "crew_costs": ("crew,train,cost", "Ana,1,500"),
            "rules": ("rule,value", "horizon_days,1", "cyclic,no"),
        }
    )
    plan = pairings.solve(pairings.read_case(tables))
    assert dict(plan.assignments) == {"P1-1": "", "P2-1": "Ana"}
    assert [leg.worked for legs in plan.pairings.values() for leg in legs] == [1, 0, 1, 1]

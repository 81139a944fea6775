"""What a cancelled move takes with it, and the reasons that a plan gives."""

from itertools import combinations

import pytest

from solver import shunting
from solver.shunting.obstacles import obstacles
from solver.tables import load_tables
from tests.solver.shunting import depots
from tests.solver.shunting.depots import DEMO, at, table

WAYS = table("walkways", "from,to,metres", *(f"lounge,{point},0" for point in "ABCD"))


def depot(*tasks, **rules):
    """A task is a name that starts with its train's, from, start, to, end and a penalty."""
    rows = [(n, n[0], "shunt", a, at(t), b, at(u), fine) for n, a, t, b, u, fine in tasks]
    tables = WAYS | table("tasks", "task,train,kind,from,start,to,end,penalty", *rows)
    return shunting.read_case(tables, {"cancel_dependents": "yes", "drivers": "3"} | rules)


def reasons(case):
    return {row.task: row.reason for row in shunting.solve(case).cancelled}


@pytest.mark.parametrize("seed", range(25))
def test_a_task_is_blocked_just_if_the_rule_is_broken(seed):
    case = shunting.read_case(depots.random_depot(seed))
    for count in range(len(case.tasks) + 1):
        for cancelled in combinations(case.tasks, count):
            driven = {task for name, task in case.tasks.items() if name not in cancelled}
            blocked = obstacles(case, cancelled).blocked
            assert depots.can_be_carried_out(case, driven) == (not blocked)
            assert depots.can_be_carried_out(case, {t for t in driven if t.name not in blocked})


def test_each_task_that_goes_in_consequence_names_its_cause():
    case = depot(
        ("E1", "A", 0, "B", 60, ""),
        ("E2", "B", 70, "C", 75, ""),
        ("F1", "D", 80, "A", 85, ""),
        ("F2", "A", 90, "A", 95, ""),
        ("G1", "C", 100, "B", 105, ""),
        max_work="30",
    )
    assert reasons(case) == {
        "E1": "No duty can hold it within the sign-in windows and max_work.",
        "E2": "E never leaves A, as task E1 is not driven.",
        "F1": "E still fills A, as task E1 is not driven.",
        "F2": "F never leaves D, as task F1 is not driven.",
    }


def test_a_cancelled_cleaning_holds_nothing_up():
    case = depot(("E1", "A", 0, "A", 20, 0), ("E2", "A", 20, "B", 25, ""))
    assert reasons(case) == {"E1": "Driving it would cost at least as much as its penalty."}


def test_a_train_is_kept_off_a_track_that_it_could_not_leave():
    tasks = ("E1", "A", 0, "B", 5, 30), ("E2", "B", 10, "C", 70, ""), ("F1", "D", 80, "B", 85, "")
    assert reasons(depot(*tasks, max_work="30"))["E1"] == (
        "It would leave E on B, in the way of task F1, and driving the train on as well would "
        "save nothing."
    )


def test_trains_that_were_to_swap_places_do_not_blame_each_other():
    case = depot(("E1", "A", 0, "B", 5, ""), ("F1", "B", 0, "A", 5, ""), drivers="1")
    assert reasons(case) == {
        "E1": "F still fills B, as task F1 is not driven.",
        "F1": "Driving it would cost at least as much as its penalty.",
    }


def test_a_train_may_come_in_the_minute_that_another_leaves_and_leave_in_the_minute_it_came():
    case = depot(("E1", "A", 0, "B", 5, ""), ("E2", "B", 5, "C", 9, ""), ("F1", "D", 1, "C", 4, ""))
    assert not obstacles(case, ["E2"]).blocked
    case = depot(("E1", "A", 0, "B", 5, ""), ("F1", "B", 5, "C", 9, ""))
    assert list(obstacles(case, ["F1"]).blocked) == ["E1"]


def test_the_check_warns_without_the_rule_and_refuses_with_it():
    tables, rules = load_tables(DEMO), {"staffing": "no"}
    loose = shunting.read_case(tables, rules | {"cancel_dependents": "no"})
    plan, why = shunting.solve(loose), "EMU01 still fills R1, as task EMU01-4 is not driven."
    verdict = shunting.check(loose, plan)
    assert not verdict.violations
    assert verdict.warnings[0] == f"Task EMU04-3 cannot be driven. {why}"
    assert (
        "EMU10 comes in at 2026-03-03 00:32 and needs another track, as EMU09 still fills S1."
        in verdict.warnings
    )
    assert shunting.summary(loose, plan)["blocked_tasks"] == 58
    strict = shunting.read_case(tables, rules)
    broken = shunting.check(strict, plan).violations
    assert (len(broken), str(broken[0])) == (58, f"EMU04-3: cannot be driven. {why}")
    assert not shunting.check(strict, shunting.solve(strict)).warnings


def test_a_reason_counts_the_drivers_who_have_signed_in():
    tables = load_tables(DEMO)
    assert reasons(shunting.read_case(tables, {"staffing": "no"})) == {
        "EMU02-3": "Every driver has a duty, with 2 of 6 signed in at that time. Making room for "
        "it would save nothing."
    }
    assert reasons(depot(("E1", "A", 0, "B", 5, ""), drivers="0")) == {
        "E1": "No driver is available."
    }

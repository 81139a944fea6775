"""A train whose earlier leg does not bring it."""

import pytest

from solver import locos
from solver.locos.reach import impossible_tasks
from solver.tables import write_tables
from tests.solver.locos.small_fleets import at, exhaustive, random_tables, relay_tables, tiny
from tests.support.shell import kouro

RULE = {"give_up_later_legs": "yes"}
ABSENT = (
    "Train 9 will not have come to Y for 9b at 2026-03-02 08:30. "
    "Its leg from X to Y has no locomotive."
)


def leg(origin, departure, destination, arrival, day=2, **more):
    ends = {"from": origin, "departure": at(departure, day), "to": destination}
    return {"train": "9", **ends, "arrival": at(arrival, day), **more}


def test_legs_are_joined_within_a_day_and_until_the_train_is_back():
    case = tiny(
        tasks={
            "a": leg("X", "07:00", "Y", "08:00", tandem="P"),
            "a2": leg("X", "07:00", "Y", "08:00", tandem="P"),
            "b": leg("Y", "08:00", "Z", "09:00"),
            "c": leg("Z", "21:00", "X", "22:00"),
            "again": leg("X", "23:00", "Y", "23:30"),
            "tomorrow": leg("Y", "11:31", "Z", "12:00", day=3),
            "other": leg("Y", "08:10", "Z", "09:00", train="10"),
        }
    )

    def names(legs):
        return [[task.name for task in one] for one in legs]

    tasks, trains = case.timetable, case.trains
    assert names(trains.after(tasks["a2"])) == [["b"], ["c"]]
    assert names(trains.before(tasks["c"])) == [["b"], ["a", "a2"]]
    assert not any(trains.before(tasks[name]) for name in ("again", "tomorrow", "other"))


def test_by_default_the_later_leg_keeps_its_locomotive_and_the_shell_says_so(tmp_path):
    write_tables(relay_tables(), tmp_path)
    planned = kouro("plan", "locos", tmp_path, "--out", tmp_path / "plan")
    checked = kouro("check", "locos", tmp_path, tmp_path / "plan")
    for reply in (planned, checked):
        assert reply.exit_code == 0
        assert ABSENT in " ".join(reply.output.split())
    strict = kouro("check", "locos", tmp_path, tmp_path / "plan", "--set", "give_up_later_legs=yes")
    assert strict.exit_code == 1
    assert "its earlier leg 9a has none" in " ".join(strict.output.split())


def test_under_the_rule_the_rest_is_given_up_with_true_reasons():
    case = locos.read_case(relay_tables(), RULE)
    plan = locos.solve(case)
    reasons = {row.task: row.reason for row in plan.uncovered}
    assert reasons["9b"] == "It is given up with its train's earlier leg, 9a."
    assert reasons["EndB"] == "No locomotive that may take it can get to Z in the period."
    figures = locos.summary(case, plan)
    assert figures["uncovered_importance"] == plan.importance_bound == 22
    assert "without_train" not in figures


@pytest.mark.parametrize(
    ("first", "words"),
    [
        ({"cancelled": "yes"}, "Its leg from Far to Mid is cancelled."),
        (
            {"departure": at("05:00"), "arrival": at("10:30"), "entered_delay": "90"},
            "Its leg from Far to Mid arrives only at 2026-03-02 10:30.",
        ),
    ],
)
def test_a_train_that_the_timetable_breaks_off_is_flagged_but_not_given_up(first, words):
    case = tiny(RULE, tasks={"T3": leg("Far", "08:00", "Mid", "09:00", train="4") | first})
    plan = locos.solve(case)
    assert "T4" not in [row.task for row in plan.uncovered]
    verdict = locos.check(case, plan)
    assert verdict.warnings[0].endswith(words)
    assert verdict.figures["without_train"] == 1


def test_a_column_of_the_users_own_is_no_entered_delay():
    assert tiny(tasks={"T4": {"delay": "90", "hold": "5"}}).timetable["T4"].delay == 0


@pytest.mark.parametrize("seed", [26, 60, 61, 66, 113, 117, 127, 128, 142, 164, 171, 172])
def test_under_the_rule_it_agrees_with_exhaustive_search(seed):
    """The random tasks all have one train number. With these seeds, the rule costs something."""
    free = locos.solve(locos.read_case(random_tables(seed)))
    case = locos.read_case(random_tables(seed), RULE)
    plan = locos.solve(case)
    figures = locos.summary(case, plan)
    found = figures["uncovered_importance"], figures["cost"]
    assert found == (plan.importance_bound, plan.lower_bound) == exhaustive(case)
    assert found > (free.importance_bound, free.lower_bound)
    assert {t.name for t in impossible_tasks(case)} <= {row.task for row in plan.uncovered}

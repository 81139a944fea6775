"""Fair shares on one shift of a longer case."""

import pytest

from solver import shunting
from solver.errors import BadInputError
from solver.tables import load_tables
from tests.solver.shunting.depots import DEMO, at


def demo(**rules):
    return shunting.read_case(load_tables(DEMO), {"objective": "balance"} | rules)


def test_the_demo_starts_on_a_shift_that_keeps_the_longest_duty():
    case = demo()
    plan = shunting.solve(case)
    assert max(duty.sign_out - duty.sign_in for duty in plan.duties) <= 480
    assert not shunting.check(case, plan).warnings
    assert plan.notes[1] == (
        "The plan is for the shift from 2026-03-02 16:00 to 2026-03-03 00:00. Tasks outside it: 58."
    )


def test_shifts_share_out_the_tasks_and_cost_plans_them_all():
    first, second, whole = demo(), demo(shift_start=at(0)), demo(shift_start="")
    assert (len(first.tasks), len(second.tasks), whole.shift) == (22, 58, None)
    assert (first.shift.following, second.shift.following) == (second.shift.start, None)
    assert "EMU09-1" in second.tasks, "It starts at midnight"
    assert first.tasks | second.tasks == whole.tasks == demo(objective="cost").tasks
    assert demo(shift_start="", shift_end=at(0)).tasks == first.tasks
    assert len(demo(drivers="").drivers) == 22


def test_a_duty_longer_than_the_longest_is_warned_of():
    case = demo(max_work="300", shift_end=at(0))
    (warning,) = shunting.check(case, shunting.solve(case)).warnings
    assert "longer than max_work (300), in these points: 1, 2" in warning


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ({"shift_end": at(-480)}, "is not after the shift starts, at 2026-03-02 16:00"),
        ({"shift_start": at(999)}, "no task. The tasks start from 2026-03-02 16:39 to 2026-03-03"),
        ({"shift_start": "late"}, "is not a date with a time"),
    ],
)
def test_a_shift_that_cannot_be_is_refused(rules, said):
    with pytest.raises(BadInputError) as refused:
        demo(**rules)
    (fault,) = refused.value.faults
    assert fault.column in rules
    assert said in fault.message

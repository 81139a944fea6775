"""Each rule of the check, broken in a plan that otherwise keeps them all."""

from dataclasses import replace

import pytest

from solver import shunting
from solver.errors import BadInputError
from solver.shunting import Assignment, Cancelled, Duty, Plan, Point
from solver.tables import load_tables
from tests.solver.shunting.depots import MIDNIGHT, TINY, at, table, tiny

BEST = shunting.read_plan(load_tables(TINY / "plan"))


def broken(plan, case=None):
    return [(v.rule, str(v)) for v in shunting.check(case or tiny(), plan).violations]


def changed(plan, field, place, **values):
    rows = list(getattr(plan, field))
    rows[place] = replace(rows[place], **values)
    return replace(plan, **{field: tuple(rows)})


def added(plan, field, *rows):
    return replace(plan, **{field: (*getattr(plan, field), *rows)})


def test_the_figures_of_a_legal_plan():
    verdict = shunting.check(tiny(), BEST)
    assert not verdict.violations
    assert list(verdict.figures.values()) == [157.42, 2, 1, 2140, 338]
    assert shunting.read_plan(shunting.plan_tables(BEST)) == BEST


@pytest.mark.parametrize(
    ("plan", "rule", "message"),
    [
        (replace(BEST, cancelled=()), "tasks", "B-2: is neither assigned nor cancelled"),
        (added(BEST, "cancelled", Cancelled("A-1")), "tasks", "A-1: is assigned or cancelled 2"),
        (added(BEST, "cancelled", Cancelled("Q")), "tasks", "Q: is not a task"),
        (added(BEST, "duties", BEST.duties[1]), "drivers", "Li: has 2 duties"),
        (replace(BEST, duties=BEST.duties[:1]), "drivers", "Li: has tasks, but no duty"),
        (changed(BEST, "duties", 1, sign_out=MIDNIGHT + 114), "walking", "Li: signs out 1 min"),
        (changed(BEST, "duties", 1, sign_in=MIDNIGHT + 11), "windows", "Li: signs in at"),
        (changed(BEST, "duties", 1, sign_out=MIDNIGHT + 131), "max_work", "Li: is on duty for 121"),
        (
            changed(BEST, "assignments", 0, lounge=False),
            "lounge",
            "Zhao: should wait in the lounge",
        ),
        (changed(BEST, "assignments", 1, lounge=True), "lounge", "Zhao: should wait outside"),
    ],
)
def test_a_rule_of_cost(plan, rule, message):
    [(found, text)] = broken(plan)
    assert found == rule
    assert text.startswith(message)


def test_limits_may_be_met_exactly():
    assert not broken(changed(BEST, "duties", 1, sign_in=MIDNIGHT, sign_out=MIDNIGHT + 120))


def test_a_stranger_with_nothing_to_do():
    assert broken(added(BEST, "duties", Duty("Wu", MIDNIGHT, MIDNIGHT))) == [
        ("drivers", "Wu: is not an available driver"),
        ("drivers", "Wu: has a duty with no task"),
    ]


def test_a_walk_that_does_not_fit():
    plan = added(replace(BEST, cancelled=()), "assignments", Assignment("Li", "B-2", False))
    assert broken(plan) == [("walking", "Li: reaches task B-2 3 min late")]


def test_a_tie_is_spent_outside():
    found = broken(BEST, tiny(lounge_cost=1.2))
    assert ("lounge", "Zhao: should wait outside before task A-1") in found


def shift():
    """P and Q overlap, and R can follow either."""
    tasks = (f"P,E,shunt,A,{at(0)},A,{at(30)}", f"Q,F,shunt,B,{at(0)},B,{at(10)}")
    return shunting.read_case(
        table("walkways", "from,to,metres", "lounge,A,90", "lounge,B,90")
        | table(
            "tasks", "task,train,kind,from,start,to,end", *tasks, f"R,E,shunt,A,{at(40)},A,{at(50)}"
        )
        | table("rules", "rule,value", "objective,balance", "max_work,1")
    )


def points(*given):
    """Each is its figures and a string of tasks for each driver."""
    work = [
        (str(p), str(d), own) for p, (_, ds) in enumerate(given, 1) for d, own in enumerate(ds, 1)
    ]
    return Plan(
        duties=tuple(Duty(d, MIDNIGHT - 5, MIDNIGHT + 60, p) for p, d, _ in work),
        assignments=tuple(Assignment(d, task, False, p) for p, d, own in work for task in own),
        frontier=tuple(Point(str(p), *figures) for p, (figures, _) in enumerate(given, 1)),
    )


SHORT, EVEN = ((2, 360, 450.0), ("PR", "Q")), ((2, 540, 32.0), ("P", "QR"))


def test_the_figures_of_a_frontier_are_those_of_its_least_walking():
    verdict = shunting.check(shift(), points(EVEN, SHORT))
    assert not verdict.violations
    assert list(verdict.figures.values()) == [360, 2, 0, 360, 450, [[360, 450], [540, 32]]]


@pytest.mark.parametrize(
    ("plan", "rule", "message"),
    [
        (points(((3, 540, 266.67), "PQR")), "fewest", "Point 1 has 3 on duty; the fewest is 2."),
        (points(), "frontier", "The frontier has no point."),
        (changed(points(SHORT), "frontier", 0, imbalance=450.01), "frontier", "The true figures"),
        (changed(points(SHORT), "frontier", 0, walking_metres=1), "frontier", "The true figures"),
        (changed(points(SHORT), "frontier", 0, drivers=1), "frontier", "The true figures"),
        (replace(points(SHORT, EVEN), frontier=points(SHORT).frontier), "frontier", 'Point "2"'),
        (added(points(SHORT), "frontier", *points(SHORT).frontier), "frontier", 'Point "1"'),
        (points(SHORT, SHORT), "dominance", "Point 1 matches or beats point 2."),
        (
            added(points(SHORT), "cancelled", Cancelled("P")),
            "tasks",
            "P: is cancelled, which balance does not allow",
        ),
        (
            points(((2, 360, 200.0), "PQ")),
            "tasks",
            "R: is neither assigned nor cancelled, in point 1",
        ),
        (changed(points(SHORT), "assignments", 1, lounge=True), "lounge", "1: should wait outside"),
    ],
)
def test_a_rule_of_balance(plan, rule, message):
    found = broken(plan, shift())
    assert {name for name, _ in found} == {rule}
    assert found[0][1].startswith(message)


def test_a_plan_that_cannot_be_read():
    with pytest.raises(BadInputError) as error:
        shunting.read_plan(table("duties", "driver,sign_in,sign_out", f"Li,soon,{at(0)}"))
    assert {(f.row, f.column) for f in error.value.faults} == {(2, "sign_in"), (None, None)}

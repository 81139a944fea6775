"""Duties that must not come back."""

from dataclasses import replace

import pytest

from solver import crew
from solver.crew.case import Rejected
from solver.crew.reading.rejected import REJECTED, rejected_rows
from solver.tables import make_table
from tests.support.cases import faults_of, places, tables_of, tiny_case, tiny_plan, tiny_tables
from tests.support.optimum import known, least_cost
from tests.support.shuttle import shuttle_tables

HEADER = "duty,depot,train,from,start,with_more\n"


def rejecting(case, duty, with_more=False):
    trips = frozenset(case.trips[trip] for trip in crew.review_duty(case, duty).trips)
    return Rejected(duty.name, duty.depot, trips, with_more)


def as_table(case, *rejected):
    rows = [tuple(row.values()) for row in rejected_rows(case, rejected)]
    return {"rejected": make_table("rejected.csv", REJECTED.columns + REJECTED.optional, rows)}


def test_the_table_reads_back_as_the_duties_it_was_written_from():
    case = tiny_case()
    duties = [rejecting(case, duty, n == 0) for n, duty in enumerate(tiny_plan().duties)]
    assert list(crew.read_case(tiny_tables() | as_table(case, *duties)).rejected) == duties


def test_the_check_knows_a_rejected_duty_by_its_trips_and_depot():
    case, duty = tiny_case(), tiny_plan().duties[0]
    whole = rejecting(case, duty)
    part = replace(whole, trips=whole.trips - {min(whole.trips, key=lambda trip: trip.start)})

    def broken(rejected):
        review = crew.review_duty(replace(case, rejected=(rejected,)), duty)
        return [violation.message for violation in review.violations]

    assert broken(replace(whole, name="X")) == ["drives every trip of the rejected duty X"]
    assert broken(replace(part, with_more=True))
    assert not broken(part)
    assert not broken(replace(whole, depot="elsewhere"))


@pytest.mark.parametrize(
    ("row", "column"),
    [
        ("X,Nowhere,1M,A,6:00,", "depot"),
        ("X,A,999,A,6:00,", "train"),
        ("X,A,100,B,6:18:20,", "from"),
        ("X,A,100,A,6:19,", "start"),
        ("X,A,100,A,soon,", "start"),
        ("X,A,100,A,6:18:20,perhaps", "with_more"),
        (",A,100,A,6:18:20,", "duty"),
    ],
)
def test_a_bad_row_is_named(row, column):
    faults = faults_of(crew.read_case, shuttle_tables() | tables_of(rejected=HEADER + row))
    assert places(faults)[0][:3] == ("rejected.csv", 2, column)


def test_a_rejected_duty_cannot_be_kept():
    case, plan = tiny_case(), tiny_plan()
    kept = tables_of(locks=f"action,duty\nkeep,{plan.duties[0].name}") | crew.previous_tables(plan)
    tables = tiny_tables() | kept | as_table(case, rejecting(case, plan.duties[0]))
    (fault,) = faults_of(crew.read_case, tables)
    assert "rejected duty" in fault.message


# In case 95, one trip can now be driven only together with another.
@pytest.mark.parametrize(("seed", "with_more"), [(95, False), *((n, n % 2 == 1) for n in range(8))])
def test_a_small_case_loses_no_trip_that_brute_force_covers_and_keeps_a_true_bound(seed, with_more):
    case, duties = known(seed)
    first = crew.solve(case).duties
    case = replace(case, rejected=tuple(rejecting(case, duty, with_more) for duty in first))
    allowed = [one for one in duties if not crew.review_duty(case, one.duty).violations]
    plan, optimum = crew.solve(case), least_cost(case, allowed)
    verdict = crew.check(case, plan)
    assert not verdict.violations
    assert plan.lower_bound is None or plan.lower_bound <= optimum + 1e-6
    if optimum < case.rules.cost_uncovered * min((t.importance for t in case.trips), default=0):
        assert not plan.uncovered


@pytest.mark.parametrize("goal", ["fewest_crews", "least_change"])
def test_with_all_else_kept_its_trips_are_shared_out_and_none_is_lost(goal):
    tables = shuttle_tables()
    case = crew.read_case(tables)
    before = crew.solve(case)
    bad, *fine = before.duties
    locks = tables_of(locks="action,duty\n" + "\n".join(f"keep,{duty.name}" for duty in fine))
    tables |= crew.previous_tables(before) | locks | as_table(case, rejecting(case, bad))
    after = crew.solve(crew.read_case(tables, {"goal": goal}))
    assert not after.uncovered
    assert len(after.duties) == len(before.duties) + 1
    assert rejecting(case, bad).trips not in {rejecting(case, d).trips for d in after.duties}

"""Time limits and Stop, in every stage."""

import itertools
import time

import pytest

from benchmarks.fleets import Recipe, fleet_tables
from solver import locos
from solver.locos.search import run
from solver.planner import Stop
from tests.solver.locos.small_fleets import late_return_tables, relay_tables, tiny

BUSY = Recipe(locos=40, period_hours=36, delayed=0.7, seed=2)
UNFOUND = "The search ended before it found a locomotive for it. A longer run may find one."


def test_a_limit_holds_wherever_it_falls(monkeypatch):
    """Each look at the clock takes 10 ms, so the limits fall in every stage."""
    case = locos.read_case(fleet_tables(BUSY))
    best = locos.summary(case, locos.solve(case))
    looks = itertools.count()
    monkeypatch.setattr(time, "monotonic", lambda: next(looks) / 100)
    kinds = set()
    for limit in (0.01, 0.5, 1, 1.5, 2, 3, 5):
        began = time.monotonic()
        plan = locos.solve(case, stop=Stop(limit))
        assert time.monotonic() - began < limit + 1
        figures = locos.summary(case, plan)
        assert not locos.check(case, plan).violations
        assert plan.importance_bound <= best["uncovered_importance"]
        assert plan.lower_bound <= best["cost"]
        assert plan.cut_short or figures["cost"] == best["cost"]
        kinds.add(bool(plan.sequences))
    assert kinds == {False, True}


@pytest.fixture
def unhurried(monkeypatch):
    """However busy the machine, there is time to make and explain the first plan."""
    monkeypatch.setattr(run, "_GRACE", 60)


@pytest.mark.usefixtures("unhurried")
def test_a_cut_short_plan_blames_only_the_time():
    case = locos.read_case(fleet_tables(BUSY), {"give_up_later_legs": "yes"})
    assert not locos.solve(case).cut_short
    plan = locos.solve(case, stop=Stop(1e-9))
    assert plan.cut_short
    assert {row.reason for row in plan.uncovered} == {UNFOUND}


@pytest.mark.usefixtures("unhurried")
def test_what_no_search_could_cover_keeps_its_reason():
    stop = Stop()
    stop.requested.set()
    plan = locos.solve(locos.read_case(relay_tables(), {"give_up_later_legs": "yes"}), stop=stop)
    reasons = {row.task: row.reason for row in plan.uncovered}
    assert reasons["EndB"] == "No locomotive that may take it can get to Z in the period."


def test_a_stop_among_the_longer_periods_cuts_the_run_short():
    stop = Stop()

    def listen(progress):
        if progress.stage == "trying longer periods":
            stop.requested.set()

    plan = locos.solve(locos.read_case(late_return_tables()), stop=stop, on_progress=listen)
    assert (plan.cut_short, plan.full_cover_hours) == (True, None)


@pytest.mark.parametrize("limit", [None, 600])
def test_a_search_that_ends_by_itself_is_not_cut_short(limit):
    assert not locos.solve(tiny(), stop=Stop(limit)).cut_short

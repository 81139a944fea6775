"""Each way to raise the lower bound: it gains what the others cannot, and never too much."""

from math import inf

import numpy as np
import pytest

from solver import crew
from solver.crew.search.column_generation.bound import certify
from solver.crew.search.column_generation.columns import unpack_all
from solver.crew.search.column_generation.proving import Proving
from solver.crew.search.column_generation.solution import solution_of
from solver.crew.search.pricing import prover
from solver.engine.clock import Clock
from solver.tables import load_tables
from tests.support.brute_force import all_legal_duties
from tests.support.cases import tables_of
from tests.support.optimum import AGREED_SEEDS, known, known_agreed, least_cost
from tests.support.outside import ROOT
from tests.support.pricing import listed, model_and_duals, reduced, search_of


def triangles(*hours):
    """Three tasks from each hour. A duty can do any two of a three, so the LP needs 1.5 duties."""
    starts = [hour + step for hour in hours for step in (0, 2, 4)]
    calls = "".join(f"\nT{at},A,,{at}:00,task\nT{at},A,{at + 1}:00,,task" for at in starts)
    meals = "".join(f"\n{meal}_minutes_day,0" for meal in ("breakfast", "lunch", "dinner"))
    tables = tables_of(
        stations="station,relief,rest,sleep\nA,yes,yes,no",
        depots="depot,station\nP,A",
        timetable=f"train,station,arrival,departure,type{calls}",
        rules="rule,value\nsign_on,0\nsign_off,0\nmin_break,0\nmin_connection,1\n"
        f"max_labour_day,150\nmax_gap,200{meals}",
    )
    return crew.read_case(tables)


def at_root(case):
    """A proof that has come as far as the LP goes, and a plan with a duty for each trip."""
    model, search = search_of(case)
    singles = [one.duty for one in all_legal_duties(case) if len(one.trips) == 1]
    poor = solution_of(model.problem, model.columns(singles))
    search.relax()
    proving = Proving(search.root, lambda: None)
    proving.at_root(poor.cost)
    return proving, poor


def test_finishing_the_duals_raises_the_bound_up_to_the_lp_and_no_further():
    _, search = search_of(triangles(5, 15))
    duals = search.root.master.duals.copy()
    duals[:6] = 0.9, 0.6, 0.7, 0.55, 0.55, 0.55
    first, *_, last = bounds = [one.bound for one in certify(search.root, duals, 0.0)]
    assert first < 2.5
    assert last > 2.9
    assert max(bounds) <= 3


def test_pricing_only_what_was_in_doubt_still_allows_for_every_duty():
    skipped = 0
    for seed in range(40):
        case, duties = known(seed)
        model, duals = model_and_duals(case, seed)
        first = model.pricing.prove(duals, Clock())
        lowered = duals._replace(tasks=duals.tasks - 0.2, slots=duals.slots - 0.1)
        again, anew = (model.pricing.prove(lowered, Clock(), since) for since in (first, None))
        assert again.floors == pytest.approx(anew.floors, abs=1e-5)
        assert again.total <= anew.total + 1e-4
        for column, cost in listed(duties, model, lowered):
            assert again.total <= cost
            assert again.ratio == -inf or again.ratio * column.cost <= cost
        skipped += first.floors.max(initial=-1) > -1e-3 > first.floors.min(initial=0)
    assert skipped > 3


def test_branching_proves_what_a_fractional_count_hides():
    proving, poor = at_root(triangles(5))
    assert proving.bound == pytest.approx(1.5)
    proving.by_counts(poor.cost)
    assert proving.bound == pytest.approx(2)


def test_the_listing_finds_and_proves_an_optimum_where_the_count_is_whole():
    proving, poor = at_root(triangles(5, 15))
    proving.by_counts(poor.cost)
    assert (proving.bound, poor.cost) == pytest.approx((3, 6))
    columns = proving.by_listing(poor)
    assert sorted(trip for column in columns for trip in column.tasks) == [*range(6)]
    assert (proving.bound, sum(column.cost for column in columns)) == pytest.approx((4, 4))


def test_a_list_that_ran_out_of_room_proves_nothing(monkeypatch):
    monkeypatch.setattr(prover, "_MOST_LISTED", 1)
    proving, poor = at_root(triangles(5, 15))
    proving.by_listing(poor)
    assert proving.bound == pytest.approx(3)


@pytest.mark.parametrize(
    ("width", "room"), [(512, 1000), (2, 1000), (512, 2)], ids=["ample", "labels", "columns"]
)
def test_a_list_that_says_it_is_whole_has_every_duty_or_its_better(width, room, monkeypatch):
    monkeypatch.setattr(prover, "EXACT", prover.EXACT._replace(width=width))
    monkeypatch.setattr(prover, "_MOST_LISTED", room)
    wholes = []
    for seed, (case, duties) in enumerate([*map(known, range(20)), *map(known_agreed, range(12))]):
        if any(station.beds == 0 for station in case.stations.values()):
            continue
        model, duals = model_and_duals(case, seed)
        columns, whole = model.pricing.listing(duals, 0.5, Clock())
        wholes.append(whole)
        found = unpack_all(columns)
        for duty, cost in listed(duties, model, duals) if whole else ():
            assert cost > 0.5 or any(stands_for(model, one, duty, duals) for one in found), seed
    assert np.mean(wholes) > 0.7 if room * width > 1e4 else 0.1 < np.mean(wholes) < 0.9


def stands_for(model, column, duty, duals):
    return (
        sorted(column.tasks) == sorted(duty.tasks)
        and column.limits == duty.limits
        and (not duty.slots or duty.slot in column.slots)
        and column.cost <= duty.cost + 1e-4
        and reduced(model, column._replace(slot=duty.slot), duals)
        <= reduced(model, duty, duals) + 1e-4
    )


def test_a_small_case_under_an_agreement_is_mostly_proven_and_never_wrongly():
    gaps = []
    for case, duties in map(known_agreed, AGREED_SEEDS[:9]):
        if (optimum := least_cost(case, duties)) < inf:
            gaps.append(optimum - crew.solve(case).lower_bound)
    assert min(gaps) > -1e-5
    assert np.mean(np.array(gaps) < 1e-5) > 0.7


def test_a_few_workings_with_too_few_days_end_unprompted_and_with_a_close_bound():
    folder = ROOT / "app" / "demo" / "region-a"
    header, *calls = (folder / "timetable.csv").read_text().splitlines()
    workings = {"U01", "U08", "U13", "U15", "U16", "U24"}
    cut = tables_of(
        timetable="\n".join([header, *(row for row in calls if workings & {*row.split(",")})]),
        rules=(folder / "rules.csv").read_text() + "max_working_days,5,A\nmax_working_days,8,E",
    )
    case = crew.read_case(load_tables(folder) | cut)
    plan = crew.solve(case)
    cost = crew.summary(case, plan)["cost"]
    assert not plan.cut_short
    assert cost - 1 < plan.lower_bound <= cost + 1e-6

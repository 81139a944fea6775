"""Agreement with exhaustive search, on small random cases."""

import math
import random

import numpy as np
import pytest

from solver import pairings
from solver.engine.clock import Clock
from solver.errors import NoPlanError
from solver.pairings.reach import Reach
from solver.pairings.search.choosing.network import Network
from solver.pairings.search.staffing import rosters
from solver.pairings.search.staffing.assign import Staffing
from solver.pairings.search.staffing.depot import Depot
from solver.pairings.timing import Tour, tours_of
from tests.solver.pairings.small_networks import (
    all_pairings,
    least_assignment,
    least_cost,
    random_tables,
)


@pytest.mark.parametrize("first", range(0, 120, 30))
def test_both_stages_reach_and_prove_the_optimum(first):
    for seed in range(first, first + 30):
        case = pairings.read_case(random_tables(seed))
        if math.isinf(best := least_cost(case)):
            with pytest.raises(NoPlanError, match=r"(?s)- train .*Use the transition model"):
                pairings.solve(case)
            continue
        plan = pairings.solve(case, seed=seed)
        found = pairings.summary(case, plan)
        assert found["cost"] == pytest.approx(best, abs=0.0051), seed
        assert found["lower_bound"] == found["cost"], seed
        cost, fewest = least_assignment(case, tours_of(case, plan).values())
        assert found["assignment_cost"] == pytest.approx(cost, abs=0.0051), seed
        assert found["assignment_lower_bound"] == found["assignment_cost"], seed
        assert found["crews_lower_bound"] <= min(fewest, found["crews"]), seed


def test_pricing_lists_exactly_the_legal_pairings_and_the_check_agrees_on_their_trips():
    for seed in range(40):
        case = pairings.read_case(random_tables(seed, 24))
        trips, every = list(case.trips.values()), all_pairings(case)
        network = Network(trips, case.depots, case.rules)
        duals = np.random.default_rng(seed).uniform(0, 900, len(trips))
        listed = network.within(duals, 1e12, 10_000)
        assert sorted([trips[row].key for row in rows] for rows in listed.lists()) == sorted(
            [trip.key for trip in legs] for legs in every
        )
        reduced = listed.costs - listed.total(duals)
        assert len(network.within(duals, 100.0, 10_000)) == (reduced <= 100).sum()
        least = [
            reduced[(listed.rows == row).any(axis=1)].min(initial=np.inf)
            for row in range(len(trips))
        ]
        assert network.through(duals)[0] == pytest.approx(least)
        assert Reach(case).fit(trips) == list(np.isfinite(least))
        lasting = network.durations(listed.rows)
        assert network.shortest()[0].tolist() == [
            lasting[(listed.rows == row).any(axis=1)].min(initial=np.inf)
            for row in range(len(trips))
        ]


def crowded_depot(seed):
    """Eight pairings of one depot, taken from all that there are."""
    case = pairings.read_case(random_tables(seed, 30))
    every = [legs for legs in all_pairings(case) if legs[0].origin == "A"]
    tours = []
    for number, legs in enumerate(random.Random(seed).sample(every, min(8, len(every)))):
        shift = legs[0].start % (case.rules.period or math.inf) - legs[0].start
        tours.append(Tour(str(number), tuple(trip.later(int(shift)) for trip in legs), ()))
    tours.sort(key=lambda tour: tour.start)
    return case, tours, [crew for crew in case.crews.values() if crew.depot == "A"]


@pytest.mark.parametrize("search", ["anneal", "prove"])
def test_each_search_for_crews_finds_the_optimum_alone(search):
    for seed in range(40):
        case, tours, crews = crowded_depot(seed)
        staffing = Staffing(Depot.of(case, tours, crews), seed, Clock(), lambda: None)
        getattr(staffing, search)()
        cost, fewest = least_assignment(case, tours)
        assert staffing.cost == pytest.approx(cost), seed
        assert staffing.bound <= cost + 1e-6, seed
        assert staffing.fewest <= fewest, seed
        assert search == "anneal" or (staffing.proven and staffing.fewest == fewest), seed


def test_the_bounds_hold_when_workloads_are_rounded(monkeypatch):
    monkeypatch.setattr(rosters, "_CELLS", 300)
    monkeypatch.setattr(rosters, "_FOR_EXACT", 1)
    monkeypatch.setattr(rosters, "_FEWEST_STEPS", 2)
    for seed in range(40):
        case, tours, crews = crowded_depot(seed)
        staffing = Staffing(Depot.of(case, tours, crews), seed, Clock(), lambda: None)
        staffing.prove()
        cost, fewest = least_assignment(case, tours)
        assert staffing.bound - 1e-6 <= cost <= staffing.cost + 1e-6, seed
        assert staffing.fewest <= fewest, seed

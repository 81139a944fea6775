"""Pricing against brute-force enumeration, on small random cases and random duals."""

from dataclasses import replace
from functools import cache
from statistics import median_low

import numpy as np
import pytest

from solver import crew
from solver.crew.search.column_generation.columns import unpack_all
from solver.crew.search.column_generation.decisions import Decisions
from solver.crew.search.column_generation.solution import Solution
from solver.crew.search.pricing.efforts import EXACT
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock
from tests.support.optimum import AGREED_SEEDS, known, known_agreed
from tests.support.pricing import (
    CUTOFF,
    agrees,
    exact_pass,
    links_of,
    listed,
    model_and_duals,
    reduced,
)


def with_beds(case, duties):
    def has_bed(duty):
        sleep = crew.review_duty(case, duty).sleep
        return not sleep or case.stations[sleep.station].beds != 0

    return case, [one for one in duties if has_bed(one.duty)]


def small_case(seed, agreed):
    return with_beds(*known_agreed(seed)) if agreed else known(seed)


@cache
def priced(seed, agreed):
    case, duties = small_case(seed, agreed)
    model, duals = model_and_duals(case, seed)
    return model, duals, listed(duties, model, duals)


def on_small_cases(check):
    """Run a check on every known case, without an agreement and with one."""

    @pytest.mark.parametrize("agreed", [False, True], ids=["plain", "agreed"])
    def test(agreed):
        for seed in AGREED_SEEDS if agreed else range(120):
            print("seed", seed)
            check(seed, agreed)

    return test


@on_small_cases
def test_the_least_reduced_cost_is_the_brute_force_s(seed, agreed):
    model, duals, expected = priced(seed, agreed)
    found = exact_pass(model.pricing, duals)
    agrees(model, found, duals, [cost for _, cost in expected])
    for slot, floor in enumerate(found.slot_floors):
        assert floor <= min([0, *(cost for c, cost in expected if c.slot == slot)]) + 1e-4


def assert_bounds_spare_the_best(model, duals, expected, rates=None):
    """With a cutoff just above the best duty, a bound that is too high would lose it."""
    least = min((cost for _, cost in expected), default=CUTOFF)
    effort, pricing = EXACT._replace(cutoff=least + 1e-3), model.pricing
    found = pricing.runner.run(pricing.context.windows, duals, effort, 4, rates=rates)
    assert not expected or found.least.min() <= least + 1e-4


def test_bounds_hold_whatever_rates_they_try():
    for seed in AGREED_SEEDS:
        model, duals, expected = priced(seed, True)
        trials, subproblems = model.pricing.context.rates, model.pricing.context.windows["sub"]
        centres = trials.first_centres()[subproblems]
        rates = trials.about(centres, subproblems, np.random.default_rng(seed), spread=10)
        assert_bounds_spare_the_best(model, duals, expected, rates)


@on_small_cases
def test_it_is_so_with_a_price_on_heavy_labour_too(seed, agreed):
    case, duties = small_case(seed, agreed)
    model, duals = model_and_duals(case, seed, comfort=3600.0, strain=0.05 / 3600**2)
    expected = [cost for _, cost in listed(duties, model, duals)]
    agrees(model, exact_pass(model.pricing, duals), duals, expected)


@on_small_cases
def test_it_is_so_once_two_trips_are_linked(seed, agreed):
    model, duals, expected = priced(seed, agreed)
    for before, after in sorted(set().union(*(links_of(column) for column, _ in expected)))[:3]:
        decisions = Decisions(model.problem)
        decisions.link(before, after)
        merged = duals._replace(tasks=duals.tasks.copy())
        merged.tasks[before] += merged.tasks[after]
        merged.tasks[after] = 0
        allowed = [
            cost
            for column, cost in expected
            if (before, after) in links_of(column) or not {before, after} & set(column.tasks)
        ]
        found = exact_pass(model.pricing.restricted(decisions.restriction()), merged)
        agrees(model, found, merged, allowed)


@on_small_cases
def test_a_narrow_beam_finds_only_legal_duties_as_the_check_prices_them(seed, agreed):
    model, duals, _ = priced(seed, agreed)
    narrow = EXACT._replace(proof=False, width=1, beam=1)
    for column in unpack_all(exact_pass(model.pricing, duals, narrow).columns):
        (duty,) = model.duties(Solution((column,), (), 0.0))
        review = crew.review_duty(model.case, duty)
        assert not review.violations
        assert review.trips == column.tasks
        assert len(set(column.tasks)) == len(column.tasks)
        assert review.cost == pytest.approx(column.cost, abs=1e-5)
        (given,) = model.columns([duty])
        expected = reduced(model, given._replace(slot=column.slot), duals)
        assert reduced(model, column, duals) == pytest.approx(expected, abs=1e-5)


@on_small_cases
def test_a_narrow_proof_still_bounds_every_duty(seed, agreed):
    model, duals, expected = priced(seed, agreed)
    found = exact_pass(model.pricing, duals, EXACT._replace(width=1, beam=1))
    least = min((cost for _, cost in expected), default=CUTOFF)
    assert found.floors.min(initial=CUTOFF) <= least + 1e-4


@on_small_cases
def test_the_trips_in_reach_are_those_that_some_duty_drives(seed, agreed):
    case, legal = small_case(seed, agreed)
    scope = Scope(case, Clock())
    driven = {trip for one in legal for trip in one.trips}
    duties = scope.duties_for(range(len(case.trips)))
    assert driven <= set(np.flatnonzero(scope.needed))
    assert duties.keys() == driven
    for trip, duty in duties.items():
        review = crew.review_duty(case, duty)
        assert trip in review.trips
        assert not review.violations


@pytest.mark.parametrize("penalty", [0.01, None])
def test_bounds_hold_with_a_limit_on_short_sleeps_after_late_work(penalty):
    tried = 0
    for seed in range(120):
        case, duties = known(seed)
        nights = [crew.measure_duty(case, d.duty) for d in duties if d.duty.kind == "overnight"]
        if len({night["sleep"] for night in nights}) < 2:
            continue
        late = (crew.Condition("night", ">=", median_low(night["night"] for night in nights)),)
        least = max(night["sleep"] for night in nights) - 60
        limit = crew.Limit("sleep", least, kind="overnight", when=late, penalty=penalty)
        case = replace(case, limits=(limit,))
        legal = [one for one in duties if not crew.review_duty(case, one.duty).violations]
        model, duals = model_and_duals(case, seed)
        assert_bounds_spare_the_best(model, duals, listed(legal, model, duals))
        tried += 1
    assert tried > 10

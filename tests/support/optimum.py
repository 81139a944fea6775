"""Small cases whose every legal duty, and so whose least cost, is known."""

from functools import cache
from typing import NamedTuple

from hypothesis import HealthCheck, settings, strategies

from solver.crew import Case
from tests.support.best_plan import best_plan
from tests.support.brute_force import all_legal_duties
from tests.support.once import once_a_run
from tests.support.random_agreements import agreed_case
from tests.support.random_cases import random_case
from tests.support.random_dates import dated_random_case

# Brute force is slow, so all the properties of the search draw from the same cases.
known_seeds = strategies.integers(0, 119)
# These have every measure twice, and every scope.
AGREED_SEEDS = range(36)
# These have a crew in every state, twice.
DATED_SEEDS = range(20)
seeded = settings(
    max_examples=120,
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)


class Known(NamedTuple):
    case: Case
    duties: list


@cache
def known(seed):
    return Known(random_case(seed), _duties(seed))


@once_a_run
def _duties(seed):
    return all_legal_duties(random_case(seed))


@cache
def known_agreed(seed):
    """As `known`, for a case with limits, skills, places, beds, standby or night duties."""
    return Known(agreed_case(seed), _agreed_duties(seed))


@once_a_run
def _agreed_duties(seed):
    return all_legal_duties(agreed_case(seed))


@cache
def known_dated(seed):
    """As `known`, for a case with dates, and mostly with a past."""
    return Known(dated_random_case(seed), _dated_duties(seed))


@once_a_run
def _dated_duties(seed):
    return all_legal_duties(dated_random_case(seed))


def least_cost(case, duties):
    """Infinite if no plan keeps the hard totals, means and shares."""
    return best_plan(case, duties).cost

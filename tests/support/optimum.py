"""The cheapest plan of a small case, by trying every set of the brute force's duties."""

from functools import cache
from typing import NamedTuple

from hypothesis import HealthCheck, settings, strategies

from solver.crew import Case
from tests.support.brute_force import legal_duties
from tests.support.once import once_a_run
from tests.support.random_cases import random_case

# Brute force is slow, so all the properties of the search draw from the same cases.
known_seeds = strategies.integers(0, 119)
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
    case = random_case(seed)
    return [duty for depot in case.depots for duty in legal_duties(case, depot)]


def least_cost(case, duties):
    """Takes the first trip not yet decided, and either leaves it or gives it to some duty."""
    cheapest = {}
    for one in duties:
        key = frozenset(one.trips), one.duty.name, one.duty.depot, one.duty.kind
        cheapest[key] = min(one.cost, cheapest.get(key, one.cost))

    @cache
    def best(left, names, days):
        if not left:
            return 0.0
        trip = min(left)
        price = case.rules.cost_uncovered * case.trips[trip].importance
        options = [price + best(left - {trip}, names, days)]
        for (trips, name, depot, kind), cost in cheapest.items():
            more = tuple(sorted(days + (depot,) * (1 if kind == "day" else 2)))
            cap = case.depots[depot].rules.max_working_days
            within = cap is None or more.count(depot) <= cap
            if trip in trips and trips <= left and name not in names and within:
                taken = names | {name} if case.basic_duties else names
                options.append(cost + best(left - trips, taken, more))
        return min(options)

    return best(frozenset(range(len(case.trips))), frozenset(), ())

"""The assignment of people to duties that have nobody, against exhaustive search."""

import random
from itertools import combinations, product

import pytest

from solver.crew.covering import Offer, assign
from solver.planner import Stop

REST = 11


def random_offers(seed):
    """Times are hours. Some duties last into the next date."""
    rng, offers = random.Random(seed), []
    for duty in range(rng.randint(2, 6)):
        day, nights = rng.randrange(3), int(rng.random() < 0.3)
        start = 24 * day + rng.randint(4, 17)
        end, dates = start + rng.randint(5, 9) + 12 * nights, frozenset({day, day + nights})
        people = rng.sample(range(3), rng.randint(0, 3))
        same = dates, start, end + REST, rng.random() < 0.3
        offers += (Offer(duty, p, rng.choice([0, 1, 2.5, 10]), *same) for p in people)
    return offers


def is_workable(taken):
    for one, other in combinations(sorted(taken, key=lambda offer: offer.start), 2):
        clash = one.dates & other.dates or other.start < one.rested
        if one.duty == other.duty or (one.person == other.person and clash):
            return False
    return True


def worth(taken):
    return (
        -sum(not offer.minor for offer in taken),
        -len(taken),
        sum(offer.price for offer in taken),
    )


def by_exhaustion(offers):
    choices = [[None, *(o for o in offers if o.duty == duty)] for duty in {o.duty for o in offers}]
    ways = (list(filter(None, way)) for way in product(*choices))
    return min(worth(way) for way in ways if is_workable(way))


def test_it_finds_what_exhaustive_search_does():
    better_than_greedy = 0
    for seed in range(120):
        offers = random_offers(seed)
        found, hurried = assign(offers), assign(offers, Stop(0))
        taken, at_once = ([offers[index] for index in each.taken] for each in (found, hurried))
        assert found.optimal, seed
        assert is_workable(taken), seed
        assert worth(taken) == by_exhaustion(offers), seed
        assert is_workable(at_once), seed
        assert hurried.optimal == (not offers), seed
        for pair in combinations(offers, 2):
            assert pair[0].excludes(pair[1]) != is_workable(pair), seed
        better_than_greedy += worth(taken) < worth(at_once)
    assert better_than_greedy >= 5


@pytest.mark.parametrize(("start", "taken"), [(32, (0,)), (33, (0, 1))])
def test_two_covers_of_one_person_keep_the_rest_between_them(start, taken):
    late = Offer("A", "Ono", 1, frozenset({0}), 14, 22 + REST)
    early = Offer("B", "Ono", 2, frozenset({1}), start, 40 + REST)
    assert assign([late, early]).taken == taken

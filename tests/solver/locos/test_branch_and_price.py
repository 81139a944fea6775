"""Branch and price on listed routes, whose LPs are far from whole, against every choice of them."""

import itertools
from dataclasses import replace

import numpy as np

from solver.engine.clock import Clock
from solver.locos.search.branch_and_price import tree
from solver.locos.search.branch_and_price.branching import split
from solver.locos.search.branch_and_price.program import Priced, Program, Solution
from solver.locos.search.branch_and_price.routes import Routes


class Listed:
    def __init__(self, routes):
        self.routes = routes

    def price(self, prices, most, clock):
        routes, least, chosen = self.routes, prices.ceilings.copy(), []
        for slot in range(len(least)):
            steps = prices.steps.copy()
            steps[prices.special] += prices.extra[:, slot]
            totals = prices.scale * routes.costs + routes.total(steps)
            below = np.flatnonzero((routes.slots == slot) & (totals < least[slot]))
            chosen += below[np.argsort(totals[below])][:most].tolist()
            least[slot] = totals[below].min(initial=least[slot])
        return Priced(routes[np.array(chosen, np.intp)], least)

    def part(self, slots, steps):
        inside = slots[self.routes.slots] & (self.routes.total(1.0 - steps) == 0)
        return Listed(self.routes[inside].narrowed(slots, steps))


def random_program(seed):
    """Each limit has two steps, so a route may count in it twice.

    With an odd seed each slot has a task of its own, so only the limits are in doubt.
    """
    rng, slots = np.random.default_rng(seed), 4
    tasks = slots if seed % 2 else 7
    groups = np.minimum(np.arange(tasks), max(tasks - 2, 1)).astype(np.int32)
    program = Program(
        step_rows=np.array([*range(tasks), *np.repeat(range(tasks, tasks + 3), 2)], np.int32),
        groups=groups,
        weights=rng.choice([0.0, 1, 2, 3, 10, 400], groups.max() + 1),
        limits=rng.integers(2, 4, 3).astype(np.float64),
        families=np.array([0, 0, 1, 1], np.int32),
        unit=50.0,
        granularity=10.0,
    )
    lists = [
        np.sort(rng.permutation(program.steps)[: rng.integers(2, 5)]) for _ in range(6 * slots)
    ]
    owners = np.repeat(np.arange(slots, dtype=np.int32), 6)
    if seed % 2:
        lists = [[owner, *np.sort(tasks + rng.permutation(6)[:2])] for owner in owners]
    costs, lengths = 10.0 * rng.integers(0, 40, len(lists)), np.array([len(one) for one in lists])
    return program, Routes.from_lists(owners, costs, lengths, np.concatenate(lists))


def best_rank(program, routes):
    loads = [program.load(routes[np.array([route])]) for route in range(len(routes))]
    sizes, ranks = program.by_group(np.ones(program.tasks)), []
    choices = ([None, *np.flatnonzero(routes.slots == slot)] for slot in range(program.slots))
    for choice in itertools.product(*choices):
        taken = [route for route in choice if route is not None]
        load = sum((loads[route] for route in taken), np.zeros(program.rows))
        done = program.by_group(load)
        met = all(done[other] or not done[group] for group, other in program.needs)
        if (load <= program.room).all() and not (done % sizes).any() and met:
            ranks.append(Solution.of(program, routes[np.array(taken, np.intp)]).rank)
    return min(ranks)


def test_every_kind_of_branch_leads_to_the_proven_optimum(monkeypatch):
    branches = []

    def noting(*args, **options):
        branches.extend(found := split(*args, **options))
        return found

    monkeypatch.setattr(tree, "split", noting)
    for seed in range(24):
        program, routes = random_program(seed)
        search = tree.Tree(program, Listed(routes), Routes.joined([]), seed, Clock())
        search.run()
        assert (
            search.best.rank == (search.least_shortfall, search.bound) == best_rank(program, routes)
        )
    for kind in ("bans", "forced", "done", "left"):
        assert any(getattr(branch, kind) for branch in branches), kind


def test_what_groups_need_of_each_other_is_kept_with_a_true_bound():
    for seed in range(0, 24, 2):
        program, routes = random_program(seed)
        pairs = np.random.default_rng(seed).integers(0, len(program.weights), (4, 2))
        program = replace(program, needs=tuple(map(tuple, pairs.tolist())))
        search = tree.Tree(program, Listed(routes), Routes.joined([]), seed, Clock())
        search.run()
        assert (
            search.best.rank == (search.least_shortfall, search.bound) == best_rank(program, routes)
        )

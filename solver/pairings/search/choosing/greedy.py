"""Covers that are made at once, in time that grows with the trips."""

import numpy as np

from solver.engine.clock import Clock
from solver.engine.compiled import Flags, Ints, kernel
from solver.pairings.search.choosing.network import Network
from solver.pairings.search.column_generation.program import END, Columns

_ROUNDS = 4


def first_cover(network: Network, shortest: Columns, clock: Clock) -> Columns:
    """Take pairings that share no trip, then the shortest among the trips left, and so on."""
    left, taken, offered = np.ones(len(network.trips), np.bool_), [], shortest
    for done in range(_ROUNDS):
        taken.append(offered[_take(offered.rows, left, 0)])
        if not clock.left or done == _ROUNDS - 1:
            break
        offered = by_waste(network, network.shortest(left)[1])
    return greedy(Columns.joined(*taken, shortest), len(left))


def by_waste(network: Network, lines: Ints) -> Columns:
    """The pairings of those lines that have one, with the least waiting for each leg first."""
    found = network.columns(lines[lines[:, 0] != END])
    waste = (found.costs - found.total(network.costs)) / (found.rows != END).sum(axis=1)
    return found[np.argsort(waste, kind="stable")]


def greedy(columns: Columns, rows: int) -> Columns:
    """A cover from columns in order of preference, first those that repeat no trip."""
    left = np.ones(rows, np.bool_)
    taken = [columns[_take(columns.rows, left, repeats)] for repeats in (0, 1, rows)]
    return without_waste(Columns.joined(*taken), rows)


def without_waste(cover: Columns, rows: int) -> Columns:
    """Drop pairings whose trips are all in others too, the dearest first."""
    order = np.argsort(-cover.costs, kind="stable").astype(np.int32)
    return cover[_needed(cover.rows, order, cover.load(rows).astype(np.int32))]


@kernel
def _take(lines: Ints, left: Flags, repeats: int) -> Flags:
    taken = np.zeros(len(lines), np.bool_)
    for index, line in enumerate(lines):
        new = old = 0
        for row in line:
            if row != END:
                new, old = new + left[row], old + (not left[row])
        if new and old <= repeats:
            taken[index] = True
            for row in line:
                if row != END:
                    left[row] = False
    return taken


@kernel
def _needed(lines: Ints, order: Ints, load: Ints) -> Flags:
    needed = np.zeros(len(lines), np.bool_)
    for index in order:
        for row in lines[index]:
            needed[index] |= row != END and load[row] == 1
        for row in lines[index]:
            if row != END and not needed[index]:
                load[row] -= 1
    return needed

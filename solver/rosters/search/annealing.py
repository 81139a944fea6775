"""Simulated annealing on a cycle of a given length: first to mend it, and then to even it out."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from solver.engine.clock import Clock
from solver.rosters.search.moves import Weights, anneal, faults_of
from solver.rosters.search.turns import Problem, Whole

WEIGHTS = Weights(week_hours=6.0, month_hours=2.0, week_count=1.0, month_count=0.5, weekends=0.3)
# Moves for each pair of days, the fewest of them, and the most of them times the cycle's days.
_MOVES, _FEWEST_MOVES, _MOST_WORK = 1000, 100_000, 2_000_000_000
_SLICE_WORK, _FEWEST_SLICES = 2_000_000, 50


@dataclass(frozen=True)
class Annealer:
    """`pulse` is called between slices of the work."""

    problem: Problem
    random: np.random.Generator
    pulse: Callable[[], None]

    def mend(self, cycle: Whole, clock: Clock) -> Whole | None:
        """A cycle as long that keeps every rule, if one is found."""
        if not faults_of(self.problem, cycle):
            return cycle
        mended, faults = self._cool(cycle, clock, True, (0.3, 0.01), effort=0.25)
        return None if faults else mended

    def even_out(self, cycle: Whole, clock: Clock) -> Whole:
        # One move changes a spread by less, the more members share in it.
        heat = 3.0 / len(cycle), 0.03 / len(cycle)
        return self._cool(cycle, clock, False, heat, effort=1.0)[0]

    def _cool(
        self, cycle: Whole, clock: Clock, mending: bool, heat: tuple[float, float], effort: float
    ) -> tuple[Whole, float]:
        """Under a time limit it cools faster, so as to be cold by the end."""
        length, (hot, cold), weights = len(cycle), heat, self._weights()
        moves = effort * min(max(_MOVES * length**2, _FEWEST_MOVES), _MOST_WORK // length)
        slices = max(_FEWEST_SLICES, int(moves * length / _SLICE_WORK))
        cycles, allowed, cost = np.array([cycle, cycle]), clock.left, math.inf
        for number in range(slices):
            if not (cost and (left := clock.left)):
                break
            done = max(number / slices, 1 - left / allowed if allowed < math.inf else 0)
            temperature, seed = hot * (cold / hot) ** done, int(self.random.integers(2**32))
            cost = anneal(
                self.problem, weights, cycles, mending, temperature, int(moves / slices), seed
            )
            self.pulse()
        return cycles[1], cost

    def _weights(self) -> Weights:
        day = max(1.0, float(self.problem.labour.sum() / self.problem.days.sum()))
        return WEIGHTS._replace(
            week_hours=WEIGHTS.week_hours / day, month_hours=WEIGHTS.month_hours / day
        )

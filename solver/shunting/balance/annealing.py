"""Trade-offs by simulated annealing, for shifts too large to solve exactly.

Each pass evens out the workloads while it holds the walking near an aim. With an aim of nothing
it moves only among the plans of least walking, of which there are usually very many.
"""

from collections.abc import Sequence
from functools import partial

import numpy as np

from solver.engine.clock import Clock
from solver.engine.threads import cores, together
from solver.shunting.balance import moves
from solver.shunting.balance.assignment import BARRED, Shift
from solver.shunting.balance.frontier import Trade, undominated
from solver.shunting.walkways import Grid

_ARCHIVE = 200
_NEAR, _BEYOND_TIES = 24, 3
# Moves between looks at the clock, and the most of them times the square of a duty's tasks.
_SLICE, _SLICE_WORK = 10_000, 20_000_000


class Annealer:
    """`frontier` is the best so far. A round has as many passes on any number of cores."""

    def __init__(self, shift: Shift, first: Trade, seed: int, clock: Clock) -> None:
        self.frontier = [first]
        self._shift = shift
        self._random = np.random.default_rng(seed % 2**64)
        # Shuffled, so that among many ties the chosen links are not all to the earliest tasks.
        columns = self._random.permutation(len(shift.extra))
        self._near = np.array(
            [
                columns[np.argsort(row[columns], kind="stable")[:_NEAR]]
                for row in clock.heeding(shift.extra)
            ]
        )
        extras = np.take_along_axis(shift.extra, self._near, axis=1)
        self._ties = (extras == 0).sum(axis=1)
        self._choices = np.minimum(self._ties + _BEYOND_TIES, (extras < BARRED).sum(axis=1))
        self._stride = float(np.median(shift.work[-1, :-1]))
        detours = extras[(extras > 0) & (extras < np.iinfo(np.int32).max)]
        self._detour = float(np.median(detours)) if len(detours) else 1.0

    def round(self, pairs: int, length: int, clock: Clock) -> bool:
        """So many pairs of passes, of `length` moves. Return whether the frontier improved."""
        known = self.frontier
        aims = [aim for _ in range(pairs) for aim in self._aims()]
        passes = [partial(self._pass, known, length, clock, *self._setting(aim)) for aim in aims]
        found = [trade for trades in together(passes, cores()) for trade in trades]
        self.frontier = undominated([*known, *found])
        return [trade[:2] for trade in self.frontier] != [trade[:2] for trade in known]

    def _aims(self) -> list[float]:
        """Mostly within the frontier; beyond it as long as its end is not perfectly even."""
        last, draw = self.frontier[-1], self._random.random
        reach = 2 * last.extra + 4 * self._detour if last.spread else last.extra
        return [0.0 if draw() < 0.6 else reach * draw() ** 3, reach * draw()]

    def _setting(self, aim: float) -> tuple[float, float, int]:
        """The aim, the first temperature and a seed. Some passes only stir a known plan."""
        temperature = self._stride**2 * 10 ** self._random.uniform(-0.7, 1.0)
        return aim, max(temperature, 2.0), int(self._random.integers(2**62))

    def _pass(
        self,
        known: Sequence[Trade],
        length: int,
        clock: Clock,
        aim: float,
        temperature: float,
        seed: int,
    ) -> list[Trade]:
        start = [trade for trade in known if trade.extra <= aim][-1]
        state, drivers = self._state(known, start, aim), self._shift.drivers
        state.sums[moves.RANDOM] = seed
        state.temperature[:] = self._detour / 8 if aim else 1e-3, temperature * drivers
        coldest = min(max(1.0, start.spread / drivers**2 / 2), temperature)
        cooling = float((coldest / temperature) ** (1 / length))
        size = max(3, min(_SLICE, _SLICE_WORK * drivers**2 // len(start.after) ** 2))
        for done in range(0, length, size):
            if not clock.left:
                break
            moves.anneal(self._shift, state, min(size, length - done), cooling, aim)
        kept = state.kept[: state.sums[moves.KEPT]].tolist()
        return [Trade(one, other, state.plans[n].copy()) for n, (one, other) in enumerate(kept)]

    def _state(self, known: Sequence[Trade], start: Trade, aim: float) -> moves.State:
        size, room = len(start.after), len(known) + _ARCHIVE

        def zeros(*shape: int) -> Grid:
            return np.zeros(shape, np.int64)

        state = moves.State(
            after=start.after.copy(),
            before=np.argsort(start.after),
            loads=zeros(self._shift.drivers),
            extras=zeros(self._shift.drivers),
            sums=zeros(5),
            temperature=np.zeros(2),
            near=self._near,
            choices=self._choices if aim else self._ties,
            kept=zeros(room, 2),
            plans=zeros(room, size),
            rows=zeros(2, size),
            done=zeros(2, size),
            crossings=zeros(2 * size, 5),
            cycle=zeros(moves.LONGEST_CYCLE),
        )
        state.sums[moves.KEPT] = len(known)
        for place, trade in enumerate(known):
            state.kept[place], state.plans[place] = trade[:2], trade.after
        return state

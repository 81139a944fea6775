"""A first roster, made day by day. It keeps every rule, with more people than it needs."""

import numpy as np

from solver.rosters.case import DAY, WEEK
from solver.rosters.search.moves import faults_of
from solver.rosters.search.turns import OFF, SPARE, Problem, Whole, days_of


def first_cycle(problem: Problem) -> Whole:
    maker = _Maker(problem)
    while maker.left or maker.lines:
        for on, off in zip(problem.on.tolist(), problem.off.tolist(), strict=True):
            maker.spell(on)
            maker.idle(OFF, off)
    cycle = np.array(maker.cycle, np.int64)
    # Days off at the end make room for the rest and the hours that go round it.
    while faults_of(problem, cycle):
        cycle = np.append(cycle, [OFF] * stride_of(problem))
    return cycle


def stride_of(problem: Problem) -> int:
    """The days by which a cycle can grow."""
    return int(problem.on.sum() + problem.off.sum()) if problem.fixed else 1


class _Maker:
    def __init__(self, problem: Problem) -> None:
        self.problem, self.lines = problem, problem.spare_lines
        self.left: list[int] = np.lexsort((problem.start, -problem.days)).tolist()
        self.cycle: list[int] = []
        self._labour: list[int] = []
        self._free = self._earlies = self._nights = 0

    def spell(self, on: int) -> None:
        problem = self.problem
        if self.lines and min(on, WEEK) * problem.spare_labour <= problem.max_week:
            self.lines -= self._spares(on)
            return
        fitting = [turn for turn in self.left if problem.days[turn] <= on]
        if not problem.fixed:
            if not fitting:
                self._spares(1)
                return
            while not any(self._fits(turn, on) for turn in fitting):
                self.idle(OFF, 1)
        while on:
            turn = next((turn for turn in self.left if self._fits(turn, on)), None)
            if turn is None and not problem.fixed:
                return
            if turn is None:
                self.idle(OFF, 1)
            else:
                self._work(turn)
            on -= 1 if turn is None else int(problem.days[turn])

    def idle(self, mark: int, days: int) -> None:
        self.cycle += [mark] * days
        self._labour += [self.problem.spare_labour * (mark == SPARE)] * days
        self._free -= days * DAY
        self._earlies = self._nights = 0

    def _spares(self, days: int) -> bool:
        """A spell of them, once the hours allow. Under a fixed pattern it cannot wait."""
        while not self._has_hours([self.problem.spare_labour] * days):
            self.idle(OFF, days if self.problem.fixed else 1)
            if self.problem.fixed:
                return False
        self.idle(SPARE, days)
        return True

    def _fits(self, turn: int, room: int) -> bool:
        problem, days = self.problem, self.problem.days[turn]
        return bool(
            days <= room
            and problem.start[turn] >= self._free
            and self._earlies + problem.early[turn] <= problem.max_earlies
            and self._nights + problem.night[turn] <= problem.max_nights
            and self._has_hours(problem.labour[turn, :days].tolist())
        )

    def _has_hours(self, more: list[int]) -> bool:
        recent = self._labour[-WEEK:]
        weeks = (sum((recent + more[: days + 1])[-WEEK:]) for days in range(len(more)))
        return max(weeks) <= self.problem.max_week

    def _work(self, turn: int) -> None:
        problem, days = self.problem, int(self.problem.days[turn])
        self.left.remove(turn)
        self.cycle += days_of(problem, turn)
        self._labour += problem.labour[turn, :days].tolist()
        self._free = int(problem.free[turn]) - days * DAY
        self._earlies = int(problem.early[turn]) * (self._earlies + 1)
        self._nights = int(problem.night[turn]) * (self._nights + 1)

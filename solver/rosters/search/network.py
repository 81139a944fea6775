"""The states that a member can be in at the start of a day, and the steps between them.

Every roster is a closed walk here that takes each turn once. The network knows the pattern, the
rest at home and the rows of early and night duties, but not the hours of the last seven days.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from solver.engine.clock import Clock
from solver.rosters.case import DAY, WEEK
from solver.rosters.search.turns import OFF, SECOND, SPARE, Problem


class State(NamedTuple):
    """`worked` days into a spell of the pattern. `level` indexes the earliest clock-in allowed."""

    spell: int
    worked: int
    level: int
    earlies: int = 0
    nights: int = 0


class Step(NamedTuple):
    """`days` are as in a cycle, but with the index of a kind of turn. Waiting takes none."""

    source: State
    target: State
    days: tuple[int, ...]
    is_line: bool = False


class Kind(NamedTuple):
    """Turns that the network cannot tell apart."""

    enters: int
    leaves: int
    days: int
    early: int
    night: int


class Network:
    def __init__(self, problem: Problem, clock: Clock) -> None:
        self._problem, self._starts = problem, sorted(set(problem.start.tolist()))
        frees = [self._rounded(free) for free in (problem.free - problem.days * DAY).tolist()]
        sooner = (free - days * DAY for free in frees for days in range(free // DAY + 2))
        self._levels = sorted({self._starts[0], *map(self._rounded, sooner)})
        alike: dict[Kind, list[int]] = {}
        for turn, free in enumerate(frees):
            enters = bisect_right(self._levels, problem.start[turn]) - 1
            own = (int(each[turn]) for each in (problem.days, problem.early, problem.night))
            alike.setdefault(Kind(enters, self._levels.index(free), *own), []).append(turn)
        self.turns = list(alike.values())
        self._entering: dict[int, list[tuple[int, Kind]]] = {}
        for number, kind in enumerate(alike):
            self._entering.setdefault(kind.enters, []).append((number, kind))
        self.steps: list[Step] = []
        self.states = {State(0, 0, 0): 0}
        waiting = list(self.states)
        for state in clock.heeding(waiting):
            for step in (*self._duties(state), *self._others(state)):
                self.steps.append(step)
                if step.target not in self.states:
                    self.states[step.target] = len(self.states)
                    waiting.append(step.target)

    def _rounded(self, free: int) -> int:
        """Up to the next clock-in, on that day or a later one."""
        return int(min(s + DAY * max(0, -((s - free) // DAY)) for s in self._starts))

    def _after(self, level: int, days: int) -> int:
        return bisect_left(self._levels, self._levels[level] - days * DAY)

    def _duties(self, state: State) -> Iterator[Step]:
        problem, on = self._problem, self._problem.on[state.spell]
        for number, kind in self._entering.get(state.level, ()):
            # A limit that no spell can reach needs no counting.
            earlies = kind.early * (state.earlies + 1) * (problem.max_earlies < on)
            nights = kind.night * (state.nights + 1) * (problem.max_nights < on)
            worked = state.worked + kind.days
            if worked <= on and earlies <= problem.max_earlies and nights <= problem.max_nights:
                target = State(state.spell, worked, kind.leaves, int(earlies), int(nights))
                yield Step(state, target, (number, SECOND)[: kind.days])

    def _others(self, state: State) -> Iterator[Step]:
        problem, (spell, worked, level, *_) = self._problem, state
        on, off = int(problem.on[spell]), int(problem.off[spell])
        following, tomorrow = (spell + 1) % len(problem.on), self._after(level, 1)
        if worked < on:
            if level < max(self._entering):
                yield Step(state, state._replace(level=level + 1), ())
            yield Step(state, State(spell, worked + 1, tomorrow), (SPARE,))
            if problem.fixed or not worked:
                yield Step(state, State(spell, worked + problem.fixed, tomorrow), (OFF,))
        if worked == on or (worked and not problem.fixed):
            yield Step(state, State(following, 0, self._after(level, off)), (OFF,) * off)
        bearable = min(on, WEEK) * problem.spare_labour <= problem.max_week
        if problem.spare_lines and bearable and not worked:
            target = State(following, 0, self._after(level, on + off))
            yield Step(state, target, (SPARE,) * on + (OFF,) * off, is_line=True)

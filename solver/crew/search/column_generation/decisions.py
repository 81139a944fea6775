"""What a dive has decided: columns fixed, and tasks linked one straight after another."""

import copy
from collections.abc import Sequence

import numpy as np

from solver.crew.search.column_generation.columns import NO_SLOT, Column, Columns, pack
from solver.crew.search.column_generation.problem import Problem, Restriction
from solver.engine.compiled import Flags, Floats, Ints, Records, kernel


class Decisions:
    """A fixed column keeps a choice of slots to the end, so long as all can be given one.

    `owner` holds the key of the fixed column that does each task, and is 0 while the task is open.
    """

    def __init__(self, problem: Problem) -> None:
        self.fixed: list[Column] = []
        self.follower = np.full(problem.tasks, -1, np.int32)
        self.leader = np.full(problem.tasks, -1, np.int32)
        self.owner = (~problem.needed).astype(np.uint64)
        self.room = problem.limits.copy()
        self._wanted = problem.wanted
        self._holders: dict[int, int] = {}

    def copy(self) -> "Decisions":
        other = copy.copy(self)
        for name, value in vars(self).items():
            setattr(other, name, value.copy())
        return other

    def restriction(self) -> Restriction:
        first = (self.leader < 0) & (self.owner == 0)
        taken = frozenset(column.slots[0] for column in self.fixed if len(column.slots) == 1)
        return Restriction(first, self.follower.copy(), self.room.copy(), taken)

    @property
    def open_rows(self) -> int:
        return int(((self.leader < 0) & (self.owner == 0) & self._wanted).sum())

    def head(self, task: int) -> int:
        while self.leader[task] >= 0:
            task = int(self.leader[task])
        return task

    def link(self, task: int, follower: int) -> None:
        self.follower[task], self.leader[follower] = follower, task

    def fix(self, column: Column) -> bool:
        """Fix the column, unless it clashes with those fixed before."""
        return bool(self.fix_all([column]))

    def fix_all(self, columns: Sequence[Column]) -> list[Column]:
        """Fix as many of these as go together, in order, and return those."""
        keys = pack(columns).heads["key"]
        return [one for one, key in zip(columns, keys, strict=True) if self._fix(one, key)]

    def _fix(self, column: Column, key: np.uint64) -> bool:
        tasks, limits = list(column.tasks), column.limits
        over = any(limits.count(limit) > self.room[limit] for limit in limits)
        if over or len(set(tasks)) < len(tasks) or self.owner[tasks].any():
            return False
        self.fixed.append(column)
        if column.slots and not self._assign(len(self.fixed) - 1, set()):
            self.fixed.pop()
            return False
        self.owner[tasks] = key
        for limit in limits:
            self.room[limit] -= 1
        return True

    def assigned(self) -> list[Column]:
        """The fixed columns, each in a slot of its own."""
        slots = {number: slot for slot, number in self._holders.items()}
        return [
            column._replace(slot=slots.get(number, NO_SLOT))
            for number, column in enumerate(self.fixed)
        ]

    def allows(self, columns: Columns) -> Flags:
        return _allowed(columns, self.follower, self.leader, self.owner, self.room)

    def _assign(self, number: int, tried: set[int]) -> bool:
        """Find the column a slot, moving others along an augmenting path if need be."""
        column = self.fixed[number]
        for slot in sorted(column.slots, key=lambda s: (s in self._holders, s != column.slot)):
            if slot not in tried:
                tried.add(slot)
                if slot not in self._holders or self._assign(self._holders[slot], tried):
                    self._holders[slot] = number
                    return True
        return False


@kernel
def _allowed(columns: Columns, follower: Ints, leader: Ints, owner: Records, room: Floats) -> Flags:
    data, allowed = columns.data, np.ones(len(columns.heads), np.bool_)
    for index, head in enumerate(columns.heads):
        if owner[data[head.at]] == head.key:
            continue
        end = head.at + head.tasks
        for at in range(head.at, end):
            task = data[at]
            before = data[at - 1] if data[at + head.tasks] else -1
            after = data[at + 1] if at + 1 < end and data[at + 1 + head.tasks] else -1
            if owner[task] or leader[task] not in (-1, before) or follower[task] not in (-1, after):
                allowed[index] = False
        limits = data[end + head.tasks : end + head.tasks + head.limits]
        for limit in limits:
            if (limits == limit).sum() > room[limit]:
                allowed[index] = False
    return allowed


@kernel
def open_links(
    columns: Columns, values: Floats, follower: Ints, owner: Records
) -> tuple[Records, Floats]:
    """Each undecided link in a column in use, as task * tasks + follower, with its value."""
    links, flows, count = np.empty(len(columns.data), np.int64), np.empty(len(columns.data)), 0
    data = columns.data
    for index, head in enumerate(columns.heads):
        if values[index] > 1e-3 and not owner[data[head.at]]:
            for at in range(head.at + 1, head.at + head.tasks):
                if data[at + head.tasks] and follower[data[at - 1]] < 0:
                    links[count] = np.int64(data[at - 1]) * len(follower) + data[at]
                    flows[count] = values[index]
                    count += 1
    return links[:count], flows[:count]

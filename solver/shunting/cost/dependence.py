"""The rule that a cancelled move takes its dependent tasks with it, as rows of the program.

The columns are the tasks' cancellations, and then one for each move: whether its track is filled
by a train that should have left by then. Every row is at most 0. A train is left on a track just
if its move off it is cancelled and its move onto it is not, which is the difference of the two.
"""

from collections.abc import Iterator

import numpy as np

from solver.engine.compiled import Floats
from solver.shunting.case import Case

NONE = -1
# A row has up to two columns that count for it, and two that count against.
SIGNS = [1.0, 1.0, -1.0, -1.0]


class Dependence:
    """Without the rule it has no rows. `extra` counts the columns after the cancellations."""

    def __init__(self, case: Case) -> None:
        self._tasks, self.extra = len(case.tasks), 0
        rows = list(self._rows(case)) if case.cancel_dependents else []
        self.rows = np.array(rows, np.int64).reshape(-1, len(SIGNS))

    def __bool__(self) -> bool:
        return bool(len(self.rows))

    def _rows(self, case: Case) -> Iterator[tuple[int, int, int, int]]:
        numbers = {name: number for number, name in enumerate(case.tasks)}
        filled: dict[str, int] = {}
        # By train: its last move, the track that this led to, and that track's column then.
        came: dict[str, tuple[int, str, int]] = {}
        for task, track, arrives in case.events:
            number, before = numbers[task.name], filled.get(track, NONE)
            if arrives:
                came[task.train] = number, track, before
                if before != NONE:
                    yield before, NONE, number, NONE
                continue
            last, reached, then = came.get(task.train, (NONE, "", NONE))
            if last != NONE:
                yield last, NONE, number, NONE
            if case.is_move(task):
                filled[track] = now = self._tasks + self.extra
                self.extra += 1
                # A track that was filled before the train came was never reached, so the two add.
                then = then if reached == track else NONE
                yield number, then, last, now
                if before != then:
                    yield before, NONE, now, NONE

    def tolls(self, multipliers: Floats) -> Floats:
        """What Lagrange's method adds to each penalty, for any multipliers of the rows.

        No plan that keeps the rule costs more with them, so a bound with them holds without.
        """
        added = np.zeros(self._tasks + self.extra + 1)
        np.add.at(added, self.rows, np.outer(np.maximum(multipliers, 0.0), SIGNS))
        # The other columns are 0 unless a task is cancelled, so any penalty can bear their share.
        return np.asarray(added[: self._tasks] + np.minimum(added[self._tasks : -1], 0.0).sum())

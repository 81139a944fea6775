"""The decisions that make a node of the tree."""

from dataclasses import dataclass, field, replace

import numpy as np

from solver.engine.compiled import Flags, Floats, Ints
from solver.locos.search.branch_and_price.program import Program
from solver.locos.search.branch_and_price.routes import Routes


@dataclass(frozen=True)
class Branch:
    """`bans` marks the slots that may not take a step. A slot must take its steps in `forced`.

    The groups in `done` must be done, and those in `left` left.
    """

    bans: dict[int, Flags] = field(default_factory=dict)
    forced: tuple[tuple[int, int], ...] = ()
    done: tuple[int, ...] = ()
    left: tuple[int, ...] = ()

    def ban(self, step: int, slots: Flags) -> "Branch":
        return replace(self, bans=self.bans | {step: slots | self.bans.get(step, False)})

    def force(self, slot: int, step: int) -> "Branch":
        return replace(self, forced=(*self.forced, (slot, step)))

    def do(self, program: Program, group: int) -> "Branch":
        return replace(self, done=(*self.done, group, *program.needed.get(group, ())))

    def leave(self, program: Program, group: int) -> "Branch":
        left = (*self.left, group, *program.needing.get(group, ()))
        return replace(self, left=tuple(dict.fromkeys(left)))

    def allows(self, program: Program, routes: Routes) -> Flags:
        place = np.full(program.steps + 1, len(self.bans))
        place[list(self.bans)] = np.arange(len(self.bans))
        banned = np.array([*self.bans.values(), np.zeros(program.slots, np.bool_)])
        allowed: Flags = ~banned[place[routes.steps], routes.slots[:, None]].any(axis=1)
        return allowed

    def extra_prices(self, program: Program, rewards: Floats) -> tuple[Ints, Floats]:
        """The special steps and their prices, given a reward for each of `forced`."""
        steps = list(dict.fromkeys([*self.bans, *(step for _, step in self.forced)]))
        extra = np.zeros((len(steps), program.slots))
        if self.bans:
            extra[: len(self.bans)][np.array(list(self.bans.values()))] = np.inf
        for (slot, step), reward in zip(self.forced, rewards, strict=True):
            extra[steps.index(step), slot] -= reward
        return np.array(steps, np.int32), extra

"""The moment that a search has after its time is up, to finish a plan."""

import time
from dataclasses import dataclass, field

from solver.engine.clock import Clock


@dataclass(frozen=True)
class Overtime(Clock):
    """It runs out `grace` seconds after the limit, or after it first sees a request to stop."""

    grace: float = 0.0
    _asked: list[float] = field(default_factory=list)

    @classmethod
    def after(cls, clock: Clock, grace: float) -> "Overtime":
        return cls(clock.stop, clock.started, clock.ends, grace)

    @property
    def left(self) -> float:
        now = time.monotonic()
        if self.stop.requested.is_set() and not self._asked:
            self._asked.append(now)
        return max(0.0, min([self.ends, *self._asked]) + self.grace - now)

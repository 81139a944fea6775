"""Making and checking plans on the way, where that takes long enough to matter to the clock."""

import gc
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Generic, TypeVar

from solver.engine.clock import Clock

Plan = TypeVar("Plan")
# The most of the time that goes into plans to show, and the seconds by which the last may be late.
_SHARE, _LATE = 0.1, 0.5


@contextmanager
def uncollected() -> Iterator[None]:
    """A large plan's tuples would set off full collections, which can take longer than it does."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class Showing(Generic[Plan]):
    """`plan` is the last one made, which `took` so many seconds."""

    def __init__(self, clock: Clock) -> None:
        self.plan: Plan | None = None
        self._clock, self.took, self._next = clock, 0.0, 0.0

    def make(self, make: Callable[[], Plan]) -> Plan:
        began = self._clock.seconds
        with uncollected():
            self.plan = plan = make()
        self.took = self._clock.seconds - began
        self._next = began + self.took / _SHARE
        return plan

    def hasten(self) -> None:
        """The next plan is worth showing, however recent the last."""
        self._next = 0.0

    def is_due(self, watched: bool) -> bool:
        """Unwatched, a plan is made only to have one ready for a stop."""
        if not self.plan:
            return True
        wanted = watched or self.took > _LATE
        return wanted and self._clock.seconds >= self._next and self._clock.left > 3 * self.took

    @property
    def final(self) -> Plan | None:
        """The last plan, if there is no time to make another."""
        return self.plan if self.took > self._clock.left + _LATE else None

    def sparing(self, clock: Clock, plans: float = 1.25) -> Clock:
        """A clock that ends in time for so many plans. One may take longer than the last."""
        return replace(clock, ends=clock.ends - plans * self.took)

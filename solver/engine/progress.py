"""Starting a search, telling a listener how it is going, and vouching for its plans."""

import threading
from collections.abc import Callable
from dataclasses import replace
from typing import Any, Generic, TypeVar

from solver.engine.clock import Clock
from solver.messages import msg
from solver.planner import Figures, Progress, Stop, Verdict

Plan = TypeVar("Plan")
Listener = Callable[[Progress[Plan]], None] | None
_REPORT_EVERY = 0.2


def start_clock(stop: Stop, listener: Listener[Plan], warm_up: Callable[[], None]) -> Clock:
    """Compile first, so that a first run on a machine does not spend its limit on that."""
    if listener:
        listener(Progress(msg("compiling"), 0.0))
    warm_up()
    return Clock.start(stop)


def passed(verdict: Verdict) -> Figures:
    """A plan that fails the check is a fault in the search, never the user's."""
    if verdict.violations:
        raise AssertionError(f"the search made an illegal plan: {verdict.violations[0]}")
    return verdict.figures


class Reporter(Generic[Plan]):
    """It announces the first stage at once. Any thread may report."""

    def __init__(self, clock: Clock, listener: Listener[Plan], stage: str = "") -> None:
        self.listener, self._clock, self._lock = listener, clock, threading.Lock()
        self.latest: Progress[Plan] = Progress(stage or msg("building the graph"), 0.0)
        self.announce()

    @property
    def is_due(self) -> bool:
        return self._clock.seconds > self.latest.seconds + _REPORT_EVERY

    def pulse(self) -> None:
        """Announce, unless that was done a moment ago."""
        if self.is_due:
            self.announce()

    def announce(self, plan: Plan | None = None, **news: Any) -> None:
        with self._lock:
            self.latest = replace(self.latest, seconds=self._clock.seconds, **news)
            if self.listener:
                self.listener(replace(self.latest, plan=plan))

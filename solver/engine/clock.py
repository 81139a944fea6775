"""When a search must end."""

import gc
import math
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import TypeVar

from solver.planner import Stop

Item = TypeVar("Item")
# Seconds before the end in which no full collection of garbage begins, and how that is set.
_LAST_MOMENTS, _NEVER, _USUALLY = 3.0, 2**30, gc.get_threshold()[2]


class TimeUpError(Exception):
    """Unwinds a search at its time limit, or when asked to stop."""


@dataclass(frozen=True)
class Clock:
    """Only a time limit or a request makes a search depend on the time, and so vary by run."""

    stop: Stop = field(default_factory=Stop)
    started: float = field(default_factory=time.monotonic)
    ends: float = math.inf

    @classmethod
    def start(cls, stop: Stop) -> "Clock":
        now = time.monotonic()
        return cls(stop, now, math.inf if stop.time_limit is None else now + stop.time_limit)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.started

    @property
    def left(self) -> float:
        return 0.0 if self.stop.requested.is_set() else max(0.0, self.ends - time.monotonic())

    def share(self, fraction: float) -> "Clock":
        """A clock that ends after this fraction of the time left."""
        return replace(self, ends=time.monotonic() + fraction * self.left)

    def check(self) -> None:
        if not self.left:
            raise TimeUpError

    def heeding(self, items: Iterable[Item]) -> Iterator[Item]:
        """The items, with a `check` before each."""
        for item in items:
            self.check()
            yield item

    @contextmanager
    def unpaused(self) -> Iterator[None]:
        """Put off full collections of garbage near the end. On a large case each takes a second."""

        def adjust(*_: object) -> None:
            often = _USUALLY if self.left > _LAST_MOMENTS else _NEVER
            gc.set_threshold(*gc.get_threshold()[:2], often)

        gc.callbacks.append(adjust)
        try:
            yield
        finally:
            gc.callbacks.remove(adjust)
            gc.set_threshold(*gc.get_threshold()[:2], _USUALLY)

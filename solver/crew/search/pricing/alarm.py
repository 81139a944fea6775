"""A flag by which a long kernel learns that its clock has run out."""

import threading
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.engine.compiled import Flags

# Seconds between looks at the clock.
_LOOK = 0.05


@contextmanager
def alarm(clock: Clock, wanted: bool = True) -> Iterator[Flags]:
    """If the flag was set, the work is unfinished, and leaving the block raises `TimeUpError`."""
    flag, done = np.zeros(1, np.bool_), threading.Event()

    def watch() -> None:
        while not done.wait(_LOOK):
            flag[0] = not clock.left

    if wanted:
        threading.Thread(target=watch, name="alarm", daemon=True).start()
    try:
        yield flag
    finally:
        done.set()
    if flag[0]:
        raise TimeUpError

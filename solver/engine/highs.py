"""Running HiGHS under a clock.

HiGHS cannot be relied on to stop: an LP inside a MIP calls no callback, and presolve can pass its
time limit by half a minute. So it runs on another thread while the caller watches the clock. When
that runs out, HiGHS is told in every way that it hears, and is left behind if it does not answer.
It then ends by itself, unheard. While the clock has time, nothing here affects a result.
"""

import math
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Any, NamedTuple

import highspy
import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.engine.compiled import Floats

Pulse = Callable[[], None] | None
_STATUS = highspy.HighsModelStatus
_CUT = _STATUS.kTimeLimit, _STATUS.kInterrupt
# Seconds between looks at the clock, and that HiGHS has to answer in.
_LOOK, _GRACE = 0.02, 0.1
# Threads are made only as needed, and each caller waits for its own, so no more cores are in use.
_runners = ThreadPoolExecutor(256, "highs")
_left_behind: set[Future[Any]] = set()


class Whole(NamedTuple):
    """The best solution found, if any, and a bound that is infinite if none exists."""

    values: Floats | None
    bound: float
    optimal: bool


def solve_lp(highs: Any, clock: Clock, pulse: Pulse = None, *, reused: bool = True) -> Any:
    """Give the model's status, or raise `TimeUpError`. `pulse` is called on the caller's thread.

    A `reused` model is always waited for. Simplex answers at once, but presolve and interior point
    may not: with those, pass False, and do not touch the model after a `TimeUpError`.
    """
    clock.check()
    run = _Run(highs, clock)
    # Simplex needs no callback, which would take the GIL at every pivot.
    run.listen(highs.cbIpmInterrupt, run.interrupt)
    if not run.finish(pulse, math.inf if reused else _GRACE) or highs.getModelStatus() in _CUT:
        raise TimeUpError
    return highs.getModelStatus()


def solve_mip(
    highs: Any,
    clock: Clock,
    pulse: Pulse = None,
    found: Callable[[Floats], bool | None] | None = None,
) -> Whole:
    """The best that the time allows. Once the clock has run out, do not touch the model.

    `pulse` is called on the caller's thread. `found` is given each better solution, on HiGHS's
    thread but never during a pulse or after the return, and ends the search by returning True.
    """
    best = Whole(None, -math.inf, False)
    if not clock.left:
        return best
    run = _Run(highs, clock)

    def improved(event: Any) -> None:
        nonlocal best
        best = best._replace(values=(values := np.array(event.data_out.mip_solution)))
        if found and found(values):
            run.ending = True

    def asked(event: Any) -> None:
        nonlocal best
        best = best._replace(bound=event.data_out.mip_dual_bound)
        run.interrupt(event)

    run.listen(highs.cbMipImprovingSolution, improved)
    run.listen(highs.cbMipInterrupt, asked)
    if not run.finish(pulse, _GRACE):
        return best
    status, info = highs.getModelStatus(), highs.getInfo()
    if status == _STATUS.kInfeasible:
        return Whole(None, math.inf, False)
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    bounded = status in (_STATUS.kOptimal, _STATUS.kSolutionLimit, *_CUT)
    return Whole(
        np.array(highs.getSolution().col_value) if feasible else None,
        float(info.mip_dual_bound) if bounded else -math.inf,
        status == _STATUS.kOptimal,
    )


def is_still_running() -> bool:
    """Whether an ordinary exit would have to wait for a run that was left behind."""
    return bool(_left_behind)


class _Run:
    def __init__(self, highs: Any, clock: Clock) -> None:
        self.ending, self._highs, self._clock = False, highs, clock
        self._listeners: list[tuple[Any, Callable[[Any], None]]] = []
        self._lock, self._heard = threading.Lock(), True
        self._error: Exception | None = None

    def interrupt(self, event: Any) -> None:
        event.interrupt(self.ending)

    def listen(self, events: Any, listener: Callable[[Any], None]) -> None:
        def guarded(event: Any) -> None:
            with self._lock:
                try:
                    (listener if self._heard else self.interrupt)(event)
                except Exception as error:  # noqa: BLE001 - It must not unwind through HiGHS.
                    self._error, self.ending = error, True

        events.subscribe(guarded)
        self._listeners.append((events, guarded))

    def finish(self, pulse: Pulse, grace: float) -> bool:
        """Whether HiGHS has returned."""
        highs, clock = self._highs, self._clock
        highs.setOptionValue("threads", 1)
        # Its own limit is on all the runs of a model together.
        highs.setOptionValue("time_limit", highs.getRunTime() + clock.left)
        running = _runners.submit(highs.run)
        try:
            while not wait([running], min(_LOOK, clock.left)).done and clock.left:
                if pulse:
                    with self._lock:
                        pulse()
        finally:
            returned = self._end(running, grace)
        if self._error:
            raise self._error
        return returned

    def _end(self, running: Future[Any], grace: float) -> bool:
        self.ending, patience = True, Clock()
        while not running.done() and patience.seconds < grace:
            self._highs.setOptionValue("time_limit", 0.0)
            wait([running], _LOOK)
        with self._lock:
            self._heard = False
        if not running.done():
            _left_behind.add(running)
            running.add_done_callback(_left_behind.discard)
            return False
        for events, listener in self._listeners:
            events.unsubscribe(listener)
        # They refer back to this run, and such a cycle would keep HiGHS's memory for long.
        self._listeners.clear()
        running.result()
        return True

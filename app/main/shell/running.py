"""Runs a search beside the main thread, which stays free to hear Ctrl-C."""

import os
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import NoReturn

from app.main.loading import loading
from app.main.shell.progress import Display
from solver.planner import CaseT, Planner, PlanT, Stop

ABORTED = 130
# Seconds for which Ctrl-C waits for the search to load. Compiling it cannot be interrupted.
_LOADING = 1.0
# Set where the process ends with the command, so that nobody needs Ctrl-C back.
_ends_with_command = threading.Event()


@contextmanager
def stopping_on_ctrl_c(stop: Stop) -> Iterator[None]:
    """The first Ctrl-C asks the search to stop; the second raises `KeyboardInterrupt`.

    Once the work is done, one would only make the exit status say that it was not.
    """

    def on_interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop.requested.set()

    after = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield
        if _ends_with_command.is_set():
            after = signal.SIG_IGN
    finally:
        signal.signal(signal.SIGINT, after)


def search(planner: Planner[CaseT, PlanT], case: CaseT, seed: int, stop: Stop) -> PlanT:
    display, loaded = Display(), threading.Event()

    def work() -> PlanT:
        # Compiling comes first, so that it counts neither towards the limit nor the seconds.
        with loading():
            planner.warm_up()
        loaded.set()
        return planner.solve(case, seed=seed, stop=stop, on_progress=display.update)

    with ThreadPoolExecutor(1, "search") as pool:
        try:
            with display:
                future = pool.submit(work)
                while not future.done():
                    wait([future], timeout=0.1)
                    if stop.requested.is_set():
                        display.announce_stop()
                        if not (loaded.wait(_LOADING) or future.done()):
                            raise KeyboardInterrupt
        except KeyboardInterrupt:
            print("Aborted. No plan was written.", file=sys.stderr)
            _leave(ABORTED)
    return future.result()


@contextmanager
def prompt_exit() -> Iterator[None]:
    """A search may leave behind a run of HiGHS that would not stop."""
    _ends_with_command.set()
    try:
        yield
    except SystemExit as ending:
        highs = sys.modules.get("solver.engine.highs")
        if highs and highs.is_still_running() and isinstance(ending.code, int):
            _leave(ending.code)
        raise
    finally:
        _ends_with_command.clear()


def _leave(status: int) -> NoReturn:
    """An ordinary exit would wait for other threads."""
    sys.stdout.flush()
    sys.stderr.flush()
    os._exit(status)

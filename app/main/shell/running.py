"""Runs a search beside the main thread, which stays free to hear Ctrl-C."""

import os
import signal
import sys
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager

from app.main.shell.progress import Display
from solver.planner import CaseT, Planner, PlanT, Stop

ABORTED = 130


@contextmanager
def stopping_on_ctrl_c(stop: Stop) -> Iterator[None]:
    """The first Ctrl-C asks the search to stop; the second raises `KeyboardInterrupt`."""

    def on_interrupt(*_: object) -> None:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        stop.requested.set()

    before = signal.signal(signal.SIGINT, on_interrupt)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, before)


def search(planner: Planner[CaseT, PlanT], case: CaseT, seed: int, stop: Stop) -> PlanT:
    display = Display()

    def work() -> PlanT:
        # Compiling comes first, so that it counts neither towards the limit nor the seconds.
        planner.warm_up()
        return planner.solve(case, seed=seed, stop=stop, on_progress=display.update)

    with ThreadPoolExecutor(1, "search") as pool:
        try:
            with display:
                future = pool.submit(work)
                while not future.done():
                    wait([future], timeout=0.1)
                    if stop.requested.is_set():
                        display.announce_stop()
        except KeyboardInterrupt:
            print("Aborted. No plan was written.", file=sys.stderr, flush=True)
            os._exit(ABORTED)  # An ordinary exit would wait for the search.
    return future.result()

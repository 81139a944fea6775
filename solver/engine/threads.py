"""Running kernels side by side. They release the GIL, so threads are enough."""

import weakref
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

from solver.cores import cores

__all__ = ["cores", "together"]

Result = TypeVar("Result")


def together(jobs: Sequence[Callable[[], Result]], threads: int) -> list[Result]:
    """The results in order. Which thread runs a job never affects them."""
    most = cores()
    threads = min(threads, most)
    if threads < 2 or len(jobs) < 2:
        return [job() for job in jobs]
    results: dict[int, Result] = {}
    queue = iter(range(len(jobs)))

    def work() -> None:
        for number in queue:
            results[number] = jobs[number]()

    # A cancelled helper stays in a busy pool's queue, so it must not keep the jobs alive.
    link = weakref.ref(work)
    helpers = [_pool(most - 1).submit(_call, link) for _ in range(min(threads, len(jobs)) - 1)]
    try:
        work()
    finally:
        for helper in helpers:
            # A helper that has not started has nothing left to do, and waiting for it could
            # deadlock when calls are nested.
            if not helper.cancel():
                helper.result()
    return [results[number] for number in range(len(jobs))]


def _call(link: weakref.ref[Callable[[], None]]) -> None:
    if work := link():
        work()


@cache
def _pool(size: int) -> ThreadPoolExecutor:
    """Nested calls share it, and so stay within the cores between them."""
    return ThreadPoolExecutor(size, thread_name_prefix="search")

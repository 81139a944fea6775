"""Running kernels side by side. They release the GIL, so threads are enough."""

import os
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import TypeVar

Result = TypeVar("Result")


@cache
def cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def together(jobs: Sequence[Callable[[], Result]], threads: int) -> list[Result]:
    """The results in order. Which thread runs a job never affects them."""
    if threads < 2 or len(jobs) < 2:
        return [job() for job in jobs]
    results: dict[int, Result] = {}
    queue = iter(range(len(jobs)))

    def work() -> None:
        for number in queue:
            results[number] = jobs[number]()

    helpers = [_pool().submit(work) for _ in range(min(threads, len(jobs)) - 1)]
    try:
        work()
    finally:
        for helper in helpers:
            # A helper that has not started has nothing left to do, and waiting for it could
            # deadlock when calls are nested.
            if not helper.cancel():
                helper.result()
    return [results[number] for number in range(len(jobs))]


@cache
def _pool() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(max(1, cores() - 1), thread_name_prefix="search")

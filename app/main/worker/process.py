"""A worker solves runs from the queue, one at a time, and outlasts the database's absences."""

import asyncio
import gc
import logging
import os
import secrets
import signal
import socket
import sys
from contextlib import suppress

import procrastinate
import psycopg
from procrastinate.exceptions import ConnectorException

from app.core.database import AWAY, CONNECTION, open_engine, open_sessions
from app.core.logs import configure_logging
from app.core.settings import Settings, read_settings
from app.main.worker.execute import Executor
from app.main.worker.presence import present
from app.main.worker.solver_process import Limits
from app.services.runs.queue import SOLVE_TASK
from app.services.runs.workers import HEARTBEAT_SECONDS, SILENCE_SECONDS

logger = logging.getLogger("app.main.worker.process")

# A machine that loses power within a transaction must not hold a run's row or the queue for long.
_LONGEST_PAUSE = 2 * SILENCE_SECONDS


def work(url: str, settings: Settings, *, lifeline: int | None = None) -> None:
    """Work until a signal comes, or the file `lifeline` closes."""
    # In a container, the host's name and the process id are the same after a restart.
    name = f"{socket.gethostname()}:{os.getpid()}:{secrets.token_hex(2)}"
    limits = Limits(settings.run_memory_mb, settings.max_time_limit, cores=settings.cores)
    engine = open_engine(url, longest_pause=_LONGEST_PAUSE)
    sessions = open_sessions(engine)
    try:
        with present(sessions, name), Executor(sessions, name, limits) as executor:
            logger.info("worker_started", extra={"worker": name})
            asyncio.run(_until_told(url, executor, lifeline))
    finally:
        engine.dispose()


async def _until_told(url: str, executor: Executor, lifeline: int | None) -> None:
    told = asyncio.create_task(_told_to_stop(executor, lifeline))
    while not told.done():
        try:
            await _consume(url, executor, told)
        except AWAY:
            logger.warning("database_away")
            while not (told.done() or await _answers(url)):
                await asyncio.wait([told], timeout=1)


async def _consume(url: str, executor: Executor, told: asyncio.Task[None]) -> None:
    """Ending waits for the run in hand, which only `executor.stopping` cuts short."""
    queue = _queue(url, executor)
    async with queue.open_async():
        worker = queue.run_worker_async(
            install_signal_handlers=False,
            shutdown_graceful_timeout=0,
            delete_jobs="always",
            update_heartbeat_interval=HEARTBEAT_SECONDS,
        )
        tasks = [*map(asyncio.create_task, (worker, _retry_stalled(queue), _watch_database(url)))]
        done, _ = await asyncio.wait([told, *tasks], return_when=asyncio.FIRST_COMPLETED)
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        if told not in done:
            done.pop().result()


def _queue(url: str, executor: Executor) -> procrastinate.App:
    connector = procrastinate.PsycopgConnector(
        conninfo=url, kwargs=CONNECTION, min_size=1, max_size=3, timeout=5
    )
    queue = procrastinate.App(connector=connector)

    @queue.task(name=SOLVE_TASK, retry=procrastinate.RetryStrategy(wait=HEARTBEAT_SECONDS))
    def solve(**_: object) -> None:
        executor.drain()

    return queue


async def _told_to_stop(executor: Executor, lifeline: int | None) -> None:
    loop, told = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        loop.add_signal_handler(number, told.set)
    if lifeline is not None:
        loop.add_reader(lifeline, told.set)
    try:
        await told.wait()
    finally:
        executor.stopping.set()
        if lifeline is not None:
            loop.remove_reader(lifeline)


async def _answers(url: str) -> bool:
    with suppress(*AWAY):
        await (await psycopg.AsyncConnection.connect(url, **CONNECTION)).close()
        return True
    return False


async def _watch_database(url: str) -> None:
    """Raise on any outage, since one can end Procrastinate's listener and heartbeat unnoticed."""
    async with await psycopg.AsyncConnection.connect(url, autocommit=True, **CONNECTION) as link:
        while True:
            await link.execute("SELECT 1")
            await asyncio.sleep(1)


async def _retry_stalled(queue: procrastinate.App) -> None:
    """Procrastinate notices a dead worker's jobs, but leaves it to us to try them again."""
    jobs = queue.job_manager
    while True:
        for job in await jobs.get_stalled_jobs(seconds_since_heartbeat=SILENCE_SECONDS):
            with suppress(ConnectorException):  # Another worker got there first.
                await jobs.retry_job(job)
        await asyncio.sleep(HEARTBEAT_SECONDS)


if __name__ == "__main__":
    gc.freeze()  # Or the exit would search all that is loaded for garbage.
    configure_logging()
    # It warns that tasks defined in __main__ get odd names; ours are named outright.
    logging.getLogger("procrastinate.blueprints").setLevel(logging.ERROR)
    work(os.environ["KOURO_DATABASE_URL"], read_settings(), lifeline=sys.stdin.fileno())

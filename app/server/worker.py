"""A worker takes runs from the queue, one at a time, and looks for those of dead workers."""

import asyncio
import logging
import os
import signal
import subprocess
import sys
from contextlib import suppress
from typing import Self

import procrastinate
import psycopg
from procrastinate.exceptions import ConnectorException
from sqlalchemy.exc import OperationalError

from app.database import Sessions, open_engine, open_sessions
from app.runs import lifecycle
from app.runs.execute import Executor
from app.runs.queue import HEARTBEAT_SECONDS, SILENCE_SECONDS, SOLVE_TASK
from app.server.logs import configure_logging
from solver.errors import KouroError

logger = logging.getLogger("app.worker")


def work(url: str, *, lifeline: int | None = None) -> None:
    """Work until a signal comes, or the file `lifeline` closes."""
    engine = open_engine(url)
    sessions = open_sessions(engine)
    try:
        with Executor(sessions) as executor:
            asyncio.run(_consume(_queue(url, executor), url, sessions, lifeline))
    except (ConnectorException, OperationalError, psycopg.OperationalError) as error:
        raise KouroError("The worker lost the database, and has stopped.") from error
    finally:
        engine.dispose()


def _queue(url: str, executor: Executor) -> procrastinate.App:
    connector = procrastinate.PsycopgConnector(conninfo=url, min_size=1, max_size=3, timeout=5)
    queue = procrastinate.App(connector=connector)
    retry = procrastinate.RetryStrategy(max_attempts=10, wait=HEARTBEAT_SECONDS)

    @queue.task(name=SOLVE_TASK, pass_context=True, retry=retry)
    def solve(context: procrastinate.JobContext, run_id: int) -> None:
        executor.execute(run_id, context.should_abort)

    return queue


async def _consume(
    queue: procrastinate.App, url: str, sessions: Sessions, lifeline: int | None
) -> None:
    told = asyncio.create_task(_told_to_stop(lifeline))
    async with queue.open_async():
        worker = queue.run_worker_async(
            install_signal_handlers=False,
            shutdown_graceful_timeout=0,
            delete_jobs="always",
            update_heartbeat_interval=HEARTBEAT_SECONDS,
        )
        jobs = (worker, _rescue(queue, sessions), _watch_database(url))
        tasks = [told, *map(asyncio.create_task, jobs)]
        done, _ = await asyncio.wait(tasks, return_when=asyncio.FIRST_COMPLETED)
        for task in tasks:
            task.cancel()
        await asyncio.gather(*tasks, return_exceptions=True)
        if told not in done:
            done.pop().result()


async def _told_to_stop(lifeline: int | None) -> None:
    loop, told = asyncio.get_running_loop(), asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        loop.add_signal_handler(number, told.set)
    if lifeline is not None:
        loop.add_reader(lifeline, told.set)
    try:
        await told.wait()
    finally:
        if lifeline is not None:
            loop.remove_reader(lifeline)


async def _watch_database(url: str) -> None:
    """Raise on any outage, since one can end Procrastinate's listener and heartbeat unnoticed."""
    async with await psycopg.AsyncConnection.connect(url, autocommit=True) as connection:
        while True:
            await connection.execute("SELECT 1")
            await asyncio.sleep(1)


async def _rescue(queue: procrastinate.App, sessions: Sessions) -> None:
    """Procrastinate notices a dead worker's jobs, but leaves it to us to try them again."""

    def release_runs() -> None:
        with sessions.begin() as session:
            lifecycle.release_abandoned(session)

    jobs = queue.job_manager
    while True:
        await asyncio.to_thread(release_runs)
        for job in await jobs.get_stalled_jobs(seconds_since_heartbeat=SILENCE_SECONDS):
            with suppress(ConnectorException):  # Another worker got there first.
                await jobs.retry_job(job)
        await asyncio.sleep(HEARTBEAT_SECONDS)


class WorkerProcess:
    """The worker of `kouro serve`. Its standard input closes when the server ends, however."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._process = self._spawn()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def keep_alive(self) -> None:
        if (status := self._process.poll()) is not None:
            logger.warning("worker_restarted status=%s", status)
            self._stop()
            self._process = self._spawn()

    def _spawn(self) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "app.server.worker"],
            stdin=subprocess.PIPE,
            env=os.environ | {"KOURO_DATABASE_URL": self._url},
            start_new_session=True,
        )

    def _stop(self) -> None:
        with self._process:
            assert self._process.stdin
            self._process.stdin.close()
            try:
                self._process.wait(timeout=15)
            except subprocess.TimeoutExpired:
                self._process.kill()


if __name__ == "__main__":
    configure_logging()
    # It warns that tasks defined in __main__ get odd names; ours are named outright.
    logging.getLogger("procrastinate.blueprints").setLevel(logging.ERROR)
    try:
        work(os.environ["KOURO_DATABASE_URL"], lifeline=sys.stdin.fileno())
    except KouroError as error:
        sys.exit(str(error))

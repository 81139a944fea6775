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
            asyncio.run(_consume(_queue(url, executor), sessions, lifeline))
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


async def _consume(queue: procrastinate.App, sessions: Sessions, lifeline: int | None) -> None:
    async with queue.open_async():
        worker = asyncio.create_task(
            queue.run_worker_async(
                install_signal_handlers=False,
                shutdown_graceful_timeout=0,
                delete_jobs="always",
                update_heartbeat_interval=HEARTBEAT_SECONDS,
            )
        )
        _cancel_when_told(worker, lifeline)
        rescuer = asyncio.create_task(_rescue(queue, sessions))
        try:
            with suppress(asyncio.CancelledError):
                await worker
                raise KouroError("The worker lost the database, and has stopped.")
        finally:
            rescuer.cancel()


def _cancel_when_told(worker: asyncio.Task[None], lifeline: int | None) -> None:
    loop = asyncio.get_running_loop()

    def cancel() -> None:
        if lifeline is not None:
            loop.remove_reader(lifeline)
        if not worker.cancelling():
            worker.cancel()

    loop.add_signal_handler(signal.SIGINT, cancel)
    loop.add_signal_handler(signal.SIGTERM, cancel)
    if lifeline is not None:
        loop.add_reader(lifeline, cancel)


async def _rescue(queue: procrastinate.App, sessions: Sessions) -> None:
    """Procrastinate notices a dead worker's jobs, but leaves it to us to try them again."""

    def release_runs() -> None:
        with sessions.begin() as session:
            lifecycle.release_abandoned(session)

    while True:
        try:
            await asyncio.to_thread(release_runs)
            jobs = queue.job_manager
            for job in await jobs.get_stalled_jobs(seconds_since_heartbeat=SILENCE_SECONDS):
                await jobs.retry_job(job)
        except (ConnectorException, OperationalError) as error:
            logger.warning("rescue_failed %s", error)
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

"""The solver process: it warms one planner up, solves one job for its worker, and ends."""

import logging
import math
import os
import queue
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from app.core.logs import configure_logging
from app.main.loading import loading
from app.main.worker.messages import Cores, Failed, Job, Report, Solved
from app.services.plans.record import checked_records
from solver.cores import limit_cores
from solver.errors import KouroError
from solver.messages import msg
from solver.planner import Progress, Stop
from solver.registry import get_planner
from solver.tables import from_json

logger = logging.getLogger("app.main.worker.child")

_NICE = 5


def main(worker: Connection, planner: str) -> None:
    jobs: queue.SimpleQueue[Job] = queue.SimpleQueue()
    stop = threading.Event()
    threading.Thread(target=_listen, args=(worker, jobs, stop), daemon=True).start()
    outcome: Solved | Failed
    job = None
    try:
        with loading():
            get_planner(planner).warm_up()
        outcome = _solve(job := jobs.get(), stop, worker.send)
    except KouroError as error:
        outcome = Failed(str(error))
    except Exception as error:  # The dispatcher must hear of it, whatever it is.
        logger.exception("solver_failed", extra={"run": job and job.run_id})
        said = repr(error)
        outcome = Failed(
            msg("The solver failed with {error}. The worker's log has the details.", said)
        )
    worker.send(outcome)
    threading.Event().wait()  # The worker ends this process once it has the answer.


def _listen(worker: Connection, jobs: queue.SimpleQueue[Job], stop: threading.Event) -> None:
    try:
        while True:
            message = worker.recv()
            if isinstance(message, Job):
                jobs.put(message)
            elif isinstance(message, Cores):
                limit_cores(message.count)
            else:
                stop.set()
    finally:
        os._exit(0)  # The worker is gone, so nobody wants the result.


def _solve(job: Job, stop: threading.Event, send: Callable[[Report], None]) -> Solved:
    def report(progress: Progress[Any]) -> None:
        cost, bound = _finite(progress.cost), _finite(progress.lower_bound)
        uncovered = None if progress.uncovered is None else int(progress.uncovered)
        seconds = float(progress.seconds)
        send(Report(progress.stage, False, cost, bound, uncovered, seconds, searching=True))

    send(Report(msg("Reading the case")))
    planner = get_planner(job.planner)
    with loading():
        case = planner.read_case(from_json(job.tables), job.overrides)
    plan = planner.solve(case, seed=job.seed, stop=Stop(job.time_limit, stop), on_progress=report)
    return Solved(checked_records(planner, case, plan))


def _finite(value: float | None) -> float | None:
    """JSON has no infinity."""
    return float(value) if value is not None and math.isfinite(value) else None


def _give_way() -> None:
    """Pages on the same machine come first."""
    os.nice(_NICE)
    # Linux may weigh sessions against each other instead of processes, and this one has its own.
    with suppress(OSError):
        Path("/proc/self/autogroup").write_text(str(_NICE))


if __name__ == "__main__":
    _give_way()
    configure_logging()
    main(Connection(int(sys.argv[1])), sys.argv[2])

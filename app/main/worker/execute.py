"""See runs through: claim each, relay its progress, and store what comes of it."""

import logging
import threading
from dataclasses import asdict
from typing import Self

from sqlalchemy import func
from sqlalchemy.orm import Session

from app.core.database import AWAY, Sessions
from app.main.worker.messages import Died, Failed, Job, Outcome, Solved
from app.main.worker.solver_process import Limits, SolverProcess
from app.models import Run, Status
from app.services.plans.store import store_plans
from app.services.runs import lifecycle, workers
from solver.registry import PLANNERS

logger = logging.getLogger(__name__)

_RELAY_SECONDS = 0.3


class Executor:
    """Keeps a solver process warmed up ahead of each run, so that no run waits for one.

    It warms up only the planner of the last run, so a planner that is not in use costs nothing.
    """

    def __init__(self, sessions: Sessions, name: str, limits: Limits) -> None:
        self.stopping = threading.Event()
        self._sessions, self._name, self._limits = sessions, name, limits
        self._solver = SolverProcess(PLANNERS[0], limits)
        self._busy = threading.Lock()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.stopping.set()
        with self._busy:
            self._solver.close()

    def drain(self) -> None:
        """Solve runs until none is waiting."""
        with self._busy:
            while not self.stopping.is_set() and (job := self._take()):
                if not self._solver.alive or self._solver.planner != job.planner:
                    self._renew_solver(job.planner)
                try:
                    self._solver.send(job)
                    self._follow(job)
                except Exception:
                    # It falls silent, and so is tried again and in the end fails with a reason.
                    logger.exception("run_dropped", extra={"run": job.run_id})
                finally:
                    self._renew_solver(job.planner)

    def _take(self) -> Job | None:
        with self._sessions.begin() as session:
            run = workers.take_next(session, self._name)
            if run is None:
                return None
            planner, limit = run.case.planner, run.time_limit
            return Job(run.id, run.attempt, planner, run.tables, run.overrides, run.seed, limit)

    def _follow(self, job: Job) -> None:
        """The search goes on while the database is away, and its outcome waits for it."""
        outcome = None
        while True:
            outcome = outcome or self._solver.wait(_RELAY_SECONDS)
            try:
                if self._relay(job, outcome):
                    return
            except AWAY:
                if self.stopping.wait(_RELAY_SECONDS):
                    return

    def _relay(self, job: Job, outcome: Outcome | None) -> bool:
        """Whether this worker is done with the run."""
        with self._sessions.begin() as session:
            run = lifecycle.held(session, job.run_id, job.attempt)
            if run is None:
                return True
            run.progress = asdict(self._solver.report) | {"seconds": self._solver.seconds}
            run.history = self._solver.history
            run.heartbeat_at = func.now()
            if outcome is not None:
                _conclude(session, run, outcome)
            elif self.stopping.is_set():
                lifecycle.requeue(session, run, "its worker was shut down")
            elif self._solver.stopped_too_soon:
                lifecycle.finish(run, Status.CANCELLED)
            elif run.stop_requested or self._solver.out_of_time:
                run.stop_requested = True
                self._solver.stop()
            else:
                self._solver.share_cores(workers.runs_beside(session, self._name))
            return run.status != Status.RUNNING

    def _renew_solver(self, planner: str) -> None:
        self._solver.close()
        self._solver = SolverProcess(planner, self._limits)


def _conclude(session: Session, run: Run, outcome: Outcome) -> None:
    match outcome:
        case Solved(plans):
            store_plans(session, run.case, plans, run)
            lifecycle.finish(run, Status.DONE)
        case Failed(reason):
            lifecycle.finish(run, Status.FAILED, reason)
        case Died(cause):
            lifecycle.crashed(session, run, cause)

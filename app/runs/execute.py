"""See one run through: claim it, relay its progress, and store what comes of it."""

from collections.abc import Callable
from dataclasses import asdict
from typing import Self

from sqlalchemy import func
from sqlalchemy.orm import Session

from app.database import Sessions
from app.plans.service import store_plans
from app.runs import lifecycle
from app.runs.messages import STOP, Died, Failed, Job, Outcome, Solved
from app.runs.models import Run, Status
from app.runs.solver_process import SolverProcess
from solver.registry import PLANNERS

_RELAY_SECONDS = 0.3


class Executor:
    """Keeps a solver process warmed up ahead of each run, so that no run waits for one.

    It warms up only the planner of the last run, so a planner that is not in use costs nothing.
    """

    def __init__(self, sessions: Sessions) -> None:
        self._sessions = sessions
        self._solver = SolverProcess(PLANNERS[0])

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.close()

    def execute(self, run_id: int, shutting_down: Callable[[], bool]) -> None:
        with self._sessions.begin() as session:
            run = lifecycle.claim(session, run_id)
            if run is None:
                return
            job = Job(run.case.planner, run.tables, run.overrides, run.seed, run.time_limit)
        if not self._solver.alive or self._solver.planner != job.planner:
            self._renew_solver(job.planner)
        try:
            self._solver.send(job)
            self._follow(run.id, run.attempt, shutting_down)
        finally:
            self._renew_solver(job.planner)

    def _follow(self, run_id: int, attempt: int, shutting_down: Callable[[], bool]) -> None:
        told_to_stop = False
        while True:
            outcome = self._solver.wait(_RELAY_SECONDS)
            with self._sessions.begin() as session:
                run = lifecycle.held(session, run_id, attempt)
                if run is None:
                    return
                run.progress = asdict(self._solver.report) | {"seconds": self._solver.seconds}
                run.history = self._solver.history
                if outcome is not None:
                    _conclude(session, run, outcome)
                    return
                if shutting_down():
                    lifecycle.requeue(session, run)
                    return
                run.heartbeat_at = func.now()
            if run.stop_requested and not told_to_stop:
                self._solver.send(STOP)
                told_to_stop = True

    def _renew_solver(self, planner: str) -> None:
        self._solver.close()
        self._solver = SolverProcess(planner)


def _conclude(session: Session, run: Run, outcome: Outcome) -> None:
    match outcome:
        case Solved(plans):
            store_plans(session, run.case, plans, run)
            lifecycle.finish(run, Status.DONE)
        case Failed(reason):
            lifecycle.finish(run, Status.FAILED, reason)
        case Died(cause):
            lifecycle.crashed(session, run, cause)

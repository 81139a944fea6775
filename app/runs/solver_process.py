"""The worker's handle on a solver process. A crash or a leak there cannot harm the worker."""

import subprocess
import sys
import time
from contextlib import suppress
from multiprocessing import Pipe

from app.runs.history import History, extended
from app.runs.messages import Died, Job, Outcome, Report


class SolverProcess:
    def __init__(self, planner: str) -> None:
        self.planner = planner
        self.history: History = []
        self.report = Report("Preparing the solver", preparing=True)
        self._heard = time.monotonic()
        self._pipe, theirs = Pipe()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "app.runs.child", str(theirs.fileno()), planner],
                stdin=subprocess.DEVNULL,
                pass_fds=[theirs.fileno()],
                start_new_session=True,
            )

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    @property
    def seconds(self) -> float:
        """How long it has searched, on the clock of its reports."""
        return self.report.seconds + time.monotonic() - self._heard

    def send(self, message: Job | str) -> None:
        with suppress(ConnectionError):  # `wait` reports the death.
            self._pipe.send(message)

    def wait(self, seconds: float) -> Outcome | None:
        """Keep `report` and `history` up to date for this long, or until there is an outcome."""
        deadline = time.monotonic() + seconds
        try:
            while (left := deadline - time.monotonic()) > 0 and self._pipe.poll(left):
                message: Report | Outcome = self._pipe.recv()
                if not isinstance(message, Report):
                    return message
                self.report, self._heard = message, time.monotonic()
                self.history = extended(self.history, message)
        except (EOFError, OSError):
            return Died(self._cause_of_death())
        return None

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._pipe.close()

    def _cause_of_death(self) -> str:
        status = self._process.wait()
        if status == -9:
            return "the solver was killed, perhaps for want of memory"
        return f"the solver crashed with status {status}"

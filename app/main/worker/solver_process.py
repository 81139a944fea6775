"""The worker's handle on a solver process. A crash or a leak there cannot harm the worker."""

import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing import Pipe

import psutil

from app.main.worker.messages import STOP, Cores, Died, Failed, Job, Outcome, Report
from app.models import History
from solver.cores import available_cores
from solver.messages import msg

_CHILD = (sys.executable, "-P", "-m", "app.main.worker.child")
_MEGABYTE = 1024 * 1024
_LONGEST_HISTORY = 240
# Seconds for which a stop waits for a search to begin: enough to load it, but not to compile it.
_BEGINNING = 3.0


@dataclass(frozen=True)
class Limits:
    """A search is told to stop after `seconds`, and is given up `grace` seconds later.

    With no number of `cores`, the runs on a machine share them equally.
    """

    megabytes: int
    seconds: float
    grace: float = 300
    cores: int | None = None


class SolverProcess:
    def __init__(self, planner: str, limits: Limits) -> None:
        self.planner = planner
        self.history: History = []
        self.report = Report(msg("Preparing the solver"), preparing=True)
        self._limits = limits
        self._heard = self._sent = time.monotonic()
        self._told_to_stop: float | None = None
        self._cores = 0
        # A case is more than the pipe holds, and a solver that hangs must not hold the worker too.
        self._sender = ThreadPoolExecutor(1)
        self._pipe, theirs = Pipe()
        with theirs:
            self._process = subprocess.Popen(
                [*_CHILD, str(theirs.fileno()), planner],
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

    @property
    def out_of_time(self) -> bool:
        return self.report.searching and self.seconds > self._limits.seconds

    @property
    def stopped_too_soon(self) -> bool:
        """It has no plan to give, and would keep a stop waiting."""
        if self._told_to_stop is None or self.report.searching:
            return False
        return time.monotonic() - self._told_to_stop > _BEGINNING

    def share_cores(self, runs: int) -> None:
        """`runs` are under way on this machine, its own included."""
        count = self._limits.cores or max(1, available_cores() // max(1, runs))
        if count != self._cores:
            self._cores = count
            self._say(Cores(count))

    def send(self, job: Job) -> None:
        self._sent = time.monotonic()
        self.share_cores(1)
        self._say(job)

    def stop(self) -> None:
        """Ask for the best plan so far."""
        if self._told_to_stop is None:
            self._told_to_stop = time.monotonic()
            self._say(STOP)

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
        if failure := self._excess():
            self._process.kill()
        return failure

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._sender.shutdown()
        self._pipe.close()

    def _say(self, message: Job | Cores | str) -> None:
        self._sender.submit(self._pipe.send, message)  # If that fails, `wait` reports the death.

    def _excess(self) -> Failed | None:
        """Trying again would end in the same way, so these are failures and not crashes."""
        most, longest = self._limits.megabytes, self._limits.seconds + self._limits.grace
        with suppress(psutil.Error):
            if psutil.Process(self._process.pid).memory_info().rss > most * _MEGABYTE:
                return Failed(
                    msg(
                        "The run needed more than its {most} MB of memory. "
                        "Plan a smaller case, or have an admin raise KOURO_RUN_MEMORY_MB.",
                        most,
                    )
                )
        if time.monotonic() - self._sent > longest:
            seconds = round(longest)
            return Failed(
                msg("The solver gave no answer within {seconds} s, and was ended.", seconds)
            )
        return None

    def _cause_of_death(self) -> str:
        status = self._process.wait()
        if status == -9:
            return msg("the solver was killed, perhaps for want of memory")
        return msg("the solver crashed with status {status}", status)


def extended(history: History, report: Report) -> History:
    """How the cost and the bound have moved, short enough to store three times a second."""
    values = [None if v is None else round(v, 4) for v in (report.cost, report.lower_bound)]
    if values == (history[-1][1:] if history else [None, None]):
        return history
    kept = history[::2] if len(history) >= _LONGEST_HISTORY else history
    return [*kept, [round(report.seconds, 2), *values]]

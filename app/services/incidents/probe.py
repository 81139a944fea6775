"""Finds the trips that no crew can reach, while the phase's page is already on show.

That takes the compiled search, so it runs in a process of its own, as a run does: the server
stays small, and a crash cannot harm it. Answers are kept by the tables that they are for.
"""

import json
import logging
import os
import subprocess
import sys
import threading
from dataclasses import asdict, dataclass
from typing import IO

from app.core.tables import digest_of
from solver import crew
from solver.messages import as_json, of_json
from solver.tables import Tables, from_json, to_json

logger = logging.getLogger(__name__)

_TIME_LIMIT = 120
_KEPT = 64


@dataclass(frozen=True)
class Answer:
    """Unless `complete`, there may be more such trips."""

    trips: tuple[crew.Uncovered, ...] = ()
    complete: bool = False


_answers: dict[str, Answer] = {}
_busy = threading.Lock()


def known(tables: Tables) -> Answer | None:
    return _answers.get(digest_of(tables))


def unreachable(tables: Tables) -> Answer | None:
    """None until it is known: ask again. One process works at a time."""
    answer = known(tables)
    if answer is None and _busy.acquire(blocking=False):
        threading.Thread(target=_work, args=(tables,), daemon=True).start()
    return answer


def _work(tables: Tables) -> None:
    try:
        _answers[digest_of(tables)] = _ask(json.dumps(to_json(tables)))
        if len(_answers) > _KEPT:
            del _answers[next(iter(_answers))]
    finally:
        _busy.release()


def _ask(question: str) -> Answer:
    command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
    try:
        with subprocess.Popen(
            command, stdin=pipe, stdout=pipe, text=True, start_new_session=True
        ) as child:
            print(question, file=child.stdin, flush=True)
            reply = of_json(json.loads(child.stdout.readline() if child.stdout else ""))
    except (OSError, ValueError):
        logger.exception("probe_failed")
        return Answer()
    return Answer(tuple(crew.Uncovered(**row) for row in reply["trips"]), reply["complete"])


def _answer() -> None:
    tables = from_json(json.loads(sys.stdin.readline()))
    threading.Thread(target=_end_with, args=(sys.stdin,), daemon=True).start()
    os.nice(10)  # A run comes first.
    from solver.crew.reachability import unreachable_trips

    found = unreachable_trips(crew.read_case(tables), _TIME_LIMIT)
    print(json.dumps(as_json(asdict(found))), flush=True)


def _end_with(parent: IO[str]) -> None:
    os.read(parent.fileno(), 1)
    os._exit(0)


if __name__ == "__main__":
    _answer()

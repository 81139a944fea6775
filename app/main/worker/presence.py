"""A worker's heartbeat, and its share in looking after the queue."""

import logging
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from app.core.database import AWAY, Sessions
from app.services.runs import workers
from app.services.runs.workers import HEARTBEAT_SECONDS, SILENCE_SECONDS

logger = logging.getLogger(__name__)


@contextmanager
def present(sessions: Sessions, name: str) -> Iterator[None]:
    leaving = threading.Event()
    thread = threading.Thread(target=_beat, args=(sessions, name, leaving), name="presence")
    thread.start()
    try:
        yield
    finally:
        leaving.set()
        thread.join()
        with suppress(*AWAY), sessions.begin() as session:
            workers.leave(session, name)


def _beat(sessions: Sessions, name: str, leaving: threading.Event) -> None:
    judge_from = time.monotonic()
    while not leaving.is_set():
        try:
            with sessions.begin() as session:
                workers.report(session, name)
            if time.monotonic() >= judge_from:
                for duty in (workers.release_abandoned, workers.make_way):
                    with sessions.begin() as session:
                        duty(session)
        except AWAY:
            # Every worker was silent meanwhile, and the live ones need time to speak again.
            judge_from = time.monotonic() + SILENCE_SECONDS
        except Exception:
            logger.exception("heartbeat_failed")
        leaving.wait(HEARTBEAT_SECONDS)

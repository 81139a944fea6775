"""The handle that `kouro serve` has on a worker of its own."""

import logging
import os
import subprocess
import sys
from typing import Self

logger = logging.getLogger(__name__)


class WorkerProcess:
    """Its standard input closes when the server ends, however that comes about."""

    def __init__(self, url: str) -> None:
        self._url = url
        self._process = self._spawn()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._stop()

    def keep_alive(self) -> None:
        if (status := self._process.poll()) is not None:
            logger.warning("worker_restarted", extra={"status": status})
            self._stop()
            self._process = self._spawn()

    def _spawn(self) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", "app.main.worker.process"],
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

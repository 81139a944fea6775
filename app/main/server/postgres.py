"""The embedded PostgreSQL: one cluster in the data folder, reached by a private socket only."""

import fcntl
import hashlib
import os
import pwd
import shutil
import signal
import stat
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import psycopg
from psycopg.conninfo import make_conninfo

from app.main.server.account import Account
from app.main.server.programs import programs_for
from solver.errors import KouroError

_ROLE = "kouro"
_START_SECONDS = 120
_STOP_SECONDS = 30


def socket_folder(data_dir: Path) -> Path:
    """Not inside the data folder, since a socket's path can hold only about 100 bytes."""
    digest = hashlib.sha256(os.fsencode(data_dir)).hexdigest()[:16]
    return Path(f"/tmp/kouro-{os.geteuid()}-{digest}")


def embedded_url(data_dir: Path) -> str:
    host = str(socket_folder(data_dir))
    return make_conninfo(host=host, port=5432, user=_ROLE, dbname="postgres")


@contextmanager
def embedded_postgres(data_dir: Path) -> Iterator["Postgres"]:
    """Hold the data folder and keep its database running."""
    data_dir.mkdir(mode=0o700, parents=True, exist_ok=True)
    with (data_dir / "serve.lock").open("a") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise KouroError(
                f"Another `kouro serve` is using {data_dir}. Stop it, or give another --data-dir."
            ) from None
        postgres = Postgres(data_dir)
        try:
            postgres.start()
            yield postgres
        finally:
            postgres.stop()


class Postgres:
    def __init__(self, data_dir: Path) -> None:
        self.url = embedded_url(data_dir)
        self._cluster = data_dir / "postgres"
        self._log = data_dir / "postgres.log"
        self._sockets = socket_folder(data_dir)
        self._account = Account.for_cluster(self._cluster)
        self._child: subprocess.Popen[bytes] | None = None

    @property
    def exists(self) -> bool:
        return self._cluster.exists()

    def start(self) -> None:
        """Start the server, or take over the one that a killed `kouro serve` left running."""
        if self.process() and self._answers():
            return
        self.stop()
        if not self.exists:
            self._create_cluster()
        self._account.own(self._cluster)
        self._cluster.chmod(0o700)
        self._admit_only_this_user()
        self._make_socket_folder()
        # No server is running, but after a power cut this may name some other live process.
        (self._cluster / "postmaster.pid").unlink(missing_ok=True)
        self._child = self._spawn(
            "postgres", self._cluster, "-k", str(self._sockets), "-c", "listen_addresses="
        )
        deadline = time.monotonic() + _START_SECONDS
        while not self._answers():
            if self._child.poll() is not None or time.monotonic() > deadline:
                raise self._failure("The embedded database did not start")
            time.sleep(0.05)

    def stop(self) -> None:
        if process := self.process():
            with suppress(psutil.NoSuchProcess):
                process.send_signal(signal.SIGINT)  # PostgreSQL's fast, clean shutdown
            deadline = time.monotonic() + _STOP_SECONDS
            while self.process() and time.monotonic() < deadline:
                time.sleep(0.02)
            if self.process():
                raise self._failure("The embedded database did not stop")
        if self._child:
            self._child.send_signal(signal.SIGINT)
            self._child.wait()
            self._child = None
        if self._socket_folder_is_private():
            shutil.rmtree(self._sockets)

    def process(self) -> psutil.Process | None:
        """The server that is running on this cluster, if one is."""
        try:
            pid = int((self._cluster / "postmaster.pid").read_bytes().split()[0])
            process = psutil.Process(pid)
            # Its working folder would say more, but root in a container may not read that.
            return process if str(self._sockets) in process.cmdline() else None
        except (OSError, ValueError, IndexError, psutil.Error):
            return None

    def _answers(self) -> bool:
        try:
            psycopg.connect(self.url, connect_timeout=5).close()
        except psycopg.OperationalError:
            return False
        return True

    def _create_cluster(self) -> None:
        """Built under another name, so that an interrupted first start leaves no half cluster."""
        staged = self._cluster.with_name("postgres.new")
        shutil.rmtree(staged, ignore_errors=True)
        staged.mkdir(mode=0o700)
        self._account.own(staged)
        options = ("--username", _ROLE, "--auth=reject", "--encoding=UTF8", "--no-locale")
        self._child = self._spawn("initdb", staged, *options)
        if self._child.wait() != 0:
            raise self._failure("The embedded database could not be created")
        staged.rename(self._cluster)

    def _admit_only_this_user(self) -> None:
        """The kernel vouches for who connects, so there is no password to leak."""
        me = pwd.getpwuid(os.geteuid()).pw_name
        rules = {
            "pg_hba.conf": f"local all {_ROLE} peer map=owner\n",
            "pg_ident.conf": f'owner "{me}" {_ROLE}\n',
        }
        for name, text in rules.items():
            path = self._cluster / name
            path.unlink(missing_ok=True)
            with path.open("x") as file:
                file.write(text)
            self._account.own(path)

    def _make_socket_folder(self) -> None:
        try:
            self._sockets.mkdir(mode=0o700)
        except FileExistsError:
            raise KouroError(
                f"{self._sockets} is in the way of the database's socket. Remove it."
            ) from None
        self._account.own(self._sockets)

    def _socket_folder_is_private(self) -> bool:
        try:
            status = self._sockets.lstat()
        except FileNotFoundError:
            return False
        return stat.S_ISDIR(status.st_mode) and status.st_uid in {self._account.uid, os.geteuid()}

    def _spawn(self, program: str, cluster: Path, *arguments: str) -> subprocess.Popen[bytes]:
        programs = programs_for(self._cluster, self._account)
        # A borrowed account may be barred from the folders above the cluster. Handing it the
        # open folder lets it in without loosening their permissions.
        handle = os.open(cluster, os.O_RDONLY | os.O_DIRECTORY)
        by_handle = Path(f"/proc/self/fd/{handle}")
        folder = by_handle if self._account.borrowed and by_handle.exists() else cluster
        try:
            with self._log.open("ab") as log:
                return subprocess.Popen(
                    [programs / program, "-D", folder, *arguments],
                    stdout=log,
                    stderr=log,
                    pass_fds=[handle],
                    **self._account.process_options(),
                )
        finally:
            os.close(handle)

    def _failure(self, what: str) -> KouroError:
        tail = self._log.read_text(errors="replace").splitlines()[-6:]
        return KouroError("\n  ".join([f"{what}. {self._log} ends:", *tail]))

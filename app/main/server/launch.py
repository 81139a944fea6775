"""Start and stop everything that `kouro serve` consists of, in order."""

import errno
import ipaddress
import logging
import signal
import socket
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

import uvicorn
from fastapi import FastAPI

from app.core.settings import Settings
from app.main.demo import load_demo
from app.main.loading import loading
from app.main.server.application import create_app
from app.main.server.databases import migrated, plain_refusals, running_database_url
from app.main.server.postgres import Postgres, embedded_postgres
from app.main.server.surroundings import prepare
from app.main.server.worker_process import WorkerProcess
from app.services.accounts.links import HOURS, set_up_path
from app.web.identity import is_loopback
from solver.errors import KouroError

logger = logging.getLogger(__name__)

_WATCH_SECONDS = 2


def launch_server(data_dir: Path | None, *, host: str, port: int, demo: bool, workers: int) -> None:
    stopping = _stop_on_signals()
    with plain_refusals(), ExitStack() as stack:
        settings = prepare(data_dir)
        if demo and (not is_loopback(host) or settings.public_url):
            raise KouroError(
                "--demo lets anyone sign in without a password, so it serves only this machine. "
                "Leave out --host and KOURO_PUBLIC_URL."
            )
        listener = stack.enter_context(listen(host, port))
        postgres = None
        if settings.database_url is None:
            postgres = stack.enter_context(embedded_postgres(settings.data_dir))
        url = running_database_url(settings)
        sessions = stack.enter_context(migrated(settings))
        with sessions.begin() as session:
            set_up = None if demo else set_up_path(session)
            if demo:
                load_demo(session)
        own = [stack.enter_context(WorkerProcess(url)) for _ in range(workers)]
        with loading():
            stack.enter_context(serving(create_app(settings, sessions, host, demo=demo), listener))
        _announce(listener, settings, demo, set_up)
        while not stopping.wait(_WATCH_SECONDS):
            if postgres and not postgres.process():
                _restart(postgres)
            for worker in own:
                worker.keep_alive()


def listen(host: str, port: int) -> socket.socket:
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except OSError as error:
        if error.errno == errno.EADDRINUSE:
            raise KouroError(f"Port {port} is in use. Give another with --port.") from None
        raise KouroError(f"Cannot listen on {host}, port {port}: {error.strerror}.") from None
    # asyncio leaves this off for a socket made here, and a reply would then wait 40 ms for an ACK.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


@contextmanager
def serving(app: FastAPI, listener: socket.socket) -> Iterator[None]:
    """Serve from a thread, which leaves the signals to the main one."""
    config = uvicorn.Config(
        app,
        log_config=None,
        access_log=False,
        server_header=False,
        timeout_graceful_shutdown=5,
        forwarded_allow_ips=app.state.settings.trusted_proxies,
    )
    server = uvicorn.Server(config)
    thread = threading.Thread(target=server.run, args=([listener],), name="web")
    thread.start()
    try:
        while not server.started:
            if not thread.is_alive():
                raise KouroError("The web server did not start.")
            time.sleep(0.01)
        yield
    finally:
        server.should_exit = True
        thread.join()


def _restart(postgres: Postgres) -> None:
    """A start fails while a killed server's processes linger, or the disk is full. That passes."""
    try:
        postgres.start()
        logger.warning("database_restarted")
    except (KouroError, OSError) as error:
        logger.warning("database_not_restarted", extra={"cause": str(error)})


def _stop_on_signals() -> threading.Event:
    stopping = threading.Event()
    numbers = [signal.SIGINT, signal.SIGTERM]
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # nohup
        numbers.append(signal.SIGHUP)
    for number in numbers:
        # From a thread: the handler may interrupt a wait that holds the event's lock.
        signal.signal(number, lambda *_: threading.Thread(target=stopping.set).start())
    return stopping


def _announce(listener: socket.socket, settings: Settings, demo: bool, set_up: str | None) -> None:
    host, port = listener.getsockname()[:2]
    address = ipaddress.ip_address(host)
    shown = "localhost" if address.is_unspecified else f"[{host}]" if ":" in host else host
    url = f"http://{shown}:{port}"
    lines = [f"Kouro is ready at {url}"]
    if set_up:
        lines.append(f"There is no admin yet. This link makes one, once, within {HOURS} hours:")
        lines.append(f"  {settings.public_url or url}{set_up}")
    if demo:
        lines.append("The demo's railway is synthetic: its stations and trains are invented.")
    if settings.database_url is None:
        lines.append(f"Data is kept in {settings.data_dir}")
    if not address.is_loopback and not settings.public_url.startswith("https:"):
        lines.append("Passwords travel unencrypted. Add a TLS proxy, and set KOURO_PUBLIC_URL.")
    print("\n".join([*lines, "Ctrl-C stops it."]), flush=True)

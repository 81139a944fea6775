"""Reaching Kouro's database from a command."""

import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sqlalchemy.orm import Session

import app.models  # noqa: F401 - a foreign key needs the model that it points to
from app.database import Sessions, migrate, open_engine, open_sessions, require_database
from app.server.postgres import Postgres, embedded_postgres, embedded_url, socket_folder
from app.settings import Settings, read_settings
from solver.errors import KouroError


def running_database_url(settings: Settings) -> str:
    if settings.database_url is not None:
        return settings.database_url.get_secret_value().replace("+psycopg://", "://", 1)
    if not socket_folder(settings.data_dir).exists():
        raise KouroError(
            f"No `kouro serve` is running on {settings.data_dir}. "
            "Start one, give its --data-dir, or set KOURO_DATABASE_URL."
        )
    return embedded_url(settings.data_dir)


@contextmanager
def migrated(url: str) -> Iterator[Sessions]:
    require_database(url)
    engine = open_engine(url)
    try:
        migrate(engine)
        yield open_sessions(engine)
    finally:
        engine.dispose()


@contextmanager
def shell_transaction(data_dir: Path | None, *, create: bool = False) -> Iterator[Session]:
    """If no server is running, the embedded database is started for just this long."""
    with plain_refusals(), ExitStack() as stack:
        settings = read_settings(data_dir)
        if settings.database_url is None:
            postgres = Postgres(settings.data_dir)
            if not (create or postgres.exists):
                raise KouroError(f"{settings.data_dir} holds no Kouro data. Give its --data-dir.")
            if not postgres.process():
                stack.enter_context(embedded_postgres(settings.data_dir))
        sessions = stack.enter_context(migrated(running_database_url(settings)))
        yield stack.enter_context(sessions.begin())


@contextmanager
def plain_refusals() -> Iterator[None]:
    try:
        yield
    except KouroError as error:
        sys.exit(str(error))
    except OSError as error:
        if error.filename is None:
            raise
        sys.exit(f"Cannot use {error.filename}: {error.strerror}.")

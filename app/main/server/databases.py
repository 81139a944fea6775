"""Reaching Kouro's database from a command."""

import logging
import sys
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path

from sqlalchemy.orm import Session

from app.core.database import (
    AWAY,
    Sessions,
    migrate,
    open_engine,
    open_sessions,
    outdated_revision,
    require_database,
)
from app.core.settings import Settings, read_settings
from app.main.server.backup import back_up
from app.main.server.postgres import Postgres, embedded_postgres, embedded_url, socket_folder
from solver.errors import KouroError

logger = logging.getLogger(__name__)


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
def migrated(settings: Settings) -> Iterator[Sessions]:
    url = running_database_url(settings)
    require_database(url)
    engine = open_engine(url)
    try:
        if settings.database_url is None and (revision := outdated_revision(engine)):
            path = settings.data_dir / "backups" / f"before-upgrade-from-{revision}.zip"
            path.parent.mkdir(mode=0o700, exist_ok=True)
            back_up(url, path)
            logger.info("backed_up_before_migration", extra={"file": path})
        migrate(engine)
        yield open_sessions(engine)
    finally:
        engine.dispose()


@contextmanager
def shell_database(data_dir: Path | None, *, create: bool = False) -> Iterator[Settings]:
    """If no server is running, the embedded database is started for just this long."""
    with plain_refusals(), ExitStack() as stack:
        settings = read_settings(data_dir)
        if settings.database_url is None:
            postgres = Postgres(settings.data_dir)
            if not (create or postgres.exists):
                raise KouroError(f"{settings.data_dir} holds no Kouro data. Give its --data-dir.")
            if not postgres.process():
                stack.enter_context(embedded_postgres(settings.data_dir))
        require_database(running_database_url(settings))
        yield settings


@contextmanager
def shell_transaction(data_dir: Path | None, *, create: bool = False) -> Iterator[Session]:
    with (
        shell_database(data_dir, create=create) as settings,
        migrated(settings) as sessions,
        sessions.begin() as session,
    ):
        yield session


@contextmanager
def plain_refusals() -> Iterator[None]:
    try:
        yield
    except KouroError as error:
        sys.exit(str(error))
    except AWAY as error:
        sys.exit(f"The database broke off: {getattr(error, 'orig', error)}")
    except OSError as error:
        if error.filename is None:
            raise
        sys.exit(f"Cannot use {error.filename}: {error.strerror}.")

"""The connection to PostgreSQL, the models' base class, and migration."""

from datetime import datetime
from typing import Annotated, Any

import psycopg
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import DateTime, Engine, MetaData, Text, create_engine, func, select
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.orm import DeclarativeBase, Session, mapped_column, sessionmaker

from app.resources import MIGRATIONS
from solver.errors import KouroError

LARGEST_ID = 2**31 - 1
_MIGRATION_LOCK = int.from_bytes(b"kouro")

Sessions = sessionmaker[Session]
CreatedAt = Annotated[datetime, mapped_column(server_default=func.now())]
# What `solver.tables.to_json` gives.
StoredTables = Annotated[dict[str, Any], mapped_column(JSONB)]


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "pk": "pk_%(table_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "ix": "ix_%(table_name)s_%(column_0_name)s",
            "uq": "uq_%(table_name)s_%(column_0_name)s",
        }
    )
    type_annotation_map = {str: Text, datetime: DateTime(timezone=True)}  # noqa: RUF012


def open_engine(url: str) -> Engine:
    """`url` is anything that libpq accepts, so the queue can be given the same text."""
    return create_engine(
        "postgresql+psycopg://",
        creator=lambda: psycopg.connect(url, connect_timeout=5),
        pool_pre_ping=True,
    )


def open_sessions(engine: Engine) -> Sessions:
    return sessionmaker(engine, expire_on_commit=False)


def hold_lock(session: Session, name: str) -> None:
    """Wait for the lock of this name, in any process, and hold it until the transaction ends."""
    session.execute(select(func.pg_advisory_xact_lock(func.hashtextextended(name, 0))))


def require_database(url: str) -> None:
    try:
        psycopg.connect(url, connect_timeout=5).close()
    except psycopg.ProgrammingError:
        # The library's message quotes the URL, password included.
        raise KouroError(
            "KOURO_DATABASE_URL must look like postgresql://USER:PASSWORD@HOST/DATABASE."
        ) from None
    except psycopg.OperationalError as error:
        raise KouroError(f"The database does not answer: {error}") from None


def migrate(engine: Engine) -> None:
    """Bring the schema up to date in one transaction. Processes that start together take turns."""
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    known = {script.revision for script in ScriptDirectory.from_config(config).walk_revisions()}
    with engine.begin() as connection:
        connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))
        if MigrationContext.configure(connection).get_current_revision() not in {None, *known}:
            raise KouroError("A newer Kouro has used this database. Upgrade Kouro to open it.")
        config.attributes["connection"] = connection
        command.upgrade(config, "head")

"""The connection to PostgreSQL, the models' base classes, and migration."""

from datetime import datetime
from typing import Annotated, Any

import psycopg
from alembic import command
from alembic.config import Config
from alembic.runtime.migration import MigrationContext
from alembic.script import ScriptDirectory
from procrastinate.exceptions import ConnectorException
from sqlalchemy import (
    ColumnElement,
    Connection,
    DateTime,
    Dialect,
    Engine,
    ForeignKey,
    MetaData,
    Text,
    TypeDecorator,
    create_engine,
    func,
    select,
)
from sqlalchemy.dialects.postgresql import JSONB
from sqlalchemy.exc import OperationalError
from sqlalchemy.orm import DeclarativeBase, Mapped, Session, mapped_column, sessionmaker

from app.core.resources import MIGRATIONS
from solver.errors import KouroError
from solver.messages import as_json, of_json

LARGEST_ID = 2**31 - 1
_MIGRATION_LOCK = int.from_bytes(b"kouro")
# The most connections that a process opens.
POOL_SIZE = 24
# Without the probes, a peer that lost its power or its network is waited for during hours.
CONNECTION: dict[str, Any] = {
    "connect_timeout": 5,
    "keepalives_idle": 10,
    "keepalives_interval": 5,
    "keepalives_count": 3,
    "tcp_user_timeout": 25_000,
}
# What each library raises when the database is out of reach.
AWAY = (OperationalError, psycopg.OperationalError, ConnectorException)

Sessions = sessionmaker[Session]
CreatedAt = Annotated[datetime, mapped_column(server_default=func.now())]
# What `solver.tables.to_json` gives.
StoredTables = Annotated[dict[str, Any], mapped_column(JSONB)]


class Worded(TypeDecorator[Any]):
    """JSON whose messages keep their templates and values, to be worded for whoever reads them."""

    impl = JSONB
    cache_ok = True

    def process_bind_param(self, value: Any, dialect: Dialect) -> Any:
        return as_json(value)

    def process_result_value(self, value: Any, dialect: Dialect) -> Any:
        return of_json(value)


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


class Entity(Base):
    """A row that has a number of its own, and knows when it was made."""

    __abstract__ = True

    id: Mapped[int] = mapped_column(primary_key=True)
    created_at: Mapped[CreatedAt]


class Addressed(Entity):
    """One that has a page, at an address that is named after its table."""

    __abstract__ = True

    @property
    def path(self) -> str:
        return f"/{self.__tablename__.replace('_', '-')}/{self.id}"


def part_of(column: str) -> ForeignKey:
    """The key of a row that is deleted with the one that it names."""
    return ForeignKey(column, ondelete="CASCADE")


def open_engine(url: str, *, longest_pause: int = 0) -> Engine:
    """`url` is anything that libpq accepts, so the queue can be given the same text.

    PostgreSQL ends a transaction that stands still for `longest_pause` seconds, unless that is 0.
    """

    def connect() -> psycopg.Connection[Any]:
        connection = psycopg.connect(url, autocommit=True, **CONNECTION)
        connection.execute(
            "SELECT set_config('idle_in_transaction_session_timeout', %s, false),"
            " set_config('jit', 'off', false)",  # Compiling takes longer than any of our queries.
            [f"{longest_pause}s"],
        )
        connection.autocommit = False
        return connection

    return create_engine(
        "postgresql+psycopg://",
        creator=connect,
        pool_pre_ping=True,
        pool_size=POOL_SIZE // 2,
        max_overflow=POOL_SIZE // 2,
        hide_parameters=True,  # An error is logged, and a parameter may be a secret.
    )


def open_sessions(engine: Engine) -> Sessions:
    return sessionmaker(engine, expire_on_commit=False)


def hold_lock(session: Session, name: str) -> None:
    """Wait for the lock of this name, in any process, and hold it until the transaction ends."""
    session.execute(select(func.pg_advisory_xact_lock(func.hashtextextended(name, 0))))


def require_database(url: str) -> None:
    try:
        psycopg.connect(url, **CONNECTION).close()
    except psycopg.ProgrammingError:
        # The library's message quotes the URL, password included.
        raise KouroError(
            "KOURO_DATABASE_URL must look like postgresql://USER:PASSWORD@HOST/DATABASE."
        ) from None
    except psycopg.OperationalError as error:
        raise KouroError(f"The database does not answer: {error}") from None


def migrate(engine: Engine) -> None:
    """Bring the schema up to date in one transaction. Processes that start together take turns."""
    with engine.begin() as connection:
        lock_schema(connection)
        if revision_of(connection) not in {None, *known_revisions()}:
            raise KouroError("A newer Kouro has used this database. Upgrade Kouro to open it.")
        upgrade(connection)


def outdated_revision(engine: Engine) -> str | None:
    """The database's revision, if it has data that `migrate` would change."""
    with engine.connect() as connection:
        revision = revision_of(connection)
    return revision if revision in known_revisions()[1:] else None


def lock_schema(connection: Connection) -> None:
    connection.execute(select(func.pg_advisory_xact_lock(_MIGRATION_LOCK)))


def revision_of(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def known_revisions() -> list[str]:
    """Newest first."""
    return [script.revision for script in ScriptDirectory.from_config(_config()).walk_revisions()]


def upgrade(connection: Connection, revision: str = "head") -> None:
    config = _config()
    config.attributes["connection"] = connection
    command.upgrade(config, revision)


def _config() -> Config:
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS).replace("%", "%%"))
    return config


def in_archive(table: Any, archived: bool) -> ColumnElement[bool]:
    """A condition: the row itself has been archived, or else it has not."""
    condition: ColumnElement[bool] = table.archived_at.is_not(None)
    return condition if archived else ~condition

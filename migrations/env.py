"""Alembic's entry point: for `app.core.database.migrate`, and for the `alembic` command."""

from alembic import context
from sqlalchemy import Connection

from app.core.database import open_engine
from app.core.settings import read_settings
from app.main.server.databases import running_database_url
from app.models import Base, is_declared_here


def run(connection: Connection) -> None:
    context.configure(connection, target_metadata=Base.metadata, include_name=is_declared_here)
    with context.begin_transaction():
        context.run_migrations()


if given := context.config.attributes.get("connection"):
    run(given)
else:
    with open_engine(running_database_url(read_settings())).begin() as opened:
        run(opened)

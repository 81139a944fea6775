"""The database of the test in hand. Deleting its rows is far quicker than making it anew."""

from contextlib import contextmanager

import psycopg
from psycopg.conninfo import make_conninfo

# With triggers and foreign keys off, so that any order will do.
_EMPTY = """
    DO $$ DECLARE name text; BEGIN
        SET LOCAL session_replication_role = replica;
        FOR name IN SELECT tablename FROM pg_tables
            WHERE schemaname = 'public' AND tablename <> 'alembic_version'
        LOOP EXECUTE format('DELETE FROM %I', name); END LOOP;
        PERFORM setval(oid, 1, false) FROM pg_class WHERE relkind = 'S';
    END $$
"""


class CurrentDatabase:
    def __init__(self, server_url, template, engine):
        self._server_url, self._template, self._engine = server_url, template, engine
        self._exists = False

    @contextmanager
    def emptied(self, keep):
        """Unless it is to `keep`, it is dropped afterwards, along with whoever still uses it."""
        if self._exists:
            with self._engine.begin() as connection:
                connection.connection.execute(_EMPTY)
        else:
            self._execute(f"CREATE DATABASE current TEMPLATE {self._template} STRATEGY file_copy")
        self._exists = keep
        yield make_conninfo(self._server_url, dbname="current")
        if not keep:
            self._engine.dispose()
            self._execute("DROP DATABASE IF EXISTS current WITH (FORCE)")

    def _execute(self, statement):
        with psycopg.connect(self._server_url, autocommit=True) as connection:
            connection.execute(statement)

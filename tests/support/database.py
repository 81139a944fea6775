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
# Differs once a test has altered the schema, which deleting rows would not undo.
_SCHEMA = """
    SELECT count(*), sum(xmin::text::bigint) FROM (
        SELECT xmin FROM pg_attribute WHERE attrelid >= 16384
        UNION ALL SELECT xmin FROM pg_constraint UNION ALL SELECT xmin FROM pg_trigger
        UNION ALL SELECT xmin FROM alembic_version
    ) AS parts
"""


class CurrentDatabase:
    def __init__(self, server_url, template, engine):
        self._server_url, self._template, self._engine = server_url, template, engine
        self._schema = None

    @contextmanager
    def emptied(self, keep):
        """Unless it is to `keep`, it is dropped afterwards, along with whoever still uses it."""
        if self._schema:
            self._query(_EMPTY)
        else:
            self._execute(f"CREATE DATABASE current TEMPLATE {self._template} STRATEGY file_copy")
            self._schema = self._query(_SCHEMA)
        yield make_conninfo(self._server_url, dbname="current")
        if not keep or self._query(_SCHEMA) != self._schema:
            self._schema = None
            self._engine.dispose()
            self._execute("DROP DATABASE IF EXISTS current WITH (FORCE)")

    def _query(self, statement):
        with self._engine.begin() as connection:
            cursor = connection.connection.execute(statement)
            return cursor.description and cursor.fetchone()

    def _execute(self, statement):
        with psycopg.connect(self._server_url, autocommit=True) as connection:
            connection.execute(statement)

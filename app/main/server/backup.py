"""A whole database in one file, and back. docs/operations.md describes the file.

It holds rows only, and the migrations make the tables. So it opens on any version of PostgreSQL and
in any later Kouro, and needs no pg_dump of the server's own version.
"""

import os
import tempfile
import zipfile
import zlib
from datetime import UTC, datetime
from pathlib import Path
from typing import Any, Literal

import psycopg
from psycopg.sql import SQL, Composed, Identifier
from pydantic import BaseModel, ValidationError
from sqlalchemy import Engine
from sqlalchemy.orm import Session

from app.core.database import CONNECTION, known_revisions, lock_schema, revision_of, upgrade
from app.services.runs.queue import wake_a_worker
from solver.errors import KouroError

_MANIFEST = "manifest.json"
_CHUNK = 1 << 20
# Rows must read the same, whatever either server has as its defaults.
_PLAIN_TEXT = """
    SET LOCAL client_encoding = 'UTF8'; SET LOCAL datestyle = 'ISO'; SET LOCAL timezone = 'UTC';
    SET LOCAL intervalstyle = 'iso_8601'; SET LOCAL extra_float_digits = 3;
    SET LOCAL statement_timeout = 0
"""
# The jobs and the workers belong to processes, which no backup brings back.
_COLUMNS = """
    SELECT relname::text, array_agg(attname::text ORDER BY attnum)
    FROM pg_class JOIN pg_attribute ON attrelid = pg_class.oid
    WHERE relnamespace = current_schema()::regnamespace AND relkind = 'r'
        AND attnum > 0 AND NOT attisdropped AND attgenerated = ''
        AND relname NOT IN ('alembic_version', 'workers') AND relname !~ '^procrastinate_'
    GROUP BY 1 ORDER BY 1
"""
_SEQUENCES = """
    SELECT sequencename, last_value FROM pg_sequences
    WHERE schemaname = current_schema() AND last_value IS NOT NULL
        AND sequencename !~ '^procrastinate_'
"""
_FOREIGN_KEYS = """
    SELECT relname, conname, pg_get_constraintdef(pg_constraint.oid)
    FROM pg_constraint JOIN pg_class ON pg_class.oid = conrelid
    WHERE contype = 'f' AND connamespace = current_schema()::regnamespace
"""
_DAMAGE = (
    *(zipfile.BadZipFile, zlib.error, EOFError, KeyError),
    *(psycopg.DataError, psycopg.IntegrityError, psycopg.ProgrammingError),
)

_Cursor = psycopg.Cursor[Any]


class SavedTable(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: Literal["kouro-backup-1"]
    made_at: datetime
    revision: str
    tables: dict[str, SavedTable]
    sequences: dict[str, int]

    @property
    def rows(self) -> int:
        return sum(table.rows for table in self.tables.values())


def back_up(url: str, path: Path) -> Manifest:
    """The database as it stood at one moment. `path` gets the whole file or stays as it was."""
    if path.is_dir():
        raise KouroError(f"{path} is a folder. Give the name of a file.")
    if not path.parent.is_dir():
        raise KouroError(f"There is no folder {path.parent}.")
    if path.exists() and not (path.is_file() and _is_replaceable(path)):
        raise KouroError(f"{path} exists and is not a backup, so it is left alone.")
    try:
        return _write(url, path)
    except OSError as error:
        raise KouroError(f"Cannot write {path}: {error.strerror}.") from None


def _write(url: str, path: Path) -> Manifest:
    # Only its owner can read such a file, which suits the passwords' hashes in it.
    handle, staged = tempfile.mkstemp(dir=path.parent, prefix=".kouro-backup-")
    try:
        with os.fdopen(handle, "wb") as file, psycopg.connect(url, **CONNECTION) as connection:
            connection.isolation_level = psycopg.IsolationLevel.REPEATABLE_READ
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
                manifest = _save(connection.cursor(), archive)
            file.flush()
            os.fsync(handle)
        Path(staged).replace(path)
    finally:
        Path(staged).unlink(missing_ok=True)
    return manifest


def read_manifest(path: Path) -> Manifest:
    try:
        with zipfile.ZipFile(path) as archive:
            manifest = Manifest.model_validate_json(archive.read(_MANIFEST))
    except (zipfile.BadZipFile, zlib.error, KeyError, ValidationError, RuntimeError):
        raise KouroError(f"{path} is not a backup of Kouro, or it is cut short.") from None
    if manifest.revision not in known_revisions():
        raise KouroError(f"A newer Kouro made {path}. Upgrade Kouro to restore it.")
    return manifest


def restore(engine: Engine, path: Path) -> list[str]:
    """Into an empty database, whole or not at all. Returns the tables that were not Kouro's."""
    manifest = read_manifest(path)
    with engine.begin() as connection, zipfile.ZipFile(path) as archive:
        lock_schema(connection)
        if revision_of(connection) is not None:
            raise KouroError(
                "Kouro has used this database already, and a restore replaces nothing. "
                "Give a new --data-dir, or set KOURO_DATABASE_URL to an empty database."
            )
        cursor: _Cursor = connection.connection.cursor()  # type: ignore[assignment]
        others = _columns(cursor).keys()
        upgrade(connection, manifest.revision)
        own = _columns(cursor).keys() - others
        try:
            _load(cursor, archive, manifest, own)
        except _DAMAGE as error:
            cause = str(error).partition("\n")[0]
            raise KouroError(f"{path} is damaged, so nothing was restored: {cause}") from None
        upgrade(connection)
        with Session(connection) as session:
            wake_a_worker(session)  # For the runs that were waiting.
    return sorted(manifest.tables.keys() - own)


def _is_replaceable(path: Path) -> bool:
    if path.stat().st_size == 0:
        return True
    try:
        read_manifest(path)
    except KouroError:
        return False
    return True


def _columns(cursor: _Cursor) -> dict[str, list[str]]:
    return dict(cursor.execute(_COLUMNS).fetchall())


def _copy(table: str, columns: list[str], way: Literal["TO STDOUT", "FROM STDIN"]) -> Composed:
    listed = SQL(", ").join(map(Identifier, columns))
    return SQL("COPY {} ({}) {}").format(Identifier(table), listed, SQL(way))


def _save(cursor: _Cursor, archive: zipfile.ZipFile) -> Manifest:
    cursor.execute(_PLAIN_TEXT)
    try:
        ((revision,),) = cursor.execute("SELECT version_num FROM alembic_version").fetchall()
    except psycopg.errors.UndefinedTable:
        raise KouroError("The database holds nothing of Kouro's to back up.") from None
    tables = {}
    for name, columns in _columns(cursor).items():
        with (
            archive.open(f"tables/{name}.tsv", "w", force_zip64=True) as member,
            cursor.copy(_copy(name, columns, "TO STDOUT")) as copy,
        ):
            for data in copy:
                member.write(data)
        tables[name] = SavedTable(columns=columns, rows=cursor.rowcount)
    manifest = Manifest(
        format="kouro-backup-1",
        made_at=datetime.now(UTC),
        revision=revision,
        tables=tables,
        sequences=dict(cursor.execute(_SEQUENCES).fetchall()),
    )
    archive.writestr(_MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def _load(cursor: _Cursor, archive: zipfile.ZipFile, manifest: Manifest, own: set[str]) -> None:
    cursor.execute(_PLAIN_TEXT)
    # Tables point at each other in circles, so the keys are checked once all the rows are in.
    keys = [key for key in cursor.execute(_FOREIGN_KEYS).fetchall() if key[0] in own]
    for table, key, _ in keys:
        dropping = SQL("ALTER TABLE {} DROP CONSTRAINT {}")
        cursor.execute(dropping.format(Identifier(table), Identifier(key)))
    for name in sorted(own):
        saved = manifest.tables[name]
        with (
            archive.open(f"tables/{name}.tsv") as member,
            cursor.copy(_copy(name, saved.columns, "FROM STDIN")) as copy,
        ):
            while data := member.read(_CHUNK):
                copy.write(data)
        if cursor.rowcount != saved.rows:
            raise EOFError(f"{name} has {cursor.rowcount} of its {saved.rows} rows")
    for table, key, definition in keys:
        adding = SQL("ALTER TABLE {} ADD CONSTRAINT {} {}")
        cursor.execute(adding.format(Identifier(table), Identifier(key), SQL(definition)))
    for name, value in manifest.sequences.items():
        cursor.execute("SELECT setval(to_regclass(quote_ident(%s)), %s)", (name, value))

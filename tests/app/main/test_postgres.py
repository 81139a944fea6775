import os
import shutil
import stat

import psycopg
import pytest

from app.main.server import programs
from app.main.server.postgres import Postgres, embedded_postgres, socket_folder
from solver.errors import KouroError


def ask(url, query):
    with psycopg.connect(url) as connection:
        return connection.execute(query).fetchone()[0]


def mode(path):
    return stat.S_IMODE(path.stat().st_mode)


def test_it_runs_in_a_private_folder_with_a_long_and_odd_name(tmp_path):
    tmp_path.chmod(0o700)
    folder = tmp_path / ("運転 o'clock, 100% " * 8)
    with embedded_postgres(folder) as postgres:
        assert int(ask(postgres.url, "SHOW server_version_num")) >= 150000
        assert ask(postgres.url, "SHOW listen_addresses") == ""
        assert ask(postgres.url, "SELECT array_agg(auth_method) FROM pg_hba_file_rules") == ["peer"]
        assert postgres.process().uids().effective != 0
        assert mode(tmp_path) == mode(folder) == mode(socket_folder(folder)) == 0o700
    assert postgres.process() is None
    assert not socket_folder(folder).exists()


def test_a_copied_folder_opens_although_its_pid_file_names_a_live_process(tmp_path):
    with embedded_postgres(tmp_path / "first") as postgres, psycopg.connect(postgres.url) as db:
        db.execute("CREATE TABLE kept AS SELECT 7 AS number")
    shutil.copytree(tmp_path / "first", tmp_path / "copy")
    (tmp_path / "copy/postgres/postmaster.pid").write_text(f"{os.getpid()}\n")
    with embedded_postgres(tmp_path / "copy") as postgres:
        assert ask(postgres.url, "SELECT number FROM kept") == 7


def test_an_interrupted_first_start_is_begun_again(tmp_path):
    (tmp_path / "postgres.new/base").mkdir(parents=True)
    with embedded_postgres(tmp_path) as postgres:
        assert ask(postgres.url, "SELECT 1") == 1


def test_the_machines_own_postgresql_comes_first_and_a_folder_keeps_its_version(
    tmp_path, monkeypatch
):
    with monkeypatch.context() as patch:
        patch.setattr(programs, "installed", lambda: ())
        with embedded_postgres(tmp_path / "bare") as postgres:
            assert ask(postgres.url, "SHOW server_version").startswith("18.")
    with embedded_postgres(tmp_path / "bare") as postgres:
        assert ask(postgres.url, "SHOW server_version").startswith("18.")
    with embedded_postgres(tmp_path / "new") as postgres:
        assert ("pgserver" in postgres.process().cmdline()[0]) != any(programs.installed())
    (tmp_path / "new/postgres/PG_VERSION").write_text("99\n")
    with pytest.raises(KouroError, match="made by PostgreSQL 99"):
        Postgres(tmp_path / "new").start()

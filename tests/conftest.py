"""Real databases and servers for the tests. Imports are late, so solver tests start quickly."""

import itertools
import os
from contextlib import ExitStack

import pytest

_database_numbers = itertools.count()


def pytest_addoption(parser):
    parser.addoption(
        "--require-browser", action="store_true", help="fail, not skip, without a Chromium"
    )


@pytest.fixture(scope="session", autouse=True)
def _no_settings_from_outside():
    """A developer's own database must never be the one that a test writes to."""
    with pytest.MonkeyPatch.context() as patch:
        for name in list(os.environ):
            if name.startswith("KOURO_") and name != "KOURO_TEST_DATA":
                patch.delenv(name)
        yield


@pytest.fixture(scope="session")
def postgres(tmp_path_factory):
    from app.server.postgres import embedded_postgres

    with embedded_postgres(tmp_path_factory.mktemp("postgres")) as server:
        yield server


@pytest.fixture
def database_url(postgres):
    """An empty database."""
    import psycopg
    from psycopg.conninfo import make_conninfo

    name = f"test_{next(_database_numbers)}"
    with psycopg.connect(postgres.url, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        yield make_conninfo(postgres.url, dbname=name)
        admin.execute(f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


@pytest.fixture
def site(database_url):
    """The pages on a real port, with no worker: a run stays in the queue."""
    from tests.app.sites import site_without_worker

    with site_without_worker(database_url) as running:
        yield running


@pytest.fixture
def kouro(tmp_path):
    """Starts `kouro` commands as real processes, and ends what is left of them afterwards."""
    from tests.app.sites import Command

    with ExitStack() as stack:

        def start(*arguments, **options):
            return stack.enter_context(Command(arguments, cwd=tmp_path, **options))

        yield start

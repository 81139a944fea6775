"""Real databases and servers for the tests. Imports are late, so solver tests start quickly."""

import gc
import os
from contextlib import ExitStack, contextmanager

import pytest

from tests.support import once
from tests.support.order import long_ones_first

# The cores are all taken, so threads that spin while they wait for work would only be in the way.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
_OUTSIDERS = {"kouro", "new_page", "own_site"}


def pytest_addoption(parser):
    parser.addoption(
        "--require-browser", action="store_true", help="fail, not skip, without a Chromium"
    )


def pytest_collection():
    gc.disable()


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    if hasattr(config, "workerinput"):
        items[:] = long_ones_first(items, config.workerinput["workercount"])


def pytest_collection_finish():
    """What is loaded by now stays, and every full collection would search it for garbage."""
    gc.freeze()
    gc.set_threshold(20_000)
    gc.enable()


@pytest.fixture(scope="session", autouse=True)
def _shared_folder(tmp_path_factory, worker_id):
    own = tmp_path_factory.getbasetemp()
    folder = (own if worker_id == "master" else own.parent) / "once"
    folder.mkdir(exist_ok=True)
    once.folders.append(folder)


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
    """One for each pytest process. Nothing in it has to survive a power cut."""
    from app.main.server.postgres import embedded_postgres

    with embedded_postgres(tmp_path_factory.mktemp("postgres")) as server:
        for setting in ("fsync", "synchronous_commit", "full_page_writes", "autovacuum", "jit"):
            _execute(server.url, f"ALTER SYSTEM SET {setting} = off")
        _execute(server.url, "SELECT pg_reload_conf()")
        yield server


def _execute(url, statement):
    import psycopg

    with psycopg.connect(url, autocommit=True) as connection:
        connection.execute(statement)


@contextmanager
def _database(postgres, name, template):
    from psycopg.conninfo import make_conninfo

    _execute(postgres.url, f"CREATE DATABASE {name} TEMPLATE {template} STRATEGY file_copy")
    yield make_conninfo(postgres.url, dbname=name)
    _execute(postgres.url, f"DROP DATABASE IF EXISTS {name} WITH (FORCE)")


@pytest.fixture(scope="session")
def _migrated_template(postgres):
    from psycopg.conninfo import conninfo_to_dict

    from app.core.database import migrate, open_engine

    with _database(postgres, "migrated", "template0") as url:
        engine = open_engine(url)
        migrate(engine)
        engine.dispose()
        yield conninfo_to_dict(url)["dbname"]


@pytest.fixture
def empty_database_url(postgres):
    with _database(postgres, "empty", "template0") as url:
        yield url


@pytest.fixture(scope="session")
def _current(postgres, _migrated_template, _engine):
    from tests.support.database import CurrentDatabase

    return CurrentDatabase(postgres.url, _migrated_template, _engine)


@pytest.fixture
def database_url(request, _current):
    """A migrated database with no rows."""
    # Only the shared server is sure to have left the database alone once a test has ended.
    alone = "site" in request.fixturenames and _OUTSIDERS.isdisjoint(request.fixturenames)
    with _current.emptied(keep=alone and not request.node.get_closest_marker("faults")) as url:
        yield url


@pytest.fixture(scope="session")
def _engine(postgres):
    """Each test's database has the same name, so one engine keeps its compiled queries for all."""
    from psycopg.conninfo import make_conninfo
    from sqlalchemy import event

    from app.core.database import open_engine

    engine = open_engine(make_conninfo(postgres.url, dbname="current"))
    # A closed page's last request can outlive its test, and `dispose` leaves that connection open.
    opened = []
    event.listen(engine, "connect", lambda connection, _: opened.append(connection))
    yield engine
    for connection in opened:
        connection.close()


@pytest.fixture
def sessions(database_url, _engine):
    from app.core.database import open_sessions

    return open_sessions(_engine)


@pytest.fixture(scope="session")
def _server(_engine):
    """Shared, as putting the routes together takes longer than most tests."""
    from app.core.database import open_sessions
    from tests.app.sites import pages

    with pages(open_sessions(_engine)) as running:
        yield running


@pytest.fixture
def site(_server, sessions):
    """The pages on a real port, signed in as an admin. With no worker, a run stays queued."""
    from tests.app.sites import Site

    app, url = _server
    with Site(url, sessions, app) as client:
        yield client.become("admin")


@pytest.fixture
def own_site(database_url):
    """As `site`, on an application that the test may change."""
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

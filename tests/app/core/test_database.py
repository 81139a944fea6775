import psycopg
import pytest
from alembic.autogenerate import compare_metadata
from alembic.runtime.migration import MigrationContext
from procrastinate.schema import SchemaManager
from psycopg.conninfo import conninfo_to_dict
from sqlalchemy import inspect, text

from app.core.database import migrate, open_engine
from app.models import Base, is_declared_here
from solver.errors import KouroError


@pytest.fixture
def engine(empty_database_url):
    engine = open_engine(empty_database_url)
    yield engine
    engine.dispose()


def test_the_migrated_schema_equals_the_models(engine):
    migrate(engine)
    options = {"include_name": is_declared_here, "compare_server_default": True}
    with engine.connect() as connection:
        context = MigrationContext.configure(connection, opts=options)
        assert compare_metadata(context, Base.metadata) == []


def test_the_first_migration_refuses_any_other_schema_of_the_queue(engine, monkeypatch):
    installed = SchemaManager.get_schema()
    changed = installed.replace("attempts integer", "attempts bigint")
    monkeypatch.setattr(SchemaManager, "get_schema", lambda: changed)
    with pytest.raises(KouroError, match="other tables"):
        migrate(engine)
    assert inspect(engine).get_table_names() == []

    monkeypatch.setattr(SchemaManager, "get_schema", lambda: f"-- A new comment\n{installed}")
    migrate(engine)
    assert "procrastinate_jobs" in inspect(engine).get_table_names()


def test_a_database_from_a_newer_release_is_refused(engine):
    migrate(engine)
    with engine.begin() as connection:
        connection.execute(text("UPDATE alembic_version SET version_num = 'future'"))
    with pytest.raises(KouroError, match="newer Kouro"):
        migrate(engine)


def test_health_and_pages_follow_the_database(site, postgres, database_url):
    name = conninfo_to_dict(database_url)["dbname"]
    assert site.get("/healthz").status_code == 200
    with psycopg.connect(postgres.url, autocommit=True) as admin:
        admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        ending = "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = %s"
        admin.execute(ending, [name])
        assert site.get("/healthz").status_code == 503
        assert "The database does not answer" in site.get("/").text
        admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    assert site.get("/healthz").status_code == 200

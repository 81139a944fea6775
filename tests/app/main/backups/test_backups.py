"""`kouro backup` and `kouro restore`, and the backups that releases have left."""

import html
import json
import stat
import zipfile

import psycopg
import pytest
from psycopg.sql import SQL, Identifier
from typer.testing import CliRunner

from app.core.database import known_revisions, open_engine, upgrade
from app.main.cli import cli
from app.main.server import backup
from app.main.server.postgres import embedded_postgres
from tests.app.main.backups.make import COMMENT, FOLDER, NOTE
from tests.app.sites import site_without_worker

RELEASED = sorted(FOLDER.glob("demo-*.zip"))
SCHEMA = """
    SELECT conname::text, pg_get_constraintdef(oid) FROM pg_constraint
    WHERE connamespace = 'public'::regnamespace AND contype <> 'n'
    UNION ALL SELECT indexname, indexdef FROM pg_indexes WHERE schemaname = 'public'
    UNION ALL SELECT tgname, tgenabled::text FROM pg_trigger WHERE NOT tgisinternal
    UNION ALL SELECT sequencename, last_value::text FROM pg_sequences
    WHERE sequencename !~ '^procrastinate' ORDER BY 1, 2
"""


def kouro(*arguments, url=None, status=0):
    result = CliRunner().invoke(cli, list(map(str, arguments)), env={"KOURO_DATABASE_URL": url})
    assert result.exit_code == status, result.output
    assert result.exception is None or isinstance(result.exception, SystemExit)
    return result.output


def everything(url):
    """Every row, constraint, index, trigger and counter, apart from the queue's jobs."""
    tables = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'"
    with psycopg.connect(url, options="-c timezone=UTC") as database:
        names = [name for (name,) in database.execute(tables) if "procrastinate" not in name]
        rows = SQL("SELECT whole::text FROM {} AS whole ORDER BY 1")
        found = {n: database.execute(rows.format(Identifier(n))).fetchall() for n in names}
        return found and found | {"schema": database.execute(SCHEMA).fetchall()}


def altered(source, target, name, change):
    with zipfile.ZipFile(source) as old, zipfile.ZipFile(target, "w") as new:
        for each in old.namelist():
            if (content := change(old.read(each)) if each == name else old.read(each)) is not None:
                new.writestr(each, content)
    return target


@pytest.mark.parametrize("path", RELEASED, ids=lambda path: path.name)
def test_a_releases_demo_opens_whole(path, empty_database_url):
    kouro("restore", path, url=empty_database_url)
    found = everything(empty_database_url)
    assert found["alembic_version"] == [(f"({known_revisions()[0]})",)]
    saved = backup.read_manifest(path).tables
    assert {name: len(found[name]) for name in saved} == {n: t.rows for n, t in saved.items()}
    with site_without_worker(empty_database_url) as site:
        assert "Published" in site.read("/")
        assert NOTE in site.read("/plans/2/review")
        assert "Synthetic reason" in site.read("/plans/2/publish")
        plan = site.with_token().get("/api/v1/plans/2").json()
        assert (plan["state"], plan["legal"]) == ("published", True)
        assert "Changed since this plan was made" not in site.read("/plans/2/publish")
        duty = site.get(f"/plans/2/review/duty?duty={plan['crew']['duties'][0]['name']}")
        assert COMMENT in html.unescape(duty.text)
        assert site.get("/plans/2/notices.pdf?depot=A").content.startswith(b"%PDF")
        for number in range(1, saved["plans"].rows + 1):
            assert site.get(f"/plans/{number}", follow_redirects=True).status_code == 200
        assert site.post("/phases/2/runs").status_code == 303


def test_the_newest_schema_has_its_demo():
    """If this fails, run `python -m tests.app.main.backups.make`. Keep the releases' own."""
    assert backup.read_manifest(RELEASED[-1]).revision == known_revisions()[0]


def test_all_comes_back_from_either_kind_of_database_into_the_other(
    postgres, empty_database_url, tmp_path
):
    folder, first, second = tmp_path / "data", tmp_path / "first.zip", tmp_path / "臨時 copy"
    kouro("restore", RELEASED[-1], url=empty_database_url)
    with site_without_worker(empty_database_url) as site:
        site.post("/phases/2/runs")
    original = everything(empty_database_url)
    with psycopg.connect(empty_database_url, autocommit=True) as database:
        database.execute("ALTER DATABASE empty SET datestyle = 'SQL, DMY'")
    assert "Saved" in kouro("backup", first, url=empty_database_url)
    assert stat.S_IMODE(first.stat().st_mode) == 0o600

    kouro("restore", first, "--data-dir", folder)
    with embedded_postgres(folder) as embedded:
        assert everything(embedded.url) == original
        kouro("backup", second, "--data-dir", folder)
    assert "replaces nothing" in kouro("restore", first, "--data-dir", folder, status=1)

    with psycopg.connect(postgres.url, autocommit=True) as database:
        database.execute("DROP DATABASE empty")
        database.execute("CREATE DATABASE empty")
    kouro("restore", second, url=empty_database_url)
    assert everything(empty_database_url) == original
    with psycopg.connect(empty_database_url) as database:
        assert database.execute("SELECT status::text FROM procrastinate_jobs").fetchall() == [
            ("todo",)
        ]


def test_a_backup_is_of_one_moment(site, database_url, empty_database_url, tmp_path, monkeypatch):
    case, copy = site.add_case(), backup._copy

    def copy_while_people_work(table, *rest):
        if table == "runs":
            site.start_run(site.add_case())
        return copy(table, *rest)

    site.start_run(case)
    with monkeypatch.context() as patch:
        patch.setattr(backup, "_copy", copy_while_people_work)
        kouro("backup", tmp_path / "live.zip", url=database_url)
    kouro("restore", tmp_path / "live.zip", url=empty_database_url)
    assert [len(everything(url)["runs"]) for url in (database_url, empty_database_url)] == [2, 1]


def test_a_bad_file_is_named_and_restores_nothing(empty_database_url, tmp_path):
    good, bad = RELEASED[-1], tmp_path / "bad.zip"

    def newer(content):
        return json.dumps(json.loads(content) | {"revision": "9999"})

    def refusal():
        said = kouro("restore", bad, url=empty_database_url, status=1)
        assert "bad.zip" in said
        assert not everything(empty_database_url)
        return said

    assert "No such file" in refusal()
    for content in (b"", b"train,station\n", good.read_bytes()[:-200]):
        bad.write_bytes(content)
        assert "not a backup of Kouro, or it is cut short" in refusal()
    for name, change, expected in (
        ("manifest.json", newer, "A newer Kouro made"),
        ("tables/comments.tsv", lambda rows: rows.partition(b"\n")[2], "comments has 1 of its 2"),
        ("tables/users.tsv", lambda rows: b"x" + rows, "is damaged"),
        ("tables/plans.tsv", lambda rows: None, "tables/plans.tsv"),
    ):
        altered(good, bad, name, change)
        assert expected in refusal()


def test_a_backup_replaces_only_another_backup(database_url, empty_database_url, tmp_path):
    notes, path = tmp_path / "notes.txt", tmp_path / "nightly.zip"
    notes.write_text("Mine")
    for target, expected in (
        (notes, "is not a backup, so it is left alone"),
        (tmp_path, "is a folder"),
        (tmp_path / "none/a.zip", "There is no folder"),
    ):
        assert expected in kouro("backup", target, url=database_url, status=1)
    for _ in range(2):
        kouro("backup", path, url=database_url)
    kept = path.read_bytes()
    assert "holds nothing" in kouro("backup", path, url=empty_database_url, status=1)
    assert (notes.read_text(), path.read_bytes()) == ("Mine", kept)
    assert sorted(tmp_path.iterdir()) == [path, notes]


def test_the_embedded_database_is_backed_up_before_a_migration(empty_database_url, tmp_path):
    older = known_revisions()[1]
    with embedded_postgres(tmp_path) as embedded:
        engine = open_engine(embedded.url)
        with engine.begin() as connection:
            upgrade(connection, older)
            connection.exec_driver_sql(
                "INSERT INTO receipts (digest, location, notice) VALUES ('kept', '/', '')"
            )
        engine.dispose()
        for _ in range(2):
            kouro("user", "list", "--data-dir", tmp_path)
        (path,) = (tmp_path / "backups").iterdir()
        assert backup.read_manifest(path).revision == older
        kouro("restore", path, url=empty_database_url)
        assert everything(empty_database_url) == everything(embedded.url)
    assert len(everything(empty_database_url)["receipts"]) == 1

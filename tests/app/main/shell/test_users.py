import pytest
from typer.testing import CliRunner

from app.main.cli import cli
from tests.app.pages.accounts.people import OTHER_PASSWORD, attempt, is_signed_in
from tests.app.pages.railways.world import tiny_world
from tests.app.sites import PASSWORD


def kouro_user(*arguments, typed=""):
    return CliRunner().invoke(cli, ["user", *map(str, arguments)], input=typed)


@pytest.fixture
def site(site, database_url, monkeypatch):
    monkeypatch.setenv("KOURO_DATABASE_URL", database_url)
    return site


def test_a_user_is_added_and_a_reset_ends_their_sessions_and_their_wait(site):
    added = kouro_user("add", "Day desk", "--role", "dispatcher", typed=f"{PASSWORD}\n" * 2)
    assert added.exit_code == 0
    assert PASSWORD not in added.output
    before = attempt(site)
    assert is_signed_in(before)
    assert [attempt(site, password="wrong").reply.status_code for _ in range(6)][-1] == 429

    kouro_user("reset-password", "day DESK", "--password-stdin", typed=f"{OTHER_PASSWORD}\r\n")
    assert not is_signed_in(before)
    assert is_signed_in(attempt(site, password=OTHER_PASSWORD))
    assert "No user Added a user Day desk (dispatcher) The server" in site.read("/audit")


def test_a_practitioner_gets_depots_and_a_link(site):
    with site.sessions.begin() as session:
        tiny_world(session, "North")
        tiny_world(session, "South")
    add = ("add", "Planner", "--role", "practitioner", "--link", "--depot")
    assert "Give one of: North:Biwano, South:Biwano" in kouro_user(*add, "Biwano").output
    link = kouro_user(*add, "South:Biwano").output.split()[-1]
    assert "Choose your password" in site.anonymous().read(link)
    assert 'value="2:Biwano" checked' in site.get("/users/2").text
    assert "Planner\tpractitioner\tno password yet" in kouro_user("list").output


def test_refusals_are_plain_and_store_nothing(site):
    for problem, arguments in {
        "at least 12": ("add", "New", "--role", "admin", "--password-stdin"),
        "already called": ("add", "Admin", "--role", "admin", "--link"),
        "Only a practitioner": ("add", "New", "--role", "admin", "--link", "--depot", "A"),
        "no railway's depot": ("add", "New", "--role", "practitioner", "--link", "--depot", "A"),
        "Nobody is called": ("reset-password", "New", "--link"),
    }.items():
        result = kouro_user(*arguments, typed="short\n")
        assert result.exit_code == 1
        assert problem in result.output
    assert len(kouro_user("list").output.splitlines()) == 1


def test_it_needs_no_running_server(tmp_path):
    folder = ("--data-dir", tmp_path / "data")
    assert "holds no Kouro data" in kouro_user("list", *folder).output
    assert not (tmp_path / "data").exists()
    kouro_user("add", "Chief", "--role", "admin", "--password-stdin", *folder, typed=PASSWORD)
    assert kouro_user("list", *folder).output == "Chief\tadmin\tactive\n"
    assert not (tmp_path / "data/postgres/postmaster.pid").exists()

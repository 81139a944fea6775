"""What a page does while the database is away."""

from contextlib import contextmanager

import psycopg
import pytest
from playwright.sync_api import expect

from app.core.resources import DEMO
from tests.faults.processes import counts

pytestmark = [pytest.mark.browser, pytest.mark.faults]


@pytest.fixture
def database_away(postgres, database_url, console):
    @contextmanager
    def away():
        with psycopg.connect(postgres.url, autocommit=True) as admin:
            admin.execute("ALTER DATABASE current ALLOW_CONNECTIONS false")
            admin.execute(
                "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity"
                " WHERE datname = 'current'"
            )
            try:
                yield
            finally:
                admin.execute("ALTER DATABASE current ALLOW_CONNECTIONS true")

    yield away
    console[:] = [error for error in console if "503" not in error]


def test_an_upload_is_sent_again_by_itself(page, site, database_away, database_url):
    page.goto(f"{site.url}/cases/new")
    page.locator("input[type=file]").set_input_files(sorted((DEMO / "tiny").glob("*.csv")))
    with database_away():
        page.locator("main form button.primary").click()
        expect(page.get_by_role("heading", name="The database does not answer")).to_be_visible()
        expect(page.get_by_text("It sends your form again")).to_be_visible()
    page.get_by_role("button", name="Use these tables").first.click()
    expect(page.locator("#run-form")).to_be_visible()
    assert counts(database_url, "cases") == [1]


def test_a_page_that_is_open_says_so_until_it_is_back(page, site, database_away):
    page.goto(f"{site.url}/runs/{site.start_run(site.add_case())}")
    notice = page.get_by_role("alert").filter(has_text="The database does not answer")
    with database_away():
        expect(notice).to_be_visible()
        expect(page.get_by_text("Waiting for a worker")).to_be_visible()
    expect(notice).to_be_hidden()

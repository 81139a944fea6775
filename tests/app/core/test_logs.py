import json
import logging

import pytest
from sqlalchemy import text

from app.core.logs import JsonLines
from app.pages.runs import routes
from app.services.accounts import links
from tests.app.sites import PASSWORD


@pytest.fixture
def logged(caplog):
    caplog.set_level(logging.INFO, "app")
    return lambda: [json.loads(JsonLines().format(record)) for record in caplog.records]


def test_a_runs_events_and_a_failure_on_its_page_carry_its_id(site, logged, monkeypatch):
    run = site.start_run(site.add_case())
    site.post(f"/runs/{run}/cancel")
    monkeypatch.setattr(routes, "added_tables", lambda run: {}["two\nlines"])
    assert site.get(f"/runs/{run}").status_code == 500
    events = [(line["event"], line["run"]) for line in logged()]
    assert events == [("run_queued", run), ("run_cancelled", run), ("request_failed", run)]
    assert logged()[-1]["route"] == "/runs/{run_id}"
    assert "KeyError" in logged()[-1]["error"]


def test_a_failure_logs_no_secret_from_the_address_the_form_or_a_query(site, logged):
    with site.sessions.begin() as session:
        path = links.password_path(session, session.merge(site.as_role("dispatcher").user))
        session.execute(text("ALTER TABLE users ADD CHECK (password_hash IS NULL) NOT VALID"))
    stranger = site.anonymous()
    assert stranger.submit(path, password=PASSWORD, password_again=PASSWORD).status_code == 500
    log = json.dumps(logged())
    assert "CheckViolation" in log
    for secret in (path.rpartition("/")[2], PASSWORD, "argon2", *stranger.cookies.values()):
        assert secret not in log

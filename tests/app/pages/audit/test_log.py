import html
import re
from datetime import datetime

import pytest
from sqlalchemy import text
from sqlalchemy.exc import DBAPIError

from app.core.database import migrate, open_engine, upgrade
from app.models import AuditEntry
from app.services.audit.log import record


def things(site, query):
    page = site.get(f"/audit{query}")
    assert page.status_code == 200
    return re.findall(r'audit-what">(.*?)</td>', page.text)


def test_each_filter_narrows_the_log(site):
    other = site.as_role("dispatcher").user
    with site.sessions.begin() as session:
        for user_id, action, what, moment in (
            (site.user.id, "Signed in", "100%", "2026-09-06 23:59"),
            (other.id, "Signed in", "Phase 100", "2026-09-07 00:00"),
            (None, "Added a user", "第1段階", "2026-09-07 23:59"),
        ):
            when = datetime.fromisoformat(moment).astimezone()
            rest = {"path": "", "channel": "page", "address": "", "created_at": when}
            session.add(AuditEntry(user_id=user_id, action=action, what=what, **rest))
    for query, expected in {
        "": ["第1段階", "Phase 100", "100%"],
        f"?who={other.id}": ["Phase 100"],
        "?who=none": ["第1段階"],
        "?action=Signed+in&text=PHASE": ["Phase 100"],
        "?text=0%25": ["100%"],
        "?since=2026-09-07&until=2026-09-07": ["第1段階", "Phase 100"],
        "?until=2026-09-06": ["100%"],
        "?who=" + "9" * 30: [],
        "?who=x&text=%00&action=%00&since=0001-01-01&until=9999-12-31": [],
    }.items():
        assert things(site, query) == expected, query
    assert "Give a date such as" in site.read("/audit?since=yesterday")


def test_a_long_log_comes_in_pages_that_keep_the_filters(site):
    with site.sessions.begin() as session:
        for number in range(120):
            record(session, site.user, "Signed in" if number % 2 else "Signed out", str(number))
    first = site.get("/audit?action=Signed+in")
    following = html.unescape(re.search(r'rel="next" href="(.*?)"', first.text)[1])
    assert "1–50 of 60" in first.text
    assert things(site, following) == [str(number) for number in range(19, 0, -2)]
    assert things(site, "?action=Signed+in&page=" + "9" * 30) == things(site, following)


@pytest.mark.parametrize(
    "change", ["UPDATE audit_entries SET what = ''", "DELETE FROM audit_entries"]
)
def test_an_entry_cannot_be_changed_or_removed(sessions, change):
    with sessions.begin() as session:
        record(session, None, "Signed in")
    with pytest.raises(DBAPIError, match="never changes"), sessions.begin() as session:
        session.execute(text(change))


def test_older_entries_get_the_names_that_the_log_itself_tells(empty_database_url):
    engine = open_engine(empty_database_url)
    entries = (
        (1, "Added a user", "Day (desk) (practitioner: A, B)", "/users/2", "Root"),
        (2, "Signed in", "", "", "Day (desk)"),
        (1, "Changed a user", "Night desk (dispatcher)", "/users/2", "Root"),
        (2, "Signed in", "", "", "Night desk"),
        (None, "Failed to sign in", "Night desk", "", ""),
    )
    with engine.begin() as connection:
        upgrade(connection, "0015")
        connection.exec_driver_sql(
            "INSERT INTO users (name, name_key, role, active, demo) VALUES"
            " ('Root', 'root', 'admin', true, false), ('Night desk', 'n', 'admin', true, false)"
        )
        connection.exec_driver_sql(
            "INSERT INTO audit_entries (user_id, action, what, path, channel, address)"
            " VALUES (%s, %s, %s, %s, 'page', '')",
            [entry[:4] for entry in entries],
        )
    migrate(engine)
    with engine.connect() as connection:
        names = connection.scalars(text("SELECT user_name FROM audit_entries ORDER BY id")).all()
    engine.dispose()
    assert names == [entry[4] for entry in entries]

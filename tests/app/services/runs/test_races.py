"""A run that is queued while someone archives or deletes what it is for."""

from concurrent.futures import ThreadPoolExecutor

import pytest
from sqlalchemy import func, select, text

from app.models import Phase, Run, StoredCase, User
from app.services.runs.control import start_run
from app.services.runs.form import RunForm
from app.services.upkeep import housekeeping
from tests.app.pages.railways.world import stored_world
from tests.app.sites import eventually, words

WAITING = text("SELECT count(*) FROM pg_locks WHERE NOT granted")


def target(site, table):
    return stored_world(site).phase.id if table is Phase else site.add_case()


def meanwhile(site, change, send):
    """The reply to a request that arrives before the change is committed."""
    with ThreadPoolExecutor(1) as pool:
        with site.sessions.begin() as session:
            change(session, session.get(User, site.user.id))
            session.flush()
            reply = pool.submit(send)
            eventually(lambda: reply.done() or session.scalar(WAITING))
        return reply.result()


def runs(site):
    with site.sessions() as session:
        return session.scalar(select(func.count(Run.id)))


@pytest.mark.parametrize(
    ("table", "route"), [(Phase, "/phases"), (Phase, "/api/v1/phases"), (StoredCase, "/cases")]
)
@pytest.mark.parametrize(
    ("act", "status", "said"),
    [
        (housekeeping.archive, 422, "It is archived"),
        (housekeeping.remove, 404, "just been deleted"),
    ],
)
def test_the_run_is_refused_if_it_comes_second(site, table, route, act, status, said):
    key, client = target(site, table), site.with_token() if "api" in route else site
    reply = meanwhile(
        site,
        lambda session, user: act(session, user, session.get(table, key)),
        lambda: client.post(f"{route}/{key}/runs"),
    )
    assert (reply.status_code, runs(site)) == (status, 0)
    assert said in words(reply)


@pytest.mark.parametrize("table", [Phase, StoredCase])
def test_the_deletion_is_refused_if_it_comes_second(site, table):
    key = target(site, table)
    reply = meanwhile(
        site,
        lambda session, user: start_run(session, session.get(table, key), RunForm(), user),
        lambda: site.post(f"/{table.__tablename__}/{key}/state", data={"action": "delete"}),
    )
    assert (reply.status_code, runs(site)) == (422, 1)
    assert "It has runs or plans" in words(reply)

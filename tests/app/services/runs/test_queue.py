"""Whose turn it is, and what one person may ask for. The test plays the workers."""

from datetime import timedelta

import pytest
from sqlalchemy import func, update

from app.models import Run, Worker
from app.services.runs import workers
from tests.app.sites import site_without_worker, words


@pytest.fixture
def people(site):
    site.add_case()
    return [site.as_role("dispatcher", name=name) for name in ("Busy", "Second", "Third")]


def take(site, worker="one"):
    with site.sessions.begin() as session:
        workers.report(session, worker)
        run = workers.take_next(session, worker)
        return run and run.id


def change(site, statement):
    with site.sessions.begin() as session:
        session.execute(statement)


def busy_after_making_way(site, seconds):
    """Once every run has been going for this long."""
    change(site, update(Run).values(started_at=func.now() - timedelta(seconds=seconds)))
    with site.sessions.begin() as session:
        workers.make_way(session)
        return [run.id for run in workers.running(session)]


def test_people_take_turns_and_each_ones_runs_keep_their_order(site, people):
    busy, second, third = people
    many = [busy.start_run(1, time_limit=3600) for _ in range(4)]
    assert take(site) == many[0]
    two, one = [second.start_run(1) for _ in range(2)], third.start_run(1)
    assert "next in the queue" in second.read(f"/runs/{two[0]}")
    assert third.with_token().get(f"/api/v1/runs/{one}").json()["place_in_queue"] == 2
    assert [take(site) for _ in range(7)] == [two[0], one, many[1], two[1], *many[2:], None]


def test_with_one_worker_whoever_was_served_last_waits(site, people):
    busy, second, _ = people
    many, other = [busy.start_run(1) for _ in range(3)], second.start_run(1)
    order = []
    while run := take(site):
        order.append(run)
        change(site, update(Run).filter_by(id=run).values(status="done"))
    assert order == [many[0], other, *many[1:]]


def test_only_the_runs_of_one_host_share_its_cores(site, people):
    for name in ("a:1:x", "a:2:y", "ab:1:z"):
        assert people[0].start_run(1) == take(site, name)
    with site.sessions.begin() as session:
        assert [workers.runs_beside(session, name) for name in ("a:1:x", "ab:1:z")] == [2, 1]


def test_a_run_that_broke_off_goes_first(site, people):
    _, broken = people[0].start_run(1), people[1].start_run(1)
    change(site, update(Run).filter_by(id=broken).values(crashes=1))
    assert take(site) == broken


def test_someone_who_holds_every_worker_gives_one_up(site, people):
    busy, second, third = people
    many = [busy.start_run(1) for _ in range(3)]
    assert [take(site, name) for name in ("one", "two")] == many[:2]
    assert busy_after_making_way(site, 60) == many[:2]
    short = second.start_run(1)
    assert busy_after_making_way(site, 5) == many[:2]
    assert busy_after_making_way(site, 60) == busy_after_making_way(site, 60) == many[:1]
    assert take(site, "two") == short
    assert "broke off" not in busy.read(f"/runs/{many[1]}")
    third.start_run(1)
    assert busy_after_making_way(site, 60) == [many[0], short]


@pytest.mark.parametrize("state", [{"stop_requested": True}, {"crashes": 1}])
def test_a_run_that_is_being_stopped_or_broke_off_is_not_given_up(site, people, state):
    many = [people[0].start_run(1) for _ in range(2)]
    assert [take(site, name) for name in ("one", "two")] == many
    change(site, update(Run).values(**state))
    people[1].start_run(1)
    assert busy_after_making_way(site, 60) == many


def test_admins_see_the_workers_and_the_queue_in_its_order(site, people):
    assert "No worker is answering" in site.read("/workers")
    take(site, "idle")
    take(site, "gone")
    change(
        site, update(Worker).filter_by(name="gone").values(seen_at=func.now() - timedelta(0, 90))
    )
    people[0].start_run(1), people[0].start_run(1), people[1].start_run(1)
    take(site, "<busy>")
    page = site.read("/workers")
    assert all(text in page for text in ("Free", "Silent for 1 min", "<busy>", "Solving Run 1:"))
    assert page.index("1 Run 3:") < page.index("2 Run 2:")
    assert "No worker is answering" not in page


def test_the_limits_hold_on_the_page_and_in_the_api(database_url):
    with site_without_worker(database_url, max_queued_runs=2, max_time_limit=600) as site:
        case = site.add_case()
        too_long = site.post(f"/cases/{case}/runs", data={"time_limit": 601})
        assert "seconds from 1 to 600" in words(too_long)
        first, _ = site.start_run(case, time_limit=600), site.start_run(case)
        full = site.post(f"/cases/{case}/runs", data={"seed": 77})
        assert (full.status_code, 'value="77"' in full.text) == (422, True)
        assert "as many runs waiting as one person may: 2" in words(full)
        assert site.as_role("dispatcher").start_run(case)
        site.post(f"/runs/{first}/cancel")
        assert site.start_run(case)

"""A run's states and what its page says of each. The test plays the worker."""

from dataclasses import replace
from datetime import timedelta

import pytest
from sqlalchemy import func, text, update

from app.models import Run, StoredPlan
from app.services.runs import lifecycle, workers
from tests.app.plans import BEST, finish_run


@pytest.fixture
def run(site):
    return site.start_run(site.add_case())


def claim(site, run, silent_for=0, **progress):
    with site.sessions.begin() as session:
        row = lifecycle.claim(session, run)
        row.progress = progress
        row.heartbeat_at = func.now() - timedelta(seconds=silent_for)
        return row.attempt


def sweep(site):
    with site.sessions.begin() as session:
        workers.release_abandoned(session)
        return session.scalar(text("SELECT count(*) FROM procrastinate_jobs"))


def test_a_queued_run_knows_its_place_and_that_no_worker_is_there(site, run):
    second = site.start_run(1)
    assert "next in the queue. No worker is answering" in site.read(f"/runs/{run}")
    assert "number 2 in the queue" in site.read(f"/runs/{second}/progress")
    site.post(f"/runs/{run}/cancel")
    assert "next in the queue" in site.read(f"/runs/{second}/progress")


def test_a_cancelled_run_is_never_taken(site, run):
    site.post(f"/runs/{run}/cancel")
    with site.sessions.begin() as session:
        assert lifecycle.claim(session, run) is None
    assert "The run was cancelled" in site.read(f"/runs/{run}")


def test_the_page_explains_a_first_compile(site, run):
    claim(site, run, stage="Preparing the solver", preparing=True)
    assert "That can take a minute" in site.read(f"/runs/{run}")
    assert 'id="stop" disabled' in site.get(f"/runs/{run}").text


def test_the_page_shows_progress_and_then_a_stop(site, run):
    claim(site, run, stage="diving", cost=50.0, lower_bound=49.0, uncovered=0)
    page = site.read(f"/runs/{run}/progress")
    assert page.startswith("Building a better plan No plan of ordinary duties can be more than 2%")
    assert "Best cost so far 50 Lower bound 49 Left uncovered 0" in page
    site.post(f"/runs/{run}/stop")
    assert "Stopping, and keeping" in site.read(f"/runs/{run}")


def test_a_first_plan_with_trips_left_is_not_offered_as_the_result(site, run):
    claim(site, run, stage="first plan", cost=2850.0, lower_bound=49.0, uncovered=27)
    page = site.read(f"/runs/{run}/progress")
    assert "This is not the result yet" in page
    assert "cheaper" not in page
    assert '<button class="button" id="stop">' in site.get(f"/runs/{run}/progress").text


def test_a_late_cancel_or_stop_leaves_a_finished_run_alone(site, run):
    (plan,) = finish_run(site, run)
    site.post(f"/runs/{run}/cancel")
    site.post(f"/runs/{run}/stop")
    assert "Fewest crews Done" in site.read(f"/runs/{run}")
    assert site.wait_for_end(run) == f"/plans/{plan}"


def test_a_run_with_a_live_worker_is_left_to_it(site, run):
    attempt = claim(site, run)
    assert sweep(site) == 1
    with site.sessions.begin() as session:
        assert lifecycle.held(session, run, attempt)


def test_a_silent_workers_run_is_queued_again_and_that_worker_is_shut_out(site, run):
    attempt = claim(site, run, silent_for=60)
    assert "The worker has stopped answering" in site.read(f"/runs/{run}")
    assert sweep(site) == 2
    assert "It broke off 1 time" in site.read(f"/runs/{run}")
    claim(site, run)
    with site.sessions.begin() as session:
        assert lifecycle.held(session, run, attempt) is None


def test_a_run_that_keeps_breaking_off_fails_with_a_reason(site, run):
    for _ in range(lifecycle.MAX_CRASHES):
        claim(site, run, silent_for=60)
        sweep(site)
    assert "broke off 3 times. The last time its worker stopped" in site.read(f"/runs/{run}")


def test_every_page_gives_a_runs_time_as_that_of_its_search(site, run):
    claim(site, run, stage="diving", cost=5.0, lower_bound=None, seconds=12.2)
    assert "Running for 12 s" in site.read(f"/runs/{run}")
    with site.sessions.begin() as session:
        lifecycle.requeue(session, lifecycle.locked(session, run), "to be finished")
    (plan,) = finish_run(site, run, lambda _: replace(BEST, seconds=15.2, cut_short=True))
    with site.sessions.begin() as session:
        row = lifecycle.locked(session, run)
        row.stop_requested, row.started_at = True, row.finished_at - timedelta(seconds=23.2)
    assert "after 15 s." in site.read(f"/plans/{plan}")
    assert (
        "Stopped early, after 15 s. "
        "Preparing the search and checking its result took another 8.0 s."
    ) in site.read(f"/runs/{run}")


def test_a_run_that_reached_its_time_limit_does_not_look_finished(site, run):
    (plan,) = finish_run(site, run, lambda _: replace(BEST, seconds=15.2, cut_short=True))
    page, said = site.read(f"/runs/{run}"), "The time limit cut its search short, after 15 s."
    assert "Time ran out" in page
    assert "The plan is ready" not in page
    assert said in page
    assert said in site.read(f"/plans/{plan}")


@pytest.mark.parametrize("late", [{"time_limit": 15}, {"stop_requested": True}])
def test_a_search_that_ended_by_itself_is_finished_however_late(site, run, late):
    with site.sessions.begin() as session:
        session.execute(update(Run).values(late))
    (plan,) = finish_run(site, run, lambda _: replace(BEST, seconds=15.2))
    assert "Fewest crews Done" in site.read(f"/runs/{run}")
    with site.sessions() as session:
        assert session.get(StoredPlan, plan).finished


def test_an_older_run_that_was_stopped_still_says_so(site, run):
    finish_run(site, run)
    with site.sessions.begin() as session:
        session.execute(update(Run).values(stop_requested=True, progress={}))
    assert "Fewest crews Stopped early" in site.read(f"/runs/{run}")


def test_a_very_short_search_does_not_take_no_time(site, run):
    finish_run(site, run, lambda _: replace(BEST, seconds=0.03, cut_short=True))
    assert "short, after 0.03 s." in site.read(f"/runs/{run}")


@pytest.mark.parametrize("goal", ["fewest_crews", "lighter_duties", "trade_offs"])
def test_a_search_for_lighter_duties_is_not_called_optimal_on_the_way(site, run, goal):
    with site.sessions.begin() as session:
        session.execute(update(Run).values(overrides={"goal": goal}))
    claim(site, run, stage="improving", cost=49.0, lower_bound=49.0, uncovered=0)
    page = site.read(f"/runs/{run}/progress")
    assert ("proven optimal" in page) == (goal == "fewest_crews")
    assert ("then for lighter duties" in page) == (goal != "fewest_crews")

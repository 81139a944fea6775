"""A real solver process that passes what its worker allows."""

import threading
from contextlib import contextmanager

import psutil
import pytest

from app.main.worker.execute import Executor
from app.main.worker.solver_process import Limits
from app.services.runs import lifecycle
from tests.app.sites import eventually, is_running
from tests.faults.processes import SLOW, SOLVER

pytestmark = pytest.mark.faults


@contextmanager
def executor(site, megabytes=4000, seconds=600, **more):
    with Executor(site.sessions, "test", Limits(megabytes, seconds, **more)) as running:
        children = psutil.Process().children
        (solver,) = eventually(
            lambda: [each for each in children() if is_running(each) and SOLVER in each.cmdline()]
        )
        yield running, solver


def test_a_run_that_passes_its_memory_fails_with_a_reason(site, kouro, database_url):
    run = site.start_run(site.add_case(SLOW))
    worker = kouro("worker", env={"KOURO_DATABASE_URL": database_url, "KOURO_RUN_MEMORY_MB": "60"})
    assert site.wait_for_end(run) is None
    assert "needed more than its 60 MB of memory" in site.read(f"/runs/{run}")
    assert "60 MB）を超えました" in site.get(f"/runs/{run}", headers={"Accept-Language": "ja"}).text
    assert "60 MB" in worker.wait_for_event("run_failed", run=run)["reason"]
    assert len(worker.events("run_started")) == 1


def test_a_run_with_no_time_limit_is_stopped_at_the_longest_and_keeps_its_plan(site):
    run = site.start_run(site.add_case(SLOW))
    with executor(site, seconds=1) as (running, _):
        running.drain()
    assert "Stopped early" in site.read(site.wait_for_end(run))


def test_a_stop_does_not_wait_for_the_solver_to_be_compiled(site):
    run = site.start_run(site.add_case())
    with site.sessions.begin() as session:
        lifecycle.locked(session, run).stop_requested = True
    with executor(site) as (running, solver):
        solver.suspend()
        running.drain()
    assert "stopped before it had a plan" in site.read(f"/runs/{run}")


def test_a_solver_that_hangs_is_ended(site):
    run = site.start_run(site.add_case())
    with executor(site, seconds=1, grace=1) as (running, solver):
        solver.suspend()
        running.drain()
        assert not is_running(solver)
    assert "gave no answer within 2 s" in site.read(f"/runs/{run}")


def test_a_hung_solver_with_a_large_case_does_not_hold_its_worker(site):
    """The case is more than the pipe to the solver holds."""
    run = site.start_run(site.add_case("region-basic"))
    with executor(site, seconds=1, grace=1) as (running, solver):
        solver.suspend()
        draining = threading.Thread(target=running.drain)
        draining.start()
        draining.join(30)
        held = draining.is_alive()
        if is_running(solver):
            solver.kill()
    assert not held
    assert "gave no answer" in site.read(f"/runs/{run}")

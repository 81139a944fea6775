"""Finding and breaking the processes that a test has started."""

from contextlib import suppress

import psutil
import psycopg

from tests.app.sites import eventually, is_running

# It has a first plan soon, and its search then lasts long enough to be interrupted.
SLOW = "region-c"
SOLVER, WORKER = "app.main.worker.child", "app.main.worker.process"
# Within which a run that broke off must be under way again.
A_MINUTE = 60


def held_solver(command):
    """Its waiting solver, suspended: a run that it takes lasts for ever and costs nothing."""
    (solver,) = eventually(lambda: command.descendants(SOLVER))
    solver.suspend()
    return solver


def kill_at_once(processes):
    """As a power cut does: none lives to see another go."""
    for act in (psutil.Process.suspend, psutil.Process.kill):
        for process in processes:
            with suppress(psutil.NoSuchProcess):
                act(process)
    eventually(lambda: not any(map(is_running, processes)), 30)


def rows(url, query):
    with psycopg.connect(url) as database:
        return database.execute(query).fetchall()


def counts(url, *tables):
    return [rows(url, f"SELECT count(*) FROM {table}")[0][0] for table in tables]

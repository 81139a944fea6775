"""PostgreSQL goes away under a run and under an upload."""

import re
from concurrent.futures import ThreadPoolExecutor

import psycopg
import pytest

from app.main.server.postgres import embedded_postgres, embedded_url
from tests.app.sites import case_files, eventually, id_in, words
from tests.faults.processes import counts, held_solver, rows

pytestmark = pytest.mark.faults


def test_a_run_and_an_upload_outlast_a_restart(kouro, folder):
    with embedded_postgres(folder) as postgres:
        environment = {"KOURO_DATABASE_URL": postgres.url}
        server = kouro("serve", "--port", 0, "--workers", 0, env=environment)
        worker, site = kouro("worker", env=environment), server.site
        case, solver = site.add_case(), held_solver(worker)
        run = site.start_run(case)
        worker.wait_for_event("run_started", run=run)

        files = [("files", file) for file in case_files("tiny").items()]
        preview = site.post("/cases", data={"name": "Second"}, files=files).headers["location"]
        use = re.search(r'name="use" value="(\w+)"', site.get(preview).text)[1]
        form = {"use": use, "csrf_token": site.csrf_token}
        with psycopg.connect(postgres.url) as blocker, ThreadPoolExecutor() as pool:
            # The case is written by then, and only its entry in the audit log is still to come.
            blocker.execute("LOCK TABLE audit_entries")
            reply = pool.submit(site.post, preview, data=form)
            eventually(lambda: rows(postgres.url, "SELECT 1 FROM pg_locks WHERE NOT granted"))
            postgres.stop()
            blocker.close()
        for away in (reply.result(), site.get(f"/runs/{run}")):
            assert (away.status_code, away.headers["retry-after"]) == (503, "2")
            assert "The database does not answer" in words(away)
        assert site.get("/healthz").status_code == 503
        solver.resume()

        postgres.start()
        assert site.figures(site.wait_for_end(run))["working_days"] == 4
        assert rows(postgres.url, "SELECT attempt, crashes FROM runs") == [(1, 0)]
        assert counts(postgres.url, "cases", "plans") == [1, 1]
        second, again = (id_in(site.post(preview, data=form)) for _ in range(2))
        assert (second, counts(postgres.url, "cases")) == (again, [2])
        assert site.wait_for_end(site.start_run(second))
        assert worker.events("database_away")
        assert server.events("request_failed") == []
        assert worker.end() == server.end() == 0


def test_a_killed_embedded_database_is_brought_back(serve, folder):
    server = serve()
    case, solver = server.site.add_case(), held_solver(server)
    run = server.site.start_run(case)
    server.wait_for_event("run_started", run=run)
    server.descendants("listen_addresses")[0].kill()
    server.wait_for_event("database_restarted", 60)
    solver.resume()
    eventually(lambda: server.site.get("/healthz").status_code == 200, 30)
    assert server.site.wait_for_end(run)
    assert counts(embedded_url(folder), "plans") == [1]
    assert server.events("worker_restarted") == []
    assert server.end() == 0
    assert server.survivors() == []

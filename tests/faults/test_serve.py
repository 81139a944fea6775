"""`kouro serve` and `kouro worker` as real processes, with the real search.

Starting them is most of the cost, so each test follows one server through several events.
"""

import signal

import psutil
import psycopg
import pytest
from typer.testing import CliRunner

from app.main.cli import cli
from app.main.server.launch import listen
from app.main.server.postgres import embedded_url
from tests.app.sites import PASSWORD, eventually, is_running
from tests.faults.processes import A_MINUTE, SLOW, SOLVER, WORKER, counts, held_solver, kill_at_once

pytestmark = pytest.mark.faults


def test_data_and_runs_outlast_ctrl_c_and_kill_9(serve, folder):
    first = serve()
    assert first.set_up_link
    assert first.site.get("/healthz").json() == {"status": "ok"}
    plan = first.site.wait_for_end(first.site.start_run(first.site.add_case(name="Storm")))
    figures = first.site.figures(plan)
    assert figures.items() >= {"working_days": 4, "uncovered": 0}.items()
    run = first.site.start_run(first.site.add_case(SLOW))
    first.wait_for_event("run_started", run=run, attempt=1)
    assert first.descendants("postgres")
    assert first.end(signal.SIGINT) == 0
    assert first.survivors() == []
    assert "Traceback" not in first.output
    assert PASSWORD not in first.output

    second = serve()
    assert not second.set_up_link
    second.wait_for_event("run_started", run=run, attempt=2)
    assert "broke off" not in second.site.read(f"/runs/{run}")
    second.site.post(f"/runs/{run}/cancel")
    postgres = psutil.Process(int((folder / "postgres/postmaster.pid").read_text().split()[0]))
    ours = eventually(lambda: second.descendants(SOLVER)) + second.descendants(WORKER)
    second.end(signal.SIGKILL)
    eventually(lambda: not any(map(is_running, ours)), 60)

    third = serve("--demo")
    assert "Demo admin" in third.site.read("/")
    assert "synthetic" in third.output
    assert "Storm" in third.site.read(plan)
    assert third.site.figures(plan) == figures
    assert is_running(postgres)
    assert third.end(signal.SIGTERM) == 0
    assert third.survivors() == []
    eventually(lambda: not is_running(postgres), 5)


def test_runs_on_an_outside_database_follow_their_form_and_can_be_ended(
    database_url, kouro, folder
):
    environment = {"KOURO_DATABASE_URL": database_url, "KOURO_DATA_DIR": str(folder)}
    server = kouro("serve", "--port", 0, env=environment)
    site = server.site
    case = site.add_case()
    solver = held_solver(server)
    run = site.start_run(case)
    server.wait_for_event("run_started", run=run)
    site.post(f"/runs/{run}/cancel")
    eventually(lambda: not is_running(solver), 30)
    assert site.wait_for_end(run) is None

    short_handed = site.wait_for_end(site.start_run(case, unavailable_duty="4"))
    assert site.figures(short_handed)["uncovered"] > 0
    unchanged = site.start_run(case, goal="least_change", previous="1", unavailable_duty="4")
    assert site.figures(site.wait_for_end(unchanged))["duties_changed"] == 0

    # No taxi is quick enough to get from the one to the other.
    locks = {"lock_action": ["assign"] * 2, "lock_train": ["6M", "21D"], "lock_duty": ["2"] * 2}
    run = site.start_run(case, **locks)
    assert site.wait_for_end(run) is None
    reason = site.read(f"/runs/{run}").partition("The run gave no plan")[2].partition("Input")[0]
    assert "row 1" in reason
    assert "row 2" in reason

    run = site.start_run(site.add_case(SLOW))
    site.wait_for_a_first_plan(run)
    site.post(f"/runs/{run}/stop")
    assert "Stopped early" in site.read(site.wait_for_end(run))
    assert not folder.exists()


def test_whatever_dies_is_replaced_and_a_second_worker_joins(serve, kouro, folder):
    server = serve()
    site = server.site
    case = site.add_case(SLOW)
    solver = held_solver(server)
    run = site.start_run(case)
    server.wait_for_event("run_started", run=run, attempt=1)

    second = serve()
    assert second.process.wait(120) == 1
    assert second.output.startswith("Another `kouro serve` is using")
    joined = kouro("worker", "--data-dir", folder)
    joined.wait_for_event("run_started", run=(other := site.start_run(case)))
    site.post(f"/runs/{other}/cancel")
    assert joined.end() == 0
    assert joined.survivors() == []

    solver.kill()
    server.wait_for_event("run_started", run=run, attempt=2)
    (worker,), (solver,) = map(server.descendants, (WORKER, SOLVER))
    worker.kill()
    eventually(lambda: not is_running(solver), 60)
    server.wait_for_event("worker_restarted")
    server.wait_for_event("run_started", A_MINUTE, run=run, attempt=3)
    assert "It broke off 2 times" in site.read(f"/runs/{run}")

    eventually(lambda: server.descendants(SOLVER))[0].kill()
    assert site.wait_for_end(run) is None
    assert "broke off 3 times. The last time the solver was killed" in site.read(f"/runs/{run}")
    assert server.end() == 0
    assert server.survivors() == []


def test_a_run_outlasts_the_killing_of_every_process_at_once(serve, folder):
    first = serve()
    case = first.site.add_case(name="Storm")
    held_solver(first)
    run = first.site.start_run(case)
    first.wait_for_event("run_started", run=run)
    kill_at_once([psutil.Process(first.process.pid), *first.descendants()])

    second = serve()
    second.wait_for_event("worker_started")
    second.wait_for_event("run_started", A_MINUTE, run=run, attempt=2)
    assert "Storm" in second.site.read(second.site.wait_for_end(run))
    assert counts(embedded_url(folder), "cases", "runs", "plans") == [1, 1, 1]
    assert second.end() == 0
    assert first.survivors() == second.survivors() == []


@pytest.fixture
def refusal(monkeypatch):
    """In this process, since a start that is refused starts no other."""
    monkeypatch.setattr(signal, "signal", lambda *_: None)

    def output(*arguments, **environment):
        result = CliRunner().invoke(cli, list(map(str, arguments)), env=environment)
        assert isinstance(result.exception, SystemExit)
        assert result.exit_code == 1
        return result.output

    return output


def test_a_port_in_use_and_a_demo_for_other_machines_are_refused_first(refusal, folder):
    with listen("127.0.0.1", 0) as taken:
        port = taken.getsockname()[1]
        serve = ("serve", "--port", port, "--data-dir", folder)
        assert f"Port {port} is in use" in refusal(*serve)
        assert "only this machine" in refusal(*serve, "--demo", "--host", "0.0.0.0")
        assert "only this machine" in refusal(*serve, "--demo", KOURO_PUBLIC_URL="https://a.test")
    assert not folder.exists()


def test_bad_settings_are_refused_in_plain_words(refusal, tmp_path):
    (tmp_path / "file").touch()
    serve = ("serve", "--port", 0, "--data-dir", tmp_path / "file")
    outputs = {
        "Cannot use": refusal(*serve),
        "KOURO_MAX_UPLOAD_MB": refusal(*serve, KOURO_MAX_UPLOAD_MB="lots"),
        "KOURO_PUBLIC_URL: Give it as": refusal(*serve, KOURO_PUBLIC_URL="kouro.test/path"),
        "must look like": refusal(*serve, KOURO_DATABASE_URL="mysql://me:s3cret"),
        "does not answer": refusal(*serve, KOURO_DATABASE_URL=f"host={tmp_path}"),
        "No `kouro serve` is running": refusal("worker", "--data-dir", tmp_path),
    }
    for expected, output in outputs.items():
        assert expected in output
        assert "s3cret" not in output


def test_a_database_from_a_newer_kouro_is_refused_and_left_alone(refusal, database_url):
    with psycopg.connect(database_url, autocommit=True) as database:
        database.execute("UPDATE alembic_version SET version_num = 'future'")
        for command in (("serve", "--port", 0), ("worker",), ("user", "list")):
            assert "A newer Kouro has used" in refusal(*command, KOURO_DATABASE_URL=database_url)
        assert database.execute("TABLE alembic_version").fetchall() == [("future",)]

"""`kouro serve` and `kouro worker` as real processes, with the real search."""

import signal

import psutil
import pytest

from app.server.launch import listen
from tests.app.sites import eventually, is_running

# Its search lasts long enough to be interrupted.
SLOW = "region-basic"


@pytest.fixture
def serve(kouro, tmp_path):
    return lambda *more: kouro("serve", "--port", 0, "--data-dir", tmp_path / "my data", *more)


def start_slow_run(server):
    run = server.site.start_run(server.site.add_case(SLOW))
    server.site.wait_for_a_first_plan(run)
    return run


def refusal(command):
    assert command.process.wait(60) == 1
    assert "Traceback" not in command.output
    return command.output


def test_a_plan_is_made_and_is_still_there_after_a_restart(serve):
    server = serve("--demo")
    assert server.site.get("/healthz").json() == {"status": "ok"}
    assert "synthetic" in server.output
    plan = server.site.wait_for_end(server.site.start_run(server.site.add_case(name="Storm")))
    cases, page = server.site.read("/"), server.site.read(plan)
    assert "Working days 4 in 3 duties Uncovered trips 0" in page
    assert server.end(signal.SIGTERM) == 0
    assert server.survivors() == []

    again = serve("--demo")
    assert (again.site.read("/"), again.site.read(plan)) == (cases, page)


def test_the_forms_choices_reach_the_search(serve):
    site = serve().site
    case = site.add_case()
    short_handed = site.wait_for_end(site.start_run(case, unavailable_duty="4"))
    assert "no driver" in site.read(short_handed)
    unchanged = site.start_run(case, goal="least_change", previous="1", unavailable_duty="4")
    assert "Duties changed 0" in site.read(site.wait_for_end(unchanged))

    # No taxi is quick enough to get from the one to the other.
    locks = {"lock_action": ["assign"] * 2, "lock_train": ["6M", "21D"], "lock_duty": ["2"] * 2}
    run = site.start_run(case, **locks)
    assert site.wait_for_end(run) is None
    reason = site.read(f"/runs/{run}").partition("The run gave no plan")[2].partition("Input")[0]
    assert "row 1" in reason
    assert "row 2" in reason


def test_cancel_ends_the_search_and_stop_keeps_its_best_plan(serve):
    server = serve()
    site = server.site
    run = start_slow_run(server)
    (solver,) = server.descendants("app.runs.child")
    site.post(f"/runs/{run}/cancel")
    eventually(lambda: not is_running(solver), 30)
    assert site.wait_for_end(run) is None

    run = start_slow_run(server)
    site.post(f"/runs/{run}/stop")
    assert site.wait_for_end(run) == "/plans/1"
    assert "Stopped early" in site.read("/plans/1")


def test_ctrl_c_in_mid_run_leaves_no_process_and_the_run_starts_again(serve):
    server = serve()
    run = start_slow_run(server)
    assert server.descendants("postgres")
    assert server.end(signal.SIGINT) == 0
    assert server.survivors() == []
    assert "Traceback" not in server.output

    again = serve()
    again.wait_for(f"run_started run={run} attempt=2")
    assert "broke off" not in again.site.read(f"/runs/{run}")


def test_a_killed_solver_or_worker_is_replaced_and_its_run_starts_again(serve):
    server = serve()
    run = start_slow_run(server)
    server.descendants("app.runs.child")[0].kill()
    server.wait_for(f"run_started run={run} attempt=2")

    (worker,), (solver,) = map(server.descendants, ("app.server.worker", "app.runs.child"))
    worker.kill()
    eventually(lambda: not is_running(solver), 30)
    server.wait_for(f"run_started run={run} attempt=3")
    assert "It broke off 2 times" in server.site.read(f"/runs/{run}")


def test_after_kill_9_the_database_lives_on_and_is_taken_over(serve, tmp_path):
    server = serve()
    server.site.add_case(name="Before the kill")
    pid_file = tmp_path / "my data/postgres/postmaster.pid"
    postgres = psutil.Process(int(pid_file.read_text().split()[0]))
    ours = eventually(lambda: server.descendants("app.runs.child"))
    ours += server.descendants("app.server.worker")
    server.end(signal.SIGKILL)
    eventually(lambda: not any(map(is_running, ours)), 30)

    again = serve()
    assert "Before the kill" in again.site.read("/")
    assert is_running(postgres)
    assert again.end() == 0
    eventually(lambda: not is_running(postgres), 5)


def test_a_database_that_stops_is_started_again_and_so_is_the_worker(serve):
    server = serve()
    run = server.site.start_run(server.site.add_case(SLOW))
    server.wait_for("run_started")
    server.site.post(f"/runs/{run}/cancel")
    server.descendants("listen_addresses")[0].send_signal(signal.SIGINT)
    server.wait_for("worker_restarted")
    eventually(lambda: server.site.get("/healthz").status_code == 200, 30)
    server.wait_for(f"run_started run={server.site.start_run(1)}")


def test_a_second_server_is_refused_but_a_second_worker_joins(serve, kouro, tmp_path):
    server = serve()
    site = server.site
    assert "Another `kouro serve` is using" in refusal(serve())
    assert site.get("/healthz").status_code == 200
    worker = kouro("worker", "--data-dir", tmp_path / "my data")
    case = site.add_case(SLOW)
    site.start_run(case)
    site.start_run(case)
    worker.wait_for("run_started")
    server.wait_for("run_started")
    assert worker.end() == 0
    assert worker.survivors() == []


def test_an_outside_database_needs_no_data_folder(database_url, kouro, tmp_path):
    environment = {"KOURO_DATABASE_URL": database_url, "KOURO_DATA_DIR": str(tmp_path / "unused")}
    worker = kouro("worker", env=environment)
    server = kouro("serve", "--port", 0, env=environment)
    assert "No cases yet" in server.site.read("/")
    worker.wait_for("waiting for runs")
    assert not (tmp_path / "unused").exists()


def test_a_port_in_use_is_refused_before_anything_is_made(kouro, tmp_path):
    with listen("127.0.0.1", 0) as taken:
        port = taken.getsockname()[1]
        output = refusal(kouro("serve", "--port", port, "--data-dir", tmp_path / "data"))
    assert f"Port {port} is in use" in output
    assert not (tmp_path / "data").exists()


def test_bad_settings_are_refused_in_plain_words(kouro, tmp_path):
    (tmp_path / "file").touch()
    serve = ("serve", "--port", 0, "--data-dir", tmp_path / "file")
    commands = {
        "Cannot use": kouro(*serve),
        "KOURO_MAX_UPLOAD_MB": kouro(*serve, env={"KOURO_MAX_UPLOAD_MB": "lots"}),
        "must look like": kouro(*serve, env={"KOURO_DATABASE_URL": "mysql://me:s3cret"}),
        "does not answer": kouro(*serve, env={"KOURO_DATABASE_URL": f"host={tmp_path}"}),
        "No `kouro serve` is running": kouro("worker", "--data-dir", tmp_path),
    }
    for expected, command in commands.items():
        assert expected in refusal(command)
        assert "s3cret" not in command.output

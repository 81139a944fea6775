"""Web servers and workers that share only the database, started as the compose file starts them."""

import json
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.app.pages.rosters.world import publish, rostered_world, stored_plan
from tests.app.sites import Site, eventually, id_in
from tests.faults import deployment
from tests.faults.deployment import HEALTH_CHECK, IMAGE, SERVICES
from tests.faults.processes import A_MINUTE, SOLVER, counts, held_solver, rows

pytestmark = pytest.mark.faults


@pytest.fixture
def start(kouro, database_url, tmp_path):
    def service(name):
        # Given last, these keep a test off the network and off a port that may be taken.
        local = ("--host", "127.0.0.1", "--port", 0) if name == "web" else ()
        own = {"KOURO_DATA_DIR": str(tmp_path / "unused")}
        environment = deployment.environment_of(name, database_url) | own
        return kouro(*deployment.command_of(name), *local, env=environment)

    yield service
    assert not (tmp_path / "unused").exists()


def through(web, client):
    """The same person with the same cookie, at another web server."""
    other = client._others.enter_context(Site(web.url, client.sessions))
    other.cookies.update(client.cookies)
    other.headers.update(client.headers)
    return other


def is_healthy(url):
    check = [part.replace("http://127.0.0.1:8000", url) for part in HEALTH_CHECK[1:]]
    assert check != HEALTH_CHECK[1:]
    direct = {"no_proxy": "*"}
    return subprocess.run([sys.executable, *check], env=direct, check=False).returncode == 0


def test_six_runs_finish_once_each_while_a_worker_and_a_web_server_die(start, site, database_url):
    webs, workers = [start("web") for _ in range(2)], [start("worker") for _ in range(3)]
    me = site.as_role("dispatcher")
    ways = [through(web, me) for web in webs]
    for worker in workers:
        worker.wait_for_event("worker_started")
    assert not any(web.descendants() for web in webs)
    doomed, case = workers[0], ways[0].add_case()
    solver = held_solver(doomed)
    runs = [ways[seed % 2].start_run(case, seed=seed) for seed in range(6)]

    lost = doomed.wait_for_event("run_started")
    page = site.read("/workers")
    assert all(each.events("worker_started")[0]["worker"] in page for each in workers)
    assert f"Solving Run {lost['run']}:" in page
    url = webs[0].url
    assert is_healthy(url)
    for command in (doomed, webs[0]):
        command.end(signal.SIGKILL)
    solver.resume()
    assert not is_healthy(url)

    def taken_over():
        return any(each.events("run_started", run=lost["run"]) for each in workers[1:])

    eventually(taken_over, A_MINUTE)
    plans = [ways[1].wait_for_end(run) for run in runs]
    assert len(set(plans) - {None}) == 6
    assert counts(database_url, "runs", "plans") == [6, 6]
    assert rows(database_url, "SELECT id, attempt FROM runs WHERE attempt > 1") == [
        (lost["run"], 2)
    ]
    assert sorted(done["run"] for each in workers for done in each.events("run_done")) == runs
    assert "Silent for" in site.read("/workers")
    assert doomed.survivors() == []
    assert [each.end(signal.SIGTERM) for each in workers[1:]] == [0, 0]
    assert not any(each.survivors() or each.descendants(SOLVER) for each in workers)
    assert counts(database_url, "workers") == [1]


def test_double_clicks_and_rivals_at_two_web_servers_store_one_of_each(start, site, database_url):
    webs, world = [start("web") for _ in range(2)], rostered_world(site)
    first, second, third = (stored_plan(site, world.phase) for _ in range(3))
    me, rival = site.as_role("dispatcher"), site.as_role("dispatcher")
    clicks = [through(web, me) for web in webs]

    def twice(path, **fields):
        form = fields | {"csrf_token": me.csrf_token}
        return list(pool.map(lambda client: client.post(path, data=form), clicks))

    with ThreadPoolExecutor(2) as pool:
        assert list(map(id_in, twice(f"{world.phase.path}/runs"))) == [1, 1]
        replies = twice(f"{first}/publish", reason="No time to wait", replaces=0)
        assert [reply.status_code for reply in replies] == [303, 303]
        assert counts(database_url, "runs", "publications") == [1, 1]

        people = (clicks[0], through(webs[1], rival))
        replies = pool.map(
            lambda who, plan: publish(who, plan, replaces=1), people, (second, third)
        )
        assert sorted(reply.status_code for reply in replies) == [303, 409]
    in_force = "SELECT number FROM publications WHERE superseded_at IS NULL"
    assert (rows(database_url, in_force), counts(database_url, "publications")) == ([(2,)], [2])


def test_the_image_is_not_root_and_nothing_has_a_default_secret():
    assert IMAGE["USER"] == "kouro"
    assert json.loads(IMAGE["CMD"]) == deployment.command_of("web")[:3]
    password = SERVICES["database"]["environment"]["POSTGRES_PASSWORD"]
    assert password.startswith("${KOURO_DB_PASSWORD:?")
    assert SERVICES["worker"]["environment"]["PGPASSWORD"] == password
    assert SERVICES["database"]["volumes"][0].partition(":")[0] in deployment.COMPOSE["volumes"]
    # Either would stop `--scale worker=N`, and a port would show the database to the network.
    assert not {"ports", "container_name"} & {*SERVICES["worker"], *SERVICES["database"]}

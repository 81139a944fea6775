"""Data stored by a release opens, whole, and its unfinished work can be finished."""

import html

import pytest

from tests.app.sites import Site
from tests.releases.records import RELEASES
from tests.releases.stored_data import ended, load_data, use_upload


@pytest.mark.parametrize("release", RELEASES, ids=lambda folder: folder.name)
def test_a_data_folder_that_was_left_in_mid_use_opens(release, kouro, tmp_path):
    notes = load_data(release, tmp_path / "data")
    server = kouro("serve", "--port", 0, "--data-dir", tmp_path / "data")
    with Site(server.url) as site:
        api = site.anonymous()
        api.headers["Authorization"] = f"Bearer {notes['token']}"
        site.cookies.update(notes["cookies"])
        site.headers["X-CSRF-Token"] = notes["csrf_token"]

        _pages_open(site, notes)
        _plans_keep_their_figures(api, notes)
        # Before anything here queues a job, so that the release's own must wake the worker.
        _runs_finish(site, api, notes)
        for upload in notes["uploads"]:
            made = use_upload(site, upload)
            assert made, upload
            assert not made.startswith("/uploads/"), upload
            site.read(made)
        signed_in = site.anonymous().submit("/sign-in", name="admin", password=notes["password"])
        assert signed_in.status_code == 303


def _pages_open(site, notes):
    replies = {path: site.get(path, follow_redirects=True) for path in notes["pages"]}
    failed = {
        path: (reply.status_code, reply.url.path)
        for path, reply in replies.items()
        if reply.status_code != 200
        or (reply.history and reply.url.path == "/sign-in")
        or notes["pages"][path] not in html.unescape(reply.text)
    }
    assert not failed


def _plans_keep_their_figures(api, notes):
    for plan, figures in notes["plans"].items():
        stored = api.get(f"/api/v1{plan}").json()
        assert stored["summary"].items() >= figures.items(), plan
        assert stored["chosen_point"] is None, plan


def _runs_finish(site, api, notes):
    plans = {}
    for run in notes["unfinished_runs"]:
        found = ended(api, run)
        assert found["status"] == "done", found
        plans[run] = api.get(f"/api/v1/plans/{found['plan_ids'][0]}").json()
        assert plans[run]["legal"], run
        site.read(f"/plans/{plans[run]['id']}")
    assert {plan["planner"] for plan in plans.values()} >= {"crew", "locos", "pairings", "shunting"}
    duties = plans[notes["run_with_options"]]["crew"]["duties"]
    driven = {duty["name"]: [leg["train"] for leg in duty["legs"]] for duty in duties}
    assert "2" not in driven, "Duty 2 was unavailable"
    assert "11M" in driven["3"], "Train 11M was locked to duty 3"

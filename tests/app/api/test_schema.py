"""Schemathesis makes requests from the API's own description, well formed and not."""

import subprocess
import sys
from pathlib import Path

from app.core.resources import DEMO
from app.services.cases.store import create_case
from app.services.planners.pairings import PAIRINGS
from solver.tables import clean_tables, load_tables
from tests.app.pages.rosters.world import publish, rostered_world
from tests.app.plans import finish_run

# Left to chance, an id would name nothing, and a route's own code would never run.
KNOWN = {"railway_id": 1, "incident_id": 1, "phase_id": 1, "run_id": 1, "plan_id": 1, "case_id": 2}
KNOWN |= {"roster_id": 1, "member_id": 1}


def test_no_request_gets_a_server_error_or_a_reply_that_is_not_described(site, tmp_path):
    world = rostered_world(site)
    run = site.post(f"{world.phase.path}/runs").headers["location"].rpartition("/")[2]
    (plan,) = finish_run(site, int(run))
    assert publish(site, f"/plans/{plan}").status_code == 303
    with site.sessions.begin() as session:
        tables = clean_tables(load_tables(DEMO / "pairings-tiny"), PAIRINGS.layouts)
        assert create_case(session, "Synthetic", tables, "pairings").id == KNOWN["case_id"]
    token = site.with_token().headers["Authorization"]
    known = "".join(f'"path.{name}" = {value}\n' for name, value in KNOWN.items())
    for settings, phases in (("", "coverage"), (f"[parameters]\n{known}", "coverage,fuzzing")):
        (tmp_path / "schemathesis.toml").write_text(settings)
        command = [
            *(Path(sys.executable).with_name("schemathesis"), "run", f"{site.url}/openapi.json"),
            *("--header", f"Authorization: {token}", "--phases", phases),
            *("--checks", "not_a_server_error,response_schema_conformance"),
            *("--max-examples", "10", "--seed", "1", "--generation-database", "none"),
        ]
        done = subprocess.run(
            command,
            cwd=tmp_path,
            env={"no_proxy": "*"},
            capture_output=True,
            text=True,
            check=False,
        )
        assert done.returncode == 0, done.stdout + done.stderr
    assert len(site.with_token().get("/api/v1/phases/1/runs").json()["items"]) > 1

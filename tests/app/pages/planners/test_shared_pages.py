"""What every planner but the crew's gets, tried on the locomotives."""

import re

import pytest
from sqlalchemy import func, select

from app.models import AuditEntry, Run, StoredCase
from solver import locos
from solver.tables import load_tables, zip_tables
from tests.app.pages.planners.steps import end_run, plan_case, upload_case
from tests.app.pages.railways.world import stored_world
from tests.app.plans import finish_run
from tests.app.sites import id_in, words
from tests.solver.locos.small_fleets import TINY, tiny_tables
from tests.support.outside import ROOT

BEST = locos.read_plan(load_tables(TINY / "plan"))
TYPES = {"types.csv": b"type,inspection_hours\nA,72\nB,120\n"}


@pytest.fixture
def incident(site):
    return stored_world(site).incident


@pytest.fixture
def case(site, incident):
    return id_in(upload_case(site, "locos", tiny_tables(), incident, "Freight <b>"))


def count(site, model):
    with site.sessions() as session:
        return session.scalar(select(func.count()).select_from(model))


def test_a_case_is_listed_under_its_incident_alone(site, incident, case):
    plan = plan_case(site, case, BEST)
    assert f"Plan {plan} Uncovered 0 · Locomotives changed 2 · Cost 740" in site.read(incident.path)
    assert "Freight &lt;b&gt;" in site.get(incident.path).text
    assert "Freight" not in site.read("/cases")
    assert site.get("/planners/locos/new").status_code == 404
    assert site.get("/planners/crew/new").status_code == 404
    with site.sessions() as session:
        assert {"Uploaded a case", "Started a run"} <= set(
            session.scalars(select(AuditEntry.action))
        )


def test_faults_are_listed_by_row_and_nothing_is_stored(site, incident):
    tables = tiny_tables(tasks={"T4": {"arrival": "2026-03-02 09:00"}}, locos={"B1": {"type": "Q"}})
    shown = words(upload_case(site, "locos", tables, incident))
    assert "is not after the departure at 2026-03-02 10:00" in shown
    assert "Q" in shown
    assert count(site, StoredCase) == 0


def test_a_refused_run_form_comes_back_filled_in(site, case):
    form = {"rule_cost_change": "lots", "rule_buffer": "25", "seed": "-1"}
    refused = site.post(f"/cases/{case}/run", data=form)
    assert refused.status_code == 422
    assert "Price of a change lots is not a number" in words(refused)
    assert "Seed -1" in words(refused)
    assert re.search(r'name="rule_buffer" value="25"', refused.text)
    assert "has no planned task" in words(
        site.post(f"/cases/{case}/run", data={"rule_period_hours": 99})
    )
    assert count(site, Run) == 0


def test_a_run_keeps_only_the_rules_that_differ_and_fills_the_form_again(site, case):
    plan_case(site, case, BEST, period_hours="12", cost_change="50", buffer="")
    with site.sessions() as session:
        assert session.get(Run, 1).overrides == {"cost_change": "50"}
    assert 'name="rule_cost_change" value="50"' in site.get(f"/cases/{case}?run=1").text
    assert 'name="rule_cost_change" value="100"' in site.get(f"/cases/{case}").text
    assert "Price of a change: 50" in site.read("/runs/1")


def test_plans_compare_side_by_side(site, case):
    first = plan_case(site, case, BEST)
    assert "No other plan yet" in site.read(f"/plans/{first}/beside")
    plan_case(site, case, cost_other_type="5000")
    shown = site.read(f"/plans/{first}/beside")
    assert "Price of another type 180 5000" in shown
    assert "Cost 740 (+520) 1,260" in shown
    assert "3 A2, B1, A1" in shown
    assert "1,260" not in site.read(f"/plans/{first}/beside?chosen=true")


def test_a_plan_is_checked_against_its_cases_latest_tables(site, incident, case):
    def state():
        told = api.get(f"/api/v1/plans/{plan}").json()
        listed, shown = site.read(incident.path), site.read(f"/plans/{plan}")
        assert ("Older input" in listed) == ("Changed since" in shown) != told["current"]
        assert ("Breaks rules" not in listed) == ("Checked" in shown) == told["legal"]
        return told["current"], told["legal"]

    plan, api = plan_case(site, case, BEST), site.with_token()
    assert state() == (True, True)
    site.upload(TYPES, to=f"/cases/{case}/tables")
    assert state() == (False, True)
    site.upload({"types.csv": b"type,inspection_hours\nA,30\nB,30\n"}, to=f"/cases/{case}/tables")
    assert state() == (False, False)
    site.upload({"types.csv": (TINY / "types.csv").read_bytes()}, to=f"/cases/{case}/tables")
    assert state() == (True, True)


def test_replaced_tables_make_a_version_and_comments_carry_on(site, case):
    old = plan_case(site, case, BEST)
    practitioner = site.as_role("practitioner", [(None, "Biwano")])
    practitioner.post(f"/plans/{old}/comments?kind=loco&name=B1", data={"text": "Cold engine"})
    for _ in range(2):
        site.upload(TYPES, to=f"/cases/{case}/tables")
    assert count(site, StoredCase) == 2
    assert "This plan is for version 1 of the case." in site.read(f"/plans/{old}")
    new = plan_case(site, case, BEST)
    assert "Cold engine" in site.read(f"/plans/{new}/comments?kind=loco&name=B1")
    assert "1 comment" in site.read(f"/plans/{new}")
    assert "Comments (1)" in site.read(f"/plans/{new}/discussion")


def test_an_archived_case_takes_no_change_and_an_unused_one_goes_whole(site, incident, case):
    site.upload(TYPES, to=f"/cases/{case}/tables")
    assert "It has cases of other planners." in site.read(f"{incident.path}/settings")
    site.post(f"/cases/{case}/state", data={"action": "archive"})
    for ending, form in (("run", {}), ("delays", {"task": "T1", "delay": "5"})):
        assert "It is archived." in words(site.post(f"/cases/{case}/{ending}", data=form))
    site.post(f"/cases/{case}/state", data={"action": "delete"})
    assert count(site, StoredCase) == 0


def test_no_route_fails_on_the_plan_or_case_of_another_planner(site, case):
    crew_case = site.add_case()
    crew_plan = finish_run(site, site.start_run(crew_case))[0]
    lists = (ROOT / "tests" / "app" / "web" / "access").glob("*.txt")
    routes = {
        p.stem: [line.split()[:2] for line in p.read_text().splitlines() if line] for p in lists
    }
    ours = routes.pop("planners") + routes.pop("locos") + routes.pop("shunting")
    shared = r"\}(/plan\.zip|/case\.zip|/settings|/state|/comments.*)?$"
    theirs = [route for own in routes.values() for route in own if not re.search(shared, route[1])]
    tried = 0
    for own, ids in ((ours, (crew_case, crew_plan)), (theirs, (case, plan_case(site, case, BEST)))):
        for method, path in own:
            if re.match(r"/(cases|plans)/\{\w+\}[^{]*$", path):
                address = path.format(case_id=ids[0], plan_id=ids[1])
                assert site.request(method, address).status_code == 404, address
                tried += 1
    assert tried > 30


def test_query_counts_do_not_grow_with_the_plans_and_versions(site, incident, case):
    def counts():
        plan = plan_case(site, case, BEST)
        for path in (incident.path, f"/cases/{case}", f"/plans/{plan}/beside"):
            site.read(path)
            with site.counting_queries() as queries:
                site.read(path)
            yield len(queries)

    def grow(minutes):
        site.post(f"/cases/{case}/delays", data={"task": "T6", "delay": minutes})
        upload_case(site, "locos", tiny_tables(), incident)
        plan_case(site, case, BEST)

    grow(1)
    before = list(counts())
    grow(2)
    grow(3)
    assert list(counts()) == before


def test_the_api_from_upload_to_plan(site, incident):
    api, cases = site.with_token(), f"/api/v1/planners/locos/cases?incident={incident.id}"
    sent = {
        "files": {"files": ("freight.zip", zip_tables(tiny_tables()))},
        "headers": {"Idempotency-Key": "1"},
    }
    case = api.post(cases, **sent).json()
    assert (case["name"], case["counts"]["missing"]) == ("freight", 1)
    assert api.post(cases, **sent).json() == case
    assert api.get(cases).json()["items"] == [case | {"effects": None}]
    path = f"/api/v1/cases/{case['id']}"
    assert api.post(f"{path}/tables", files={"files": ("types.csv", TYPES["types.csv"])}).is_success
    assert api.get(path).json()["version"] == 2
    refused = api.post(f"{path}/runs", json={"rules": {"bufer": 5}})
    assert refused.status_code == 422
    assert "buffer" in refused.text
    run = api.post(f"{path}/runs", json={"rules": {"cost_change": 50}}).json()
    end_run(site, run["id"], BEST)
    assert api.get(f"{path}/runs").json()["items"][0]["status"] == "done"
    (plan,) = api.get(f"{path}/plans").json()["items"]
    assert api.get(f"/api/v1/plans/{plan['id']}").json()["summary"]["cost"] == 540

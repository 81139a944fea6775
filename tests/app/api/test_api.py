import io
import re
import zipfile
from datetime import timedelta

import pytest
from sqlalchemy import func, update

from app.api import railways
from app.core.resources import PACKAGE
from app.models import Publication, Receipt, Run, TimetableVersion
from app.services.runs import lifecycle
from solver import crew
from solver.tables import from_json, parse_files
from tests.app.pages.railways.world import tiny_world
from tests.app.plans import BEST, finish_run, with_duties
from tests.app.sites import case_files

TIMETABLE = case_files("tiny")["timetable.csv"]
PHASE = "/api/v1/phases/1"


@pytest.fixture
def api(site):
    with site.sessions.begin() as session:
        tiny_world(session)
    return site.as_role("dispatcher", name="Timetable system").with_token()


def upload(api, content=TIMETABLE, name="timetable.csv", headers=None, **fields):
    files = {"files": (name, content)}
    return api.post(f"{PHASE}/timetables", files=files, data=fields, headers=headers)


def items(api, path):
    return api.get(path).raise_for_status().json()["items"]


def faults(reply):
    assert reply.status_code == 422, reply.text
    return reply.json()["faults"]


def test_from_the_list_of_railways_to_the_published_plan(site, api):
    (railway,) = items(api, "/api/v1/railways")
    (incident,) = items(api, f"/api/v1/railways/{railway['id']}/incidents")
    (phase,) = items(api, f"/api/v1/incidents/{incident['id']}/phases")
    assert (phase["starts_on"], phase["closed_sections"]) == ("2026-09-07", [["C", "D"]])

    stored = upload(api, TIMETABLE.decode().encode("utf-16"), "臨時ダイヤ.csv", note="22:00 版")
    assert stored.status_code == 201
    assert stored.json().items() >= {"version": 2, "trains": 14, "note": "22:00 版"}.items()
    assert [each["version"] for each in items(api, f"{PHASE}/timetables")] == [2, 1]

    started = api.post(f"{PHASE}/runs")
    where, run = started.headers["location"], started.json()
    assert (run["status"], run["place_in_queue"], run["timetable_version"]) == ("queued", 1, 2)
    (plan_id,) = finish_run(site, run["id"])
    assert api.get(where).json().items() >= {"status": "done", "plan_ids": [plan_id]}.items()

    plan = api.get(f"/api/v1/plans/{plan_id}").json()
    assert (plan["state"], plan["legal"], plan["summary"]["working_days"]) == ("draft", True, 4)
    assert plan["crew"]["suspended"] == ["3"]
    overnight = plan["crew"]["duties"][-1]
    assert (overnight["clock_in"], overnight["clock_out"]) == ("17:40:00", "06:35:00")
    assert list(overnight["legs"][-1].values()) == [
        2,
        "drive",
        "1M",
        "A",
        "B",
        "05:40:00",
        "06:20:00",
    ]
    zipped = api.get(f"/api/v1/plans/{plan_id}/plan.zip").content
    with zipfile.ZipFile(io.BytesIO(zipped)) as archive:
        tables = [(name, archive.read(name)) for name in archive.namelist() if name.endswith("csv")]
    assert crew.read_plan(parse_files(tables)).duties == BEST.duties

    assert "no published plan" in api.get(f"{PHASE}/published").json()["detail"]
    with site.sessions.begin() as session:
        rest = {"reason": "", "unapproved": [], "handout": {}, "author_id": site.user.id}
        session.add(Publication(phase_id=1, number=1, plan_id=plan_id, **rest))
    assert api.get(f"{PHASE}/published").json() == plan | {"state": "published"}
    assert api.get(f"{PHASE}/published/plan.zip").headers["content-type"] == "application/zip"
    assert api.get(PHASE).json()["published_plan_id"] == plan_id
    assert [each["state"] for each in items(api, f"{PHASE}/plans")] == ["published"]
    assert "Timetable system Started a run Phase 1 127.0.0.1 API" in site.read("/audit")


def test_a_faulty_upload_lists_every_fault_and_stores_nothing(api):
    lines = TIMETABLE.decode().splitlines()
    lines[1], lines[3] = lines[1].replace(",A,", ",Nowhere,"), re.sub(r"\d+:\d+", "late", lines[3])
    found = faults(upload(api, "\n".join(lines).encode()))
    assert [(f["table"], f["row"], f["value"]) for f in found] == [
        ("timetable.csv", 2, "Nowhere"),
        ("timetable.csv", 4, "late"),
    ]
    assert faults(api.post(f"{PHASE}/timetables"))[0]["column"] == "files"
    assert faults(upload(api, b""))
    assert faults(upload(api, note="\0"))[0]["column"] == "note"
    assert len(items(api, f"{PHASE}/timetables")) == 1


def test_an_ambiguous_upload_offers_answers_and_takes_one(api):
    # 6.5 is either 6:50 or half past six.
    dotted = b"train,station,arrival,departure\n1M,A,,5.5\n1M,B,6.5,\n"
    choices = [choice for fault in faults(upload(api, dotted)) for choice in fault["choices"]]
    assert len(choices) > 1
    assert upload(api, dotted, answers=[choices[0]["answer"]]).json()["trains"] == 1


def test_a_runs_choices_reach_its_frozen_input(site, api):
    (earlier,) = finish_run(site, api.post(f"{PHASE}/runs").json()["id"])
    asked = {
        "goal": "lighter_duties",
        "previous_plan": earlier,
        "keep": ["1"],
        "locks": [{"action": "assign", "train": "21D", "duty": "2"}],
        "unavailable_duties": ["3"],
        "spare_days_percent": 0,
        "max_working_days": {"Biwano": 4},
        "time_limit": 30,
        "seed": 7,
    }
    run_id = api.post(f"{PHASE}/runs", json=asked).raise_for_status().json()["id"]
    with site.sessions() as session:
        run = session.get(Run, run_id)
        case = crew.read_case(from_json(run.tables), run.overrides)
    assert (run.seed, run.time_limit, case.rules.spare_days_percent) == (7, 30, 0)
    assert run.overrides["max_working_days@Biwano"] == "4"
    assert {(lock.action, lock.duty) for lock in case.locks} == {("keep", "1"), ("assign", "2")}
    assert run.tables["unavailable"]["rows"] == [["3", ""]]


def test_a_faulty_request_for_a_run_names_its_fields(site, api):
    def columns(**options):
        return {fault["column"] for fault in faults(api.post(f"{PHASE}/runs", **options))}

    wrong = {"goal": "fast", "time_limt": 5, "seed": -1, "keep": ["\0"]}
    assert columns(json=wrong) == {"goal", "time_limt", "seed", "keep.0"}
    assert columns(json={"cost_early_hour": 0}) == {"cost_early_hour"}
    for body in (b"{", b'{"time_limit": NaN}', b'{"keep": ["\\ud800"]}', b'{"\\ud800": 1}'):
        assert columns(content=body, headers={"Content-Type": "application/json"})
    unknown = {"previous_plan": 9, "unavailable_depots": ["Nowhere"]}
    assert {f["value"] for f in faults(api.post(f"{PHASE}/runs", json=unknown))} == {"9", "Nowhere"}
    with site.sessions.begin() as session:
        session.query(TimetableVersion).delete()
    assert api.post(f"{PHASE}/runs").status_code == 409
    assert items(api, f"{PHASE}/runs") == []


@pytest.mark.parametrize("language", ["en", "ja"])
def test_every_fault_of_a_run_names_a_field_in_the_language_asked_for(api, language):
    api.headers["Accept-Language"] = language
    lighter = {"goal": "lighter_duties"}
    lock = {"action": "assign", "train": "21D", "duty": "2"}
    for asked, fields in (
        ({"goal": "least_change"}, {"previous_plan"}),
        ({"previous_plan": 9, "time_limit": 7201}, {"previous_plan", "time_limit"}),
        ({"previous_plan": "best", "seed": 1.5, "goal": 1}, {"previous_plan", "seed", "goal"}),
        ({"locks": [lock, lock | {"origin": "Z"}], "keep": ["9"]}, {"locks.1.origin", "keep.0"}),
        ({"locks": [{"action": "keep"}], "keep": "1"}, {"locks.0.action", "locks.0.train", "keep"}),
        (
            {"unavailable_duties": ["3", "9"], "unavailable_depots": ["Z"]},
            {"unavailable_duties.1", "unavailable_depots.0"},
        ),
        (lighter | {"spare_days_percent": 1e6}, {"spare_days_percent"}),
        (lighter | {"max_working_days": {"Z": 1}}, {"max_working_days"}),
        (lighter | {"max_working_days": {"Biwano": 10**15}}, {"max_working_days.Biwano"}),
        (lighter | {"max_working_days": {"Biwano": -1}}, {"max_working_days.Biwano"}),
        ([], {None}),
    ):
        found = faults(api.post(f"{PHASE}/runs", json=asked))
        assert {(f["table"], f["column"]) for f in found} == {("body", name) for name in fields}
        for fault in found:
            assert bool(re.search("[ぁ-ん]", fault["message"])) == (language == "ja"), fault


def test_a_malformed_request_is_explained_in_japanese(api):
    api.headers["Accept-Language"] = "ja"
    (fault,) = faults(api.post(f"{PHASE}/runs", json={"seed": -1}))
    assert (fault["value"], fault["message"]) == ("-1", "0 以上で指定してください。")
    (fault,) = faults(api.get("/api/v1/railways?page=x"))
    assert (fault["table"], fault["column"], fault["message"]) == (
        "query",
        "page",
        "整数で指定してください。",
    )
    broken = api.post(
        f"{PHASE}/timetables", content=b"x", headers={"Content-Type": "multipart/form-data"}
    )
    assert (broken.status_code, broken.json()["detail"][:3]) == (400, "本文を")


def test_a_run_is_followed_stopped_and_cancelled(site, api):
    first, second = (api.post(f"{PHASE}/runs").headers["location"] for _ in range(2))
    assert [run["place_in_queue"] for run in items(api, f"{PHASE}/runs")] == [2, 1]
    assert api.post(f"{first}/stop").status_code == 409
    with site.sessions.begin() as session:
        lifecycle.claim(session, 1).progress = {"stage": "Diving", "cost": 4.6, "preparing": False}
    stopped = api.post(f"{first}/stop").json()
    assert (stopped["stop_requested"], stopped["progress"]["cost"]) == (True, 4.6)
    assert api.get(second).json()["place_in_queue"] == 1
    for _ in range(2):
        cancelled = api.post(f"{second}/cancel").json()
        assert (cancelled["status"], cancelled["place_in_queue"]) == ("cancelled", None)
        assert cancelled["finished_at"]


def test_a_retry_with_its_key_stores_nothing_more(site, api):
    def start(key, **asked):
        return api.post(f"{PHASE}/runs", json=asked, headers={"Idempotency-Key": key}).json()["id"]

    assert [start("a"), start("a"), start("b")] == [1, 1, 2]
    key = {"Idempotency-Key": "a"}
    assert [upload(api, headers=key).json()["version"] for _ in range(2)] == [2, 2]
    for other in (
        api.post(f"{PHASE}/runs", json={"seed": 1}, headers=key),
        upload(api, headers=key, note="Later"),
    ):
        assert [(f["table"], f["column"]) for f in faults(other)] == [("header", "Idempotency-Key")]
    assert [len(items(api, f"{PHASE}/{made}")) for made in ("runs", "timetables")] == [2, 2]
    with site.sessions.begin() as session:
        session.execute(update(Receipt).values(created_at=func.now() - timedelta(hours=25)))
    assert start("a", seed=1) == 3


def test_uncovered_trips_come_with_their_reasons(site, api):
    run = api.post(f"{PHASE}/runs").json()["id"]
    (plan,) = finish_run(site, run, lambda c: with_duties(c, BEST.duties[:2], "Why", "What to do"))
    trip = api.get(f"/api/v1/plans/{plan}").json()["crew"]["uncovered"][0]
    assert (trip["reason"], trip["advice"]) == ("Why", "What to do")


def test_lists_come_in_pages_and_in_a_fixed_number_of_queries(site, api, monkeypatch):
    def count():
        with site.counting_queries() as queries:
            for path in (f"{PHASE}/runs", f"{PHASE}/plans", "/api/v1/incidents/1/phases"):
                items(api, path)
        return len(queries)

    counts = []
    # The first also puts the phase's input together, which is then kept.
    for _ in range(3):
        finish_run(site, api.post(f"{PHASE}/runs").json()["id"])
        counts.append(count())
    assert counts[1] == counts[2]

    monkeypatch.setattr(railways, "PAGE_SIZE", 2)
    with site.sessions.begin() as session:
        tiny_world(session, "Second")
        tiny_world(session, "Third")
    pages = [api.get(f"/api/v1/railways?page={number}").json() for number in (1, 2, 3)]
    assert [(len(p["items"]), p["next_page"]) for p in pages] == [(2, 2), (1, None), (0, None)]


def test_every_error_is_json(site, api):
    replies = [
        site.anonymous().post(f"{PHASE}/runs", content=b"{"),
        site.as_role("practitioner").with_token().post(f"{PHASE}/runs"),
        api.get("/api/v1/runs/7"),
        api.get("/api/v1/runs/x"),
        api.get("/api/v1/nothing"),
        api.delete(PHASE),
        api.get("/api/v1/railways?page=0"),
    ]
    assert [reply.json()["status"] for reply in replies] == [401, 403, 404, 404, 404, 405, 422]
    assert all(reply.json().keys() == {"status", "title", "detail", "faults"} for reply in replies)
    assert replies[0].headers["www-authenticate"] == "Bearer"


def test_the_description_holds_the_whole_api_and_no_page(site):
    document = site.anonymous().get("/openapi.json").json()
    operations = {
        f"{method.upper()} {path}": operation
        for path, methods in document["paths"].items()
        for method, operation in methods.items()
    }
    manual = (PACKAGE.parent / "docs/api.md").read_text()
    listed = re.findall(r"^\| `(GET|POST) (/\S+)`", manual, re.MULTILINE)
    documented = {f"{method} /api/v1{path}" for method, path in listed}
    assert {re.sub(r"\{\w+\}", "ID", name) for name in operations} == documented
    for operation in operations.values():
        assert operation["security"] == [{"HTTPBearer": []}]
        assert "Problem" in str(operation["responses"]["4XX"])
    assert document["components"]["schemas"]["Leg"]["properties"]["start"]["type"] == "string"

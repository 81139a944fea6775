"""Each kind of upload says what it would replace, before it does."""

import re
from datetime import date

import pytest
from sqlalchemy import select

from app.core.tables import records
from app.models import Phase, Roster, RuleVersion, StoredDraft, TimetableVersion
from app.services.rules.store import save_version
from solver import crew
from solver.crew.reading.network import TRANSFERS
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.tables import from_json, zip_tables
from tests.app.pages.railways.world import form_of, plan_phase, stored_world, tiny_files
from tests.app.pages.uploads.flow import answer, confirm
from tests.app.plans import BEST
from tests.app.sites import case_files, words

TIMETABLE = case_files("tiny")["timetable.csv"].decode()
LISTS = {
    "timetable.csv": TIMETABLE,
    "unavailable.csv": "duty\n3\n",
    "transfers.csv": "from,to,mode,minutes\nA,E,taxi,70\n",
}


def send(client, to, files, **fields):
    return client.post(to, data=fields, files=[("files", file) for file in files.items()])


def shown(client, sent):
    return client.read(sent.headers["location"])


def set_unavailable(site, phase, *duties):
    path = f"{phase.path}/conditions/unavailable"
    assert site.post(path, data=form_of(site.get(path)) | {"duty": list(duties)}).is_redirect


def lists_of(site):
    with site.sessions() as session:
        own = from_json(session.get(Phase, 1).tables)
        return [r["duty"] for r in records(own, UNAVAILABLE)], [
            r["to"] for r in records(own, TRANSFERS)
        ]


@pytest.fixture
def world(site):
    world = stored_world(site)
    taxi = {"timetable.csv": TIMETABLE, "transfers.csv": "from,to,mode,minutes\nA,C,taxi,35\n"}
    site.upload(taxi, to=f"{world.phase.path}/timetables/new")
    set_unavailable(site, world.phase, "1", "2")
    return world


def test_a_timetable_names_the_rows_of_the_phases_lists_that_it_would_remove(site, world):
    first = TIMETABLE.splitlines()[1].split(",")[0]
    fewer = "".join(row for row in TIMETABLE.splitlines(True) if not row.startswith(f"{first},"))
    sent = send(site, f"{world.phase.path}/timetables/new", LISTS | {"timetable.csv": fewer})
    text = shown(site, sent)
    assert "unavailable 2 removed 1 new Removed duty 1 duty 2" in text
    assert "transfers 1 removed 1 new Removed from A · to C · mode taxi · minutes 35" in text
    assert "timetable 1 removed 13 as before Counted by train." in text
    assert f"Version 2 is kept, and can be used again. Removed {first} " in text
    assert "unavailable 1 new 2 as before" in shown(
        site, answer(site, sent, {"existing:unavailable": "keep"})
    )
    confirm(site, sent)
    assert lists_of(site) == (["1", "2", "3"], ["E"])


def test_a_row_added_since_the_preview_is_not_lost_unseen(site, world):
    path = send(site, f"{world.phase.path}/timetables/new", LISTS).headers["location"]
    seen = re.search(r'name="use" value="(\w+)"', site.get(path).text)[1]
    set_unavailable(site, world.phase, "1", "2", "4")
    assert site.post(path, data={"use": seen}).headers["location"] == path
    assert "unavailable 3 removed" in site.read(path)
    assert lists_of(site) == (["1", "2", "4"], ["C"])


def test_the_api_says_the_same_before_and_after(site, world):
    api, path = site.with_token(), "/api/v1/phases/1/timetables"
    files = LISTS | {"timetable.csv": TIMETABLE + "9X,Yard,,5:00\n"}
    before = send(api, f"{path}/preview", files, answers="station:Yard=ignore").json()
    assert {one["table"]: one["lost"] for one in before["replaced"]} == {
        "transfers": [{"from": "A", "to": "C", "mode": "taxi", "minutes": "35"}],
        "unavailable": [{"duty": "1"}, {"duty": "2"}],
        "timetable": [],
    }
    assert before["left_out"] == [
        {"kind": "rows", "source": "timetable.csv", "name": "Yard", "rows": 1, "remembered": False}
    ]
    with site.sessions() as session:
        assert session.scalars(select(TimetableVersion.number)).all() == [1, 2]
    assert send(api, path, files, answers="station:Yard=ignore").json()["effects"] == before
    more = LISTS | {"unavailable.csv": "duty\n4\n"}
    assert send(api, path, more, answers="existing=keep").status_code == 201
    assert lists_of(site) == (["3", "4"], ["E"])


def test_a_railways_tables(site):
    path = f"{stored_world(site).railway.path}/upload"
    stations = tiny_files("stations")["stations.csv"].decode().replace("Akane", "Akane Port")
    text = shown(
        site, send(site, path, {"stations.csv": stations, "transfers.csv": LISTS["transfers.csv"]})
    )
    assert "stations 1 changed 4 as before Changed A · name Akane → Akane Port" in text
    assert "transfers 1 removed 1 new Removed from B · to D" in text
    assert "It replaces nothing" in shown(
        site, send(site, path, {"zones.csv": "depot,station\nBiwano,A"})
    )


def test_an_admins_rules_become_a_version_and_show_what_they_break(site):
    world = stored_world(site)
    plan_phase(site, world.phase)
    with site.sessions.begin() as session:
        save_version(session, 1, {"min_sleep": "300"}, None, "First")
    path, rules = f"{world.railway.path}/upload", "rule,value,depot\nmax_labour_day,120,Biwano\n"
    assert "is not a" in shown(site, send(site, path, {"rules.csv": "rule,value\nmax_gap,long"}))
    sent = send(site, path, {"rules.csv": rules}, reason="New agreement")
    text = shown(site, sent)
    assert "Changed rules 2" in text
    assert "of the current plans would break these rules" in text
    assert "300 min" in text

    dispatcher, refusal = site.as_role("dispatcher"), "only an admin may change the labour rules"
    assert refusal in words(dispatcher.upload({"rules.csv": rules}, to=path))
    mixed = send(dispatcher, path, {"rules.csv": "rule,value\nmax_gap,long"} | tiny_files("depots"))
    assert refusal in shown(dispatcher, mixed)
    assert refusal in shown(dispatcher, confirm(dispatcher, mixed))

    confirm(site, sent)
    site.upload({"rules.csv": rules}, to=path)
    with site.sessions() as session:
        _, new = session.scalars(select(RuleVersion).order_by(RuleVersion.number))
        assert (new.values, new.reason) == ({"max_labour_day@Biwano": "120"}, "New agreement")


def add_roster(site):
    cycles = {"": [[["duty", "4"]], [["duty", "1"]], [["off", ""]]]}
    with site.sessions.begin() as session:
        place = {"railway_id": 1, "basic_plan_id": 1, "depot": "Biwano", "crew": "drivers"}
        session.add(Roster(**place, starts_on=date(2026, 9, 1), cycles=cycles))


def test_a_basic_plan_names_its_lost_legs_and_what_rests_on_it(site):
    world = stored_world(site)
    path, duties = f"{world.basic.path}/upload", tiny_files("basic_duties")["basic_duties.csv"]
    legs = zip_tables({"legs": crew.plan_tables(BEST)["legs"]})
    assert site.upload({"legs.zip": legs}, to=path).is_redirect
    add_roster(site)
    first = TIMETABLE.splitlines()[1].split(",")[0]
    with site.sessions.begin() as session:
        edits = {first: {"source": first, "was": [], "calls": []}}
        session.add(StoredDraft(phase_id=1, closed=[["C", "D"]], turning=[], edits=edits))
    files = {
        "duties.csv": b"".join(duties.splitlines(True)[:-1]),
        "timetable.csv": TIMETABLE.replace(f"\n{first},", "\n99X,"),
    }
    text = shown(site, send(site, path, files))
    assert "duties 1 removed 3 as before Removed duty 4 · depot Biwano" in text
    assert f"legs {len(BEST.duties)} removed Counted by duty" in text
    assert "The roster of depot Biwano names duties that would go: 4." in text
    assert "no longer current: Phase 1." in text
    assert f"those edits may lapse: {first}." in text

    new = f"{world.railway.path}/basic-plans/new"
    second = send(site, new, files, name="Autumn", crew="drivers", days="daily")
    assert "These phases stay on the basic plan that they have: Phase 1." in shown(site, second)
    assert "only once you choose it in their settings: Biwano." in shown(site, second)


def test_a_roster_names_the_days_people_and_cells_that_it_would_overwrite(site):
    stored_world(site)
    add_roster(site)
    first = {
        "crew_members.csv": "employee,name,position\n7,Aoki,1\n8,Baba,3\n",
        "attendance.csv": "employee,1,2\n7,leave,off\n8,off,off\n",
    }
    assert site.upload(first, to="/rosters/1/upload", month="2026-09").is_redirect
    second = {
        "roster.csv": "day,duty\n1,off\n2,1\n",
        "crew_members.csv": "employee,name\n7,\n",
        "attendance.csv": "employee,1,2\n7,?,spare\n",
    }
    text = shown(site, send(site, "/rosters/1/upload", second, month="2026-09"))
    assert "Removed day 3 · duty off Changed 1 · duty 4 → off" in text
    assert "crew_members 1 changed 1 as before Changed 7 · name Aoki → –" in text
    assert "1 replaced 1 emptied 7 Tue 1 Sep leave → empty Wed 2 Sep off → spare" in text
    assert "do not have the places of these crew members: 8." in text


def test_a_cases_tables_on_the_page_and_in_the_api(site):
    api, own = site.with_token(), case_files("pairings-tiny")
    case = send(api, "/api/v1/planners/pairings/cases", own).json()["id"]
    *kept, last = own["trains.csv"].decode().splitlines(True)
    files, train = {"trains.csv": "".join(kept)}, last.split(",")[0]
    text = shown(site, send(site, f"/cases/{case}/tables", files))
    assert f"1 removed 9 as before Version 1 of the case is kept. Removed train {train} " in text
    before = send(api, f"/api/v1/cases/{case}/tables/preview", files).json()
    assert [row["train"] for row in before["replaced"][0]["lost"]] == [train]
    stored = send(api, f"/api/v1/cases/{case}/tables", files).json()
    assert (stored["version"], stored["effects"]) == (2, before)

"""Places, skills, distances and standby turns, on a railway, a basic plan and a phase."""

import json

import pytest

from app.models import BasicPlan, Phase, StoredPlan
from app.services.incidents.assembly import phase_tables
from app.services.publishing.fitness import fitness_of
from app.services.rules.store import save_version
from solver import crew
from solver.tables import from_json, parse_files
from tests.app.pages.railways.test_network import edited
from tests.app.pages.railways.world import form_of, plan_phase, stored_world, tiny_files
from tests.app.sites import case_files, id_in, words

SPARE = {"standby.csv": "name,station,start,end\nSpare,B,15:00,16:30"}
PLACES = {"depots.csv": "depot,station,sign_on\nBiwano,B,\nBiwano,A,35"}
TURNS = "/phases/1/conditions/standby"


def phase_case(site):
    with site.sessions() as session:
        return crew.read_case(phase_tables(session, session.get(Phase, 1)))


def today(site, plan):
    with site.sessions() as session:
        return fitness_of(session, session.get(StoredPlan, plan)).today


def with_column(table, heading, cells):
    """`cells` are by the first cell of their rows."""
    header, *rows = tiny_files(table)[f"{table}.csv"].decode().splitlines()
    rows = [f"{row},{cells.get(row.partition(',')[0], '')}" for row in rows]
    return {f"{table}.csv": "\n".join([f"{header},{heading}", *rows])}


def test_a_whole_case_sets_up_a_new_railway(site):
    path = f"/railways/{id_in(site.post('/railways/new', data={'name': 'North'}))}"
    assert "only together with their timetable" in words(site.upload(SPARE, to=f"{path}/upload"))
    files = case_files("tiny") | SPARE | PLACES | with_column("timetable", "needs", {"21D": "gas"})
    files |= {"knowledge.csv": "skill,duty\ngas,2\ngas,22", "駅間距離.csv": "from,to,km\nA,B,31"}
    files["limits.csv"] = "name,measure,max\nShort runs,km,300"
    sent = site.post(f"{path}/upload", files=[("files", file) for file in files.items()])
    preview = site.read(sent.headers["location"])
    for told in ("Depots 1 ", "Trains 14 Trips 9 Standby turns 1", "no basic plan has: 22."):
        assert told in preview
    assert site.upload(files, to=f"{path}/upload").is_redirect

    assert "Depots Biwano Edit" in site.read(path)
    assert "gas 1 train 2 duties 2 and 22" in site.read(f"{path}/network/knowledge")
    basic = site.read("/basic-plans/1")
    for told in ("Trains 14 Trips 9 with 1 standby turn", "Akane sign-on 35 min", "A – B 31"):
        assert told in basic
    assert "Short runs In each depot, duties drive at most 300 km; hard" in basic
    again = parse_files([("all.zip", site.get(f"{path}/tables.zip").content)])
    again |= parse_files([("all.zip", site.get("/basic-plans/1/tables.zip").content)])
    case = crew.read_case(again)
    assert (list(case.depots["Biwano"].homes), case.distance("B", "A")) == (["B", "A"], 31_000)
    assert (case.trains["Spare"].type, case.skills("Biwano", "2")) == ("standby", {"gas"})


def test_the_preview_counts_the_rules_that_the_basic_plan_will_list(site):
    path = f"/railways/{id_in(site.post('/railways/new', data={'name': 'North'}))}/upload"
    files = tiny_files("stations", "depots", "timetable")
    files["duties.csv"] = "duty,depot,kind,clock_in,clock_out\n1,Biwano,day,6:15,7:55"
    files["legs.csv"] = "duty,day,activity,train,from,to,start,end\n1,1,drive,3M,B,C,6:30,7:00"
    files["legs.csv"] += "\n1,1,drive,4M,C,B,7:10,7:40"
    sent = site.post(path, files=[("files", file) for file in files.items()])
    assert "Rules that its legs break 1 " in site.read(sent.headers["location"])
    assert site.upload(files, to=path).is_redirect
    assert "Its legs break 1 of today’s rules" in site.read("/basic-plans/1")
    again = site.post(path, files=[("files", file) for file in files.items()])
    assert "on the page of their basic plan" in site.read(again.headers["location"])


def test_a_phase_stays_readable_and_strict_when_a_skilled_duty_goes(site):
    stored_world(site)
    files = with_column("stations", "needs", {"E": "Hill"}) | {"資格.csv": "skill,duty\nHill,2"}
    assert site.upload(files, to="/railways/1/upload").is_redirect
    assert phase_case(site).skills("Biwano", "2") == {"Hill"}
    duties = tiny_files("basic_duties")["basic_duties.csv"].replace(b"\n2,", b"\n5,")
    sent = site.post("/basic-plans/1/upload", files={"files": ("duties.csv", duties)})
    assert "knowledge table names duties that would go: 2." in site.read(sent.headers["location"])
    assert site.upload({"duties.csv": duties}, to="/basic-plans/1/upload").is_redirect
    case = phase_case(site)
    uphill = next(trip for trip in case.trips if "E" in trip.stations)
    assert case.lacking(uphill, "Biwano", "5") == {"Hill"}
    assert "Hill Trains that call at E Nobody" in site.read("/phases/1")


def test_a_depot_with_two_places_and_skills_is_renamed_whole(site):
    world = stored_world(site)
    site.upload(PLACES | {"knowledge.csv": "skill,depot\ngas,Biwano"}, to="/railways/1/upload")
    plan = plan_phase(site, world.phase)[1]
    path = "/railways/1/network/depots"
    form = form_of(site.get(path))
    form["cell_depot"][:2] = "Lake", "Lake"
    asked = site.get(site.post(path, data=form).headers["location"])
    assert "Knowledge gas" in words(asked)
    assert site.post("/railways/1/depots/rename", data=form_of(asked)).is_redirect
    case = phase_case(site)
    assert (case.depots["Lake"].sign_on("A"), case.skills("Lake")) == (35 * 60, {"gas"})
    assert today(site, plan).changed == ("network",)
    assert site.post(path, data=edited(site, path, depot=(2, "Hill"))).headers["location"] == path
    assert list(phase_case(site).depots) == ["Lake", "Hill"]


def test_what_names_a_station_or_a_depot_is_checked_on_its_page(site):
    stored_world(site)
    path = "/railways/1/network/knowledge"
    form = edited(site, path, skill=(1, "gas; steam"), depot=(2, "Biwan"))
    refused = words(site.post(path, data=form))
    assert "1 skill gas; steam is not one skill" in refused
    assert "2 depot Biwan is not in the depots table" in refused
    path = "/railways/1/network/distances"
    form = edited(site, path, **{"from": (1, "A"), "to": (1, "Z"), "km": (1, "3")})
    assert "1 to Z is not in the stations table" in words(site.post(path, data=form))
    form = edited(site, TURNS, name=(1, "3M"), station=(1, "Z"), start=(1, "9:00"), end=(1, "8:00"))
    refused = words(site.post(TURNS, data=form))
    for fault in ("also a train", "Z is not in the stations table", "is not after the start"):
        assert fault in refused


@pytest.mark.parametrize(
    ("files", "part", "told"),
    [
        (PLACES, "network", "the stations, depots or transfers"),
        (with_column("stations", "beds", {"A": "0"}), "network", "over its beds"),
        ({"distances.csv": "from,to,km\nA,B,31"}, "distances", "made: the distances."),
        ({"knowledge.csv": "skill\ngas"}, "knowledge", "made: the crews’ knowledge."),
    ],
)
def test_a_plan_is_told_what_has_changed(site, files, part, told):
    plan = plan_phase(site, stored_world(site).phase)[1]
    assert site.upload(files, to="/railways/1/upload").is_redirect
    assert today(site, plan).changed == (part,)
    assert told in site.read("/phases/1")


def test_only_a_real_change_dates_a_plan(site):
    plan = plan_phase(site, stored_world(site).phase)[1]
    tables = (f"/railways/1/network/{name}" for name in ("stations", "depots", "knowledge"))
    for path in (*tables, TURNS):
        assert site.post(path, data=form_of(site.get(path))).is_redirect
    assert today(site, plan).changed == ()
    assert site.upload(tiny_files("timetable") | SPARE, to="/phases/1/timetables/new").is_redirect
    assert (today(site, plan).changed, today(site, plan).uncovered) == (("standby",), 1)
    page = site.read("/phases/1")
    for told in ("Trains 14 Normally 14 Trips 9", "Added trains 0", "Spare: B 15:00–16:30"):
        assert told in page
    api = site.with_token()
    assert api.get("/api/v1/phases/1").json()["standby"] == [
        {"name": "Spare", "station": "B", "start": "15:00", "end": "16:30", "importance": 1}
    ]
    assert api.get("/api/v1/phases/1/timetables").json()["items"][0]["trips"] == 8
    with site.sessions.begin() as session:
        save_version(session, 1, {}, None, "Agreed", limits=[crew.Limit("rides", most=5)])
    assert today(site, plan).changed == ("standby", "limits")


def test_a_basic_plans_turns_are_edited_and_copied_to_a_phase(site):
    stored_world(site)
    path = "/basic-plans/1/standby"
    stale = form_of(site.get(path))
    assert site.upload(SPARE, to="/basic-plans/1/upload").is_redirect
    assert site.post(path, data=stale).status_code == 409
    assert site.post(path, data=edited(site, path, end=(1, "17:00"))).is_redirect
    assert "The basic plan has 1, which can be copied" in site.read("/phases/1")
    copied = site.post(TURNS, data=form_of(site.get(TURNS)) | {"more": "basic"})
    assert "Add the basic plan’s turns" not in words(copied)
    assert site.post(TURNS, data=form_of(copied)).is_redirect
    assert site.post(path, data=form_of(site.get(path)) | {"remove": "1"}).is_redirect
    with site.sessions() as session:
        assert set(session.get(BasicPlan, 1).tables) == {"timetable", "duties"}
    assert phase_case(site).trains["Spare"].calls[1].arrival == 17 * 3600


def test_a_drafted_closure_keeps_needs_distances_and_standby(site):
    path = f"/railways/{id_in(site.post('/railways/new', data={'name': 'North'}))}"
    calls = ["L,A,,7:00,", "L,B,7:10,7:10,", "L,C,7:20,7:20,", "L,D,7:30,,"]
    calls += ["X,A,,9:00,gas;fast", "X,D,9:27,,"]
    files = {
        "stations.csv": "station,relief,rest,sleep\n" + "".join(f"{s},y,y,y\n" for s in "ABCD"),
        "depots.csv": "depot,station\nNorth,D\nNorth,A",
        "distances.csv": "from,to,km\nA,B,10\nB,C,12.5\nC,D,9\nA,D,31.5",
        "timetable.csv": "\n".join(["train,station,arrival,departure,needs", *calls]),
        "duties.csv": "duty,depot,kind,clock_in,clock_out\n1,North,day,6:00,14:00",
    }
    assert site.upload(files | SPARE, to=f"{path}/upload").is_redirect
    with site.sessions.begin() as session:
        save_version(session, 1, {}, None, "Agreed", limits=[crew.Limit("km", most=99_000)])
    site.post(f"{path}/incidents/new", data={"name": "Flood"})
    site.post("/incidents/1/phases/new", data=form_of(site.get("/incidents/1/phases/new")))
    closed = {"edit_version": 0, "closed": json.dumps(["C", "D"]), "turning": list("ACD")}
    assert site.post("/phases/1/closure", data=closed).is_redirect
    draft = site.read("/phases/1/closure/draft?show=all")
    assert "Trains 2 2 in the basic timetable" in draft
    assert "Isolated sections 0" in draft
    assert "the basic plan’s 1 standby turn" in draft
    downloaded = parse_files([("all.zip", site.get("/phases/1/closure/draft.zip").content)])
    assert site.post("/phases/1/closure/draft", data={"edit_version": 1, "adopt": "y"}).is_redirect

    for case in (phase_case(site), crew.read_case(downloaded)):
        assert {t.name: t.type for t in case.trains.values()} == {
            "L": "train",
            "X": "train",
            "Spare": "standby",
        }
        assert case.trains["X"].needs == {"gas", "fast"}
        assert (case.distance("A", "C"), case.distance("C", "D")) == (22_500, 9_000)

    def upload(*rows, **more):
        text = "\n".join(["train,station,arrival,departure", *rows])
        return site.upload({"timetable.csv": text} | more, to="/phases/1/timetables/new")

    assert upload("X,A,,9:05", "X,C,9:25,").is_redirect
    assert "distances that are not known: B to D" in words(upload("Y,B,,9:00", "Y,D,9:20,"))
    assert upload("Y,B,,9:00", "Y,D,9:20,", **{"distances.csv": "from,to,km\nB,D,20"}).is_redirect
    assert phase_case(site).distance("D", "B") == 20_000
    with site.sessions() as session:
        assert len(from_json(session.get(Phase, 1).railway.tables)["distances"].rows) == 4

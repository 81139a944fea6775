from datetime import UTC, datetime, timedelta

from sqlalchemy import select

from app.models import AuditEntry, BasicPlan, Railway, StoredFeed
from app.services.railways.assembly import basic_tables
from solver import crew
from solver.crew.gtfs.links import read_links
from solver.tables import parse_files
from tests.app.sites import id_in, words
from tests.solver.crew.exchange.feeds import SMALL, imported, valley, zipped

DAY = {"date": "2026-03-02", "route": ["main", "branch", "bus"]}
TICKS = {"depots": ["C"], "relief": ["A", "C"], "rest": ["C"], "sleep": ["E", "nowhere"]}


def upload(site, files, name="valley.zip"):
    return site.post("/gtfs", files={"feed": (name, zipped(files))})


def test_a_feed_becomes_a_railway_with_the_stations_as_confirmed(site):
    path = upload(site, valley()).headers["location"]
    assert "Fujimi branch branch Trains, which need a crew 4" in site.read(
        f"{path}?date=2026-03-02"
    )
    proposal = words(site.get(f"{path}/stations", params=DAY))
    assert "Trains 18" in proposal
    assert "Workings inferred" in proposal

    form = DAY | TICKS | {"name": "Valley", "csrf_token": site.csrf_token}
    download = site.post(f"{path}/stations", data=form | {"download": "yes"})
    first, second = (id_in(site.post(f"{path}/stations", data=form)) for _ in range(2))
    assert first == second
    with site.sessions.begin() as session:
        tables = basic_tables(session, session.get(BasicPlan, first))
        assert "Imported a GTFS feed" in session.scalars(select(AuditEntry.action)).all()
    for each in (tables, parse_files([("case.zip", download.content)])):
        case = crew.read_case(each)
        assert list(case.depots) == ["C"]
        flags = [(s.id, s.relief, s.rest, s.sleep) for s in case.stations.values()]
        assert [f for f in flags if any(f[1:])] == [
            ("A", True, False, False),
            ("C", True, True, False),
            ("E", False, False, True),
        ]
        assert case.trains == imported(valley()).trains
        assert read_links(each) == imported(valley()).links


def test_a_refused_confirmation_comes_back_as_ticked(site):
    path = upload(site, valley()).headers["location"] + "/stations"
    id_in(site.post(path, data=DAY | TICKS | {"name": "Valley"}))
    for change, said in (
        ({"name": "valley"}, "already has this name"),
        ({"name": "<b>Other", "depots": []}, "at least one station as a depot"),
    ):
        refused = site.post(path, data=DAY | TICKS | change)
        assert refused.status_code == 422
        assert said in words(refused)
        assert 'aria-label="Sleep: Enoki" checked' in refused.text
        assert 'aria-label="Relief: Enoki" checked' not in refused.text
        assert "<b>" not in refused.text
    with site.sessions.begin() as session:
        assert session.scalars(select(Railway.name)).all() == ["Valley"]


def test_a_bad_date_or_choice_of_routes_is_explained(site):
    path = upload(site, valley()).headers["location"]
    assert "No train runs on" in site.read(f"{path}?date=2026-03-07")
    for change, said in (
        ({"date": "2026-03-07"}, "nearest dates with trains are 2026-03-05"),
        ({"date": "soon\0"}, "is not a date"),
        ({"date": ""}, "Choose a date"),
        ({"route": []}, "Tick at least one route"),
        ({"route": ["bus"]}, "has no rail route"),
        ({"route": ["tram"]}, "is not a route"),
    ):
        refused = site.get(f"{path}/stations", params=DAY | change)
        assert (refused.status_code, said in words(refused)) == (422, True), change


def test_a_bad_feed_is_not_stored_and_an_old_one_is_cleared_away(site):
    old = id_in(upload(site, SMALL))
    with site.sessions.begin() as session:
        session.get(StoredFeed, old).created_at = datetime.now(UTC) - timedelta(days=8)
    refused = upload(site, SMALL | {"trips": SMALL["trips"] + "Q,week,x\n"})
    assert refused.status_code == 422
    assert "trips.txt 4 route_id Q is not in routes.txt" in words(refused)
    assert "Choose one zip file" in words(site.post("/gtfs", data={}))
    new = id_in(upload(site, SMALL))
    with site.sessions.begin() as session:
        assert session.scalars(select(StoredFeed.id)).all() == [new]

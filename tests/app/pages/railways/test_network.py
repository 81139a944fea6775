"""A railway's stations, depots, zones and transfers, typed and uploaded."""

import re

import pytest

from app.models import Railway
from app.services.railways.lookup import depots_of, stations_of
from solver.tables import from_json
from tests.app.pages.railways.world import form_of, plan_phase, stored_world, tiny_files
from tests.app.sites import id_in, words


def stored(site, railway_id=1):
    with site.sessions() as session:
        railway = session.get(Railway, railway_id)
        return from_json(railway.tables), stations_of(railway), depots_of(railway)


def edited(site, path, **cells):
    """`cells` gives a field's new text by its row."""
    form = form_of(site.get(path))
    for name, (row, text) in cells.items():
        form[f"cell_{name}"][row - 1] = text
    return form


def test_a_new_railway_leads_through_its_tables(site):
    assert "No railway yet" in site.read("/")
    assert "Give it a name" in words(site.post("/railways/new", data={"name": " "}))
    path = f"/railways/{id_in(site.post('/railways/new', data={'name': 'North'}))}"
    assert "already has this name" in words(site.post("/railways/new", data={"name": "NORTH"}))
    assert "Set up the railway" in site.read("/")
    assert "Next: its stations and depots" in site.read(path)
    assert "Stations come first" in site.read(f"{path}/network/depots")
    template = re.search(r'"(/templates/.*?)"', site.get(path).text)[1]
    blank = {"blank.xlsx": site.get(template).content}
    assert "None of its tables has a row" in words(site.upload(blank, to=f"{path}/upload"))

    form = edited(site, f"{path}/network/stations", station=(2, "007"), km=(2, "1.5"))
    assert site.post(f"{path}/network/stations", data=form | {"cell_rest": "2"}).is_redirect
    (station,) = stored(site)[1].values()
    assert (station.id, station.km, station.relief, station.rest) == ("007", 1.5, False, True)
    assert "Next: its depots" in site.read(path)

    assert site.upload(tiny_files("stations", "depots"), to=f"{path}/upload").is_redirect
    assert site.upload(tiny_files("transfers"), to=f"{path}/upload").is_redirect
    tables, stations, depots = stored(site)
    assert (set(tables), len(stations)) == ({"stations", "depots", "transfers"}, 5)
    assert depots == {"Biwano": "B"}
    assert "Next: a basic plan" in site.read(path)

    again = f"/railways/{id_in(site.post('/railways/new', data={'name': 'South'}))}"
    site.upload({"north.zip": site.get(f"{path}/tables.zip").content}, to=f"{again}/upload")
    assert stored(site, 2)[1:] == (stations, depots)


def test_a_fault_names_the_row_on_the_page_and_keeps_what_was_typed(site):
    path = f"{stored_world(site).railway.path}/network/stations"
    before = stored(site)
    form = edited(site, path, station=(8, "A"), km=(2, "far"), name=(3, '"><b>'))
    refused = site.post(path, data=form | {"remove": "5"})
    assert refused.status_code == 422
    assert "stations 8 station A is already in row 1" in words(refused)
    assert "stations 2 km far" in words(refused)
    assert form_of(refused) == form | {"remove": ["5"]}
    longer = form_of(site.post(path, data=form | {"more": "yes"}))
    assert longer["cell_station"] == form["cell_station"] + [""] * 10
    assert stored(site) == before


def test_columns_that_kouro_does_not_read_survive_an_edit(site):
    path = stored_world(site).railway.path
    header, *rows = tiny_files("stations")["stations.csv"].decode().splitlines()
    text = "\n".join([f"{header},gtfs_stop_id", *(f"{row},stop-{row[0]}" for row in rows)])
    site.upload({"stations.csv": text.encode()}, to=f"{path}/upload")
    form = edited(site, f"{path}/network/stations", name=(1, "Akane Central"))
    assert site.post(f"{path}/network/stations", data=form).is_redirect
    table = stored(site)[0]["stations"]
    first = dict(zip(table.columns, table.rows[0], strict=True))
    assert (first["name"], first["gtfs_stop_id"]) == ("Akane Central", "stop-A")


@pytest.mark.parametrize("way", ["page", "upload"])
def test_removing_a_station_in_use_names_all_that_would_break(site, way):
    path = stored_world(site).railway.path
    if way == "page":
        form = form_of(site.get(f"{path}/network/stations")) | {"remove": "5", "anyway": "yes"}
        page = words(site.post(f"{path}/network/stations", data=form))
    else:
        text = tiny_files("stations")["stations.csv"].rpartition(b"E,Enoki")[0]
        page = words(site.upload({"stations.csv": text}, to=f"{path}/upload"))
    for owner in ("Basic plan “Drivers”", "Phase “Phase 1”"):
        assert f"{owner} This change would break it" in page
    assert "23 station E is not in the stations table" in page
    assert "E" in stored(site)[1]


def test_a_change_that_makes_a_plan_illegal_is_saved_only_when_meant(site):
    world = stored_world(site)
    plan_phase(site, world.phase)
    path = f"{world.railway.path}/network/zones"
    form = form_of(site.get(path)) | {"zone_1": ["A", "B", "C"]}
    warned = site.post(path, data=form)
    assert warned.status_code == 409
    assert "Phase “Phase 1” duty 2" in words(warned)
    assert form_of(warned) == form
    assert "zones" not in stored(site)[0]
    assert site.post(path, data=form | {"anyway": "yes"}).is_redirect
    assert len(stored(site)[0]["zones"].rows) == 3
    assert "this plan was made: the stations, depots or transfers." in site.read(world.phase.path)
    # What is broken already does not stand in the way of the next change.
    assert site.post(path, data=form_of(site.get(path)) | {"zone_1": list("ABCD")}).is_redirect


def test_an_upload_counts_as_a_save_for_someone_who_has_the_form_open(site):
    path = stored_world(site).railway.path
    form = edited(site, f"{path}/network/transfers", minutes=(1, "45"))
    site.as_role("dispatcher").upload(tiny_files("transfers"), to=f"{path}/upload")
    told = site.post(f"{path}/network/transfers", data=form)
    assert (told.status_code, form_of(told)["cell_minutes"][0]) == (409, "45")
    assert "dispatcher saved this" in words(told)


def test_a_practitioner_sees_the_tables_without_the_form(site):
    path = f"{stored_world(site).railway.path}/network/stations"
    page = site.as_role("practitioner").get(path)
    assert "2 B Biwano Main 30 Yes Yes Yes" in words(page)
    assert "cell_station" not in page.text

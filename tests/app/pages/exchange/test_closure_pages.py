import json
import re
from datetime import date
from itertools import combinations

import pytest

from app.models import Phase
from app.printing.diagrams.network_diagram import network_diagram
from app.services.incidents.assembly import phase_tables
from app.services.incidents.changes import add_phase, create_incident
from app.services.incidents.lookup import current_timetable
from app.services.railways.lookup import basic_plans_of
from app.services.upkeep.network import create_railway
from benchmarks.feeds import DATES
from solver import crew
from solver.crew import gtfs
from solver.crew.closure.track import Track
from solver.crew.gtfs.links import read_links
from solver.tables import make_table, parse_files
from tests.app.sites import words
from tests.solver.crew.exchange.feeds import calls, imported, valley
from tests.support.outside import shared

COLUMNS = "from", "to", "mode", "minutes", "state"


@pytest.fixture
def desk(site):
    duties = make_table(
        "duties",
        ("duty", "depot", "kind", "clock_in", "clock_out"),
        [("1", "A", "day", "5:00", "14:00")],
    )
    with site.sessions.begin() as session:
        railway = create_railway(
            session, None, "Valley", imported(valley()).tables() | {"duties": duties}
        )
        incident = create_incident(session, None, railway, "Flood")
        week = date(2026, 3, 2), date(2026, 3, 8)
        phase = add_phase(
            session, None, incident, basic_plans_of(session, railway)[0], "One", *week
        )
    return Desk(site, phase)


class Desk:
    def __init__(self, site, phase):
        self.site, self.phase, self.path = site, phase, f"{phase.path}/closure"

    def post(self, page, **fields):
        version = re.search(r'name="edit_version" value="(\d+)"', self.site.get(self.path).text)[1]
        return self.site.post(self.path + page, data={"edit_version": version, **fields})

    def close(self, *sections, turning="ACDEF", **fields):
        closed = [json.dumps(list(section)) for section in sections]
        return self.post("", closed=closed, turning=list(turning), **fields)

    def transfers(self, *rows, **fields):
        columns = zip(*(row.split() for row in rows), strict=True)
        return self.post("/draft", **dict(zip(COLUMNS, map(list, columns), strict=False)), **fields)

    def train(self, name, *times, **fields):
        return self.post(
            f"/train?name={name}", arrival=list(times), departure=list(times), **fields
        )

    def downloaded(self):
        return parse_files([("draft.zip", self.site.get(self.path + "/draft.zip").content)])

    def trains(self):
        return {name: calls(t) for name, t in crew.read_case(self.downloaded()).trains.items()}

    def adopted(self):
        with self.site.sessions.begin() as session:
            phase = session.get(Phase, self.phase.id)
            return phase, current_timetable(session, phase), phase_tables(session, phase)


def test_a_draft_is_shown_downloaded_and_adopted(desk):
    assert desk.site.get(desk.path + "/draft").headers["location"] == desk.path
    assert desk.close("CD").status_code == 303
    said = desk.site.read(desk.path + "/draft")
    assert "Crews need a transfer to reach Daimon, Enoki." in said
    assert "X1-2 Cut back Daimon 10:44 → Enoki 10:52" in said
    downloaded = desk.downloaded()
    assert downloaded["transfers"].rows == (
        ("C", "D", "taxi", "20", "", "yes"),
        ("A", "E", "taxi", "65", "", "yes"),
        ("A", "D", "taxi", "50", "", "yes"),
    )
    assert desk.adopted()[1] is None

    done = desk.transfers("C D taxi 20 estimate", "A E taxi 45 estimate", adopt="yes")
    assert done.headers["location"] == desk.phase.path
    phase, version, tables = desk.adopted()
    case = crew.read_case(tables)
    assert phase.closed_sections == [["C", "D"]]
    assert "C–D, taxi, 20 min Estimate" in desk.site.read(phase.path)
    assert version.note == "Drafted by closing C–D. Estimated transfer times: C–D."
    assert case.trains == crew.read_case(downloaded).trains
    assert {(t.origin, t.duration // 60) for t in case.transfers} == {("C", 20), ("A", 45)}
    assert read_links(tables)["10"].is_trip(case.trains["10"])
    assert "is the phase’s timetable, as version 1" in desk.site.read(desk.path + "/draft")


def test_adopting_again_takes_back_the_transfers_of_the_last_draft(desk):
    desk.close("CD")
    desk.transfers("C D taxi 20 estimate", "A E taxi 65 removed", adopt="yes")
    assert [row[:2] for row in desk.downloaded()["transfers"].rows] == [("C", "D")]
    desk.close("CF")
    desk.transfers(adopt="yes")
    phase, version, tables = desk.adopted()
    assert (phase.closed_sections, version.number) == ([["C", "F"]], 2)
    assert crew.read_case(tables).transfers == ()


def test_trains_are_edited_copied_cancelled_and_restored(desk):
    desk.close("CD")
    drafted = desk.trains()
    desk.train("81", "8:30", "", "8:55", shift="5")
    desk.train("81", "8:30", "8:40", "", shift="60", copy_name="81/x")
    desk.train("51", do="cancel")
    trains = desk.trains()
    assert (trains["81"], trains["81/x"]) == ("A 8:35 C 9:00", "A 9:30 B 9:40")
    assert "51" not in trains
    assert "51 Cancelled by hand" in desk.site.read(desk.path + "/draft?show=cancelled")
    assert 'value="9:00"' in desk.site.get(desk.path + "/train?name=81").text
    for name, action in (("81", "restore"), ("81/x", "cancel"), ("51", "restore")):
        desk.train(name, do=action)
    assert desk.trains() == drafted


def test_an_edit_lapses_only_when_its_train_is_drafted_differently(desk):
    desk.close("CD")
    desk.train("81", do="cancel")
    desk.train("F-0900", do="cancel")
    desk.close("DE")
    assert "1 edit was dropped" in desk.site.read(desk.path + "/draft")
    assert desk.trains().keys() & {"81", "F-0900"} == {"81"}


def test_bad_input_is_refused_and_comes_back_as_typed(desk):
    desk.close("CD")
    drafted = desk.trains()
    for refused, said, typed in (
        (desk.close(), "Close at least one section", 'value="D" aria-label'),
        (desk.close("AE"), "no such section", ""),
        (desk.close("AB", "BC", "CD", "DE", "CF"), "No train could run", '– Fujimi" checked'),
        (desk.train("81", "8:30", "soon", "8:50"), "is not a time", 'value="soon"'),
        (desk.train("81", "8:30", "8:20", "8:50"), "before 8:30", 'value="8:20"'),
        (desk.train("81", "8:30"), "at least two calls", ""),
        (desk.train("81", "8:30", "8:40", shift="-600"), "between 0:00 and", 'value="-600"'),
        (desk.train("81", "8:30", "8:40", copy_name="X1-2"), "already has", 'value="X1-2"'),
        (
            desk.transfers("C D taxi 20 removed", "C C bus ten confirmed"),
            "Transfers 2 to C",
            'value="ten"',
        ),
        (desk.transfers("C Q taxi 5 confirmed", adopt="yes"), "not in the stations", 'value="5"'),
    ):
        assert refused.status_code == 422, said
        assert said in words(refused)
        assert typed in refused.text
    assert desk.trains() == drafted
    assert desk.adopted()[1] is None
    assert desk.site.get(desk.path + "/train?name=none").status_code == 404


def test_nobody_adopts_or_overwrites_a_draft_that_changed_behind_their_back(desk):
    desk.close("CD")
    desk.close("DE")
    for late in (
        desk.transfers(adopt="yes", edit_version="1"),
        desk.close("AB", edit_version="1"),
        desk.train("81", do="cancel", edit_version="1"),
    ):
        assert late.status_code == 409
        assert "while you were editing it" in words(late)
    assert desk.adopted()[1] is None
    assert desk.trains()["81"] == "A 8:30 B 8:40 C 8:50 D 9:00"


@pytest.mark.parametrize("name", ["lirr", "septa_rail"])
def test_the_diagram_of_a_real_network_has_every_section_once_and_no_crossing(name):
    day = gtfs.import_day(gtfs.load_feed(shared(f"feeds/{name}.zip")), DATES[name])
    track = Track(day.trains.values())
    diagram = network_diagram(track, day.stations)
    stretches = diagram.stretches
    assert sorted(stretch.section for stretch in stretches) == track.sections
    stops = [*diagram.starts, *(stretch.stop for stretch in stretches)]
    assert sorted(stop.station for stop in stops if not stop.repeated) == sorted(day.stations)
    assert all((a.x, a.y) != (b.x, b.y) for a, b in combinations(stops, 2))
    for branch in stretches:
        assert not [s for s in stops if s.x == branch.left and branch.top < s.y < branch.y]

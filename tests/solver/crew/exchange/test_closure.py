from dataclasses import replace
from itertools import pairwise

import pytest

from solver import crew
from solver.crew.closure import Draft, TrainEdit, closed_sections, isolated_sections, sections
from solver.crew.closure.cutting import shifted
from solver.crew.closure.strands import strands
from solver.crew.closure.track import Track
from solver.crew.closure.transfers import transfers_table
from solver.crew.gtfs.links import timetable_table
from solver.crew.trips import workings
from solver.errors import KouroError
from solver.tables import load_tables, make_table
from tests.solver.crew.exchange.feeds import calls
from tests.support.cases import dated_case
from tests.support.outside import ROOT

REGION = load_tables(ROOT / "app/demo/region-basic")
BASIC = crew.read_case(REGION)


def railway(*trains, relief="ABCDE"):
    """Trains are written `name working A 8:00 B 8:10`. A `?` before the name makes it a ride."""
    rows = []
    for train in trains:
        name, working, *way = train.split()
        kind = {"?": "ride", "!": "task"}.get(name[0], "train")
        for stop, time in zip(way[::2], way[1::2], strict=True):
            rows.append((name, stop, time, time, working.strip("-"), kind))
    flags = [(s, *["yes" if s in relief else "no"] * 3) for s in "ABCDE"]
    columns = "train", "station", "arrival", "departure", "working", "type"
    return crew.read_case(
        {
            "stations": make_table("stations", ("station", "relief", "rest", "sleep"), flags),
            "depots": make_table("depots", ("depot", "station"), [("A", "A")]),
            "timetable": make_table("timetable", columns, rows),
        }
    )


LOCAL = "1 U A 8:00 B 8:10 C 8:20 D 8:30 E 8:40", "2 U E 8:50 D 9:00 C 9:10 B 9:20 A 9:30"
LINE = railway(*LOCAL, "X V A 10:00 E 10:32", "?bus - A 11:00 E 12:00", "!T - E 13:00 E 13:20")


def timetable(draft):
    return {name: calls(train) for name, train in draft.trains.items()}


def test_an_expresss_hop_and_a_bus_are_not_sections():
    assert sections(LINE.trains.values()) == list(pairwise("ABCDE"))


@pytest.mark.parametrize(
    "ring", ["A 8:00 B 8:01 C 8:02 A 8:03", "A 8:00 B 8:05 C 8:10 D 8:15 A 8:20"]
)
def test_a_ring_keeps_all_its_sections_and_is_drawn_as_one_strand(ring):
    case = railway(f"1 U {ring}")
    track = Track(case.trains.values())
    (strand,) = strands(track, case.stations)
    assert len(track.sections) == len(strand.stations) - 1 == ring.count(":") - 1
    assert strand.rejoins
    assert strand.stations[0] == strand.stations[-1]


def test_a_much_faster_hop_is_an_expresss_only_where_one_train_makes_all_the_calls_between():
    assert len(sections(railway(*LOCAL, "X V A 10:00 E 10:19").trains.values())) == 4
    halves = "1 - A 8:00 B 8:10 C 8:20", "2 - C 8:20 D 8:30 E 8:40"
    assert ("A", "E") in sections(railway(*halves, "X V A 10:00 E 10:19").trains.values())


def test_strands_follow_the_named_lines():
    found = strands(Track(BASIC.trains.values()), BASIC.stations)
    assert sorted("".join(strand.stations) for strand in found) == [
        "ABCDEFGHIJ",
        "EK",
        "EL",
        "FMNO",
    ]


def test_closed_and_isolated_sections_are_read_off_a_temporary_timetable():
    phase = crew.read_case(load_tables(ROOT / "app/demo/region-c"))
    closed = closed_sections(BASIC.trains.values(), phase.trains.values())
    assert closed == [("B", "C"), ("G", "H"), ("M", "N")]
    assert isolated_sections(phase) == [("H", "I", "J"), ("N", "O")]


def test_trains_are_cut_back_and_an_express_stops_where_it_used_to_pass():
    draft = Draft(LINE, [("C", "B")], turning="ABCE")
    assert timetable(draft) == {
        "1": "A 8:00 B 8:10",
        "1-2": "C 8:20 D 8:30 E 8:40",
        "2": "E 8:50 D 9:00 C 9:10",
        "2-2": "B 9:20 A 9:30",
        "X": "A 10:00 B 10:08",
        "X-2": "C 10:16 E 10:32",
        "?bus": "A 11:00 E 12:00",
        "!T": "E 13:00 E 13:20",
    }
    assert [[t.name for t in w] for w in workings(draft.trains.values())] == [
        ["1", "2-2", "X"],
        ["1-2", "2", "X-2"],
        ["!T"],
    ]
    assert draft.isolated == [("C", "D", "E")]
    assert [(t.origin, t.destination, t.minutes, t.estimate) for t in draft.proposed_transfers] == [
        ("B", "C", 20, True),
        ("A", "C", 35, True),
    ]


def test_track_beyond_the_last_place_to_turn_loses_its_trains():
    draft = Draft(LINE, [("C", "D")], turning="ABE")
    assert set(timetable(draft)) == {"1", "2", "X", "?bus"}
    assert timetable(draft)["2"] == "B 9:20 A 9:30"
    assert draft.idle == [("B", "C"), ("D", "E")]
    assert [train.name for train in draft.cancelled] == ["!T"]


def test_by_default_trains_turn_where_the_basic_timetable_turns_them():
    basic = railway(*LOCAL, "3 U A 10:00 C 10:20", "4 U C 10:30 A 10:50", relief="D")
    assert Draft(basic, []).turning == set("ACDE")


def test_with_nothing_closed_nothing_changes():
    draft = Draft(BASIC, [])
    assert draft.trains == BASIC.trains
    assert (draft.cancelled, draft.proposed_transfers) == ([], [])


def test_a_shuttle_with_no_relief_station_is_not_one_trip_all_day():
    trains = [
        train.format(hour)
        for hour in range(6, 18)
        for train in ("u{0} U A {0}:00 B {0}:05 C {0}:25", "d{0} U C {0}:30 B {0}:50 A {0}:55")
    ]
    basic = railway(*trains, relief="A")
    draft = Draft(basic, [("A", "B")], turning="BC")
    trips = crew.trips.cut_trips(draft.trains, basic.stations, basic.rules)
    assert len(draft.trains) == 24
    assert max(trip.end - trip.start for trip in trips) <= 160 * 60
    assert not any(trip.start < 12 * 3600 and trip.end > 13 * 3600 for trip in trips)


def test_edits_move_cancel_and_copy_trains_and_the_workings_follow():
    first = LINE.trains["1"].calls
    edits = {
        "1": TrainEdit("1", first, shifted(first, 30 * 60)),
        "X": TrainEdit("X", LINE.trains["X"].calls, ()),
        "9": TrainEdit("1", first, shifted(first[:3], 3 * 3600)),
        "2": TrainEdit("2", first, ()),
    }
    draft = Draft(LINE, [], edits=edits)
    assert [train.name for train in draft.cancelled] == ["X"]
    assert timetable(draft)["9"] == "A 11:00 B 11:10 C 11:20"
    days = [[train.name for train in working] for working in workings(draft.trains.values())]
    assert days == [["1"], ["2", "9"], ["!T"]]


@pytest.mark.parametrize(
    "closed",
    [[s] for s in sections(BASIC.trains.values())[::3]]
    + [
        [("B", "C"), ("G", "H"), ("M", "N")],
        [("D", "E"), ("E", "F"), ("E", "K"), ("E", "L")],
    ],
)
def test_a_draft_of_the_region_is_a_sound_case(closed):
    draft = Draft(BASIC, closed)
    tables = {
        "timetable": timetable_table(draft.trains.values(), {}),
        "transfers": transfers_table(draft.proposed_transfers),
    }
    case = crew.read_case(REGION | tables)
    assert case.trains == draft.trains
    assert closed_sections(BASIC.trains.values(), case.trains.values()) == sorted(
        closed + draft.idle
    )
    longest = min(depot.rules.max_continuous for depot in case.depots.values())
    assert all(trip.end - trip.start <= longest for trip in case.trips)
    for name, piece in draft.pieces.items():
        if piece.train == piece.basic:
            assert replace(case.trains[name], working="") == replace(piece.basic, working="")
    for working in workings(case.trains.values()):
        assert all(a.calls[-1].station == b.calls[0].station for a, b in pairwise(working))


def test_a_dated_case_has_sections_but_no_draft():
    case = dated_case()
    assert sections(case.trains.values()) == [("A", "B"), ("B", "C"), ("D", "E")]
    assert isolated_sections(case) == [("D", "E")]
    with pytest.raises(KouroError, match="no dates"):
        Draft(case, [("A", "B")])

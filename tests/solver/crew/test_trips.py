import pytest

from solver import crew
from solver.crew.trips import drive_legs
from solver.tables import format_clock, load_tables
from tests.support.cases import leg, tiny_case
from tests.support.outside import shared_case

# Only B is a relief station. The rows are not in order of departure.
TIMETABLE = """
    train,station,arrival,departure,working,type,importance
    2,C,,7:30,U,,3
    2,D,8:00,,U,,
    1,A,,6:00,U,,
    1,B,6:20,6:22,U,,
    1,C,7:00,,U,,
    3,E,,8:10,U,task,
    3,E,8:30,,U,task,
    4,A,,9:00,,,
    4,C,9:30,,,,
    5,A,,9:00,,ride,
    5,C,9:30,,,ride,
"""


def trips(**rules):
    return [
        f"{t.origin} {format_clock(t.start)} {t.destination} {format_clock(t.end)} {t.importance:g}"
        for t in tiny_case(rules, timetable=TIMETABLE).trips
    ]


def test_cuts_pull_out_and_importance():
    assert trips() == ["A 5:45 B 6:20 1", "B 6:22 D 8:00 3", "E 8:10 E 8:40 1", "A 9:00 C 9:30 1"]


def test_min_relief_stop():
    assert trips(min_relief_stop="2") == trips()
    assert trips(min_relief_stop="2.5")[0] == "A 5:45 D 8:00 3"


def test_max_lookout():
    assert trips(max_lookout="29")[1:3] == ["B 6:22 C 7:00 1", "C 7:30 D 8:00 3"]


def test_a_trip_over_two_trains_is_two_rows():
    case = tiny_case(timetable=TIMETABLE)
    rows = [leg("2 drive 1 B C 6:22 7:00"), leg("2 drive 2 C D 7:30 8:00")]
    assert drive_legs(case, case.trips[1], 2) == rows
    assert case.trips[1].stations == {"B", "C", "D"}


@pytest.mark.parametrize(
    ("name", "count"),
    [
        ("region-a", 382),
        ("region-b", 400),
        ("region-c", 701),
        ("region-basic", 983),
        ("lirr-cut", 1199),
        ("hyderabad-cut", 1572),
        ("nyc-basic", 12842),
    ],
)
def test_published_trip_counts(name, count):
    assert len(crew.read_case(load_tables(shared_case(name))).trips) == count

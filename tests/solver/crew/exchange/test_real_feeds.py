import pytest

from benchmarks.feeds import DATES, out_of_reach
from solver.crew import gtfs
from tests.support.outside import shared

GIVEN, INFERRED = "Workings taken", "Workings inferred"
FEEDS = [
    ("caltrain", 104, 29, INFERRED),
    ("toyohashi_tram", 284, 14, INFERRED),
    ("kobe_subway", 617, 26, INFERRED),
    ("septa_rail", 763, 155, INFERRED),
    ("lirr", 957, 126, INFERRED),
    ("fukuoka_subway", 1022, 35, INFERRED),
    ("hyderabad_metro", 1062, 57, GIVEN),
    ("wmata_rail", 1718, 98, GIVEN),
    ("nyc_subway", 6831, 405, INFERRED),
]


@pytest.mark.parametrize(("name", "trains", "stations", "workings"), FEEDS)
def test_a_real_feed_imports(name, trains, stations, workings):
    day = gtfs.import_day(gtfs.load_feed(shared(f"feeds/{name}.zip")), DATES[name])
    assert sum(train.type == "train" for train in day.trains.values()) == trains
    assert len(day.stations) == stations
    assert [note[: len(workings)] for note in day.notes if note.startswith("Workings")] == [
        workings
    ]


@pytest.mark.parametrize("name", ["caltrain", "toyohashi_tram", "lirr"])
def test_the_proposal_leaves_no_trip_out_of_reach(name):
    assert out_of_reach(shared(f"feeds/{name}.zip"), DATES[name]).startswith("0 of ")

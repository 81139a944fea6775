from datetime import date

import pytest

from solver import crew
from solver.crew import gtfs
from tests.solver.crew.exchange.feeds import (
    MONDAY,
    SMALL,
    STOP_TIMES,
    calls,
    imported,
    valley,
    with_trips,
    zipped,
)

DATES = "service_id,date,exception_type\n"
PLACES = "stop_id,stop_name,stop_lat,stop_lon"


def workings(day):
    found = {}
    for train in day.trains.values():
        found.setdefault(train.working, []).append(train.name)
    return found


def test_a_feed_becomes_a_case():
    case = crew.read_case(imported().tables())
    assert {name: calls(train) for name, train in case.trains.items()} == {
        "up": "A 8:00 B 8:10-8:11 C 8:40",
        "down": "C 9:00 A 9:40",
    }
    assert [(s.name, s.line, s.km) for s in case.stations.values()] == [
        ("Akane", "Coast", 0.0),
        ("Biwano", "Coast", 11.12),
        ("Chidori", "Coast", 44.48),
    ]


def test_a_folder_and_a_zip_of_it_read_alike(tmp_path):
    for name, text in SMALL.items():
        (tmp_path / f"{name}.txt").write_text(text)
    nested = zipped({**SMALL, "../__MACOSX/feed/stop_times": b"\0\5", "shapes": b"\0"}, "feed/")
    for feed in (gtfs.load_feed(tmp_path), gtfs.parse_feed("a.zip", nested)):
        assert gtfs.import_day(feed, MONDAY) == imported()


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.replace(",", ", ").replace("\n", "\r\n"),
        lambda text: text.replace(",", ";").replace(".", ","),
        lambda text: text.replace(",08:", ",8:").replace("20260101", "2026-01-01"),
        lambda text: "\n".join(",".join(row.split(",")[::-1]) for row in text.splitlines()),
        lambda text: "\n".join([text.splitlines()[0], *text.splitlines()[:0:-1]]),
    ],
)
def test_files_saved_in_other_ways_give_the_same_trains(save):
    assert imported({name: save(text) for name, text in SMALL.items()}).trains == imported().trains


def test_calendar_dates_add_and_remove_service():
    files = {
        "trips": "route_id,service_id,trip_id\nR,week,up\nR,extra,down\n",
        "calendar_dates": DATES + "week,20260303,2\nextra,20260303,1\nextra,20260304,1\n",
    }
    days = (list(imported(day=date(2026, 3, day), **files).trains) for day in (2, 3, 4))
    assert list(days) == [["up"], ["down"], ["up", "down"]]
    assert list(imported(day=date(2026, 3, 4), calendar=None, **files).trains) == ["down"]


def test_a_template_runs_at_each_headway_before_its_end():
    spans = "up,06:00:00,07:00:00,1800\nup,07:00:00,07:01:00,600\nup,24:30:00,24:30:00,60\n"
    day = imported(frequencies="trip_id,start_time,end_time,headway_secs\n" + spans)
    assert list(day.trains) == ["up-0600", "up-0630", "up-0700", "down", "up-2430"]
    assert calls(day.trains["up-0630"]) == "A 6:30 B 6:40-6:41 C 7:10"


def test_platforms_are_one_station_by_their_parent_or_by_name_and_place():
    stops = (
        f"{PLACES},parent_station\nP,Port,35,135,\nP1,Port 1,35,135,P\nP2,Port 2,35,135,P\n"
        "NA,Mill,35.1,135,\nM2,Mill,35.1001,135,\nFar,Mill,35.5,135,\n"
    )
    trips = with_trips("1 - P1 8:00 NA 8:10 Far 8:30", "2 - Far 9:00 M2 9:20 NA 9:22 P2 9:30")
    day = imported(stops=stops, **trips)
    assert calls(day.trains["1"]) == "P 8:00 NA 8:10 Far 8:30"
    assert calls(day.trains["2"]) == "Far 9:00 NA 9:20-9:22 P 9:30"


def test_stations_with_numbers_for_ids_go_by_name_and_namesakes_stay_apart():
    stops = f"{PLACES}\n1,Port,35,135\n2,Mill,35.1,135\n3,Mill,35.5,135\n"
    day = imported(stops=stops, **with_trips("1 - 1 8:00 2 8:10 3 8:30"))
    assert list(day.stations) == ["Port", "Mill (2)", "Mill (3)"]


@pytest.mark.parametrize(
    ("stops", "distances", "time"),
    [
        (SMALL["stops"], ("0", "3", "4"), "8:30"),
        (SMALL["stops"], ("", "", ""), "8:10"),
        ("stop_id\nA\nB\nC\n", ("", "", ""), "8:20"),
    ],
)
def test_a_blank_time_is_shared_out_by_distance(stops, distances, time):
    rows = "up,,8:00:00,A,1,{}\nup,,,B,2,{}\nup,8:40:00,,C,3,{}\n".format(*distances)
    day = imported(stops=stops, stop_times=STOP_TIMES.strip() + ",shape_dist_traveled\n" + rows)
    assert calls(day.trains["up"]) == f"A 8:00 B {time} C 8:40"
    assert "Calls with no time in the feed, timed by their distance: 1." in day.notes
    assert "Trips left out for having under two stations: 1, such as down." in day.notes


def test_the_nights_last_trains_end_the_service_day():
    day = imported(
        **with_trips(
            "listed - A 0:10 C 0:50",
            "first - A 4:30 C 5:10",
            "wraps - C 23:50 B 0:10 A 0:20",
            "late - C 25:10 A 25:50",
        )
    )
    assert [calls(train) for train in day.trains.values()] == [
        "A 4:30 C 5:10",
        "C 23:50 B 24:10 A 24:20",
        "A 24:10 C 24:50",
        "C 25:10 A 25:50",
    ]
    assert "Runs that leave before 3:00, moved to the end of the service day: 1." in day.notes


def test_a_bus_is_a_ride_and_its_stop_joins_the_station_beside_it():
    day = imported(
        routes=SMALL["routes"] + "bus,,Bus,714\n",
        stops=SMALL["stops"] + "S1,Akane forecourt,35.001,135.0\nS2,Hospital,35.05,135.2\n",
        trips=SMALL["trips"] + "bus,week,b1\n",
        stop_times=SMALL["stop_times"] + "b1,10:00:00,10:00:00,S1,1\nb1,10:30:00,10:30:00,S2,2\n",
    )
    bus = day.trains["b1"]
    assert (bus.type, bus.working, calls(bus)) == ("ride", "", "A 10:00 S2 10:30")
    assert len(crew.read_case(day.tables()).trips) == 2


def test_routes_are_chosen_by_id_or_by_name():
    for route in ("branch", "Fujimi branch"):
        day = imported(valley(), only=[route])
        assert list(day.trains) == ["F-0900", "G-0920", "F-1500", "G-1520"]
        assert set(day.stations) == {"C", "F"}


@pytest.mark.parametrize("column", ["block_id", "train_id"])
def test_real_workings_are_kept_and_trains_without_one_get_their_own(column):
    trips = (
        "1 x A 8:00 C 8:40",
        "3 y A 8:10 C 8:50",
        "2 x C 9:00 A 9:40",
        "4 y C 9:10 A 9:50",
        "5 - A 10:00 C 10:40",
    )
    day = imported(**with_trips(*trips, column=column))
    assert workings(day) == {"x": ["1", "2"], "y": ["3", "4"], "W1": ["5"]}
    assert day.notes[0] == f"Workings taken from the feed's {column}: 2."
    assert day.notes[1].startswith("Workings inferred: 1.")


@pytest.mark.parametrize("blocks", ["----", "abcd", "aaaa"])
def test_workings_are_inferred_where_blocks_are_absent_lone_or_overlapping(blocks):
    trips = "1 {} A 8:00 C 8:40|3 {} A 8:10 C 8:50|2 {} C 8:52 A 9:40|4 {} C 9:10 A 9:50"
    day = imported(**with_trips(*trips.format(*blocks).split("|")))
    assert workings(day) == {"W1": ["1", "2"], "W2": ["3", "4"]}
    assert day.notes[-1].startswith("Workings inferred: 2.")
    assert ("The feed's block_id does not name a vehicle's day." in day.notes) == ("a" in blocks)


def test_a_block_that_is_a_through_train_stays_on_one_vehicle():
    day = imported(**with_trips("1 7 A 8:00 B 8:10", "2 7 B 8:10 C 8:40", "3 8 C 9:00 A 9:40"))
    assert workings(day) == {"W1": ["1", "2", "3"]}


def test_a_vehicle_does_not_jump_to_another_line():
    lines = workings(imported(valley()))
    assert ["F-0900", "G-0920", "F-1500", "G-1520"] in lines.values()


def test_the_proposal_covers_the_ends_of_the_day_and_divides_a_run_over_lunch():
    proposal = imported(valley()).proposal
    assert proposal.depots == {"A"}
    assert proposal.relief == proposal.rest == {"A", "C", "E", "F"}
    assert {"C", "E"} <= proposal.sleep
    assert proposal.sleep.isdisjoint("BD")
    slow = imported(**with_trips("1 - A 11:30 B 12:30 C 13:30", "2 - C 15:00 B 16:00 A 17:00"))
    assert slow.proposal.relief == {"A", "B", "C"}
    assert slow.proposal.depots == {"A", "C"}


def test_the_far_end_of_a_peak_only_service_gets_a_depot():
    for back, depots in (("8:30", {"A"}), ("17:00", {"A", "B"})):
        trips = with_trips("1 - A 8:00 B 8:10", f"2 - B {back} A 17:10")
        assert imported(**trips).proposal.depots == depots


def test_lines_that_meet_only_between_their_termini_each_get_a_depot():
    stops = "stop_id\nA\nB\nC\nD\nX\n"
    trips = (
        *("1 - A 8:00 X 8:05 B 8:10", "2 - B 8:20 X 8:25 A 8:30"),
        *("3 - C 8:00 X 8:05 D 8:10", "4 - D 8:20 X 8:25 C 8:30"),
    )
    assert imported(stops=stops, **with_trips(*trips)).proposal.depots == {"A", "C"}


def test_a_link_that_trains_run_only_one_way_gets_an_estimated_taxi():
    out = (f"u{hour} - A {hour}:00 B {hour}:10 C {hour}:20" for hour in range(8, 14))
    back = (f"d{hour} - C {hour}:30 B {hour}:40" for hour in range(8, 14))
    day = imported(**with_trips(*out, *back))
    assert day.tables()["transfers"].rows == (
        ("C", "A", "taxi", "35", "", "yes"),
        ("C", "B", "taxi", "20", "", "yes"),
    )
    assert "transfers" not in imported(valley()).tables()

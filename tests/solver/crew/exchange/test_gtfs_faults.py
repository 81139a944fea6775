from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver import crew
from solver.crew import gtfs
from solver.errors import BadInputError
from tests.solver.crew.exchange.feeds import MONDAY, SMALL, imported, valley, zipped

HEADWAYS = "trip_id,start_time,end_time,headway_secs\n"


def faults(*args, **kwargs):
    with pytest.raises(BadInputError) as caught:
        imported(*args, **kwargs)
    return [str(fault) for fault in caught.value.faults]


@pytest.mark.parametrize(
    ("file", "old", "new", "fault"),
    [
        ("stop_times", "08:11:00", "soon", 'row 3, departure_time: "soon" is not a time'),
        ("stop_times", "08:11:00", "08:09:00", 'row 3, departure_time: "08:09:00" is earlier'),
        ("stop_times", ",B,", ",Q,", 'row 3, stop_id: "Q" is not in stops.txt'),
        ("stop_times", "B,2", "B,1", 'row 3, stop_sequence: "1" is already in row 2'),
        ("stop_times", "B,2", "B,-2", 'row 3, stop_sequence: "-2" is not a whole number'),
        ("stop_times", "up,08:10", "upp,08:10", 'row 3, trip_id: "upp" is not in trips.txt'),
        ("stop_times", "08:40:00,08:40:00", ",", "row 4, arrival_time: is blank, but"),
        ("stop_times", "stop_id", "stop", "row 1, stop_id: this column is missing"),
        ("trips", "R,week,down", "Q,week,down", 'row 3, route_id: "Q" is not in routes.txt'),
        ("trips", "down", "up", 'row 3, trip_id: "up" is already in row 2'),
        ("routes", ",2", ",rail", 'row 2, route_type: "rail" is not a whole number'),
        ("stops", "35.1", "135.1", 'row 3, stop_lat: "135.1" is not an angle'),
        ("calendar", "20261231", "20261331", 'row 2, end_date: "20261331" is not a date'),
        ("calendar", "20261231", "20251231", 'row 2, end_date: "20251231" is before'),
    ],
)
def test_a_fault_names_its_file_row_column_and_value(file, old, new, fault):
    (found,) = faults(**{file: SMALL[file].replace(old, new)})
    assert found.startswith(f"{file}.txt {fault}")


def test_the_faults_of_the_optional_files_come_together():
    spans = "up,6:00:00,7:00:00,0\nup,9:00:00,8:00:00,60\n"
    spans += "down,6:00:00,8:00:00,600\ndown,7:00:00,9:00:00,600\n"
    dates = "service_id,date,exception_type\nweek,20260303,3\nx,20260303,1\nx,20260303,2\n"
    assert [
        f.split(":")[0] for f in faults(frequencies=HEADWAYS + spans, calendar_dates=dates)
    ] == [
        "calendar_dates.txt row 2, exception_type",
        "calendar_dates.txt row 4, exception_type",
        "frequencies.txt row 2, headway_secs",
        "frequencies.txt row 3, end_time",
        "frequencies.txt row 5, start_time",
    ]


def test_a_calendar_for_other_trips_and_an_unknown_encoding_are_named():
    assert faults(calendar=SMALL["calendar"].replace("week,", "Week,"))[0] == (
        'trips.txt row 2, service_id: "week" is not in calendar.txt or calendar_dates.txt. '
        'Did you mean "Week"?'
    )
    (fault,) = faults(stops=SMALL["stops"].replace("Akane", "辞褂驳涵").encode("gbk"))
    assert fault.startswith("stops.txt row 2: is not")
    assert "answer" not in fault


def test_missing_files_are_named():
    assert faults(stops=None, calendar=None) == [
        "feed.zip: has no stops.txt, which every GTFS feed has",
        "feed.zip: has neither calendar.txt nor calendar_dates.txt",
    ]


@pytest.mark.parametrize(
    ("day", "nearest"),
    [
        (date(2026, 3, 7), "2026-03-05, 2026-03-06, 2026-03-09"),
        (date.min, "2026-01-01, 2026-01-02, 2026-01-05"),
        (date.max, "2026-12-29, 2026-12-30, 2026-12-31"),
    ],
)
def test_a_date_with_no_service_names_some_that_have(day, nearest):
    assert faults(day=day) == [
        (
            f"feed.zip: has no trains on {day}. The nearest dates with trains are {nearest}. "
            "They run from 2026-01-01 to 2026-12-31"
        )
    ]


def test_routes_that_give_nothing_to_plan_are_refused():
    assert faults(valley(), only=["mian"]) == [
        'routes.txt: "mian" is not a route. Did you mean "main"?'
    ]
    assert "has no rail route" in faults(valley(), only=["bus"])[0]


def test_headways_cannot_blow_a_small_feed_up():
    every_second = "up,0:00:00,71:00:00,1\ndown,0:00:00,71:00:00,1\n"
    assert "more than 50,000 runs" in faults(frequencies=HEADWAYS + every_second)[0]


def case_or_faults(data):
    try:
        tables = gtfs.import_day(gtfs.parse_feed("feed.zip", data), MONDAY).tables()
    except BadInputError as error:
        refusal = error.faults
    else:
        assert crew.read_case(tables).trips
        return
    assert refusal
    assert all(fault.table and fault.message for fault in refusal)


FEED = valley() | {"frequencies": HEADWAYS + "out,9:00:00,9:01:00,3600\nin,9:20:00,9:21:00,3600\n"}
SEEDED = settings(max_examples=150, derandomize=True, database=None, deadline=None)
CELLS = st.sampled_from(
    [
        *(
            "",
            "0",
            "1",
            "3",
            "-1",
            "1e99",
            "nan",
            "A",
            "A1",
            "C2",
            "E",
            "up5",
            "out",
            "main",
            "bus",
        ),
        *(
            "0:00:00",
            "2:59:59",
            "5:30:00",
            "23:59:00",
            "71:59:00",
            "00010101",
            "99991231",
            '"',
            "駅",
        ),
    ]
)
PLACES = st.integers(0, 10_000)


@SEEDED
@given(st.binary(max_size=40), PLACES, st.integers(0, 40))
def test_any_bytes_in_the_zip_give_a_case_or_faults(noise, place, length):
    data = zipped(SMALL)
    place %= len(data)
    case_or_faults(data[:place] + noise + data[place + length :])


@SEEDED
@given(st.sampled_from(sorted(FEED)), st.binary(max_size=12), PLACES, st.integers(0, 200))
def test_any_bytes_in_a_file_give_a_case_or_faults(name, noise, place, length):
    data = FEED[name].encode()
    place %= len(data)
    case_or_faults(zipped(FEED | {name: data[:place] + noise + data[place + length :]}))


@settings(SEEDED, max_examples=300)
@given(st.lists(st.tuples(st.sampled_from(sorted(FEED)), PLACES, PLACES, CELLS), max_size=3))
def test_any_cells_give_a_case_or_faults(changes):
    grids = {name: [row.split(",") for row in text.splitlines()] for name, text in FEED.items()}
    for name, row, column, cell in changes:
        cells = grids[name][row % len(grids[name])]
        cells[column % len(cells)] = cell
    case_or_faults(zipped({name: "\n".join(map(",".join, rows)) for name, rows in grids.items()}))

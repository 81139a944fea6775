from dataclasses import replace
from datetime import date, timedelta

import pytest

from app.main.shell.attendance import read_attendance
from benchmarks.feeds import DATES
from solver import crew
from solver.crew import gtfs, tods
from solver.crew.closure import Draft
from solver.crew.closure.transfers import transfers_table
from solver.crew.gtfs.links import read_links, timetable_table
from solver.errors import BadInputError
from solver.planner import Stop
from solver.tables import load_tables, make_table, parse_files, zip_tables
from tests.solver.crew.exchange.feeds import MONDAY, SMALL, imported, valley, with_trips, zipped
from tests.solver.crew.exchange.validator import findings, rows
from tests.support.agreement import agreement
from tests.support.outside import ROOT, shared

FEED = zipped(valley())
TINY = ROOT / "tests/cases/tiny"


def planned(tables):
    case = crew.read_case(tables)
    plan = crew.solve(case, stop=Stop(time_limit=1.5))
    return tables, case, plan


@pytest.fixture(scope="module")
def basic():
    return planned(parse_files([("case.zip", zip_tables(imported(valley()).tables()))]))


def driven(files):
    return {row["trip_id"] for row in rows(files, "run_events") if row["event_type"] == "Drive"}


def test_a_plan_for_a_feed_validates_against_it(basic, tmp_path):
    assert not basic[2].uncovered
    assert "overnight" in {duty.kind for duty in basic[2].duties}
    files = tods.tods_files(*basic, [tods.imported_date(basic[0])])
    assert findings(tmp_path, files, FEED) == []
    added = {row["trip_short_name"]: row["trip_id"] for row in rows(files, "trips_supplement")}
    assert added.keys() == {"99", "F-0900", "G-0920", "F-1500", "G-1520"}
    listed = {f"{way}{hour}" for way in ("up", "down") for hour in (5, 8, 14, 17, 20)}
    assert driven(files) == {*listed, "fast", "fast-back", "first", *added.values()}
    last = [row for row in rows(files, "stop_times_supplement") if row["trip_id"] == added["99"]]
    assert [(row["stop_id"], row["departure_time"]) for row in last] == [
        ("A1", "24:10:00"),
        ("B1", "24:20:00"),
        ("C1", "24:30:00"),
    ]


def test_the_validator_does_notice_another_feed(basic, tmp_path):
    found = findings(tmp_path, tods.tods_files(*basic, [MONDAY]), zipped(SMALL))
    assert {"TODS-E307", "TODS-E309"} <= {line.split(":")[0] for line in found}


def test_dates_on_which_the_feed_does_not_run_are_added_to_its_calendar(basic, tmp_path):
    dates = [date(2027, 1, 1) + timedelta(days=day) for day in range(3)]
    assert findings(tmp_path, tods.tods_files(*basic, dates), FEED) == []


def test_a_calendar_with_stray_spaces_does_not_spoil_the_export(basic, tmp_path):
    feed = zipped(valley() | {"calendar": valley()["calendar"].replace(",", ", ")})
    assert findings(tmp_path, tods.tods_files(*basic, [MONDAY]), feed) == []


def test_a_plan_for_a_drafted_closure_validates_against_the_feed(basic, tmp_path):
    tables, case, _ = basic
    draft = Draft(case, [("C", "D")], turning="ACDEF")
    phase = planned(
        tables
        | {
            "timetable": timetable_table(draft.trains.values(), read_links(tables)),
            "transfers": transfers_table(draft.proposed_transfers),
        }
    )
    files = tods.tods_files(*phase, [MONDAY])
    assert findings(tmp_path, files, FEED) == []
    assert "Transfer" in {row["event_type"] for row in rows(files, "run_events")}
    assert {"first", "kouro-20260302-X1-2"} <= driven(files)
    assert driven(files).isdisjoint({"fast", "up5"})


def test_a_train_edited_in_a_spreadsheet_is_no_longer_the_feeds_trip(tmp_path):
    feed = SMALL | with_trips("1 b A 8:00 C 8:40", "2 b C 9:00 A 9:40")
    tables = imported(feed).tables()
    later = tuple(tuple(c.replace("9:40", "9:45") for c in row) for row in tables["timetable"].rows)
    tables["timetable"] = replace(tables["timetable"], rows=later)
    files = tods.tods_files(*planned(tables), [MONDAY])
    assert findings(tmp_path, files, zipped(feed)) == []
    trips = [
        (row["trip_id"], row["block_id"]) for row in rows(files, "run_events") if row["trip_id"]
    ]
    assert trips == [("1", "b"), ("kouro-20260302-2", "")]


@pytest.mark.parametrize("name", ["caltrain", "toyohashi_tram"])
def test_a_plan_for_a_real_feed_validates_against_it(name, tmp_path):
    path = shared(f"feeds/{name}.zip")
    tables, case, plan = planned(gtfs.import_day(gtfs.load_feed(path), DATES[name]).tables())
    files = tods.tods_files(tables, case, plan, [DATES[name]])
    assert driven(files)
    assert findings(tmp_path, files, path.read_bytes()) == []


def tiny():
    tables = load_tables(TINY)
    return tables, crew.read_case(tables), crew.read_plan(load_tables(TINY / "plan"))


def test_a_case_with_no_feed_brings_its_own_stops_and_trips(tmp_path):
    tables, case, plan = tiny()
    files = tods.tods_files(tables, case, plan, [MONDAY])
    assert findings(tmp_path, files, zipped(SMALL)) == []
    assert "employee_run_dates.txt" not in files
    assert driven(files) == set(case.trains)
    duty = next(duty for duty in plan.duties if duty.kind == "overnight")
    days = [
        [r for r in rows(files, "run_events") if r["run_id"] == f"{duty.name}/{d}"] for d in "12"
    ]
    assert [row["event_type"] for row in days[0][-2:]] == ["Sign-off", "Sleep"]
    assert days[0][0]["start_time"] == tods.overlay.format_time(duty.clock_in)
    assert days[1][-1]["end_time"] == tods.overlay.format_time(duty.clock_out)


def test_a_roster_puts_a_crew_member_on_both_runs_of_an_overnight_duty(tmp_path):
    tables, case, plan = tiny()
    night = next(duty.name for duty in plan.duties if duty.kind == "overnight")
    listed = [
        ("2026-03-02", "007", night),
        ("2026-03-02", "008", night),
        ("2026-03-03", "008", night),
        ("2026-03-03", "007", "~"),
        ("2026-03-02", "009", "off"),
    ]
    table = make_table("attendance.csv", ("date", "employee", "duty"), listed)
    roster = read_attendance({"attendance": table}, case, plan)
    files = tods.tods_files(tables, case, plan, [MONDAY], roster)
    assert findings(tmp_path, files, zipped(SMALL)) == []
    assert [
        (r["date"], r["run_id"], r["employee_id"]) for r in rows(files, "employee_run_dates")
    ] == [
        ("20260302", f"{night}/1", "007"),
        ("20260302", f"{night}/1", "008"),
        ("20260303", f"{night}/2", "007"),
        ("20260303", f"{night}/2", "008"),
    ]


def test_a_plan_for_another_timetable_is_refused(basic):
    with pytest.raises(BadInputError, match="not in the case"):
        tods.tods_files(*basic[:2], tiny()[2], [MONDAY])


def test_standby_is_no_trip_and_a_night_through_is_worked_on_two_dates(tmp_path):
    roster = [tods.Assignment(MONDAY, name, name.lower(), 1) for name in "NSR"]
    files = tods.tods_files(*agreement(), [MONDAY], roster)
    assert findings(tmp_path, files, zipped(SMALL)) == []
    assert {row["trip_id"] for row in rows(files, "trips_supplement")} == set("12345")
    columns = "run_id", "event_type", "trip_id", "start_location", "start_time", "end_location"
    events = [" ".join(filter(None, map(row.get, columns))) for row in rows(files, "run_events")]
    assert events[2:7] == [
        "N/1 Break B 23:30:00 B",
        "N/2 Drive 2 B 05:00:00 A",
        "N/2 Sign-off A 05:55:00 A",
        "S Sign-on A 07:15:00 A",
        "S Standby A 08:00:00 A",
    ]
    assert "R Standby B 14:00:00 B" in events
    dates = [(r["date"], r["run_id"]) for r in rows(files, "employee_run_dates")]
    assert [each for each in dates if "N" in each[1]] == [("20260302", "N/1"), ("20260303", "N/2")]

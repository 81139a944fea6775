"""A dated plan in TODS: each date has a service of its own, with its own trips and runs."""

from datetime import date

from solver import crew
from solver.crew import tods
from solver.crew.tods import Assignment
from solver.crew.trips import drive_legs
from solver.tables import make_table
from tests.solver.crew.exchange.feeds import SMALL, imported, with_trips, zipped
from tests.solver.crew.exchange.validator import findings, rows
from tests.support.cases import dated_plan, dated_tables, duty_of, plan_of, tables_of

EVE, TODAY, MORROW = (date(2026, 3, day) for day in (2, 3, 4))


def exported(dates=(), roster=(), plan=None, **texts):
    tables = dated_tables(**texts)
    return tods.tods_files(tables, crew.read_case(tables), plan or dated_plan(), dates, roster)


def runs(files):
    return {(row["service_id"][-2:], row["run_id"]) for row in rows(files, "run_events")}


def test_each_date_has_its_own_trips_and_runs(tmp_path):
    files = exported()
    assert findings(tmp_path, files, zipped(SMALL)) == []
    assert runs(files) == {
        *(("02", run) for run in ("1", "2", "4/1")),
        *(("03", run) for run in ("1", "2", "4/1", "4/2")),
        ("04", "4/2"),
    }
    served = [(row["service_id"], row["date"]) for row in rows(files, "calendar_dates_supplement")]
    assert served == [(f"kouro-2026030{day}", f"2026030{day}") for day in "234"]
    trips = {row["trip_id"] for row in rows(files, "trips_supplement")}
    assert "kouro-20260302-7M" in trips
    assert "kouro-20260303-7M" not in trips


def test_one_date_has_the_mornings_that_end_on_it_and_that_follow_it(tmp_path):
    roster = [
        Assignment(EVE, "4", "Abe", 1),
        Assignment(TODAY, "4", "Abe", 2),
        Assignment(TODAY, "4", "Ito", 1),
        Assignment(MORROW, "4", "Ito", 2),
        Assignment(TODAY, "3", "Oda", 1),
    ]
    files = exported([TODAY], roster)
    assert findings(tmp_path, files, zipped(SMALL)) == []
    assert runs(files) == {("03", "1"), ("03", "2"), ("03", "4/1"), ("03", "4/2"), ("04", "4/2")}
    assert [tuple(row.values()) for row in rows(files, "employee_run_dates")] == [
        ("20260303", "kouro-20260303", "4/1", "Ito"),
        ("20260303", "kouro-20260303", "4/2", "Abe"),
        ("20260304", "kouro-20260304", "4/2", "Ito"),
    ]


def test_a_plan_with_a_stranded_crew_validates(tmp_path):
    case = crew.read_case(dated_tables())
    files = exported(plan=plan_of(case, case.worked.values()))
    assert findings(tmp_path, files, zipped(SMALL)) == []
    assert ("03", "1") in runs(files)


def test_a_train_is_the_feeds_trip_only_on_the_dates_when_it_runs_as_that(tmp_path):
    feed = SMALL | with_trips("1 b A 8:00 C 8:40", "2 b C 9:00 A 9:40")
    tables = imported(feed).tables()
    usual = tables["timetable"]
    both = [(*(cell.replace("9:40", "9:45") for cell in row), "late") for row in usual.rows]
    both += [(*row, "usual") for row in usual.rows]
    tables |= tables_of(dates="date,service\n2026-03-02,usual\n2026-03-03,late")
    tables["timetable"] = make_table("timetable.csv", (*usual.columns, "service"), both)
    case, duties = crew.read_case(tables), []
    for day in (EVE, TODAY):
        trips = (trip for trip in case.trips if trip.date == day)
        legs = [row for trip in trips for row in drive_legs(case, trip, 1)]
        duties.append(duty_of(case, "1", next(iter(case.depots)), legs, date=day))
    files = tods.tods_files(tables, case, plan_of(case, duties), ())
    assert findings(tmp_path, files, zipped(feed)) == []
    driven = [row["trip_id"] for row in rows(files, "run_events") if row["trip_id"]]
    assert driven == ["1", "2", "1", "kouro-20260303-2"]

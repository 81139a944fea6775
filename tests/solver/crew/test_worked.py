"""The past of a dated case: read from its table, or worked out from the previous plan."""

import pytest

from solver import crew
from solver.tables import format_clock, load_tables
from tests.support.cases import (
    dated_case,
    dated_tables,
    dated_text,
    faults_of,
    plan_of,
    tables_of,
    tiny_case,
)
from tests.support.outside import shared

LEGS = "date,duty,day,activity,train,from,to,start,end"
OUT_AND_BACK = "X A 8:00 B 8:30 C 9:00", "Y C 9:20 B 9:50 A 10:20"
PLANNED = "1 drive X A C 8:00 9:00", "1 drive Y C A 9:20 10:20"


def past(now, trains=OUT_AND_BACK, legs=PLANNED, relief="yes", working="", **rules):
    """Each duty's legs so far. A train is its name and its calls. A leg begins with its duty."""
    calls = [
        f"{name},{station},{time},{time},{working}"
        for name, *words in map(str.split, trains)
        for station, time in zip(words[::2], words[1::2], strict=True)
    ]
    rows = [leg.split() for leg in legs]
    tables = tables_of(
        dates="date\n2026-03-02",
        stations=f"station,relief,rest,sleep\nA,yes,no,no\nB,{relief},no,no\nC,yes,no,no",
        depots="depot,station\nP,A",
        timetable="\n".join(("train,station,arrival,departure,working", *calls)),
        previous_duties="duty,depot,kind,clock_in,clock_out\n1,P,day,7:40,10:35\n2,P,day,7:40,10:35",
        previous_legs="\n".join((LEGS, *(",".join(("", r[0], "1", *r[1:])) for r in rows))),
    )
    rules["now"] = f"2026-03-02 {now}"
    case = crew.read_case(tables, rules)
    assert not crew.check(case, plan_of(case, list(case.worked.values()))).violations
    assert crew.read_case(tables | crew.worked_tables(case.worked.values()), rules) == case
    return [
        " ".join(
            f"{g.activity[0]}{g.origin}{g.destination}{format_clock(g.end)}" for g in duty.legs
        )
        for duty in case.worked.values()
    ]


def test_the_tiny_cases_past_is_worked_out_as_its_table_has_it():
    case = dated_case(worked=None)
    assert (case, case.worked_out, dated_case().worked_out) == (dated_case(), True, False)
    assert [
        (d.kind, *map(format_clock, (d.clock_in, d.clock_out))) for d in case.worked.values()
    ] == [
        ("day", "6:10", "13:55"),
        ("day", "8:20", "15:25"),
        ("overnight", "17:40", "6:35"),
        ("day", "6:10", "9:05"),
    ]
    assert crew.worked_tables(case.worked.values())["worked"].rows == dated_tables()["worked"].rows


def test_a_landslides_past_is_worked_out_as_its_table_has_it():
    tables = load_tables(shared("cases/dated/landslide"))
    given = crew.read_case(tables).worked
    del tables["worked"]
    assert crew.read_case(tables).worked == given


def test_an_empty_table_means_that_nobody_has_begun():
    assert dated_case(worked=LEGS).worked == {}


def test_a_crew_that_is_asleep_has_worked_a_day_duty():
    duty = dated_case({"now": "2026-03-03 3:00"}, worked=None).worked["4 on 2026-03-02"]
    assert (duty.kind, format_clock(duty.clock_out)) == ("day", "22:45")


@pytest.mark.parametrize(
    ("now", "done"),
    [("8:00", []), ("8:01", ["dAB8:30"]), ("8:30", ["dAB8:30"]), ("8:31", ["dAB8:30 dBC9:00"])],
)
def test_a_row_over_several_trips_is_worked_up_to_the_one_under_way(now, done):
    assert past(now) == done


def test_a_drive_begins_with_its_pull_out():
    assert past("7:50", working="U", pull_out="15") == ["dAB8:30"]


def test_nothing_follows_a_train_that_is_cancelled_or_cut_short():
    assert past("12:00", OUT_AND_BACK[1:]) == []
    assert past("12:00", ("X A 8:00 B 8:30", OUT_AND_BACK[1])) == ["dAB8:30"]
    assert past("12:00", ("X A 8:00 B 8:30",), ["1 ride X A C 8:00 9:00"]) == ["rAB8:30"]
    assert past("12:00", (OUT_AND_BACK[0], "Y B 9:50 A 10:20")) == ["dAB8:30 dBC9:00"]


def test_a_late_train_is_taken_at_its_new_times():
    assert past("8:05", ("X A 8:10 C 9:10",)) == []
    assert past("12:00", ("X A 8:10 C 9:10", "Y C 9:20 A 10:20")) == ["dAC9:10 dCA10:20"]


def test_a_late_crew_misses_its_train_but_not_its_taxi():
    late = "X A 8:00 C 9:40", "Y C 9:20 A 10:20"
    assert past("12:00", late) == ["dAC9:40"]
    assert past("12:00", late, (PLANNED[0], "1 transfer taxi C A 9:10 9:50")) == [
        "dAC9:40 tCA10:20"
    ]


def test_where_a_relief_is_gone_the_first_crew_drives_on_and_the_second_rides():
    legs = "2 drive X B C 8:30 9:00", "1 drive X A B 8:00 8:30", "1 ride Y B A 9:50 10:20"
    assert past("8:10", legs=legs, relief="no") == ["dAC9:00"]
    assert past("12:00", legs=legs, relief="no") == ["dAC9:00", "rBC9:00"]


def test_a_trip_that_nobody_began_goes_to_the_crew_that_joins_it():
    legs = ["2 drive X B C 8:30 9:00"]
    assert past("8:10", legs=legs, relief="no") == []
    assert past("8:40", legs=legs, relief="no") == ["dAC9:00"]


def test_of_two_crews_that_were_given_one_trip_only_the_first_drives():
    legs = "1 drive X A B 8:00 8:30", "2 drive X A B 8:00 8:30"
    assert past("12:00", legs=legs) == ["dAB8:30", "rAB8:30"]


def with_worked(*rows, keep=17, **texts):
    """The first date's rows, and these from row 18 on."""
    return {"worked": "\n".join((*dated_text("worked").splitlines()[:keep], *rows)), **texts}


def test_a_delay_may_follow_the_leg_that_is_under_way():
    case = dated_case(**with_worked("2026-03-03,1,1,transfer,late,A,A,8:50,9:30", keep=20))
    assert format_clock(case.worked["1 on 2026-03-03"].clock_out) == "9:45"


def test_from_scratch_a_begun_duty_is_of_the_depot_where_it_began():
    texts = dict.fromkeys(("basic_duties", "previous_duties", "previous_legs"))
    case = dated_case(depots="depot,station\nAkane,A\nBiwano,B", **texts)
    assert {duty.depot for duty in case.worked.values()} == {"Biwano"}
    faults = faults_of(dated_case, depots="depot,station\nP,B\nQ,B", **texts)
    assert "could be of any of the depots P, Q" in faults[0].message


TRIP = "drive,3M,B,C,6:30,7:00", "drive,4M,C,B,7:10,7:40"


@pytest.mark.parametrize(
    ("rows", "row", "column", "cause"),
    [
        (["1,1,drive,7M,A,B,8:55,9:35"], 18, "train", "does not run on 2026-03-03"),
        (["1,1,drive,3M,B,C,6:35,7:00"], 18, "train", "It calls at B 6:30, C 7:00"),
        ([f"1,1,{TRIP[0]}"], 18, "duty", "drives only part of the trip 3M on 2026-03-03"),
        ([f"1,1,{TRIP[0]}", "1,1,ride,4M,C,B,7:10,7:40"], 18, "duty", "only part of the trip"),
        (["2,1,transfer,taxi,B,D,8:30,9:20"], 18, "start", "is not before now, 2026-03-03 08:30"),
        (
            ["2,1,drive,9M,B,C,12:30,13:00", "2,1,drive,10M,C,B,13:10,13:40"],
            18,
            "start",
            "not before now",
        ),
        (
            [f"{duty},1,{leg}" for duty in "12" for leg in TRIP],
            20,
            "duty",
            "duty 1 on 2026-03-03 already drives in row 18",
        ),
        (["9,1,ride,3M,B,C,6:30,7:00"], 18, "duty", "neither a basic duty nor a previous one"),
        (["1,1,ride,4M,C,B,7:10,7:40", "1,1,ride,3M,B,C,6:30,7:00"], 19, "start", "in order"),
        (["4,2,transfer,taxi,B,A,5:00,5:40"], 18, "day", "must be on day 1"),
        (["1,1,transfer,taxi,B,Z,5:00,5:40"], 18, "to", "not in the stations table"),
        (["1,1,transfer,taxi,B,A,5:00,4:40"], 18, "end", "before the start"),
        (["1,1,standby,3M,B,C,6:30,7:00"], 18, "duty", "not among the standby turns"),
    ],
)
def test_a_false_worked_leg_has_its_row_and_its_cause(rows, row, column, cause):
    (fault,) = faults_of(dated_case, **with_worked(*(f"2026-03-03,{each}" for each in rows)))
    assert (fault.table, fault.row, fault.column) == ("worked.csv", row, column)
    assert cause in fault.message


def test_a_worked_leg_needs_one_of_the_dates():
    for day, cause in (("", "is blank"), ("2026-03-09", "not in the dates table")):
        (fault,) = faults_of(dated_case, **with_worked(f"{day},1,1,ride,3M,B,C,6:30,7:00"))
        assert (fault.row, fault.column, cause in fault.message) == (18, "date", True)
    undated = "\n".join(row.partition(",")[2] for row in dated_text("worked").splitlines())
    assert [fault.column for fault in faults_of(dated_case, worked=undated)] == ["date"]


@pytest.mark.parametrize(
    ("rules", "column", "cause"),
    [
        ({"now": "2026-03-01 23:59"}, "now", "is not in the dates table"),
        ({"now": "2026-03-05 0:10", "until": ""}, "now", "is not in the dates table"),
        ({"now": "0001-01-01 0:10"}, "now", "is not"),
        ({"now": "8:30"}, "now", "is not a date with a time"),
        ({"until": "2026-03-03 8:30"}, "until", "is not after now"),
        ({"now": "", "until": "2026-03-02 0:00"}, "until", "no trip would be due"),
        ({"now": ""}, "duty", "the rule now is not set"),
    ],
)
def test_a_moment_that_makes_no_sense(rules, column, cause):
    (fault,) = faults_of(dated_case, rules)
    assert (fault.column, cause in fault.message) == (column, True)


def test_now_may_be_past_midnight_while_the_last_dates_trains_run():
    timetable = dated_text("timetable") + "normal,Owl,B,,24:20,\nnormal,Owl,A,24:50,,"
    case = dated_case({"now": "2026-03-05 0:10", "until": ""}, timetable=timetable)
    assert len(case.due) == 1


def test_a_moment_needs_dates():
    (fault,) = faults_of(tiny_case, rules="rule,value\nnow,2026-03-03 8:30")
    assert (fault.row, "no dates table" in fault.message) == (2, True)


def test_a_date_whose_service_has_no_trains_is_pointed_out():
    dates = dated_text("dates").replace("struck", "holiday")
    assert "nor does any other" in faults_of(dated_case, dates=dates)[0].message
    case = dated_case(dates=dates, worked=None)
    (warning,) = crew.check(case, plan_of(case, list(case.worked.values()))).warnings
    assert "holds on 2026-03-03, so no train runs" in warning


def test_a_row_that_has_lost_its_duty_is_the_only_fault():
    text = dated_text("worked").replace("2026-03-02,1,1,drive,4M", "2026-03-02,,1,drive,4M")
    assert [(fault.row, fault.column) for fault in faults_of(dated_case, worked=text)] == [
        (3, "duty")
    ]

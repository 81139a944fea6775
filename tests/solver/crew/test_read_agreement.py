"""The tables of an agreement: their slips, the ways in which people write them, and writing."""

import pytest

from solver import crew
from solver.crew.reading.case import LAYOUTS
from solver.crew.reading.limits import limits_table
from solver.crew.reading.standby import standby_table
from solver.tables import clean_tables, parse_files, zip_tables
from solver.tables.workbook_writing import workbook_bytes
from solver.tables.writing import csv_files, from_json, to_json
from tests.solver.tables.saving import xls_of
from tests.support.cases import faults_of, places, tiny_case, tiny_tables, tiny_text
from tests.support.files import ods_of, workbook_of

HEADERS = {
    "limits": "measure,min,max,when,scope,depot,kind,penalty,name",
    "knowledge": "skill,depot,duty",
    "standby": "name,station,start,end,importance",
    "distances": "from,to,km",
    "depots": "depot,station,sign_on,sign_off",
    "stations": "station,relief,rest,sleep,connection,beds,needs",
}
OTHER_STATIONS = [f"{name},yes,yes,yes" for name in "BCDE"]


def table(name, rows):
    return {
        name: "\n".join([HEADERS[name], *(OTHER_STATIONS * (name == "stations")), *rows.split("|")])
    }


def limits(rows):
    return table("limits", rows)


# A table's rows, of which the last has the one fault: its column, and words of its message.
SLIPS = {
    "limits": [
        ("drivng,,8:00", "measure", 'Did you mean "driving"'),
        ("kms,,300 km", "measure", 'Did you mean "km"'),
        (",,8:00", "measure", "is blank"),
        ("driving", "max", "needs one or both"),
        ("driving,3:00,2:00", "min", "above the max, 2:00"),
        ("driving,,-5", "max", "out of range"),
        ("driving,,8:75", "max", "such as 8:00"),
        ("driving,,8 hours", "max", "such as 8:00"),
        ("driving,,300 km", "max", "such as 8:00"),
        ("driving,,0.333333333", "max", "lost its format. Write 8:00"),
        ("km,,3:00", "max", "is a time, but km is a number"),
        ("breaks,,many", "max", "not a number"),
        ("driving,,60,nigt>60", "when", 'Did you mean "night"'),
        ("driving,,60,night=60", "when", "not a condition"),
        ("driving,,60,night>60 or rides>0", "when", "not a condition"),
        ("driving,,60,night>long", "when", 'has "long"'),
        ("driving,,60,night>60 and night<=1:00", "when", "can never hold"),
        ("driving,,60,,totl", "scope", 'Did you mean "total"'),
        ("duties,,5%,rides>0,shar", "scope", 'Did you mean "share"'),
        ("driving,,60,,,Biwamo", "depot", 'Did you mean "Biwano"'),
        ("driving,,60,,,,night", "kind", "day, overnight"),
        ("driving,,60,,,,,-1", "penalty", "out of range"),
        ("driving,,60,rides>0,share", "measure", "must be duties"),
        ("duties,,60,,share", "when", "always 100%"),
        ("duties,,101,rides>0,share", "max", "from 0 to 100"),
        ("duties,,20", "max", "use a total"),
        ("breaks,,1,,,,,,Few|breaks,2", "min", "contradicts row 2, the limit “Few” (at most 1)"),
        ("breaks,2,,,,Biwano,day|breaks,,1", "max", "contradicts row 2"),
        ("km,900,,,total|km,,800,,total,Biwano", "max", "contradicts row 2"),
        ("labour,,6:00|labour,7:00,,,mean", "min", "contradicts row 2"),
        ("labour,,6:00|driving,7:00", "min", "contradicts row 2"),
        ("longest_break,60|break_time,,45", "max", "contradicts row 2"),
        ("labour,9:01,,,,,day", "min", "contradicts max_labour_day (540) in depot Biwano"),
        ("driving,9:01,,,,,day", "min", "contradicts max_labour_day (540)"),
        ("sleep,,4:00,,,,overnight", "max", "contradicts min_sleep (300)"),
        ("clock_in,,5:00", "max", "contradicts earliest_clock_in (5:30)"),
    ],
    "knowledge": [
        (",Biwano", "skill", "is blank"),
        ("emu;dmu,,", "skill", "a row of its own"),
        ("emu,Biwamo", "depot", 'Did you mean "Biwano"'),
        ("emu,,9", "duty", "not a basic duty"),
    ],
    "standby": [
        ("S,Z,6:00,7:00", "station", "stations table"),
        ("S,B,6:00,6:00", "end", "not after the start"),
        ("S,B,20:00,9:00", "end", "write 33:00"),
        ("S,B,,7:00", "start", "is blank"),
        ("S,B,6:00,7:00,-1", "importance", "out of range"),
        ("3M,B,6:00,7:00", "name", "also a train"),
        ("S,B,6:00,7:00|S,B,8:00,9:00", "name", "already in row 2"),
    ],
    "distances": [
        ("A,Z,5", "to", "stations table"),
        ("A,B,-5", "km", "out of range"),
        ("A,B", "km", "is blank"),
        ("A,B,5|B,A,6", "km", "differs from row 2"),
    ],
    "depots": [
        ("Biwano,B|Biwano,Z", "station", "stations table"),
        ("Biwano,B,soon", "sign_on", "not a number"),
        ("Biwano,B,,-5", "sign_off", "out of range"),
    ],
    "stations": [
        ("A,no,no,no,-1", "connection", "out of range"),
        ("A,no,no,no,,1.5", "beds", "whole number"),
    ],
}


@pytest.mark.parametrize(
    ("name", "rows", "column", "words"), [(name, *slip) for name in SLIPS for slip in SLIPS[name]]
)
def test_one_slip_is_one_fault(name, rows, column, words):
    tables = table(name, rows)
    (fault,) = faults_of(tiny_case, **tables)
    assert places([fault])[0][:3] == (f"{name}.csv", len(tables[name].splitlines()), column)
    assert words in fault.message


@pytest.mark.parametrize(
    "rows",
    [
        "breaks,,1|breaks,1",
        "breaks,,1|breaks,2,,,,,,0.1",
        "breaks,,1,,,,day|breaks,2,,,,,overnight",
        "breaks,,1,labour<6:00|breaks,2,,labour>=6:00",
        "km,,300|km,900,,,total",
        "driving,,6:00|labour,7:00",
        "labour,10:00",
    ],
)
def test_limits_that_leave_room_are_no_contradiction(rows):
    assert len(tiny_case(**limits(rows)).limits) == len(rows.split("|"))


def test_each_limit_that_needs_an_unknown_distance_names_the_hop():
    tables = limits("km,,300|breaks,,2|breaks,1,,km>50")
    tables["stations"] = tiny_text("stations").replace("Main,90", "Hill,90")
    faults = faults_of(tiny_case, **tables)
    assert [(fault.row, fault.column) for fault in faults] == [(2, "measure"), (4, "when")]
    assert "not known: E to D." in faults[0].message
    assert tiny_case(**tables, **table("distances", "D,E,12.5")).distance("E", "D") == 12_500


@pytest.mark.parametrize(
    ("name", "text", "heading", "meant"),
    [
        ("limits", "measure,max,penalti\nbreaks,1,0.1", "penalti", "penalty"),
        ("limits", "measure,min,Max (hours)\nlabour,60,8", "Max (hours)", "max"),
        ("knowledge", "skill,dutty\nemu,1", "dutty", "duty"),
    ],
)
def test_a_heading_that_is_nearly_a_column_is_not_passed_over(name, text, heading, meant):
    (fault,) = faults_of(tiny_case, **{name: text})
    assert places([fault]) == [(f"{name}.csv", 1, heading, None)]
    assert f'Did you mean "{meant}"' in fault.message
    left_out = parse_files([(f"{name}.csv", text.encode())], {f"column:{name}:{heading}": "ignore"})
    assert len(getattr(crew.read_case(tiny_tables() | left_out), name)) == 1


CLEAN = "driving,0:40,8:00,night>=3:00 and km<20.5,,,day,0.5|duties,,25,rides>0,share"


@pytest.mark.parametrize(
    ("name", "text"),
    [
        (
            "limits",
            (
                "Measure;Minimum;Maximum;Condition;Scope;Kind;Penalty;Notes\n(text);(min);(min)\n"
                "Driving time;40 min;08:00:00;Night ≥ 180 AND km < 20,5 km;each;Day;0,5;agreed\n"
                "duties;-;25 %;rides>0;percent\n※ From April"
            ),
        ),
        (
            "制限",
            (
                "項目,下限,上限,条件,範囲,種別,ペナルティ\n"
                "乗務時間,40分,８：００,深夜勤務≧３：００かつ乗務距離＜20.5,,日勤,0.5\n行路数,,25％,便乗>0回,割合"
            ),
        ),
    ],
)
def test_limits_as_people_write_them(name, text):
    assert tiny_case(**{name: text}).limits == tiny_case(**limits(CLEAN)).limits


def ods_with_percent(_sheets):
    texts = [("measure", "when", "scope", "max"), ("duties", "rides&gt;0", "share")]
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    head, body = ("".join(map(cell.format, row)) for row in texts)
    body += '<table:table-cell office:value-type="percentage" office:value="0.25"/>'
    return ods_of("".join(f"<table:table-row>{row}</table:table-row>" for row in (head, body)))


@pytest.mark.parametrize(
    ("kind", "save"), [("xlsx", workbook_of), ("xls", xls_of), ("ods", ods_with_percent)]
)
def test_a_share_that_a_spreadsheet_keeps_as_a_fraction(kind, save):
    rows = [["measure", "when", "scope", "max"], ["duties", "rides>0", "share", (0.25, "0%")]]
    book = parse_files([(f"limits.{kind}", save({"limits": rows}))])
    assert [limit.most for limit in crew.read_case(tiny_tables() | book).limits] == [25]


def test_a_percent_rule_takes_its_sign():
    assert tiny_case(rules="rule,value\nspare_days_percent,15%").rules.spare_days_percent == 15


@pytest.mark.parametrize(
    "timetable",
    [
        "train,station,arrival,departure,needs\n1,A,,6:00,313.0；Ｅ２３３\n1,B,7:00\n2,B,,8:00,n/a\n2,A,9:00",
        "train,from,departure,to,arrival,needs\n1,A,6:00,B,7:00,E233; 313\n2,B,8:00,A,9:00,-",
        "列車番号,1,2\n必要資格,313;E233,\nA,6:00,\nB,7:00,8:00\nC,,9:00",
    ],
)
def test_skills_match_in_every_form_of_timetable(timetable):
    case = tiny_case(timetable=timetable, **table("knowledge", "313.0|Ｅ２３３"))
    assert [trip.needs for trip in case.trips] == [case.skills("Biwano"), set()]
    assert case.skills("Biwano") == {"313", "E233"}


def test_a_case_survives_being_written():
    rows = (
        f"{CLEAN}|km,1033.125,,,total,Biwano,,0.00001,=Work|labour,,397.505,,mean,,day,,007"
        "|driving,1200:00,,clock_out>24:30:15,total,,,1|duties,33.3,,sleep>0,share,,,2,泊まり"
    )
    tables = tiny_tables(
        **limits(rows),
        **table("knowledge", "emu|Hill line,Biwano|313,,2"),
        **table("standby", "Late,B,22:30,0:30,0.25|007,A,6:00:30,9:00"),
        **table("distances", "A,B,27.5|B,C,1033|D,E,0.125"),
        **table("depots", "Biwano,B|Biwano,A,7.5,0"),
        **table("stations", "A,no,yes,yes,0:05,0,Hill line; 313"),
    )
    case, clean = crew.read_case(tables), clean_tables(tables, LAYOUTS)
    turns = [train for train in case.trains.values() if train.type == "standby"]
    written = clean | {"limits": limits_table(case.limits), "standby": standby_table(turns)}
    for again in (
        from_json(to_json(clean)),
        parse_files(csv_files(written).items()),
        parse_files([("case.zip", zip_tables(written))]),
        parse_files([("case.xlsx", workbook_bytes(written))]),
    ):
        other = crew.read_case(again)
        assert other == case
        assert [trip.needs for trip in other.trips] == [trip.needs for trip in case.trips]

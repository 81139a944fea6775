from dataclasses import fields

import pytest

from solver import crew
from tests.support.cases import faults_of, places, tables_of, tiny_case, tiny_tables, tiny_text

CALLS = "train,station,arrival,departure,working,type,importance\n"


def edited(table, old, new):
    assert old in tiny_text(table)
    return {table: tiny_text(table).replace(old, new, 1)}


def timetable(*rows):
    return {"timetable": CALLS + "\n".join(rows)}


def rules(*rows):
    return {"rules": "rule,value,depot\n" + "\n".join(rows)}


# The tables to replace, then the one fault's row, column and value, and words of its message.
SLIPS = [
    (edited("stations", "E,Enoki", "A,Again,no,no,no\nE,Enoki"), 6, "station", "A", "in row 2"),
    (edited("stations", "C,Chidori", ",Chidori"), 4, "station", None, "blank"),
    (edited("stations", "Akane,no", "Akane,maybe"), 2, "relief", "maybe", "yes or no"),
    (edited("stations", "Akane,no", "Akane,"), 2, "relief", None, "blank"),
    (edited("stations", "Main,30", "Main,nan"), 3, "km", "nan", "not a number"),
    (edited("stations", "station,", "staton,"), 1, "station", None, 'Did you mean "staton"'),
    ({"stations": "station,relief,rest,sleep"}, None, None, None, "no rows"),
    (edited("depots", "Biwano,B", "Biwano,B."), 2, "station", "B.", 'Did you mean "B"'),
    (edited("depots", "Biwano,B", "Biwano,B\nBiwano,B"), 3, "depot", "Biwano", "in row 2"),
    ({"depots": ""}, None, None, None, "is empty"),
    ({"zones": "depot,station\nBiwamo,A"}, 2, "depot", "Biwamo", 'Did you mean "Biwano"'),
    (edited("timetable", "1M,B,6:20", "1M,Z,6:20"), 3, "station", "Z", "stations table"),
    (edited("timetable", "1M,B,6:20", ",B,6:20"), 3, "train", None, "blank"),
    (edited("timetable", "6:20", "6:2O"), 3, "arrival", "6:2O", "not a time"),
    (edited("timetable", "6:20", "675"), 3, "arrival", "675", "H:MM"),
    (edited("timetable", "6:20", "999:00"), 3, "arrival", "999:00", "later than"),
    (edited("timetable", "6:20", "5:20"), 3, "arrival", "5:20", "earlier than 5:40 in row 2"),
    (edited("timetable", "6:20", "16:20"), 4, "departure", "6:30", "1M of the same working"),
    (edited("timetable", ",5:40", ","), 2, "departure", None, "blank"),
    (timetable("X,A,,18:00", "X,B,7:10,7:11", "X,C,7:30,"), 3, "arrival", "7:10", "write 31:10"),
    (timetable("X,A,,6:00", "X,B,6:30,6:20", "X,C,7:00,"), 3, "departure", "6:20", "its arrival"),
    (timetable("X,A,,6:00", "X,B,,6:20", "X,C,7:00,"), 3, "arrival", None, "blank"),
    (timetable("X,A,,6:00"), 2, "train", "X", "only this call"),
    (timetable("X,A,,6:00", *["X,B,6:20,6:20"] * 2, "X,C,7:00,"), 4, "station", "B", "repeats"),
    (timetable("X,A,,6:00,U", "X,B,7:00,,V"), 3, "working", "V", 'differs from "U"'),
    (timetable("X,A,,6:00,,tran", "X,B,7:00,,,train"), 2, "type", "tran", 'mean "train"'),
    (timetable("X,A,,6:00,,,-1", "X,B,7:00,,,,-1"), 2, "importance", "-1", "out of range"),
    (edited("transfers", "B,D", "B,B"), 2, "to", "B", "also where"),
    (edited("transfers", "50", "-50"), 2, "minutes", "-50", "out of range"),
    (edited("transfers", "50", "1e300"), 2, "minutes", "1e300", "out of range"),
    (edited("transfers", "50", "inf"), 2, "minutes", "inf", "not a number"),
    (edited("basic_duties", "2,Biwano", "1,Biwano"), 3, "duty", "1", "in row 2"),
    (edited("basic_duties", "overnight", "overnite"), 5, "kind", "overnite", 'mean "overnight"'),
    (edited("basic_duties", "21:00", "4:30"), 4, "clock_out", "4:30", "write 28:30"),
    ({"basic_duties": ""}, None, None, None, "is empty"),
    ({"basic_duty": "duty", "basic_duties": None}, None, None, None, 'mean "basic_duties"'),
    ({"rules (1)": "rule,amount", "rules": None}, None, None, None, 'mean "rules"'),
    (rules("max_labor_day,500"), 2, "rule", "max_labor_day", 'mean "max_labour_day"'),
    (rules("max_gap,100", "max_gap,200"), 3, "rule", "max_gap", "in row 2"),
    (rules("max_gap,-5"), 2, "value", "-5", "from 0 to"),
    (rules("cost_ride,nan"), 2, "value", "nan", "not a number"),
    (rules("max_working_days,2.5"), 2, "value", "2.5", "whole number"),
    (rules("earliest_clock_in,390"), 2, "value", "390", "not a time"),
    (rules("pull_out,5,Biwano"), 2, "depot", "Biwano", "whole case"),
    (rules("max_gap,5,Akane"), 2, "depot", "Akane", "depots table"),
    (rules("lunch_from,15:00"), 2, "value", "15:00", "no room for lunch_minutes_day 50"),
    (rules("lunch_from,15:00", "lunch_until,late"), 3, "value", "late", "not a time"),
    (rules("night_from,0:00", "night_until,29:00"), 3, "value", "29:00", "over a day apart"),
    (rules("goal,least_change"), 2, "value", "least_change", "previous plan"),
    ({"unavailable": "duty\n9"}, 2, "duty", "9", "not a basic duty"),
    ({"unavailable": "duty,depot\n1,Biwano"}, 2, "depot", "Biwano", "not both"),
    ({"unavailable": "name\n1"}, 1, None, None, "duty or depot"),
]


@pytest.mark.parametrize(("tables", "row", "column", "value", "words"), SLIPS)
def test_one_slip_is_one_fault(tables, row, column, value, words):
    (fault,) = faults_of(tiny_case, **tables)
    assert places([fault]) == [(f"{next(iter(tables))}.csv", row, column, value)]
    assert words in fault.message


def test_every_fault_comes_at_once():
    tables = (
        edited("stations", "Akane,no", "Akane,?")
        | edited("timetable", "1M,B,6:20", "1M,Z,soon")
        | edited("basic_duties", "1,Biwano,day", "1,Akane,")
        | {"locks": "action,duty,train\nassign,1,99M"}
    )
    assert places(faults_of(tiny_case, {"max_gap": "long", "nonsense": "1"}, **tables)) == [
        ("stations.csv", 2, "relief", "?"),
        ("timetable.csv", 3, "station", "Z"),
        ("timetable.csv", 3, "arrival", "soon"),
        ("rule overrides", None, "max_gap", "long"),
        ("rule overrides", None, "rule", "nonsense"),
        ("basic_duties.csv", 2, "depot", "Akane"),
        ("basic_duties.csv", 2, "kind", None),
        ("locks.csv", 2, "train", "99M"),
    ]


def test_missing_tables_are_named_without_faulting_what_refers_to_them():
    assert [f.table for f in faults_of(crew.read_case, {})] == ["stations", "depots", "timetable"]
    (fault,) = faults_of(tiny_case, stations=None, stations2="station,relief")
    assert "If stations2.csv is meant" in fault.message


def test_a_depots_row_beats_the_general_one_and_an_override_replaces_its_own_row():
    tables = tiny_tables(**rules("max_gap,100", "max_gap,50,Akane", "sign_on,0:07:30", "sign_off,"))
    tables |= tables_of(depots="depot,station\nBiwano,B\nAkane,A")

    def gaps(overrides):
        return [d.rules.max_gap / 60 for d in crew.read_case(tables, overrides).depots.values()]

    assert gaps({}) == [100, 50]
    assert gaps({"max_gap": "90"}) == [90, 50]
    assert gaps({"max_gap@Akane": "70"}) == [100, 70]
    own = crew.read_case(tables).depots["Akane"].rules
    assert (own.sign_on, own.sign_off, own.max_working_days) == (450, 900, None)


def test_a_table_that_only_ticks_what_is_so_reads_blanks_as_no():
    stations = "station,relief,rest,sleep\nA,,○,○\nB,○,○,○\nC,,,\nD,,○,\nE,,,"
    assert tiny_case(stations=stations).trips == tiny_case().trips


def test_names_are_text():
    case = tiny_case(**timetable("007,A,,6:00", "007,B,7:00,", "7,A,,6:00", "7,B,7:00,"))
    assert list(case.trains) == ["007", "7"]


def test_an_unavailable_depot_takes_its_duties_with_it():
    case = tiny_case(unavailable="depot\nBiwano")
    assert not any(x.available for x in (*case.depots.values(), *case.basic_duties.values()))


def test_each_rule_has_one_definition_and_one_field():
    for holder, per_depot in ((crew.DepotRules, True), (crew.CaseRules, False)):
        defined = [name for name, rule in crew.RULES.items() if rule.per_depot == per_depot]
        assert sorted(defined) == sorted(field.name for field in fields(holder))
    assert all(rule.show(rule.parse(rule.default)) == rule.default for rule in crew.RULES.values())

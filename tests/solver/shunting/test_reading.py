from fractions import Fraction

import pytest

from solver import shunting
from solver.errors import BadInputError
from solver.tables import load_tables, parse_files, workbook_bytes
from tests.solver.shunting.depots import MIDNIGHT, TINY, at, table, tiny
from tests.support.outside import ROOT, shared

TASKS = "task,train,kind,from,start,to,end,penalty"
WALKWAYS = table(
    "walkways", "from,to,metres", "lounge,Sn,90", "Sn,Sf,200", "Sn,Cn,20", "Cn,Cf,200", "Xn,Xf,5"
)
TRACKS = table(
    "tracks", "track,kind,near,far", "S,stabling,Sn,Sf", "C,clean,Cn,Cf", "X,repair,Xn,Xf"
)
ONE_TASK = table("tasks", TASKS, f"T,E,shunt,Sn,{at(0)},Cf,{at(5)},")


def schedule(*stays):
    rows = ((train, track, at(arrive), at(leave)) for train, track, arrive, leave in stays)
    return WALKWAYS | TRACKS | table("schedule", "train,track,arrive,leave", *rows)


def faults(tables, **overrides):
    with pytest.raises(BadInputError) as error:
        shunting.read_case(tables, overrides)
    return [(f.table, f.row, f.column, f.message) for f in error.value.faults]


def test_tasks_are_derived_from_stays_in_order_of_arrival():
    case = shunting.read_case(schedule(("E", "S", 40, 90), ("E", "C", 15, 35), ("E", "S", 0, 10)))
    assert [
        (t.name, t.kind, t.origin, t.start - MIDNIGHT, t.target, t.end - MIDNIGHT)
        for t in case.tasks.values()
    ] == [
        ("E-1", "shunt", "Sn", 10, "Cf", 15),
        ("E-2", "clean", "Cn", 15, "Cf", 35),
        ("E-3", "shunt", "Cn", 35, "Sf", 40),
    ]
    assert list(case.drivers) == ["1", "2", "3"]


def test_a_schedule_gives_the_same_tasks_as_its_table():
    derived = shunting.read_case(load_tables(ROOT / "app" / "demo" / "shunting"))
    assert derived.tasks == shunting.read_case(load_tables(shared("cases/shunting/cost-80"))).tasks


def test_blanks_take_the_rules_values_exactly():
    case = tiny(speed=70.1)
    assert case.drivers["Li"].minutes_for(701) == 10
    assert case.drivers["Li"].minutes_for(702) == 11
    assert (case.drivers["Zhao"].speed, case.drivers["Zhao"].walk_cost) == (60, Fraction("1.3"))
    assert [case.tasks[name].penalty for name in ("A-2", "B-2")] == [120, 15]


def test_walks_take_the_shortest_way():
    ways = tiny().walkways
    assert ways.metres("S1 far", "lounge") == 380
    assert ways.route("S1 far", "lounge") == ["S1 far", "S1 near", "C1 near", "lounge"]


def test_a_workbook_reads_as_its_tables_do():
    book = parse_files([("depot.xlsx", workbook_bytes(load_tables(TINY)))])
    assert shunting.read_case(book).tasks == tiny().tasks


def test_every_fault_of_a_schedule_is_listed_by_row():
    stays = [("E", "S", 0, 60), ("E", "C", 10, 20), ("E", "S", 30, 40), ("F", "S9", 0, 5)]
    stays += [
        ("G", "S", 9, 5),
        ("H", "S", 0, 5),
        ("H", "C", 5, 5),
        ("J", "S", 0, 1),
        ("J", "X", 5, 9),
    ]
    found = faults(schedule(*stays))
    assert [fault[:3] for fault in found] == [
        *(("schedule.csv", row, "arrive") for row in (3, 4)),
        ("schedule.csv", 5, "track"),
        ("schedule.csv", 6, "leave"),
        ("schedule.csv", 8, "leave"),
        ("schedule.csv", 8, "arrive"),
        ("tracks.csv", 4, "far"),
    ]
    assert found[1][3] == f"overlaps this train’s stay in row 2, which ends at {at(60)}"
    assert found[2][3].startswith("is not a track")
    assert found[6][3].startswith("has no path to the lounge")


@pytest.mark.parametrize(
    ("tables", "column", "message"),
    [
        (table("tasks", TASKS, f"T,E,shunt,Xn,{at(0)},Cf,{at(5)},"), "from", "has no path"),
        (table("tasks", TASKS, f"T,E,shunt,Sn,{at(0)},Cff,{at(5)},"), "to", 'Did you mean "Cf"'),
        (table("tasks", TASKS, f"T,E,shunt,Sn,{at(5)},Cf,{at(5)},"), "end", "is not after"),
        (table("tasks", TASKS, f"T,E,paint,Sn,{at(0)},Cf,{at(5)},"), "kind", "is not one of"),
        (table("tasks", TASKS, f"T,E,shunt,Sn,{at(0)},Cf,{at(5)},-1"), "penalty", "out of range"),
        (table("tasks", TASKS, *ONE_TASK["tasks"].rows * 2), "task", "is already in row 2"),
        (table("tasks", TASKS), None, "has no rows"),
        (table("drivers", "driver,speed", "Li,0"), "speed", "out of range"),
        (table("drivers", "driver,walk_cost", "Li,-2"), "walk_cost", "out of range"),
        (table("windows", "opens,closes", (at(5), at(4))), "closes", "is before the window opens"),
        (table("rules", "rule,value", "speed,0"), "value", "out of range"),
        (table("rules", "rule,value", "drivers,2.5"), "value", "not a whole number"),
        (table("rules", "rule,value", "lounge,canteen"), "value", "is not a point"),
        (table("walkways", "from,to,metres", "Sn,Cf,1"), None, 'has no point "lounge"'),
        (table("walkways", "from,to,metres", "Sn,Cf,-1", "lounge,Sn,1"), "metres", "out of range"),
        (schedule(("E", "C", 0, 5)), None, "cannot be given together"),
    ],
)
def test_a_fault_names_its_place(tables, column, message):
    [fault] = faults(WALKWAYS | ONE_TASK | tables)
    assert fault[2] == column
    assert message in fault[3]


def test_a_schedule_needs_tracks_and_a_movement():
    tables = schedule(("E", "S", 0, 5))
    assert "no task" in faults(tables)[0][3]
    del tables["tracks"]
    assert ["tracks" in fault[0] for fault in faults(tables)] == [True]


def test_the_docs_list_every_rule():
    page = (ROOT / "docs" / "shunting.md").read_text()
    for rule in shunting.RULES.values():
        assert f"| `{rule.name}` | {rule.default} | {rule.range} | {rule.help} |" in page

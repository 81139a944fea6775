import pytest

from solver import locos
from solver.engine.moments import written
from solver.errors import BadInputError
from solver.locos.forecast import alerts
from solver.tables import load_tables, parse_files, workbook_bytes
from tests.solver.locos.small_fleets import TINY, at, table, tiny, tiny_tables


def faults(overrides=None, **changes):
    with pytest.raises(BadInputError) as raised:
        tiny(overrides, **changes)
    return [str(fault) for fault in raised.value.faults]


@pytest.mark.parametrize(
    ("changes", "start"),
    [
        (
            {"tasks": {"T4": {"loco": "A9"}}},
            'tasks.csv row 3, loco: "A9" is not in the list of loco',
        ),
        ({"tasks": {"T4": {"types": "A;Q"}}}, 'tasks.csv row 3, types: "A;Q" names "Q"'),
        (
            {"locos": {"A2": {"type": "Q"}}},
            'locos.csv row 3, type: "Q" is not in the list of types',
        ),
        ({"tasks": {"T4": {"arrival": at("09:59")}}}, "tasks.csv row 3, arrival: "),
        ({"tasks": {"T4": {"arrival": at("10:00")}}}, "tasks.csv row 3, arrival: "),
        ({"tasks": {"T4": {"departure": "soon"}}}, 'tasks.csv row 3, departure: "soon" is not a'),
        ({"tasks": {"T5": {"from": "South"}}}, 'tasks.csv row 7, from: "South" breaks the planned'),
        ({"tasks": {"T5": {"order": "2"}}}, 'tasks.csv row 7, order: "2" is already taken for A2'),
        ({"tasks": {"T5": {"order": ""}}}, "tasks.csv row 7, order: is blank"),
        ({"tasks": {"T6": {"order": "2"}}}, 'inspections.csv row 2, order: "2" is already taken'),
        (
            {"tasks": {"T6": {"cancelled": "yes"}}},
            'locos.csv row 2, loco: "A1" has no planned task',
        ),
        (
            {"tasks": {"L7": {"loco": "B1", "order": "1"}}},
            'tasks.csv row 5, loco: "B1" is a reserve',
        ),
        ({"tasks": {"L7": {"task": "standby:B1"}}}, 'tasks.csv row 5, task: "standby:B1" begins'),
        ({"tasks": {"L7": {"task": "L8"}}}, 'tasks.csv row 6, task: "L8" is already in row 5'),
        (
            {"tasks": {"T2": {"importance": "1.5"}}},
            'tasks.csv row 2, importance: "1.5" is not a whole',
        ),
        (
            {"capacities": ("station,from,capacity", f"North,{at('00:00')},1")},
            "capacities.csv row 2",
        ),
        (
            {"rules": {"period_hours": {"value": "0"}}},
            'rules.csv row 3, value: "0" is out of range',
        ),
        ({"rules": {"start": {"value": "soon"}}}, 'rules.csv row 2, value: "soon" is not a date'),
    ],
)
def test_a_fault_is_named_once_by_its_row(changes, start):
    (fault,) = faults(**changes)
    assert fault.startswith(start)


def test_all_the_faults_are_listed_together():
    changes = {"T5": {"from": "South"}, "L7": {"kind": "heavy"}, "T1": {"types": "Z"}}
    assert len(faults({"bufer": "5"}, tasks=changes, depots={"Mid": {"capacity": "-1"}})) == 5


def test_capacities_in_one_span_must_agree():
    rows = ("station,from,capacity", f"Mid,{at('00:00')},1", f"Mid,{at('12:00')},2")
    assert [tiny(capacities=rows).capacity("Mid", span) for span in range(3)] == [1, 2, 1]
    assert "is in the same span as row 2" in faults({"span_hours": "24"}, capacities=rows)[0]


def test_a_cancellation_breaks_no_sequence_but_is_foreseen():
    (missed,) = locos.missed_trains(tiny(tasks={"T4": {"cancelled": "yes"}}))
    assert (missed.loco, missed.task.name, missed.rule) == ("A2", "T5", "place")


def test_a_delay_that_squeezes_out_an_inspection_is_foreseen():
    late = {"T1": {"departure": at("16:00"), "arrival": at("18:00")}}
    assert [(m.loco, m.rule) for m in locos.missed_trains(tiny(tasks=late))] == [
        ("A2", "time"),
        ("A1", "deadline"),
    ]


def test_the_period_is_cut():
    case = tiny({"start": at("09:30"), "period_hours": "5"})
    assert set(case.scope.tasks) == {"T4", "T1", "T5", "T6", "standby:B1"}
    assert {task.name: written(due) for task, due in case.scope.due.items()} == {
        "T5": at("08:00", 4),
        "T6": at("08:00", 5),
        "standby:B1": at("14:30"),
    }
    assert case.longest_period == 9


def test_the_start_is_when_the_first_locomotive_is_ready():
    case = tiny(rules=("rule,value", "period_hours,12"), locos={"B1": {"ready": at("05:10")}})
    assert written(case.start) == at("05:10")


@pytest.mark.parametrize(
    ("cells", "words", "stranded"),
    [
        ({"last_inspection": "2026-02-01 00:00"}, "must be inspected before it leaves Mid", False),
        ({"last_inspection": "2026-02-01 00:00", "station": "North"}, "is overdue since", True),
        ({"last_inspection": "2026-02-27 07:00", "station": "North"}, "rules out every task", True),
        ({"station": "Siding"}, "no task leaves there", True),
    ],
)
def test_a_locomotive_in_trouble_is_reported(cells, words, stranded):
    (alert,) = alerts(tiny(locos={"A1": cells}))
    assert (alert.loco, alert.stranded) == ("A1", stranded)
    assert words in alert.message


def test_a_workbook_with_japanese_headings_reads_the_same():
    tables = tiny_tables()
    del tables["types"]
    tables["形式"] = table("types", "形式,検査周期", "A,72", "B,96")
    case = locos.read_case(parse_files([("case.xlsx", workbook_bytes(tables))]))
    plan = locos.read_plan(load_tables(TINY / "plan"))
    assert locos.check(case, plan) == locos.check(tiny(), plan)


def test_a_plan_is_read_by_its_order_which_may_not_repeat():
    header = "loco,order,kind,task,begin"
    plan = locos.read_plan({"sequences": table("sequences", header, "A,10,task,Y,", "A,9,task,X,")})
    assert plan.sequences == {"A": ("X", "Y")}
    with pytest.raises(BadInputError, match=r"row 3, order: .* is already in row 2"):
        locos.read_plan({"sequences": table("sequences", header, "A,1,task,Y,", "A,1,task,X,")})

import subprocess
import sys

import pytest

from solver import pairings
from solver.errors import BadInputError
from solver.tables import parse_files, workbook_bytes
from tests.solver.pairings.small_networks import (
    TRAINS,
    case_from,
    table,
    tiny_case,
    tiny_plan,
    tiny_tables,
)
from tests.support.outside import ROOT


def faults(read, *given):
    with pytest.raises(BadInputError) as caught:
        read(*given)
    return [str(fault) for fault in caught.value.faults]


def test_trips_have_their_days_times_and_costs():
    trips = tiny_case().trips
    assert len(trips) == 11
    assert trips["203", 2] == ("203", 2, "Cedar", "Dogwood", 46.5 * 3600, 48.5 * 3600, 120)
    assert trips["202", 1].cost == 150
    assert [day for train, day in trips if train == "007"] == [1, 2]


@pytest.mark.parametrize(("text", "days"), [("2.0", [2]), ("2;1", [1, 2]), ("１　２", [1, 2])])
def test_days_may_be_written_as_spreadsheets_do(text, days):
    assert [day for _, day in case_from([f"1,A,5:00,B,6:00,{text},"], "A").trips] == days


def test_a_workbook_reads_as_its_tables_do():
    tables = parse_files([("case.xlsx", workbook_bytes(tiny_tables()))])
    assert pairings.read_case(tables) == tiny_case()


def test_every_fault_is_listed_by_row():
    tables = tiny_tables(
        trains=(
            TRAINS,
            "1,A,5:00,A,6:00,,",
            "2,A,22:00,B,6:15,,",
            "3,A,5:00,B,5:00,1 3,",
            "3,A,soon,B,6:00,Mon,-1",
        ),
        crews=("crew,depot,crew_cost", "Ana,Elm,-5", "Ana,Alder,"),
        crew_costs=("crew,train,cost", "Zed,9,1", "Ana,1,1", "Ana,1,2"),
    )
    assert [text.partition(":")[0] for text in faults(pairings.read_case, tables)] == [
        "trains.csv row 2, to",
        "trains.csv row 3, arrival",
        "trains.csv row 4, days",
        "trains.csv row 4, arrival",
        *(f"trains.csv row 5, {column}" for column in ("train", "departure", "days", "cost")),
        "crews.csv row 2, depot",
        "crews.csv row 2, crew_cost",
        "crews.csv row 3, crew",
        "crew_costs.csv row 2, crew",
        "crew_costs.csv row 2, train",
        "crew_costs.csv row 4, train",
    ]
    assert faults(pairings.read_case, tables)[1].endswith("For the next day, write 30:15")


@pytest.mark.parametrize(
    ("overrides", "message"),
    [
        ({"max_workload": "1049"}, "puts max_pairing (1050 min) above max_workload (1049 min)"),
        ({"home_rest": "1831"}, "plus home_rest (2881 min) above the cyclic horizon (2880 min)"),
        ({"horizon_days": "soon"}, "is not a number"),
        ({"horizon_days": "2.5"}, "is not a whole number"),
        ({"wait_cost": "-1"}, "is out of range"),
        ({"model": "cover"}, 'Did you mean "covering"?'),
        ({"sweep_penalties": "1,2"}, "Set the values apart with spaces"),
        ({"sweep_penalties": "1 " * 13}, "has more than 12 values"),
        ({"sweep": "workload", "sweep_max_workloads": "900"}, "below max_pairing (1050 min)"),
    ],
)
def test_a_bad_rule_gives_one_fault(overrides, message):
    (fault,) = faults(pairings.read_case, tiny_tables(), overrides)
    assert fault.startswith(f"rule overrides, {list(overrides)[-1]}")
    assert message in fault


def test_a_long_rest_is_fine_if_nothing_repeats_and_lists_take_times():
    rules = tiny_case(cyclic="no", home_rest=9000, sweep_min_workloads="48:00; 600, 600").rules
    assert (rules.home_rest, rules.sweep_min_workloads) == (540_000, (36_000, 172_800))


def test_a_plan_survives_its_tables_and_its_faults_name_their_rows():
    plan = tiny_plan(variant={"model": "covering"})
    tables = pairings.plan_tables(plan)
    assert pairings.read_plan(tables) == plan
    legs = table("pairings", "pairing,seq,train,day,role", "P,1,101,1,idle", "P,3,102,1,worked")
    assert faults(pairings.read_plan, tables | {"pairings": legs}) == [
        'pairings.csv row 2, role: "idle" is not one of worked, transition',
        """pairings.csv row 3, seq: "3" should be 2: a pairing's legs count 1, 2, 3""",
    ]


def test_importing_the_planner_loads_no_compiler():
    code = "import sys, solver.pairings; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT, check=False).returncode == 0


def test_the_docs_list_each_rule_as_it_is_defined():
    page = (ROOT / "docs" / "pairings.md").read_text()
    for rule in pairings.RULES.values():
        assert f"| `{rule.name}` | {rule.default} | {rule.range} | {rule.help} |" in page

from dataclasses import replace

import pytest

from solver import crew
from solver.tables import load_tables, write_tables
from tests.support.metro import metro
from tests.support.shell import kouro


@pytest.fixture
def folders(tmp_path):
    tables, plan = metro()
    write_tables(tables, tmp_path / "case")
    write_tables(crew.plan_tables(plan), tmp_path / "plan")
    return tmp_path / "case", tmp_path / "plan", tmp_path / "out"


def test_the_written_case_passes_the_plan_that_broke_the_old_one(folders):
    case, plan, out = folders
    before = kouro("check", "crew", case, plan)
    assert before.exit_code == 1
    assert before.stdout.count("--set max_extra_sign_on=") == 1
    learned = kouro("learn", case, plan, "--out", out, "--set", "cost_ride=0.7")
    assert learned.exit_code == 0
    assert "In each depot, day duties have at most 1 break; hard." in learned.stdout
    assert "with changes to depots, limits, rules." in learned.stdout
    assert kouro("check", "crew", out, plan).exit_code == 0
    rounded = crew.read_case(load_tables(out))
    assert rounded.rules.cost_ride == 0.7
    assert kouro("learn", case, plan, "--out", out, "--exact").exit_code == 0
    longest = max(duty.clock_out - duty.clock_in for duty in metro()[1].duties)
    exact = crew.read_case(load_tables(out))
    assert exact.depots["Metro"].rules.max_duty_day == longest
    assert rounded.depots["Metro"].rules.max_duty_day > longest


def test_what_cannot_be_learned_is_named(folders):
    case, plan, _ = folders
    first, second, *rest = metro()[1].duties
    lost = replace(first, legs=(replace(first.legs[0], train="none"),))
    duties = (lost, second, replace(second, name="twin"), *rest)
    write_tables(crew.plan_tables(crew.Plan(duties, ())), plan)
    done = kouro("learn", case, plan)
    assert done.exit_code == 1
    assert f"Left out (1)\n  duty {first.name}: takes none" in done.stdout
    assert f"which duty {second.name} already drives" in done.stdout.split("Still broken")[1]
    assert "break no rule" not in done.stdout


def test_no_input_or_other_case_is_written_over(folders):
    case, plan, out = folders
    write_tables({"zones": metro()[0]["depots"]}, out)
    for folder, reason in ((case, "over the input"), (plan, "over the input"), (out, "zones.csv")):
        done = kouro("learn", case, plan, "--out", folder)
        assert (done.exit_code, reason in done.stderr) == (2, True)
        assert not (folder / "limits.csv").exists()

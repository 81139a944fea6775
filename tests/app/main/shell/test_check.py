import os
import re
import shutil
import subprocess
import sys
from importlib.metadata import version

from solver import crew
from solver.tables import load_tables, zip_tables
from solver.tables.writing import csv_files, write_files
from tests.support.agreement import agreement
from tests.support.cases import TINY, tiny_text
from tests.support.outside import ROOT
from tests.support.shell import kouro

PLAN = TINY / "plan"


def test_version():
    assert kouro("--version").stdout == f"kouro {version('kouro')}\n"


def test_a_legal_plan_exits_0_with_its_figures(tmp_path):
    (tmp_path / "case.zip").write_bytes(zip_tables(load_tables(TINY)))
    done = kouro("check", "crew", tmp_path / "case.zip", PLAN, "--previous", PLAN)
    assert (done.exit_code, done.stderr) == (0, "")
    assert re.search(r"^Cost +4\.6$", done.stdout, re.MULTILINE)
    assert re.search(r"^Duties changed +0$", done.stdout, re.MULTILINE)
    assert "No rule is broken." in done.stdout


def test_a_broken_rule_exits_1():
    done = kouro("check", "crew", TINY, PLAN, "--set", "max_gap=999", "--set", "max_gap=170")
    assert done.exit_code == 1
    assert "duty 1: has 175 min at B before 12:30, 5 min over max_gap (170)" in done.stdout


def test_locks_and_unavailable_crews_from_the_command_line(tmp_path):
    (locks := tmp_path / "my decisions.csv").write_text("action,duty,train\nforbid,1,9M\n")
    done = kouro("check", "crew", TINY, PLAN, "--locks", locks, "--unavailable", "2")
    assert done.exit_code == 1
    assert "2 violations" in done.stdout
    assert "locks row 2 forbids it" in done.stdout
    assert "duty 2: is unavailable" in done.stdout
    assert "3 violations" in kouro("check", "crew", TINY, PLAN, "--unavailable", "Biwano").stdout


def test_bad_input_exits_2_with_every_fault_of_every_argument(tmp_path):
    case = shutil.copytree(TINY, tmp_path / "case")
    (case / "timetable.csv").write_text(tiny_text("timetable").replace("6:20", "[red]6[/x]"))
    (case / "plan" / "legs.csv").unlink()
    options = "--set", "max_gap", "--set", "max_gapp=1", "--unavailable", "Biwan"
    done = kouro("check", "crew", case, case / "plan", *options)
    assert (done.exit_code, done.stdout) == (2, "")
    heading, *lines = done.stderr.splitlines()
    assert heading == "The input has 5 faults:"
    starts = [
        '--set: "max_gap" is not of the form RULE=VALUE',
        'timetable.csv row 3, arrival: "[red]6[/x]" is not a time',
        'rule overrides, rule: "max_gapp" is not a rule. Did you mean "max_gap"?',
        '--unavailable, name: "Biwan" is not a basic duty or a depot. Did you mean "Biwano"?',
        f"{case / 'plan'}: legs: this table is missing",
    ]
    assert [line[2:][: len(start)] for line, start in zip(lines, starts, strict=True)] == starts


def test_an_unknown_planner_or_path_exits_2(tmp_path):
    assert kouro("check", "crow", TINY, PLAN).exit_code == 2
    done = kouro("check", "crew", tmp_path / "a", tmp_path / "b", "--locks", tmp_path / "c")
    assert (done.exit_code, done.stderr.count("does not exist")) == (2, 3)


def test_a_console_without_japanese_still_gets_the_fault():
    done = subprocess.run(
        [sys.executable, "-m", "app", "check", "crew", TINY, PLAN, "--unavailable", "東京"],
        cwd=ROOT,
        env=os.environ | {"PYTHONIOENCODING": "ascii"},
        capture_output=True,
        check=False,
    )
    assert done.returncode == 2
    assert b"is not a basic duty or a depot" in done.stderr


def test_a_question_names_the_options_that_answer_it(tmp_path):
    case = shutil.copytree(TINY, tmp_path / "case")
    (case / "basic_duties.csv").rename(case / "my duties.csv")
    (case / "my duties.csv").write_text(tiny_text("basic_duties").replace("7:30", "7.3"))
    done = kouro("check", "crew", case, PLAN)
    assert done.exit_code == 2
    assert done.stderr.splitlines()[1:] == [
        '  my duties.csv row 3, clock_in: "7.3" could be 7:30 or 7:18',
        "    --answer times:my_duties=h.mm  (7:30)",
        "    --answer times:my_duties=hours  (7:18)",
    ]
    assert kouro("check", "crew", case, PLAN, "--answer", "times:my_duties=h.mm").exit_code == 0
    wrong = kouro("plan", "crew", case, "--out", tmp_path / "out", "--answer", "times=soon")
    assert wrong.exit_code == 2
    assert '--answer: "times=soon" must end in one of h.mm' in wrong.stderr


def test_the_penalty_is_listed_by_limit(tmp_path):
    tables, _case, plan = agreement()
    write_files(csv_files(tables), tmp_path / "case")
    write_files(csv_files(crew.plan_tables(plan)), tmp_path / "plan")
    result = kouro("check", "crew", tmp_path / "case", tmp_path / "plan")
    assert result.exit_code == 0
    for lines in (
        "  Distance (In each depot, duties drive at most 64 km): hard\n",
        ": penalty 0.07\n    Duties that miss it: 2 of 3, by 1:10 in all\n",
        ": penalty 0.5\n    Depot P: 150 km (at least 200 km), 50 km short\n",
    ):
        assert lines in result.stdout

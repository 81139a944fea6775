"""`kouro plan` and `kouro check` on a dated case."""

import json
import shutil

import pytest

from solver import crew
from solver.tables import write_tables
from tests.support.cases import DATED, TINY, dated_case, dated_text, plan_of
from tests.support.outside import outside_check
from tests.support.shell import kouro


@pytest.fixture
def unworked(tmp_path):
    """The case without its past, and without its moments."""
    case = shutil.copytree(
        DATED, tmp_path / "case", ignore=shutil.ignore_patterns("worked.csv", "plan")
    )
    rules = (row for row in dated_text("rules").splitlines() if "2026" not in row)
    (case / "rules.csv").write_text("\n".join(rules))
    return case


def test_planning_from_now_writes_the_past_that_it_worked_out(unworked, tmp_path):
    out, moments = tmp_path / "plan", ("--now", "2026-03-03 8:30", "--until", "2026/3/4 6:25")
    done = kouro("plan", "crew", unworked, "--out", out, *moments)
    summary = json.loads((out / "summary.json").read_text())
    assert (done.exit_code, summary["cost"], summary["stranded"]) == (0, 3.8, 0)
    assert "Duties begun, going by the previous plan: 4" in done.stdout
    assert "2026-03-03: 3 duties, 4 trips due, 0 uncovered" in done.stdout
    assert "plan: duty 1 on 2026-03-03, duty 4 on 2026-03-03." in done.stdout
    assert (out / "worked.csv").read_text() == dated_text("worked")
    assert kouro("check", "crew", unworked, out, *moments).exit_code == 0
    assert outside_check(DATED, out)["violations"] == []


def test_a_check_says_where_each_stranded_crew_is_and_its_way_home(tmp_path):
    case = dated_case()
    write_tables(crew.plan_tables(plan_of(case, list(case.worked.values()))), tmp_path)
    done = kouro("check", "crew", DATED, tmp_path)
    assert done.exit_code == 0
    assert "going by the case's worked table: 4" in done.stdout
    assert "duty 1 on 2026-03-03 of depot Biwano: at A from 2026-03-03 8:40" in done.stdout
    assert "taxi on 2026-03-03 (A 9:00 to B 9:40)" in done.stdout


def test_a_later_now_makes_a_plan_break_it():
    done = kouro("check", "crew", DATED, DATED / "plan", "--now", "2026-03-03 8:45")
    assert done.exit_code == 1
    assert "duty 2 on 2026-03-03: has a leg 5 min before now (2026-03-03 08:45)" in done.stdout


@pytest.mark.parametrize(
    ("case", "now", "cause"),
    [
        (TINY, "2026-03-03 8:30", "no dates table"),
        (DATED, "2026-03-01 8:30", "not in the dates table"),
    ],
)
def test_a_now_that_has_no_place_is_bad_input(case, now, cause, tmp_path):
    done = kouro("plan", "crew", case, "--out", tmp_path / "plan", "--now", now)
    assert (done.exit_code, cause in done.stderr) == (2, True)


def test_a_worked_table_that_a_later_now_has_left_behind_is_pointed_out():
    def said(*options):
        return " ".join(kouro("check", "crew", DATED, DATED / "plan", *options).stdout.split())

    assert "worked table lacks" not in said()
    assert "worked table lacks, in duty 2 on 2026-03-03." in said("--now", "2026-03-03 8:45")

"""`kouro plan` with the real search."""

import json
import os
import pty
import shutil
import signal

import pytest

from solver import crew
from solver.tables import load_tables
from tests.support.cases import TINY
from tests.support.outside import outside_check, shared_case
from tests.support.shell import kouro, start_kouro


def summary_in(folder):
    return json.loads((folder / "summary.json").read_text())


def test_the_tiny_case_is_planned_written_and_passes_the_check(tmp_path):
    out = tmp_path / "new" / "plan"
    done = kouro("plan", "crew", TINY, "--out", out)
    assert (done.exit_code, done.stderr) == (0, "")
    assert "\x1b" not in done.stdout
    names = ["duties.csv", "legs.csv", "summary.json", "uncovered.csv"]
    assert sorted(path.name for path in out.iterdir()) == names
    assert summary_in(out)["cost"] == pytest.approx(4.6)
    assert kouro("check", "crew", TINY, out).exit_code == 0


def test_planning_again_names_the_duties_that_change(tmp_path):
    options = "--previous", TINY / "plan", "--goal", "least-change", "--unavailable", "2"
    done = kouro("plan", "crew", TINY, "--out", tmp_path, *options)
    assert "Changed from the previous plan: duty 2." in done.stdout
    assert summary_in(tmp_path)["duties_changed"] == 1


def test_a_hard_total_out_of_reach_is_named_with_its_miss(tmp_path):
    case = shutil.copytree(TINY, tmp_path / "case")
    (case / "limits.csv").write_text("name,measure,min,scope\nMuch work,driving,10:00,total\n")
    done = kouro("plan", "crew", case, "--out", tmp_path / "out")
    assert done.exit_code == 1
    assert "a total of 9:15, 45 min short of the limit “Much work”" in " ".join(done.stderr.split())
    assert "can exist" not in done.stderr


def test_the_outside_checker_agrees_with_the_summary(tmp_path):
    assert kouro("plan", "crew", TINY, "--out", tmp_path, "--set", "max_gap=100").exit_code == 0
    theirs = outside_check(TINY, tmp_path, "max_gap=100")
    assert theirs.pop("violations") == []
    assert theirs.items() <= summary_in(tmp_path).items()


def test_with_no_crews_every_trip_is_uncovered_with_a_reason(tmp_path):
    done = kouro("plan", "crew", TINY, "--out", tmp_path, "--unavailable", "Biwano")
    plan = crew.read_plan(load_tables(tmp_path))
    assert (done.exit_code, plan.duties, len(plan.uncovered)) == (0, (), 8)
    assert all(row.reason and row.reason in done.stdout for row in plan.uncovered)


def test_on_a_terminal_progress_shows_and_ctrl_c_writes_the_best_plan_so_far(tmp_path, monkeypatch):
    case = shared_case("region-basic")
    monkeypatch.setenv("TERM", "xterm")
    screen, terminal = pty.openpty()
    with start_kouro("plan", "crew", case, "--out", tmp_path, stderr=terminal) as run:
        os.close(terminal)
        shown = b""
        try:
            while b"uncovered" not in shown:
                shown += os.read(screen, 4096)
            run.send_signal(signal.SIGINT)
            while b"Stopping" not in shown:
                shown += os.read(screen, 4096)
            printed, _ = run.communicate(timeout=120)
        finally:
            run.kill()
            os.close(screen)
    assert run.returncode == 0
    assert f"Wrote 1 plan to {tmp_path}" in printed
    assert summary_in(tmp_path)["duties"] > 0
    assert kouro("check", "crew", case, tmp_path).exit_code == 0

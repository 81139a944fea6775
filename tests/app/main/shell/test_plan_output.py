"""What `kouro plan` does around the search, which is replaced here by one with a known answer."""

import errno
import json
import shutil
import signal
import tempfile
from dataclasses import replace

import pytest

from app.main.shell import output
from app.main.shell.report import cut_short_in_words, gap_in_words
from solver import crew
from solver.errors import NoPlanError
from solver.tables import load_tables
from tests.support.cases import TINY, plan_of, tiny_case, tiny_plan
from tests.support.shell import kouro, start_kouro

PLAN = tiny_plan()


@pytest.fixture
def answer(monkeypatch):
    """Sets what the search returns or raises, and gives the list of its calls."""

    def set_answer(result):
        calls = []

        def solve(case, **options):
            calls.append((case, options))
            if isinstance(result, Exception):
                raise result
            return result

        monkeypatch.setattr(crew, "warm_up", lambda: None)
        monkeypatch.setattr(crew, "solve", solve)
        return calls

    return set_answer


def test_the_options_reach_the_search(answer, tmp_path):
    calls = answer(PLAN)
    options = "--goal", "least-change", "--previous", TINY / "plan", "--unavailable", "3"
    limits = "--seed", 7, "--time-limit", 2.5, "--set", "max_gap@Biwano=200"
    assert kouro("plan", "crew", TINY, "--out", tmp_path, *options, *limits).exit_code == 0
    ((case, given),) = calls
    assert (given["seed"], given["stop"].time_limit) == (7, 2.5)
    assert (case.rules.goal, case.previous) == ("least_change", PLAN.duties)
    assert case.depots["Biwano"].rules.max_gap == 200 * 60
    assert not case.basic_duties["3"].available


def test_notes_and_uncovered_trips_are_printed_and_the_exit_is_0(answer, tmp_path):
    plan = plan_of(tiny_case(), [PLAN.duties[0], PLAN.duties[2]])
    why = tuple(replace(row, reason="No way there", advice="Add a taxi") for row in plan.uncovered)
    answer(replace(plan, uncovered=why, notes=("Mind the [gap]",)))
    done = kouro("plan", "crew", TINY, "--out", tmp_path)
    assert (done.exit_code, done.stderr) == (0, "")
    assert "Mind the [gap]" in done.stdout
    assert "  21D (D 10:00 to D 11:00): No way there\n    Add a taxi\n" in done.stdout
    assert crew.read_plan(load_tables(tmp_path)).uncovered == why


def test_alternatives_get_a_folder_each_and_a_column_each(answer, tmp_path):
    other = replace(plan_of(tiny_case(), PLAN.duties[:1]), label="Idle")
    answer(replace(PLAN, label="Fewest crews", alternatives=(other,)))
    (tmp_path / "alternative-2").mkdir()
    lines = kouro("plan", "crew", TINY, "--out", tmp_path).stdout.splitlines()
    assert lines[0].split() == ["Fewest", "crews", "Idle"]
    assert ["Duties", "3", "1"] in map(str.split, lines)
    assert f"  {tmp_path / 'alternative-2'} is from an earlier run." in lines
    assert json.loads((tmp_path / "alternative-1" / "summary.json").read_text())["duties"] == 1
    assert kouro("check", "crew", TINY, tmp_path / "alternative-1").exit_code == 0


def test_no_plan_exits_1_and_says_why(answer, tmp_path):
    answer(NoPlanError("Duty 1 cannot reach its trip."))
    done = kouro("plan", "crew", TINY, "--out", tmp_path)
    assert done.exit_code == 1
    assert "Duty 1 cannot reach its trip." in done.stderr
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("out", "words"),
    [
        ("case", "write over the case"),
        ("link", "write over the case"),
        ("case/rules.csv", "is a file"),
        ("case/rules.csv/plan", "is a file"),
        ("new/" + "x" * 300, "cannot be written"),
    ],
)
def test_a_bad_out_is_refused_before_the_search(answer, tmp_path, out, words):
    calls = answer(PLAN)
    case = shutil.copytree(TINY, tmp_path / "case")
    (tmp_path / "link").symlink_to(case)
    done = kouro("plan", "crew", case, "--out", tmp_path / out)
    assert (done.exit_code, calls) == (2, [])
    assert words in done.stderr


@pytest.mark.parametrize(
    "options",
    [
        ("--time-limit", "nan"),
        ("--time-limit", "-1"),
        ("--seed", "-1"),
        ("--goal", "cheap"),
        ("--goal", "least-change"),
        ("--set", "max_gap="),
    ],
)
def test_bad_input_creates_nothing(tmp_path, options):
    assert kouro("plan", "crew", TINY, "--out", tmp_path / "out", *options).exit_code == 2
    assert list(tmp_path.iterdir()) == []


def test_a_disk_that_fills_up_does_not_lose_the_plan(answer, tmp_path, monkeypatch):
    write = output.write_files

    def full(files, folder):
        if folder.name == "out":
            raise OSError(errno.ENOSPC, "No space left on device")
        write(files, folder)

    answer(PLAN)
    monkeypatch.setattr(output, "write_files", full)
    monkeypatch.setattr(tempfile, "tempdir", str(tmp_path))
    done = kouro("plan", "crew", TINY, "--out", tmp_path / "out")
    (rescue,) = tmp_path.glob("kouro-plan-*")
    assert done.exit_code == 2
    assert f"No space left on device. The plan is in {rescue}" in done.stderr
    assert crew.read_plan(load_tables(rescue)) == PLAN


DEAF_SEARCH = """
import threading
from app.main.cli import main
from solver import crew
crew.warm_up = lambda: None
crew.solve = lambda *_, **__: (print("searching", flush=True), threading.Event().wait())
main()
"""


def test_a_second_ctrl_c_aborts_a_search_that_does_not_stop(tmp_path):
    with start_kouro("plan", "crew", TINY, "--out", tmp_path, program=("-c", DEAF_SEARCH)) as run:
        try:
            assert run.stdout.readline() == "searching\n"
            run.send_signal(signal.SIGINT)
            assert "Press Ctrl-C again" in run.stderr.readline()
            run.send_signal(signal.SIGINT)
            assert run.wait(timeout=60) == 130
            assert run.stderr.read() == "Aborted. No plan was written.\n"
        finally:
            run.kill()
    assert list(tmp_path.iterdir()) == []


@pytest.mark.parametrize(
    ("cost", "bound", "words"),
    [
        (4.6, 4.6, "optimal"),
        (0, 0, "optimal"),
        (51, 50, "less than 50; this one costs 2% more"),
        (51, 50.128, "No plan can cost less than 50.12;"),
        (1000.002, 1000, "0.01% more"),
        (0.0125, 0.012, "4.17% more"),
        (5, 0, "No useful lower bound"),
        (5, None, "No useful lower bound"),
    ],
)
def test_the_gap_in_words(cost, bound, words):
    assert words in gap_in_words({"cost": cost, "lower_bound": bound})


@pytest.mark.parametrize("bound", [49, 50])
def test_a_crew_plan_s_bound_speaks_only_of_ordinary_duties(bound):
    said = gap_in_words({"cost": 50, "lower_bound": bound}, crew=True)
    assert "no plan of ordinary duties can cost less" in said.lower()


def test_one_ctrl_c_aborts_while_the_search_is_compiled(tmp_path):
    program = "-c", DEAF_SEARCH.replace("crew.solve =", "crew.warm_up =")
    with start_kouro("plan", "crew", TINY, "--out", tmp_path, program=program) as run:
        try:
            assert run.stdout.readline() == "searching\n"
            run.send_signal(signal.SIGINT)
            assert run.wait(timeout=60) == 130
        finally:
            run.kill()


@pytest.mark.parametrize("cut_short", [True, False])
def test_a_search_that_was_cut_short_says_so(answer, tmp_path, cut_short):
    answer(replace(PLAN, cut_short=cut_short, seconds=3.04))
    done = kouro("plan", "crew", TINY, "--out", tmp_path, "--time-limit", "3")
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (done.exit_code, summary.get("cut_short", False)) == (0, cut_short)
    assert ("cut short by the time limit after 3 s." in done.stdout) == cut_short


@pytest.mark.parametrize(("seconds", "said"), [(0.0, "0.01"), (0.04, "0.04"), (0.26, "0.3")])
def test_a_very_short_search_does_not_take_no_time(seconds, said):
    assert f"after {said} s." in cut_short_in_words({"seconds": seconds}, stopped=False)


LATE_CTRL_C = """
import atexit, signal
from app.main.cli import main
from app.main.shell import commands
from solver import crew
from tests.support.cases import tiny_plan
crew.warm_up = lambda: None
crew.solve = lambda *_, **__: tiny_plan()
commands._report_plan = lambda *_: signal.raise_signal(signal.SIGINT)
atexit.register(signal.raise_signal, signal.SIGINT)
main()
"""


def test_ctrl_c_after_the_plan_is_written_changes_nothing(tmp_path):
    with start_kouro("plan", "crew", TINY, "--out", tmp_path, program=("-c", LATE_CTRL_C)) as run:
        said, errors = run.communicate(timeout=60)
    assert (run.returncode, errors) == (0, "")
    assert "Wrote 1 plan" in said

"""A program written against a release keeps working."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.releases import records
from tests.releases.surface import KINDS


def breaks(kind, record):
    released = records.read(record)
    return records.breaks(released, KINDS[kind](released))


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("release", records.RELEASES, ids=lambda folder: folder.name)
def test_all_that_a_release_offered_is_still_offered(release, kind):
    found = breaks(kind, (release / f"{kind}.txt").read_text("utf-8"))
    assert not found, "\n".join([f"Since {release.name}:", *found])


@pytest.mark.parametrize(
    "program",
    [[Path(sys.executable).with_name("kouro")], [sys.executable, "-m", "app"]],
    ids=["kouro", "python -m app"],
)
def test_the_command_starts_by_either_name(program):
    done = subprocess.run([*program, "--version"], capture_output=True, text=True, check=False)
    assert done.stdout.startswith("kouro "), done.stderr


@pytest.mark.parametrize(
    ("kind", "line", "said"),
    [
        ("pages", "GET /plans/1/sketch", "is gone"),
        ("pages", "POST /audit", "is gone"),
        ("pages", "GET /phases/1/conditions/weather", "is gone"),
        ("pages", "GET /audit: takes colour | page", "no longer takes colour"),
        ("api", "fetch_run: at GET /api/v1/runs/{run_id}", "is gone"),
        ("api", "get_run: at GET /api/v1/run/{run_id}", "became GET /api/v1/runs/{run_id}"),
        ("api", "get_run > 202", "is gone"),
        ("api", "Run > seed: gives string", "string became integer"),
        ("api", "Run > author: gives string", "string became string | null"),
        ("api", "Progress > cost: always", "no longer has `always`"),
        ("api", "Lock", "Lock > train is new and required"),
        ("api", 'Lock > action: takes "swap"', 'no longer takes "swap"'),
        ("api", "Lock > train: max 500", "now has `required`"),
        ("shell", "kouro solve", "is gone"),
        ("shell", "kouro plan", "kouro plan > --out is new and required"),
        ("shell", "kouro serve > --port: default 80", "default 80 became 8000"),
        ("shell", "kouro serve > --workers: min 0; max 99", "max 99 became 64"),
        ("shell", "kouro serve > --workers: min -1; max 64", "min -1 became 0"),
        ("settings", "environment > KOURO_PORT", "is gone"),
        ("settings", "environment > KOURO_DATA_DIR: default ~/kouro", "default ~/kouro became"),
        ("rules", "crew > longest_nap", "is gone"),
        ("rules", 'crew > sign_on: default "21"', 'default "21" became "20"'),
        ("python", "solver.crew.solved", "is gone"),
        ("python", "solver.trams.solve", "is gone"),
        ("python", "solver.crew.Stop: exported", "no longer has `exported`"),
        ("python", "solver.crew.solve: call (case, *, salt=0)", "salt is gone"),
        ("python", "solver.crew.solve: call (case, *, seed=1)", "default of seed was 1, and is 0"),
        ("python", "solver.crew.solve: call (case, seed=0)", "the order was case, seed"),
        ("python", "solver.crew.check: call (case)", "plan is new and required"),
        ("python", "solver.errors.Fault: call (message, table)", "the order was message, table"),
        ("python", "solver.errors.Fault: has line | statement", "no longer has line"),
        ("python", "solver.errors.NoPlanError: has base OSError", "no longer has base OSError"),
        ("python", "solver.tables.Table\nsolver.tables.Table > sort", "Table > sort is gone"),
    ],
)
def test_a_break_is_named(kind, line, said):
    """Each line is of a release that offered what today's code does not."""
    name = line.partition(": ")[0].partition("\n")[0]
    assert [each for each in breaks(kind, line) if each.startswith(name) and said in each]


def test_an_addition_is_no_break():
    old = 'f: call (a, b=1)\nRun\nRun > state: gives "a"\nRun > n: takes integer; required; max 5\n'
    new = (
        "f: call (a=0, b=1, c=2, *, d=3)\ng: call (a)\nRun\nRun > more: takes string\n"
        'Run > state: gives "a" | "b"\nRun > n: takes integer | null; max 6\n'
    )
    assert not records.breaks(records.read(old), records.read(new))

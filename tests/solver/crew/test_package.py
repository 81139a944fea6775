import subprocess
import sys
from inspect import isfunction

import pytest

from solver.errors import KouroError
from solver.planner import Planner
from solver.registry import PLANNERS, get_planner
from tests.support.outside import ROOT


@pytest.mark.parametrize("name", PLANNERS)
def test_a_planner_has_every_function_of_the_protocol(name):
    wanted = [function for function in vars(Planner) if not function.startswith("_")]
    assert "solve" in wanted
    assert all(isfunction(getattr(get_planner(name), function)) for function in wanted)


def test_an_unknown_planner_gets_a_hint():
    with pytest.raises(KouroError, match='Did you mean "crew"'):
        get_planner("crews")


def test_checking_from_the_shell_loads_neither_the_search_nor_the_web():
    script = (
        "import sys; from app.main.cli import cli;"
        "cli('check crew tests/cases/tiny tests/cases/tiny/plan'.split(), standalone_mode=False);"
        "print(*sys.modules)"
    )
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True
    )
    loaded = set(done.stdout.split())
    assert "solver.crew.check" in loaded
    assert loaded.isdisjoint({"numba", "highspy", "fastapi", "sqlalchemy", "procrastinate"})

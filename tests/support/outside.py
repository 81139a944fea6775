"""The outside checker and the larger cases, which live beside the checkout and may be absent."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
SHARED = Path(os.environ.get("KOURO_TEST_DATA") or ROOT.parent / "shared")

_MANY = """
import json, sys
from pathlib import Path
sys.path.insert(0, sys.argv[1])
import check_crew
for case, plan, overrides in json.load(sys.stdin):
    figures, violations = check_crew.check(check_crew.Case(Path(case), overrides), Path(plan))
    print(json.dumps({**figures, "violations": violations}))
"""


def shared(path):
    """A path in the outside material. The test is skipped without it."""
    if not (SHARED / path).exists():
        pytest.skip(f"needs {path} in ../shared or $KOURO_TEST_DATA")
    return SHARED / path


def shared_case(name):
    return shared(f"cases/crew/{name}")


def outside_check(case, plan, *overrides):
    """The outside checker's figures and `violations` for two folders and any `RULE=VALUE`s."""
    return outside_check_many([(case, plan, overrides)])[0]


def outside_check_many(jobs):
    """As `outside_check` for each (case, plan, overrides), in one process."""
    tools = shared("tools/check_crew.py").parent
    done = subprocess.run(
        [sys.executable, "-B", "-c", _MANY, tools],
        input=json.dumps([(str(case), str(plan), list(rules)) for case, plan, rules in jobs]),
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]

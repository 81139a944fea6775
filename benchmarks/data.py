"""The cases, public instances and outside checker, which live beside the checkout."""

import json
import os
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from solver.planner import Figures
from solver.tables import Tables, load_tables, write_tables


def find(path: str) -> Path:
    root = Path(os.environ.get("KOURO_TEST_DATA") or Path(__file__).resolve().parents[2] / "shared")
    if not (root / path).exists():
        raise SystemExit(
            f"{root / path} is missing. Put the benchmark data in a folder named shared beside "
            "the checkout, or set KOURO_TEST_DATA to its folder."
        )
    return root / path


def case_tables(name: str) -> Tables:
    return load_tables(find(f"cases/crew/{name}"))


def check_outside(planner: str, case: Tables, plan: Tables, summary: Figures) -> None:
    """End the benchmark unless the outside checker accepts the plan and agrees on its figures."""
    with TemporaryDirectory() as folder:
        folders = Path(folder, "case"), Path(folder, "plan")
        write_tables(case, folders[0])
        write_tables(plan, folders[1])
        checker = find(f"tools/check_{planner}.py")
        command = [sys.executable, "-B", *map(str, (checker, *folders))]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
    if not done.stdout:
        raise SystemExit(f"The outside checker failed: {done.stderr}")
    figures = json.loads(done.stdout)
    faults = figures.pop("violations") + [
        f"{name} is {value}, but the summary has {summary.get(name)}"
        for name, value in figures.items()
        if value != summary.get(name)
    ]
    if faults:
        raise SystemExit(f"The outside checker rejects the plan: {'; '.join(faults)}")

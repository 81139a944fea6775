"""Kouro as it is installed. The tests share one environment, to share its compiled solver."""

import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest

from app.server.account import Account
from tests.app.sites import Command

ROOT = Path(__file__).parents[2]
SOURCES = ("app", "solver", "migrations", "static", "templates")


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, check=False, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@dataclass
class Machine:
    """`user` holds the options that run a command as someone who cannot write to the install."""

    folder: Path
    user: dict

    @property
    def kouro(self):
        return self.folder / "venv/bin/kouro"

    def pip(self, *arguments):
        return run(sys.executable, "-m", "pip", "--python", self.folder / "venv", *arguments)

    def install(self, source):
        """Dependencies come from the package's own metadata, held to the pinned versions."""
        self.set_writable(True)
        self.pip("uninstall", "--yes", "kouro")
        self.pip("install", "--no-compile", "--constraint", ROOT / "requirements.txt", source)
        self.set_writable(False)

    def set_writable(self, writable):
        for package in self.folder.glob("venv/lib/*/site-packages/solver"):
            run("chmod", "-R", "u+w" if writable else "a-w", package)


def interpreter_and_user(folder):
    """Root hands over to an ordinary user, if there is a Python that one can run."""
    account = Account.for_cluster(folder / "none")
    user = {"user": account.uid, "group": account.gid, "extra_groups": []}
    probe = "import sys, ssl; sys.exit(sys.version_info < (3, 11))"
    for python in (Path(sys.executable).resolve(), "/usr/bin/python3") if account.borrowed else ():
        try:
            run(python, "-c", probe, cwd="/", **user)
        except (OSError, AssertionError):
            continue
        account.own(folder / "work")
        return python, user
    return sys.executable, {}


@pytest.fixture(scope="module")
def machine():
    umask = os.umask(0o022)
    with tempfile.TemporaryDirectory(prefix="kouro install ") as name:
        folder = Path(name)
        folder.chmod(0o755)
        (folder / "work").mkdir()
        shutil.copytree(ROOT / "app/demo/tiny", folder / "work/case")
        for part in SOURCES:
            leave = shutil.ignore_patterns("__pycache__")
            shutil.copytree(ROOT / part, folder / "source" / part, ignore=leave)
        for part in ("pyproject.toml", "README.md", ".gitignore"):
            shutil.copy(ROOT / part, folder / "source")
        python, user = interpreter_and_user(folder)
        run(python, "-m", "venv", "--without-pip", folder / "venv")
        yield Machine(folder, user)
    os.umask(umask)


def assert_it_serves_and_plans(machine):
    work = machine.folder / "work"
    options = {"cwd": work, **machine.user}
    homeless = {"HOME": "/nonexistent", "XDG_CACHE_HOME": "/nonexistent"}
    serve = ("serve", "--demo", "--port", 0, "--data-dir", "data")
    with Command(serve, [machine.kouro], env=homeless, **options) as server:
        site = server.site
        assert "Synthetic demo" in site.read("/")
        assert site.get("/static/vendor/htmx.min.js").status_code == 200
        plan = site.wait_for_end(site.start_run(site.add_case()))
        assert plan, server.output
        assert "Working days 4" in site.read(plan)
        assert server.end() == 0
        assert server.survivors() == []

    compiled = work / "data/compiled"
    assert any(compiled.rglob("*.nbi"))
    options["env"] = os.environ | {"NUMBA_CACHE_DIR": str(compiled)}
    shutil.rmtree(work / "plan", ignore_errors=True)
    run(machine.kouro, "plan", "crew", "case", "--out", "plan", **options)
    assert json.loads((work / "plan/summary.json").read_text())["cost"] == 4.6


def test_the_wheel_works_outside_the_checkout(machine):
    machine.pip("wheel", "--no-deps", "--wheel-dir", machine.folder, machine.folder / "source")
    machine.install(*machine.folder.glob("kouro-*.whl"))
    assert_it_serves_and_plans(machine)


@pytest.mark.skipif(not shutil.which("git"), reason="git is not installed")
def test_an_install_from_git_works_outside_the_checkout(machine):
    source = machine.folder / "source"
    git = ("git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-C", source)
    run(*git, "init")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "--message", "The working tree")
    machine.install(f"git+{source.as_uri()}")
    assert_it_serves_and_plans(machine)

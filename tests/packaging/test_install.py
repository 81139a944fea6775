"""Kouro as it is installed: from its wheel into a fresh environment, and from git."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import pytest
from numba.core.caching import UserProvidedCacheLocator

from app.main.server.account import Account
from solver.engine.compiled import cache_folder
from tests.app.sites import PASSWORD, Command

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

    @property
    def packages(self):
        (folder,) = self.folder.glob("venv/lib/*/site-packages")
        return folder

    def install_wheel(self):
        """Dependencies come from the package's own metadata, held to the pinned versions."""
        self.pip("wheel", "--no-deps", "--wheel-dir", self.folder, self.folder / "source")
        (wheel,) = self.folder.glob("kouro-*.whl")
        self.pip("install", "--no-compile", "--constraint", ROOT / "requirements.txt", wheel)
        run("chmod", "-R", "a-w", self.packages / "solver")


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
        machine = Machine(folder, user)
        machine.install_wheel()
        yield machine
    os.umask(umask)


def test_the_wheel_and_an_install_from_git_work_outside_the_checkout(machine):
    """One test, so that no second pytest process builds the environment again."""
    assert_it_serves_and_plans(machine)
    if not shutil.which("git"):
        pytest.skip("The wheel works, but git is not installed")
    # The same files need no second trial.
    assert contents(install_from_git(machine)) == contents(machine.packages)


def assert_it_serves_and_plans(machine):
    work = machine.folder / "work"
    options = {"cwd": work, **machine.user}
    environment = {
        "HOME": "/nonexistent",
        "XDG_CACHE_HOME": "/nonexistent",
        "PYTHONPATH": "",
        # The install is read-only, so without this each process would parse every module anew.
        "PYTHONPYCACHEPREFIX": str(work / "bytecode"),
    }
    compiled = work / "data/compiled"
    lacking = lend_kernels(machine, compiled)
    serve = ("serve", "--demo", "--port", 0, "--data-dir", "data")
    with Command(serve, [machine.kouro], env=environment, **options) as server:
        site = server.site
        assert "Synthetic demo" in site.read("/")
        assert "監査ログ" in site.get("/audit", headers={"Accept-Language": "ja"}).text
        assert site.get("/static/vendor/htmx.min.js").status_code == 200
        plan = site.wait_for_end(site.start_run(site.add_case()))
        assert plan, server.output
        assert "Biwano" in site.read(plan)
        assert site.figures(plan)["working_days"] == 4
        assert site.get(f"{plan}/cards.pdf").content.startswith(b"%PDF")
        assert server.end() == 0
        assert server.survivors() == []

    assert any(lacking.rglob("*.nbi"))
    options["env"] = os.environ | environment | {"NUMBA_CACHE_DIR": str(compiled)}
    run(machine.kouro, "plan", "crew", "case", "--out", "plan", **options)
    assert json.loads((work / "plan/summary.json").read_text())["cost"] == 4.6
    add = ("user", "add", "Chief", "--role", "admin", "--password-stdin", "--data-dir", "data")
    assert "The password is set" in run(machine.kouro, *add, input=PASSWORD, **options)


def lend_kernels(machine, compiled):
    """All but one module's, which the install must compile itself. Returns where those belong."""
    folders = {}
    for path in ROOT.glob("solver/**/*.py"):
        if "kernel\n" in path.read_text():
            own = Path(cache_folder(path))
            here, there = (
                UserProvidedCacheLocator.get_suitable_cache_subpath(each.resolve())
                for each in (path, machine.packages / path.relative_to(ROOT))
            )
            folders[path] = own / here, compiled / "kouro/kernels" / own.name / there
    _, lacking = folders.pop(ROOT / "solver/crew/search/graph/reduction.py")
    for source, target in folders.values():
        if source.is_dir():
            shutil.copytree(source, target)
    if machine.user:
        run("chown", "-R", "{user}:{group}".format(**machine.user), machine.folder / "work")
    return lacking


def install_from_git(machine):
    source, target = machine.folder / "source", machine.folder / "from git"
    git = ("git", "-c", "user.name=Test", "-c", "user.email=test@example.invalid", "-C", source)
    run(*git, "init")
    run(*git, "add", ".")
    run(*git, "commit", "--no-gpg-sign", "--message", "The working tree")
    machine.pip(
        "install", "--no-compile", "--no-deps", "--target", target, f"git+{source.as_uri()}"
    )
    return target


def contents(packages):
    patterns = ("app/**/*", "solver/**/*", "kouro-*/METADATA", "kouro-*/entry_points.txt")
    files = [path for pattern in patterns for path in packages.glob(pattern) if path.is_file()]
    assert len(files) > 100
    return {
        path.relative_to(packages): hashlib.sha256(path.read_bytes()).digest() for path in files
    }

"""The `kouro` command, in this process or in one of its own."""

import subprocess
import sys

from typer.testing import CliRunner

from app.main.cli import cli
from tests.support.outside import ROOT


def kouro(*arguments):
    return CliRunner().invoke(cli, list(map(str, arguments)), catch_exceptions=False)


def start_kouro(*arguments, program=("-m", "app"), **streams):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    command = [sys.executable, *program, *map(str, arguments)]
    return subprocess.Popen(command, cwd=ROOT, stdin=subprocess.DEVNULL, text=True, **pipes)

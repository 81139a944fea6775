"""The `kouro` command."""

import io
import sys
from importlib.metadata import version
from typing import Annotated

import typer

from app.main.server.commands import backup, restore, serve, worker
from app.main.shell.commands import check, plan
from app.main.shell.exchange_commands import commands as exchange_commands
from app.main.shell.learning import learn_rules
from app.main.shell.running import prompt_exit
from app.main.shell.user_commands import commands as account_commands

cli = typer.Typer(
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for command in (plan, check, serve, worker, backup, restore):
    cli.command()(command)
cli.command("learn")(learn_rules)
for group in (account_commands, exchange_commands):
    cli.add_typer(group)


def _show_version(asked: bool) -> None:
    if asked:
        typer.echo(f"kouro {version('kouro')}")
        raise typer.Exit


@cli.callback()
def _options(
    _version: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Railway crew duties for a temporary timetable."""


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        # A station's name must not crash a console that has no characters for it.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    with prompt_exit():
        cli(prog_name="kouro")

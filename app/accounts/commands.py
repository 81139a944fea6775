"""`kouro user`."""

import typer

commands = typer.Typer()

"""`kouro import-gtfs` and `kouro export-tods`."""

import typer

commands = typer.Typer()

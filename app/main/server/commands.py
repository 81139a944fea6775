"""The commands that run Kouro and keep its data. They import late, so that others start quickly."""

from pathlib import Path
from typing import Annotated

import typer

from app.main.loading import loading

DataDir = Annotated[
    Path | None,
    typer.Option(
        metavar="DIR",
        help="Folder of the embedded database.",
        show_default="KOURO_DATA_DIR, or ~/.local/share/kouro",
    ),
]


def serve(
    demo: Annotated[bool, typer.Option("--demo", help="Load a synthetic railway to try.")] = False,
    data_dir: DataDir = None,
    host: Annotated[str, typer.Option(metavar="H", help="Address to listen on.")] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(metavar="N", min=0, max=65535, help="Port; 0 picks a free one.")
    ] = 8000,
    workers: Annotated[
        int, typer.Option(metavar="N", min=0, max=64, help="Workers to start; each solves one run.")
    ] = 1,
) -> None:
    """Start the database, a worker and the web pages. Ctrl-C stops them all."""
    with loading():
        from app.main.server.launch import launch_server

    launch_server(data_dir, host=host, port=port, demo=demo, workers=workers)


def worker(data_dir: DataDir = None) -> None:
    """Add a worker, so that one more run is solved at a time."""
    with loading():
        from app.main.server.launch_worker import launch_worker

    launch_worker(data_dir)


def backup(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="The backup to write, a zip.")],
    data_dir: DataDir = None,
) -> None:
    """Save the whole database in one file. Kouro may be running meanwhile."""
    from app.main.server.backup import back_up
    from app.main.server.databases import running_database_url, shell_database

    with shell_database(data_dir) as settings:
        saved = back_up(running_database_url(settings), file)
    typer.echo(f"Saved {saved.rows:,} rows in {file}. It holds the accounts, so keep it private.")


def restore(
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A file from `kouro backup`.")],
    data_dir: DataDir = None,
) -> None:
    """Load a backup into a new data folder or an empty database."""
    from app.core.database import open_engine
    from app.main.server import backup as backups
    from app.main.server.databases import plain_refusals, running_database_url, shell_database

    with plain_refusals():
        saved = backups.read_manifest(file)
    with shell_database(data_dir, create=True) as settings:
        engine = open_engine(running_database_url(settings))
        try:
            left_out = backups.restore(engine, file)
        finally:
            engine.dispose()
    typer.echo(f"Restored the backup of {saved.made_at.astimezone():%Y-%m-%d %H:%M %Z}.")
    if left_out:
        typer.echo(f"These tables are not Kouro's, and were left out: {', '.join(left_out)}.")

"""The `serve` and `worker` commands. They import late, so that other commands start quickly."""

from pathlib import Path
from typing import Annotated

import typer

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
) -> None:
    """Start the database, a worker and the web pages. Ctrl-C stops them all."""
    from app.server.launch import launch_server

    launch_server(data_dir, host=host, port=port, demo=demo)


def worker(data_dir: DataDir = None) -> None:
    """Add a worker, so that one more run is solved at a time."""
    from app.server.launch import launch_worker

    launch_worker(data_dir)

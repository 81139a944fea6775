"""The line that shows a search at work. It appears only on a terminal."""

from typing import Any

from rich import progress as bars
from rich.console import Console

from app.main.shell.report import number
from solver.planner import Progress


class Display:
    def __init__(self) -> None:
        self._console = Console(stderr=True, highlight=False)
        self._bar = bars.Progress(
            bars.SpinnerColumn(),
            bars.TimeElapsedColumn(),
            bars.TextColumn("{task.description}", style="bold", markup=False),
            bars.TextColumn("{task.fields[figures]}", markup=False),
            console=self._console,
            transient=True,
            refresh_per_second=5,
        )
        self._task = self._bar.add_task(
            "Loading the search", total=None, figures="(a first run compiles it)"
        )
        self._stopping = False

    def __enter__(self) -> None:
        if self._console.is_interactive:
            self._bar.start()

    def __exit__(self, *_: object) -> None:
        if self._console.is_interactive:
            self._bar.stop()

    def update(self, progress: Progress[Any]) -> None:
        known = {
            "cost": progress.cost,
            "lower bound": progress.lower_bound,
            "uncovered": progress.uncovered,
        }
        figures = ", ".join(f"{name} {number(x)}" for name, x in known.items() if x is not None)
        stage = progress.stage[:1].upper() + progress.stage[1:]
        self._bar.update(self._task, description=stage, figures=figures)

    def announce_stop(self) -> None:
        if not self._stopping:
            self._stopping = True
            message = "Stopping, to write the best plan so far. Press Ctrl-C again to abort."
            self._console.print(message, soft_wrap=True)

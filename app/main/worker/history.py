"""How a run's cost and bound have moved, kept short enough to store three times a second."""

from typing import Protocol

from app.models import History

_LONGEST = 240


class _Report(Protocol):
    @property
    def seconds(self) -> float: ...
    @property
    def cost(self) -> float | None: ...
    @property
    def lower_bound(self) -> float | None: ...


def extended(history: History, report: _Report) -> History:
    values = [None if v is None else round(v, 4) for v in (report.cost, report.lower_bound)]
    if values == (history[-1][1:] if history else [None, None]):
        return history
    kept = history[::2] if len(history) >= _LONGEST else history
    return [*kept, [round(report.seconds, 2), *values]]

"""The plots of a sweep."""

from collections.abc import Callable
from dataclasses import dataclass

from app.core.i18n import _
from app.core.i18n.formats import number
from app.printing.diagrams.plots import Scatter, scatter
from app.services.pairings.sweep import Point, Sweep
from solver.pairings.rules import Rules

_HOUR = 3600


@dataclass(frozen=True)
class Plot:
    title: str
    across: str
    points: list[Point]
    drawn: Scatter


def sweep_plots(sweep: Sweep) -> list[Plot]:
    points = sweep.points
    return _penalty_plots(points) if sweep.by_penalty else _workload_plots(points, sweep.rules)


def _penalty_plots(points: list[Point]) -> list[Plot]:
    return [
        _plot(title, key, _("Repeated trips"), lambda p: p.figure("repeated_trips"), points)
        for title, key in (
            (_("Cost"), "cost"),
            (_("Cost before the penalty"), "cost_before_penalty"),
        )
    ]


def _workload_plots(points: list[Point], own: Rules) -> list[Plot]:
    lows = [p for p in points if p.rules.max_workload == own.max_workload]
    highs = [p for p in points if p not in lows or p.rules.min_workload == own.min_workload]
    upper, lower = _("Upper limit in hours"), _("Lower limit in hours")
    plots = (
        _plot(_("Crews"), "crews", upper, lambda p: p.rules.max_workload / _HOUR, highs),
        _plot(_("Short crews"), "short_crews", lower, lambda p: p.rules.min_workload / _HOUR, lows),
    )
    return [plot for plot in plots if len(plot.points) > 1]


def _plot(
    title: str, key: str, across: str, x: Callable[[Point], float], points: list[Point]
) -> Plot:
    return Plot(title, across, points, scatter([(x(p), p.figure(key)) for p in points], number))

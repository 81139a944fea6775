"""The arguments and options of `plan` and `check`."""

import math
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from solver.registry import PLANNERS


class Goal(StrEnum):
    FEWEST_CREWS = "fewest-crews"
    LIGHTER_DUTIES = "lighter-duties"
    LEAST_CHANGE = "least-change"
    TRADE_OFFS = "trade-offs"


def _positive(seconds: float | None) -> float | None:
    if seconds is not None and not 0 < seconds < math.inf:
        raise typer.BadParameter("give a number of seconds above 0")
    return seconds


PlannerName = Annotated[str, typer.Argument(metavar="PLANNER", help=", ".join(PLANNERS))]
CasePath = Annotated[
    Path, typer.Argument(metavar="CASE", help="A folder of CSV tables, a zip, or a workbook.")
]
PlanPath = Annotated[Path, typer.Argument(metavar="PLAN_DIR", help="The plan's tables.")]
Out = Annotated[Path, typer.Option("--out", metavar="DIR", help="Folder to write the plan in.")]
TimeLimit = Annotated[
    float | None,
    typer.Option(
        "--time-limit",
        metavar="SECONDS",
        callback=_positive,
        help="Write the best plan found in this time. Otherwise the search ends by itself.",
    ),
]
Seed = Annotated[
    int,
    typer.Option(
        "--seed", metavar="N", min=0, max=2**32 - 1, help="The same seed gives the same plan."
    ),
]
Cores = Annotated[
    int | None,
    typer.Option(
        "--cores",
        metavar="N",
        min=1,
        envvar="KOURO_CORES",
        help="The most cores to use. Otherwise all. It does not change the plan of a seed.",
    ),
]
Settings = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="RULE=VALUE",
        help="Override a rule; RULE@DEPOT=VALUE does so for one depot. Repeatable.",
    ),
]
GoalOption = Annotated[
    Goal | None,
    typer.Option(
        "--goal",
        metavar="GOAL",
        help=f"What to aim for: {', '.join(Goal)}. Short for --set goal=GOAL.",
    ),
]
Now = Annotated[
    str | None,
    typer.Option(
        "--now",
        metavar="MOMENT",
        help="Change nothing before this, as in '2026-03-03 14:10'. Short for --set now=MOMENT.",
    ),
]
Until = Annotated[
    str | None,
    typer.Option(
        "--until",
        metavar="MOMENT",
        help="Trips from this moment on need no driver. Short for --set until=MOMENT.",
    ),
]
Previous = Annotated[
    Path | None,
    typer.Option(
        "--previous", metavar="PLAN_DIR", help="The plan to compare with, or keep duties from."
    ),
]
Locks = Annotated[
    Path | None,
    typer.Option("--locks", metavar="FILE", help="A locks table, in place of the case's own."),
]
Answers = Annotated[
    list[str] | None,
    typer.Option(
        "--answer",
        metavar="KEY=VALUE",
        help="Settle an ambiguous file, or map a file, a column or a name. Repeatable.",
    ),
]
Unavailable = Annotated[
    list[str] | None,
    typer.Option(
        "--unavailable", metavar="NAME", help="A basic duty or a depot with no crew. Repeatable."
    ),
]

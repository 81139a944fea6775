"""The planners by name."""

from importlib import import_module
from typing import Any, cast

from solver.errors import KouroError
from solver.messages import msg
from solver.planner import Planner
from solver.tables.cells import hint

PLANNERS = ("crew", "locos", "pairings", "shunting", "rosters")


def get_planner(name: str) -> Planner[Any, Any]:
    if name not in PLANNERS:
        known = ", ".join(PLANNERS)
        message = msg('There is no planner "{name}"; there is {known}', name, known)
        raise KouroError(message + hint(name, PLANNERS))
    return cast(Planner[Any, Any], import_module(f"solver.{name}"))

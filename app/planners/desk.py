"""What a planner tells the shared pages about itself."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import Any

from sqlalchemy.orm import Session

from app.plans.models import StoredPlan
from solver.planner import Figures
from solver.rules import Rule
from solver.tables import Tables
from solver.tables.reader import Layout

# Each has `app/NAME/desk.py` with a `DESK`, and `app/NAME/routes.py` with a `router`.
NAMES = ("locos", "pairings", "shunting")

Context = dict[str, object]
Query = Mapping[str, str]


@dataclass(frozen=True)
class Desk:
    """Text is marked with `N_`. The planner's templates are `NAME/case.html` and `NAME/plan.html`.

    `labels` names each rule, count and figure; a figure with no label is not shown. `headline`
    lists the figures that sum a plan up. `subject` is the column of the plan's tables that
    comments are about. `tabs` are the plan's own views, each a path's ending and a label; the
    first ending is blank. `case_view` and `plan_view` give those two templates their context.
    `workbook` gives the sheets to download, if they are not just the plan's tables. `variant`
    gives the rules in which a plan differs from its run, as those of a sweep do. `unfit` names
    the figures whose labels would mislead for a plan.
    """

    name: str
    title: str
    lead: str
    upload_label: str
    run_label: str
    plan_title: str
    under_incident: bool
    layouts: Sequence[Layout]
    rules: Mapping[str, Rule]
    labels: Mapping[str, str]
    headline: Sequence[str]
    subject: str
    tabs: Sequence[tuple[str, str]]
    example: Path
    counts: Callable[[Any], dict[str, int]]
    plan_view: Callable[[Session, StoredPlan, Query], Context]
    case_view: Callable[[Any, Tables, Query], Context] = field(default=lambda *_: {})
    workbook: Callable[[StoredPlan], tuple[Tables, Sequence[str]]] | None = None
    variant: Callable[[StoredPlan], Mapping[str, str]] = field(default=lambda _: {})
    unfit: Callable[[StoredPlan], Collection[str]] = field(default=lambda _: ())
    demo: tuple[str, Path] | None = None

    def figures(self, stored: StoredPlan) -> Figures:
        """Those to show."""
        unfit = self.unfit(stored)
        return {key: value for key, value in stored.summary.items() if key not in unfit}


def desk_of(planner: str) -> Desk:
    desk: Desk = import_module(f"app.{planner}.desk").DESK
    return desk


def desks() -> list[Desk]:
    return [desk_of(name) for name in NAMES]

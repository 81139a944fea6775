"""The only way from a planner's plan to something that can be stored: through the check."""

from dataclasses import dataclass
from typing import Any

from solver.errors import KouroError
from solver.planner import Figures, Planner
from solver.tables import to_json


@dataclass(frozen=True)
class PlanRecord:
    label: str
    tables: dict[str, Any]
    summary: Figures
    notes: list[str]
    warnings: list[str]


def checked_records(planner: Planner[Any, Any], case: object, plan: object) -> list[PlanRecord]:
    """The plan and then its alternatives."""
    return [_checked(planner, case, each) for each in (plan, *planner.outline(plan).alternatives)]


def _checked(planner: Planner[Any, Any], case: object, plan: object) -> PlanRecord:
    tables = planner.plan_tables(plan)
    # Judge the tables, as they are what is kept.
    verdict = planner.check(case, planner.read_plan(tables))
    if verdict.violations:
        broken = "\n".join(map(str, verdict.violations))
        raise KouroError(f"The plan breaks these rules, so it was not stored:\n{broken}")
    outline = planner.outline(plan)
    return PlanRecord(
        label=outline.label,
        tables=to_json(tables),
        summary=planner.summary(case, plan),
        notes=list(outline.notes),
        warnings=list(verdict.warnings),
    )

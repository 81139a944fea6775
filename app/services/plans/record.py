"""The only way from a planner's plan to something that can be stored: through the check."""

from dataclasses import asdict, dataclass, field, replace
from typing import Any

from solver.errors import KouroError
from solver.messages import LINE_BREAK, msg
from solver.planner import Figures, Planner, Violation
from solver.tables import to_json


@dataclass(frozen=True)
class PlanRecord:
    label: str
    tables: dict[str, Any]
    summary: Figures
    notes: list[str]
    warnings: list[str]
    violations: list[dict[str, Any]] = field(default_factory=list)


def checked_records(planner: Planner[Any, Any], case: object, plan: object) -> list[PlanRecord]:
    """The plan and then its alternatives. None of them may break a rule."""
    plans = (plan, *planner.outline(plan).alternatives)
    records = [judged_record(planner, case, each) for each in plans]
    for record in records:
        if record.violations:
            broken = LINE_BREAK.join(str(Violation(**fields)) for fields in record.violations)
            lead = msg("The plan breaks these rules, so it was not stored:")
            raise KouroError(LINE_BREAK.join((lead, broken)))
    return records


def judged_record(planner: Planner[Any, Any], case: object, plan: object) -> PlanRecord:
    """A plan with whatever rules it breaks, for one that people made."""
    tables = planner.plan_tables(plan)
    # Judge the tables, as they are what is kept.
    kept, outline = planner.read_plan(tables), planner.outline(plan)
    verdict = planner.check(case, replace(kept, cut_short=True) if outline.cut_short else kept)
    return PlanRecord(
        label=outline.label,
        tables=to_json(tables),
        summary=planner.summary(case, plan),
        notes=list(outline.notes),
        warnings=list(verdict.warnings),
        violations=[asdict(violation) for violation in verdict.violations],
    )

"""Standby turns for single dates. They belong to the plan that staffs them, not to a phase."""

from collections.abc import Iterable

from sqlalchemy.orm import Session

from app.core.tables import records, table_of
from app.models import StoredCase
from app.services.cases.store import snapshot
from app.services.incidents.outline import Outline
from app.services.incidents.overlay import laid_over
from app.services.rosters.dates import ONE_DAY
from solver.crew import Train
from solver.crew.reading.standby import STANDBY, standby_table
from solver.tables import Tables, from_json, to_json

_ORIGIN = (
    *("railway_id", "basic_plan_id", "phase_id", "later_phases", "rule_version", "synthetic"),
    *("first_date", "last_date", "planned_from", "closed_sections"),
    *("relaxed_rules", "relaxed_limits", "relaxed_reason"),
)


def with_turns_in_force(outline: Outline, extra: Tables) -> Tables:
    """A span takes over those of the published plans on its dates, unless their names are taken."""
    rows = {(row["name"], row["date"]): row for row in records(extra, STANDBY.dated)}
    for each in outline.days:
        own = from_json((each.phase or each.basic).tables)
        usual = {row["name"] for row in records(own, STANDBY)}
        issues = map(outline.almanac.publication_of_duties, (each.day, each.day - ONE_DAY))
        for issue in filter(None, issues):
            theirs = from_json(issue.plan.case.outline.get("extra", {}))
            for row in records(theirs, STANDBY.dated):
                if row["date"] == str(each.day) and row["name"] not in usual:
                    rows.setdefault((row["name"], row["date"]), row)
    return extra | {STANDBY.name: table_of(STANDBY, rows.values())} if rows else extra


def case_with_turns(session: Session, case: StoredCase, turns: Iterable[Train]) -> StoredCase:
    """The same span's case in all else."""
    new, extra = {STANDBY.name: standby_table(turns)}, from_json(case.outline["extra"])
    rows = (*records(extra, STANDBY.dated), *records(new, STANDBY.dated))
    outline = case.outline | {"extra": to_json(extra | {STANDBY.name: table_of(STANDBY, rows)})}
    origin = {column: getattr(case, column) for column in _ORIGIN}
    tables = laid_over(from_json(case.tables), new)
    return snapshot(session, case.name, tables, outline=outline, **origin)

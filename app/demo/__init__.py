"""A synthetic railway: its normal timetable and basic plan, and three phases of reopening."""

from dataclasses import replace
from pathlib import Path

from sqlalchemy import select, text
from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.cases.service import create_case
from app.plans.record import checked_records
from app.plans.service import store_plans
from solver import crew
from solver.tables import Tables, load_tables

FOLDER = Path(__file__).parent
_BASIC = "region-basic"
# The list of cases shows them in the order of their keys.
_CASES = (
    ("phase-1", "region-a", "Phase 1: only D–F and E–K run"),
    ("phase-2", "region-b", "Phase 2: C–D reopens"),
    ("phase-3", "region-c", "Phase 3: most lines run, three sections are isolated"),
    ("timetable", _BASIC, "Normal timetable"),
)


def example_tables() -> Tables:
    return load_tables(FOLDER / "tiny")


def load_demo(session: Session) -> None:
    """Add whichever of the demo's cases are not there yet."""
    session.execute(text("LOCK TABLE cases IN SHARE ROW EXCLUSIVE MODE"))
    present = set(session.scalars(select(StoredCase.name).filter_by(synthetic=True)))
    for _key, folder, name in reversed(_CASES):
        if name not in present:
            tables = load_tables(FOLDER / folder)
            stored = create_case(session, name, tables, synthetic=True)
            if folder == _BASIC:
                _store_basic_plan(session, stored, tables)


def _store_basic_plan(session: Session, stored: StoredCase, tables: Tables) -> None:
    plan = replace(crew.read_plan(load_tables(FOLDER / "basic-plan")), label="Basic plan")
    store_plans(session, stored, checked_records(crew, crew.read_case(tables), plan))

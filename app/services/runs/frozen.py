"""A run's input, whatever its planner: queueing it, and handing it back as tables."""

from dataclasses import dataclass
from typing import Any

from sqlalchemy.orm import Session

from app.core.i18n import N_
from app.core.tables import with_overrides
from app.models import Run, StoredCase, User
from app.services.audit.log import record
from app.services.railways.locking import refuse_archived
from app.services.runs import lifecycle
from app.services.runs.limits import require_room
from solver.tables import Tables, from_json, to_json


@dataclass(frozen=True)
class FrozenInput:
    """`title` is marked with `N_`. `form` is what was typed, to fill the form again."""

    title: str
    tables: Tables
    overrides: dict[str, str]
    seed: int
    time_limit: float | None
    form: dict[str, Any]


def queue_run(session: Session, case: StoredCase, frozen: FrozenInput, user: User | None) -> Run:
    refuse_archived(case)
    require_room(session, user)
    run = Run(case=case, author=user, **vars(frozen) | {"tables": to_json(frozen.tables)})
    lifecycle.add(session, run)
    record(session, user, N_("Started a run"), case.name, run.path)
    return run


def whole_case(run: Run) -> Tables:
    """What its search read, with the overrides written into the rules."""
    return with_overrides(from_json(run.tables), run.overrides)


def added_tables(run: Run) -> Tables:
    """Those that its form made or added to."""
    own = run.case.tables
    return from_json({name: table for name, table in run.tables.items() if own.get(name) != table})

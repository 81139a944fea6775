"""From any planner's run form to all that its search reads, and from that back to tables."""

import math

from sqlalchemy.orm import Session

from app.core.database import LARGEST_ID
from app.core.i18n import _, formats
from app.core.tables import with_overrides
from app.core.text import whole_number
from app.models import Run, StoredCase
from app.services.railways.naming import form_fault
from app.services.runs.crew_input import CrewInput
from app.services.runs.form import RunForm
from app.services.runs.limits import longest_time_limit
from app.services.runs.run_input import RunInput
from solver.errors import BadInputError, Fault
from solver.registry import get_planner
from solver.tables import Tables, from_json, to_json


def freeze(session: Session, case: StoredCase, form: RunForm) -> Run:
    """A run, as yet of no case. Raise `BadInputError` unless the planner can read its input."""
    faults: list[Fault] = []
    seed, time_limit = _seed(form.seed, faults), _time_limit(form.time_limit, faults)
    given = (CrewInput if case.planner == "crew" else RunInput)(session, case, form)
    faults += given.faults
    try:
        title = given.settle(get_planner(case.planner).read_case(given.tables, given.overrides))
    except BadInputError as error:
        faults += map(given.reworded, error.faults)
    if faults:
        raise BadInputError(faults)
    read = {"tables": to_json(given.tables), "overrides": given.overrides}
    return Run(title=title, seed=seed, time_limit=time_limit, form=given.typed, **read)


def whole_case(run: Run) -> Tables:
    """What its search read, with the overrides written into the rules."""
    return with_overrides(from_json(run.tables), run.overrides)


def added_tables(run: Run) -> Tables:
    """Those that its form made or added to."""
    own = run.case.tables
    return from_json({name: table for name, table in run.tables.items() if own.get(name) != table})


def _seed(text: str, faults: list[Fault]) -> int:
    seed = whole_number(text or "0")
    if seed is None:
        message = _("is not a whole number from 0 to %(most)s", most=formats.number(LARGEST_ID))
        faults.append(form_fault(_("Seed"), message, text))
    return seed or 0


def _time_limit(text: str, faults: list[Fault]) -> float | None:
    if not text:
        return None
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    most = longest_time_limit()
    if not 1 <= seconds <= most:
        message = _("is not a number of seconds from 1 to %(most)s", most=formats.number(most))
        faults.append(form_fault(_("Time limit"), message, text))
    return seconds

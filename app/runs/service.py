from collections.abc import Sequence

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.runs.form import GOALS, RunForm
from app.runs.freeze import freeze
from app.runs.models import Run
from app.runs.queue import enqueue
from solver.tables import from_json, to_json


def start_run(session: Session, case: StoredCase, form: RunForm) -> Run:
    """Raise `BadInputError`, and queue nothing, if the form has faults."""
    frozen = freeze(session, from_json(case.tables), form)
    run = Run(
        case=case,
        title=GOALS[frozen.goal][0],
        tables=to_json(frozen.tables),
        overrides=frozen.overrides,
        seed=frozen.seed,
        time_limit=frozen.time_limit,
        form=form.model_dump(),
    )
    session.add(run)
    enqueue(session, run)
    return run


def runs_of_case(session: Session, case: StoredCase) -> Sequence[Run]:
    return session.scalars(select(Run).where(Run.case_id == case.id).order_by(Run.id.desc())).all()

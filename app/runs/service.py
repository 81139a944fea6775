from sqlalchemy.orm import Session

from app.accounts.models import User
from app.cases.models import StoredCase
from app.runs.form import RunForm
from app.runs.freeze import freeze
from app.runs.frozen import queue_run
from app.runs.models import Run


def start_run(session: Session, case: StoredCase, form: RunForm, user: User | None = None) -> Run:
    """A crew run. Raise `BadInputError`, and queue nothing, if the form has faults."""
    return queue_run(session, case, freeze(session, case, form), user)

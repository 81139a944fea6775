"""What the pages of a phase, a basic plan and a one-off case share: the form and its results."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Annotated

from fastapi import Depends, Response
from sqlalchemy.orm import Session

from app.accounts.models import User
from app.cache import Recent
from app.cases.overview import Overview, overview
from app.cases.tables import digest_of
from app.runs import earlier_upload
from app.runs.form import RunForm
from app.runs.options import FormOptions, form_options, keepable_duties, starting_form
from app.runs.service import start_run
from app.runs.targets import Results, Target, case_of, results
from app.web.pages import page, see_other
from app.web.paging import PageNumber
from app.web.requests import Configured, OptionalId, Submission, Transaction
from solver import crew
from solver.errors import BadInputError, Fault
from solver.tables import Tables

_cases: Recent[crew.Case] = Recent(6)


@dataclass(frozen=True)
class View:
    """How the page is asked for. `faults` are those of a form that was refused."""

    max_upload_mb: int
    form: RunForm = field(default_factory=RunForm)
    page_number: int = 1
    faults: Sequence[Fault] = ()

    @property
    def status(self) -> int:
        return 422 if self.faults else 200


def _view(
    session: Transaction,
    settings: Configured,
    run: OptionalId = None,
    plan: OptionalId = None,
    page_number: PageNumber = 1,
) -> View:
    return View(settings.max_upload_mb, starting_form(session, run, plan), page_number)


Viewed = Annotated[View, Depends(_view)]


@dataclass(frozen=True)
class Planning:
    """`case` and what follows it are None if the tables are `unreadable`."""

    target: Target
    view: View
    results: Results
    digest: str
    unreadable: Sequence[Fault] = ()
    case: crew.Case | None = None
    overview: Overview | None = None
    options: FormOptions | None = None


def planning(session: Session, target: Target, tables: Tables, view: View) -> Planning:
    done, digest = results(session, target, view.page_number), digest_of(tables)
    try:
        case = _cases.get(tuple(tables.items()), lambda: crew.read_case(tables))
    except BadInputError as error:
        return Planning(target, view, done, digest, error.faults)
    options = form_options(session, target, case, tables, view.form)
    return Planning(target, view, done, digest, (), case, overview(case, tables), options)


def submit(
    session: Session,
    user: User,
    target: Target,
    posted: Submission,
    max_upload_mb: int,
    show: Callable[[View], Response],
) -> Response:
    """Start a run and go to it, or `show` the target's page with the faults."""
    form = RunForm.from_submission(posted)
    try:
        with session.begin_nested():
            run = start_run(session, case_of(session, target), form, user)
    except BadInputError as error:
        if earlier_upload.only_the_files_fail(session, form, error):
            return earlier_upload.preview(session, user, target, form)
        return show(View(max_upload_mb, form, faults=error.faults))
    return see_other(run.path)


def keepable(session: Session, target: Target, tables: Tables, previous: str) -> Response:
    """The form's list of duties to keep, which follows the choice of an earlier plan."""
    try:
        case = crew.read_case(tables)
    except BadInputError:
        return Response(status_code=204)
    duties = keepable_duties(session, target, case, RunForm(previous=previous))
    return page("runs/keepable.html", duties=duties, ticked=())

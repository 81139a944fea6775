"""What every page that starts runs shares: the form, taking it, and its results."""

import base64
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

from fastapi import APIRouter, Depends, Response
from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.models import StoredCase, User
from app.pages.runs.options import FormOptions, form_options, keepable_duties, starting_form
from app.pages.runs.overview import Overview, overview
from app.services.cases.store import Target
from app.services.incidents.spans import Span
from app.services.planners.crew import CREW
from app.services.planners.profile import Profile
from app.services.planners.registry import PROFILES
from app.services.publishing.fitness import Fitness, fitness_by_plan
from app.services.runs import earlier_upload
from app.services.runs.control import start_run
from app.services.runs.feedback import feedback_for
from app.services.runs.form import OFF, UPLOAD, RunForm, TripLock
from app.services.runs.targets import Results, results, tables_of
from app.web.access import Dispatcher, Reader
from app.web.replies import page, see_other
from app.web.requests import OptionalId, PageNumber, Posted, Submission, Transaction
from solver import crew
from solver.errors import BadInputError, Fault
from solver.tables import Tables

_LOCK_FIELDS = ("lock_action", "lock_train", "lock_from", "lock_duty", "lock_depot")
_cases: Recent[crew.Case] = Recent(6)


@dataclass(frozen=True)
class View:
    """How the page is asked for: with the form of a `run`, or set to stay close to a `plan`.

    A `form` that was refused comes back with its `faults`.
    """

    run: int | None = None
    plan: int | None = None
    page_number: int = 1
    form: RunForm | None = None
    faults: Sequence[Fault] = ()

    @property
    def status(self) -> int:
        return 422 if self.faults else 200


def _view(run: OptionalId = None, plan: OptionalId = None, page_number: PageNumber = 1) -> View:
    return View(run, plan, page_number)


Viewed = Annotated[View, Depends(_view)]
# Draws the page of a target.
Show = Callable[[Session, Any, View], Response]


@dataclass(frozen=True)
class Planning:
    """`case` and what follows it are None if the tables are `unreadable`."""

    target: Target
    view: View
    results: Results
    fitness: dict[int, Fitness]
    unreadable: Sequence[Fault] = ()
    case: crew.Case | None = None
    overview: Overview | None = None
    options: FormOptions | None = None


def planning(session: Session, target: Target, tables: Tables, view: View) -> Planning:
    form = view.form or starting_form(session, view.run, view.plan)
    done = results(session, target, view.page_number)
    fitness = fitness_by_plan(session, done.plans)
    try:
        case = _cases.get(tuple(tables.items()), lambda: crew.read_case(tables))
    except BadInputError as error:
        return Planning(target, view, done, fitness, error.faults)
    options = form_options(session, target, case, tables, form)
    return Planning(target, view, done, fitness, (), case, overview(case, tables), options)


def posted_form(posted: Submission, profile: Profile) -> RunForm:
    chosen = posted.files.get("plan_files", [])
    uploads = [[name, base64.b64encode(data).decode()] for name, data in chosen]
    uploads = uploads or posted.rows("upload_name", "upload_data")
    fields = (*_LOCK_FIELDS, "lock_date") if "lock_date" in posted.fields else _LOCK_FIELDS
    locks = (row for row in posted.rows(*fields) if any(row[1:]))
    return posted.read(
        RunForm,
        rules={n: posted.text(f"rule_{n}") for n in profile.rules if f"rule_{n}" in posted.fields},
        caps={depot: days for depot, days in posted.rows("cap_depot", "cap_days") if days},
        uploads=uploads if posted.text("previous") == UPLOAD else [],
        locks=[dict(zip(TripLock.model_fields, row, strict=False)) for row in locks],
    )


def submit(
    session: Session, user: User, target: Target | Span, posted: Submission, show: Show
) -> Response:
    """Start a run and go to it, or `show` the target's page with the faults."""
    form = posted_form(posted, PROFILES[target.planner] if isinstance(target, StoredCase) else CREW)
    try:
        with session.begin_nested():
            run = start_run(session, target, form, user)
    except BadInputError as error:
        if earlier_upload.only_the_files_fail(session, form, error):
            return see_other(earlier_upload.preview(session, user, target, form).path)
        return show(session, target, View(form=form, faults=error.faults))
    return see_other(run.path)


def run_routes(router: APIRouter, path: str, the_target: Any, show: Show) -> None:
    """Add the routes of the crew's run form. `the_target` is a type of `app.web.paths`."""

    @router.post(f"{path}/runs")
    def start(
        user: Dispatcher, session: Transaction, target: the_target, posted: Posted
    ) -> Response:
        return submit(session, user, target, posted, show)

    @router.get(f"{path}/keepable")
    def show_keepable(
        _user: Reader,
        session: Transaction,
        target: the_target,
        previous: str = "",
        feedback: str = "",
    ) -> Response:
        """The parts of the form that follow the choice of an earlier plan."""
        try:
            case = crew.read_case(tables_of(session, target))
        except BadInputError:
            return Response(status_code=204)
        return page(
            "runs/earlier_plan.html",
            duties=keepable_duties(session, target, case, RunForm(previous=previous)),
            ticked=(),
            feedback=feedback_for(session, target, case, previous),
            heeded=feedback != OFF,
        )

"""Starting, following and ending runs."""

from collections.abc import Sequence
from datetime import date, datetime

from fastapi import APIRouter, HTTPException, Response
from sqlalchemy import select
from sqlalchemy.orm import Session

from app import models
from app.api.retries import RetryKey, create_once
from app.api.run_dates import span_asked_for
from app.api.run_faults import in_request
from app.api.run_request import RulesRequest, RunRequest
from app.api.shapes import PAGE_SIZE, PREFIX, IfDated, Listing, Reply, Sentence
from app.core.errors import found
from app.core.i18n import _, solver_text
from app.core.paging import paginate
from app.models import Phase, Status, StoredPlan, User
from app.services.cases.store import Target
from app.services.incidents.lookup import current_timetable
from app.services.incidents.spans import Span
from app.services.runs import control, lifecycle, queue
from app.services.runs.targets import runs_of, tables_of
from app.web.access import Dispatcher, Reader
from app.web.requests import Id, PageNumber, Transaction
from solver.errors import BadInputError, Fault

router = APIRouter(tags=["Runs"])


class Progress(Reply):
    stage: Sentence
    cost: float | None = None
    """Of the best plan so far. Once it is set, stopping the run keeps a plan."""
    lower_bound: float | None = None
    uncovered: int | None = None


class Run(Reply):
    id: int
    phase_id: int | None
    timetable_version: int | None
    rule_version: int | None
    status: Status
    """`done`, `failed` and `cancelled` are final."""
    place_in_queue: int | None
    """1 for the next to start."""
    progress: Progress | None
    """While it is running."""
    stop_requested: bool
    cut_short: bool
    """It is done, but a stop or a time limit ended its search."""
    reason: str
    """Why it failed."""
    plan_ids: list[int]
    """Once it is done. The goal `trade_offs` gives several."""
    seed: int
    time_limit: float | None
    author: str | None
    created_at: datetime
    started_at: datetime | None
    finished_at: datetime | None
    first_date: IfDated[date] = None
    """With `last_date`, the dates of an incident that it plans."""
    last_date: IfDated[date] = None
    now: IfDated[datetime] = None
    """The moment that it plans from, on the railway's own clock."""


@router.post("/phases/{phase_id}/runs", status_code=201)
def start_run(
    user: Dispatcher,
    session: Transaction,
    response: Response,
    phase_id: Id,
    asked: RunRequest | None = None,
    key: RetryKey = None,
) -> Run:
    """Queue a run on the timetable and the rules in force. `Location` says where to follow it."""
    phase, asked = found(session.get(Phase, phase_id)), asked or RunRequest()
    dated = asked.dates or asked.now
    if not dated and current_timetable(session, phase) is None:
        raise HTTPException(409, _("The phase has no timetable yet. Upload one first."))
    if names := asked.misplaced():
        advice = _("It applies only to the goal lighter_duties.")
        raise BadInputError(Fault("body", advice, column=name) for name in names)
    if not dated and (places := [n for n, lock in enumerate(asked.locks) if lock.date]):
        advice = _("It applies only to a run with dates.")
        raise BadInputError(Fault("body", advice, column=f"locks.{n}.date") for n in places)
    target = span_asked_for(session, phase, asked) if dated else phase
    return queued(session, user, response, target, asked, key)


@router.get("/phases/{phase_id}/runs")
def list_runs(
    _user: Reader, session: Transaction, phase_id: Id, page: PageNumber = 1
) -> Listing[Run]:
    """Newest first."""
    return run_listing(session, found(session.get(Phase, phase_id)), page)


@router.get("/runs/{run_id}")
def get_run(_user: Reader, session: Transaction, run_id: Id) -> Run:
    """Ask about once a second, until the status is final."""
    return described(session, [found(session.get(models.Run, run_id))])[0]


@router.post("/runs/{run_id}/stop")
def stop_run(user: Dispatcher, session: Transaction, run_id: Id) -> Run:
    """End the search soon and keep its best plan. A run that has ended stays as it is.

    One that is still compiling the solver or reading its case is cancelled.
    """
    run = found(lifecycle.locked(session, run_id))
    if run.status == Status.QUEUED:
        raise HTTPException(
            409, _("The run has not started, so it has no plan. Cancel it instead.")
        )
    control.stop_run(session, user, run)
    return described(session, [run])[0]


@router.post("/runs/{run_id}/cancel")
def cancel_run(user: Dispatcher, session: Transaction, run_id: Id) -> Run:
    """End it at once, with no plan. A run that has ended stays as it is."""
    run = found(lifecycle.locked(session, run_id))
    control.cancel_run(session, user, run)
    return described(session, [run])[0]


def queued(
    session: Session,
    user: User,
    response: Response,
    target: Target | Span,
    asked: RunRequest | RulesRequest,
    key: str | None,
) -> Run:
    def start() -> int:
        try:
            return control.start_run(session, target, asked.as_form(), user).id
        except BadInputError as error:
            own = tables_of(session, target)
            raise BadInputError(in_request(fault, asked, own) for fault in error.faults) from error

    run_id = create_once(session, user, key, asked.model_dump(mode="json"), start)
    response.headers["Location"] = f"{PREFIX}/runs/{run_id}"
    return described(session, [session.get_one(models.Run, run_id)])[0]


def run_listing(session: Session, target: Target, page: int) -> Listing[Run]:
    rows = paginate(session, runs_of(target), page, PAGE_SIZE)
    return Listing[Run].of(rows, page, described(session, rows.rows))


def described(session: Session, runs: Sequence[models.Run]) -> list[Run]:
    places = queue.places(session)
    made = (
        select(StoredPlan.run_id, StoredPlan.id)
        .where(StoredPlan.run_id.in_([run.id for run in runs]), StoredPlan.parent_id.is_(None))
        .order_by(StoredPlan.id)
    )
    plans = session.execute(made).all()
    return [
        _run(run, places.get(run.id), [plan for owner, plan in plans if owner == run.id])
        for run in runs
    ]


def _run(run: models.Run, place: int | None, plan_ids: list[int]) -> Run:
    return Run.of_row(
        run,
        phase_id=run.case.phase_id,
        timetable_version=run.case.timetable_version,
        first_date=run.case.first_date,
        last_date=run.case.last_date,
        now=run.case.planned_from,
        rule_version=run.case.rule_version,
        place_in_queue=place,
        progress=run.progress if run.status == Status.RUNNING and run.progress else None,
        reason=solver_text(run.reason, labels=False),
        plan_ids=plan_ids,
        author=run.author.name if run.author else None,
    )

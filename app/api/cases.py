"""The cases of the planners other than the crew's, with their runs and plans."""

import hashlib
from collections.abc import Sequence
from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, File, Form, Response, UploadFile
from pydantic import Field
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher, Reader
from app.api.plan_models import PlanInBrief
from app.api.plans import in_brief
from app.api.retries import RetryKey, create_once
from app.api.runs import Run, described
from app.api.shapes import PAGE_SIZE, PREFIX, Listing, Reply, Request, Text
from app.cases.models import StoredCase
from app.database import LARGEST_ID
from app.planners import cases, run_form, uploads
from app.planners.guard import Root
from app.planners.routes import Named, place_of
from app.publishing.service import State
from app.runs import models
from app.runs.targets import case_ids
from app.settings import LONGEST_TIME_LIMIT
from app.uploads.flow import read_now
from app.web.paging import PageNumber, paginate
from app.web.requests import OptionalId, Transaction, storable
from solver.tables import from_json, parse_answers

router = APIRouter(tags=["Other planners"])

_ANSWERS = "KEY=VALUE, for input that can be read in more than one way. A fault lists the choices."
Files = Annotated[list[UploadFile], File(description="The tables: CSV, a zip or a workbook.")]
Answers = Annotated[list[Text] | None, Form(description=_ANSWERS)]


class Case(Reply):
    id: int
    planner: str
    name: str
    incident_id: int | None
    version: int
    """It rises with each change to the tables. A run takes the latest."""
    counts: dict[str, int]
    archived: bool
    created_at: datetime


class RulesRequest(Request):
    """Every field may be left out."""

    rules: dict[Text, Text | int | float] = Field(default_factory=dict)
    """Values in place of the case's own, written as in its rules table."""
    time_limit: Annotated[float, Field(ge=1, le=LONGEST_TIME_LIMIT)] | None = None
    """In seconds. Without one, the search ends by itself."""
    seed: Annotated[int, Field(ge=0, le=LARGEST_ID)] = 0


@router.get("/planners/{planner}/cases")
def list_planner_cases(
    _user: Reader,
    session: Transaction,
    desk: Named,
    incident: OptionalId = None,
    page: PageNumber = 1,
) -> Listing[Case]:
    """Newest first. A planner whose cases are under an incident needs `incident`."""
    query = cases.roots(place_of(session, desk, incident)).filter_by(planner=desk.name)
    rows = paginate(session, query, page, PAGE_SIZE)
    return Listing[Case].of(rows, page, _described(session, rows.rows))


@router.post("/planners/{planner}/cases", status_code=201)
def add_planner_case(
    user: Dispatcher,
    session: Transaction,
    desk: Named,
    files: Files,
    name: Annotated[Text, Form()] = "",
    answers: Answers = None,
    incident: OptionalId = None,
    key: RetryKey = None,
) -> Case:
    """Store a case. If there are faults, all are listed."""
    place, chosen = place_of(session, desk, incident), _contents(files)

    def add() -> int:
        tables = read_now(session, desk.layouts, chosen, parse_answers(answers or []))
        called = uploads.name_for(name.strip(), [file for file, _ in chosen])
        return cases.create_case(session, user, desk, called, tables, place).id

    digests = [(file, hashlib.sha256(data).hexdigest()) for file, data in chosen]
    made = create_once(session, user, key, [name, incident, answers, digests], add)
    return _described(session, [session.get_one(StoredCase, made)])[0]


@router.get("/cases/{case_id}")
def get_case(_user: Reader, session: Transaction, root: Root) -> Case:
    return _described(session, [root])[0]


@router.post("/cases/{case_id}/tables")
def replace_case_tables(
    user: Dispatcher, session: Transaction, root: Root, files: Files, answers: Answers = None
) -> Case:
    """Make a new version, in which these tables take the place of those of the same name."""
    layouts, known = uploads.AGAIN[root.planner].layouts, cases.latest(session, root).tables
    given = parse_answers(answers or [])
    tables = read_now(session, layouts, _contents(files), given, known=from_json(known))
    uploads.replace_tables(session, user, root, tables)
    return _described(session, [root])[0]


@router.post("/cases/{case_id}/runs", status_code=201)
def start_case_run(
    user: Dispatcher,
    session: Transaction,
    response: Response,
    root: Root,
    asked: RulesRequest | None = None,
    key: RetryKey = None,
) -> Run:
    """Queue a run on the latest version. `Location` says where to follow it."""
    asked = asked or RulesRequest()
    values = {name: str(value) for name, value in asked.rules.items()}
    form = run_form.RuleForm(values, str(asked.seed), str(asked.time_limit or ""))

    def start() -> int:
        return run_form.start_run(session, user, cases.latest(session, root), form).id

    run_id = create_once(session, user, key, asked.model_dump(), start)
    response.headers["Location"] = f"{PREFIX}/runs/{run_id}"
    return described(session, [session.get_one(models.Run, run_id)])[0]


@router.get("/cases/{case_id}/runs")
def list_case_runs(
    _user: Reader, session: Transaction, root: Root, page: PageNumber = 1
) -> Listing[Run]:
    """Those of every version, newest first."""
    query = select(models.Run).where(models.Run.case_id.in_(case_ids(root)))
    rows = paginate(session, query.order_by(models.Run.id.desc()), page, PAGE_SIZE)
    return Listing[Run].of(rows, page, described(session, rows.rows))


@router.get("/cases/{case_id}/plans")
def list_case_plans(
    _user: Reader, session: Transaction, root: Root, page: PageNumber = 1
) -> Listing[PlanInBrief]:
    """Those of every version, newest first."""
    rows = paginate(session, cases.plans_of(root), page, PAGE_SIZE)
    return Listing[PlanInBrief].of(rows, page, (in_brief(row, State.DRAFT) for row in rows))


def _contents(files: list[UploadFile]) -> list[tuple[str, bytes]]:
    return [(storable(file.filename or ""), file.file.read()) for file in files]


def _described(session: Session, roots: Sequence[StoredCase]) -> list[Case]:
    return [
        Case(
            id=one.root.id,
            planner=one.root.planner,
            name=one.root.name,
            incident_id=one.root.incident_id,
            version=one.last.version,
            counts=one.last.counts,
            archived=one.root.archived,
            created_at=one.root.created_at,
        )
        for one in cases.listed(session, roots)
    ]

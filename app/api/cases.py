"""The cases of the planners other than the crew's, with their runs and plans."""

from collections.abc import Sequence
from datetime import datetime
from typing import Annotated

from fastapi import APIRouter, File, Form, Response, UploadFile
from sqlalchemy.orm import Session

from app.api.plan_models import PlanInBrief
from app.api.plans import plan_listing
from app.api.retries import RetryKey
from app.api.run_request import RulesRequest
from app.api.runs import Run, queued, run_listing
from app.api.shapes import PAGE_SIZE, Listing, Reply, Text
from app.api.uploads import Answers, Sent, UploadEffects, store_once
from app.core.errors import found
from app.core.paging import paginate
from app.models import StoredCase
from app.services.cases.uploads import CASE_TABLES, NEW_CASE, name_for, replace_tables
from app.services.cases.versions import add_case, listed, place_of, roots
from app.services.railways.locking import refuse_archived
from app.services.uploads.preview import Preview
from app.web.access import Dispatcher, Reader
from app.web.paths import ThePlanner, TheRuleCase
from app.web.requests import OptionalId, PageNumber, Transaction

router = APIRouter(tags=["Other planners"])

Files = Annotated[list[UploadFile], File(description="The tables: CSV, a zip or a workbook.")]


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
    effects: UploadEffects | None = None
    """Only in the reply to an upload."""


@router.get("/planners/{planner}/cases")
def list_planner_cases(
    _user: Reader,
    session: Transaction,
    profile: ThePlanner,
    incident: OptionalId = None,
    page: PageNumber = 1,
) -> Listing[Case]:
    """Newest first. A planner whose cases are under an incident needs `incident`."""
    query = roots([profile.name], place_of(session, profile, incident))
    rows = paginate(session, query, page, PAGE_SIZE)
    return Listing[Case].of(rows, page, _described(session, rows.rows))


@router.post("/planners/{planner}/cases", status_code=201)
def add_planner_case(
    user: Dispatcher,
    session: Transaction,
    profile: ThePlanner,
    files: Files,
    name: Annotated[Text, Form()] = "",
    answers: Answers = None,
    incident: OptionalId = None,
    key: RetryKey = None,
) -> Case:
    """Store a case. If there are faults, all are listed."""
    place, sent = place_of(session, profile, incident), Sent(files, answers)

    def add() -> tuple[int, Preview]:
        preview = sent.read(session, NEW_CASE[profile.name])
        called = name_for(name.strip(), [file for file, _ in sent.files])
        return add_case(session, user, profile, called, preview.survey.tables, place).id, preview

    made, effects = store_once(session, user, key, [name, incident, *sent.content], add)
    return _described(session, [found(session.get(StoredCase, made))], effects)[0]


@router.get("/cases/{case_id}")
def get_case(_user: Reader, session: Transaction, root: TheRuleCase) -> Case:
    return _described(session, [root])[0]


@router.post("/cases/{case_id}/tables")
def replace_case_tables(
    user: Dispatcher,
    session: Transaction,
    root: TheRuleCase,
    files: Files,
    answers: Answers = None,
    key: RetryKey = None,
) -> Case:
    """Make a new version, in which these tables take the place of those of the same name."""
    sent = Sent(files, answers)

    def revise() -> tuple[int, Preview]:
        preview = _read(session, root, sent)
        return replace_tables(session, user, root, preview.survey.tables).id, preview

    _made, effects = store_once(session, user, key, sent.content, revise)
    return _described(session, [root], effects)[0]


@router.post("/cases/{case_id}/tables/preview")
def preview_case_tables(
    _user: Dispatcher,
    session: Transaction,
    root: TheRuleCase,
    files: Files,
    answers: Answers = None,
) -> UploadEffects:
    """What storing these files would replace and leave out. Nothing is stored."""
    return UploadEffects.of(_read(session, root, Sent(files, answers)))


@router.post("/cases/{case_id}/runs", status_code=201)
def start_case_run(
    user: Dispatcher,
    session: Transaction,
    response: Response,
    root: TheRuleCase,
    asked: RulesRequest | None = None,
    key: RetryKey = None,
) -> Run:
    """Queue a run on the latest version. `Location` says where to follow it."""
    return queued(session, user, response, root, asked or RulesRequest(), key)


@router.get("/cases/{case_id}/runs")
def list_case_runs(
    _user: Reader, session: Transaction, root: TheRuleCase, page: PageNumber = 1
) -> Listing[Run]:
    """Those of every version, newest first."""
    return run_listing(session, root, page)


@router.get("/cases/{case_id}/plans")
def list_case_plans(
    _user: Reader, session: Transaction, root: TheRuleCase, page: PageNumber = 1
) -> Listing[PlanInBrief]:
    """Those of every version, newest first."""
    return plan_listing(session, root, page)


def _read(session: Session, root: StoredCase, sent: Sent) -> Preview:
    refuse_archived(root)
    return sent.read(session, CASE_TABLES[root.planner], fields={"case": root.id})


def _described(
    session: Session, roots: Sequence[StoredCase], effects: UploadEffects | None = None
) -> list[Case]:
    return [
        Case.of_row(one.root, version=one.last.version, counts=one.last.counts, effects=effects)
        for one in listed(session, roots)
    ]

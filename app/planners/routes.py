from typing import Annotated

from fastapi import APIRouter, Depends, Query, Response
from pydantic import Field
from sqlalchemy.orm import Session, undefer

from app.accounts.access import Dispatcher, Reader
from app.cases.models import StoredCase
from app.database import LARGEST_ID
from app.i18n import _
from app.incidents.models import Incident
from app.planners import cases, uploads
from app.planners.comparison import compare
from app.planners.desk import NAMES, Desk, desk_of
from app.planners.guard import Made, Root
from app.planners.pages import case_page, plan_page
from app.planners.run_form import RuleForm, start_run
from app.plans.models import StoredPlan
from app.railways.naming import LONGEST_NAME
from app.uploads.flow import begin
from app.web.pages import download, page, see_other
from app.web.requests import Configured, OptionalId, Posted, Transaction, found
from solver.errors import BadInputError
from solver.tables import from_json, load_tables, workbook_bytes, zip_tables

router = APIRouter()

_BESIDE_AT_FIRST, _OFFERED = 3, 12
_Ids = list[Annotated[int, Field(ge=1, le=LARGEST_ID)]]


def _desk(planner: str) -> Desk:
    return desk_of(found(planner if planner in NAMES else None))


Named = Annotated[Desk, Depends(_desk)]


def place_of(session: Session, desk: Desk, incident: int | None) -> Incident | None:
    """The incident that a new case goes under, which only some planners have."""
    if not desk.under_incident:
        return None
    return found(session.get(Incident, incident) if incident else None)


@router.get("/planners/{planner}/new")
def new_planner_case(
    _user: Dispatcher,
    session: Transaction,
    settings: Configured,
    desk: Named,
    incident: OptionalId = None,
) -> Response:
    return page(
        "planners/upload.html",
        desk=desk,
        incident=place_of(session, desk, incident),
        purpose=uploads.NEW[desk.name],
        longest_name=LONGEST_NAME,
        max_upload_mb=settings.max_upload_mb,
    )


@router.post("/planners/{planner}/new")
def upload_planner_case(
    user: Dispatcher, session: Transaction, desk: Named, posted: Posted, incident: OptionalId = None
) -> Response:
    place, name = place_of(session, desk, incident), posted.text("name")[:LONGEST_NAME]
    return begin(
        session,
        user,
        uploads.NEW[desk.name],
        posted.files.get("files", []),
        title=name or _(desk.title),
        back=place.path if place else "/cases",
        fields={"name": name, "incident": place and place.id},
    )


@router.get("/planners/{planner}/example.zip")
def download_planner_example(_user: Reader, desk: Named) -> Response:
    return download(zip_tables(load_tables(desk.example)), f"synthetic {desk.name} example", "zip")


@router.get("/cases/{case_id}/tables")
def tables_form(_user: Dispatcher, settings: Configured, root: Root) -> Response:
    purpose, limit = uploads.AGAIN[root.planner], settings.max_upload_mb
    return page("planners/tables.html", root=root, purpose=purpose, max_upload_mb=limit)


@router.post("/cases/{case_id}/tables")
def upload_tables(user: Dispatcher, session: Transaction, root: Root, posted: Posted) -> Response:
    purpose, files = uploads.AGAIN[root.planner], posted.files.get("files", [])
    fields = {"case": root.id}
    return begin(session, user, purpose, files, title=root.name, back=root.path, fields=fields)


@router.post("/cases/{case_id}/run")
def run_case(user: Dispatcher, session: Transaction, root: Root, posted: Posted) -> Response:
    form = RuleForm.from_submission(desk_of(root.planner), posted)
    try:
        run = start_run(session, user, cases.latest(session, root), form)
    except BadInputError as error:
        return case_page(session, root, form=form, faults=error.faults, status=422)
    return see_other(run.path)


@router.get("/plans/{plan_id}/beside")
def show_beside(
    _user: Reader,
    session: Transaction,
    stored: Made,
    others: Annotated[_Ids, Query(alias="with", default_factory=list, max_length=_OFFERED)],
    chosen: bool = False,
) -> Response:
    """Until some are `chosen`, beside the newest of the case's other plans."""
    query = cases.plans_of(stored.case.root or stored.case).where(StoredPlan.id != stored.id)
    offered = session.scalars(query.limit(_OFFERED)).all()
    ids = others if chosen or others else [plan.id for plan in offered[:_BESIDE_AT_FIRST]]
    query = query.where(StoredPlan.id.in_(ids)).options(undefer(StoredPlan.tables))
    plans = [stored, *reversed(session.scalars(query).all())]
    wanted = cases.versions(stored.case.root or stored.case).options(undefer(StoredCase.tables))
    session.scalars(wanted.where(StoredCase.id.in_([plan.case_id for plan in plans]))).all()
    context = {"offered": offered, "comparison": compare(plans)}
    return plan_page(session, stored, "planners/beside.html", **context)


@router.get("/plans/{plan_id}/discussion")
def show_discussion(_user: Reader, session: Transaction, stored: Made) -> Response:
    return plan_page(session, stored, "planners/discussion.html")


@router.get("/plans/{plan_id}/workbook.xlsx")
def download_workbook(_user: Reader, stored: Made) -> Response:
    sheets = desk_of(stored.case.planner).workbook
    content = (
        workbook_bytes(*sheets(stored)) if sheets else workbook_bytes(from_json(stored.tables))
    )
    return download(content, f"plan {stored.id} {stored.case.name}", "xlsx")

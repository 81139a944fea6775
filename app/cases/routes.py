"""One-off cases: a whole case in one upload, outside any railway."""

from functools import partial

from fastapi import APIRouter, HTTPException, Response
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher, Reader
from app.cases import service
from app.cases.models import StoredCase
from app.cases.uploads import ONE_OFF_CASE
from app.demo import example_tables
from app.i18n import _
from app.planners.listing import shelves
from app.planners.pages import case_page
from app.plans.service import latest_plans
from app.railways.naming import LONGEST_NAME
from app.railways.settings import Settings, change_state, save_name, show_settings
from app.runs.planning import View, Viewed, keepable, planning, submit
from app.uploads.flow import begin
from app.web.pages import download, page, see_other
from app.web.paging import PageNumber, paginate
from app.web.requests import Configured, Id, Posted, Transaction, found
from solver.tables import from_json, zip_tables

router = APIRouter()


@router.get("/cases")
def list_cases(
    _user: Reader, session: Transaction, archived: bool = False, page_number: PageNumber = 1
) -> Response:
    cases = paginate(session, service.one_off_cases(archived), page_number)
    return page(
        "cases/list.html",
        cases=cases,
        plans=latest_plans(session, cases),
        shelves=[] if archived else shelves(session, None),
        archived=archived,
        any_archived=session.scalar(service.one_off_cases(True).limit(1)) is not None,
    )


@router.get("/cases/new")
def upload_form(_user: Dispatcher, settings: Configured) -> Response:
    return page(
        "cases/upload.html",
        purpose=ONE_OFF_CASE,
        longest_name=LONGEST_NAME,
        max_upload_mb=settings.max_upload_mb,
    )


@router.post("/cases")
def upload(user: Dispatcher, session: Transaction, posted: Posted) -> Response:
    name = posted.text("name")[:LONGEST_NAME]
    files, title = posted.files.get("files", []), name or _("A one-off case")
    return begin(
        session, user, ONE_OFF_CASE, files, title=title, back="/cases/new", fields={"name": name}
    )


@router.get("/cases/example.zip")
def download_example(_user: Reader) -> Response:
    return download(zip_tables(example_tables()), "synthetic example", "zip")


@router.get("/cases/{case_id}")
def show_case(_user: Reader, session: Transaction, case_id: Id, view: Viewed) -> Response:
    stored = found(session.get(StoredCase, case_id))
    if stored.planner != "crew":
        return case_page(session, stored.root or stored, page_number=view.page_number)
    return see_other(stored.path) if stored.railway_id else _case_page(session, stored, view)


@router.post("/cases/{case_id}/runs")
def start_run(
    user: Dispatcher, session: Transaction, settings: Configured, case_id: Id, posted: Posted
) -> Response:
    stored = _one_off(session, case_id)
    show = partial(_case_page, session, stored)
    return submit(session, user, stored, posted, settings.max_upload_mb, show)


@router.get("/cases/{case_id}/keepable")
def show_keepable(_user: Reader, session: Transaction, case_id: Id, previous: str = "") -> Response:
    stored = _one_off(session, case_id)
    return keepable(session, stored, from_json(stored.tables), previous)


@router.get("/cases/{case_id}/case.zip")
def download_case(_user: Reader, session: Transaction, case_id: Id) -> Response:
    stored = found(session.get(StoredCase, case_id))
    return download(zip_tables(from_json(stored.tables)), f"case {stored.id} {stored.name}", "zip")


@router.get("/cases/{case_id}/settings")
def case_settings(_user: Dispatcher, session: Transaction, case_id: Id) -> Response:
    return show_settings(session, Settings(_one_off(session, case_id)))


@router.post("/cases/{case_id}/settings")
def rename_case(user: Dispatcher, session: Transaction, case_id: Id, posted: Posted) -> Response:
    return save_name(session, user, Settings(_one_off(session, case_id)), posted)


@router.post("/cases/{case_id}/state")
def change_case(user: Dispatcher, session: Transaction, case_id: Id, posted: Posted) -> Response:
    return change_state(session, user, Settings(_one_off(session, case_id)), posted)


def _one_off(session: Session, case_id: int) -> StoredCase:
    stored = found(session.get(StoredCase, case_id))
    if stored.railway_id or stored.root_id:
        raise HTTPException(404)
    return stored


def _case_page(session: Session, stored: StoredCase, view: View) -> Response:
    shown = planning(session, stored, from_json(stored.tables), view)
    return page("cases/case.html", view.status, stored=stored, planning=shown)

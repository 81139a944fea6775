from collections.abc import Sequence
from pathlib import PurePath

from fastapi import APIRouter, Response

from app.cases import service
from app.cases.models import StoredCase
from app.cases.page import case_page
from app.demo import example_tables
from app.plans.service import latest_plans
from app.runs.form import RunForm
from app.runs.models import Run
from app.settings import Settings
from app.web.pages import page, see_other, zip_download
from app.web.requests import Configured, Id, OptionalId, Posted, Transaction, found
from solver.crew.reading.case import LAYOUTS
from solver.errors import BadInputError, Fault
from solver.tables import from_json, make_table, parse_files, zip_tables

router = APIRouter()

_LONGEST_NAME = 120
# The run form makes the other tables.
_UPLOADED = {
    "timetable": "A row for each call of each train, in running order",
    "stations": "Where crews may change, take a break and sleep",
    "depots": "Each crew depot and its station",
    "basic_duties": "The duties on the roster. Without them, Kouro plans from scratch",
    "zones": "Where each depot’s crews may drive",
    "transfers": "Taxis and other travel on demand",
    "rules": "Labour rules and costs that differ from the defaults",
}
_LAYOUTS = [layout for name in _UPLOADED for layout in LAYOUTS if layout.name == name]


@router.get("/")
def list_cases(session: Transaction) -> Response:
    cases = session.scalars(service.one_off_cases()).all()
    return page("cases/list.html", cases=cases, plans=latest_plans(session))


@router.get("/cases/new")
def upload_form(settings: Configured) -> Response:
    return _upload_page(settings)


@router.post("/cases")
def upload(session: Transaction, settings: Configured, posted: Posted) -> Response:
    name, files = posted.text("name"), posted.files.get("files", [])
    try:
        if not files:
            raise BadInputError([Fault("Files", "none was chosen. Choose the case’s tables")])
        title = name or _name_from(files)
        stored = service.create_case(session, title[:_LONGEST_NAME], parse_files(files))
    except BadInputError as error:
        return _upload_page(settings, name, error.faults)
    return see_other(f"/cases/{stored.id}")


@router.get("/cases/example.zip")
def download_example() -> Response:
    return zip_download(zip_tables(example_tables()), "synthetic example")


@router.get("/cases/templates.zip")
def download_templates() -> Response:
    blank = {t.name: make_table(t.name, t.columns + t.optional, ()) for t in _LAYOUTS}
    return zip_download(zip_tables(blank), "case templates")


@router.get("/cases/{case_id}")
def show_case(
    session: Transaction,
    settings: Configured,
    case_id: Id,
    run: OptionalId = None,
    plan: OptionalId = None,
) -> Response:
    """The form starts as it was for `run`, or set to stay close to `plan`."""
    form = None
    if run:
        form = RunForm.model_validate(found(session.get(Run, run)).form)
    elif plan:
        form = RunForm(goal="least_change", previous=str(plan))
    return case_page(session, settings, found(session.get(StoredCase, case_id)), form)


@router.get("/cases/{case_id}/case.zip")
def download_case(session: Transaction, case_id: Id) -> Response:
    stored = found(session.get(StoredCase, case_id))
    return zip_download(zip_tables(from_json(stored.tables)), f"case {stored.id} {stored.name}")


def _upload_page(settings: Settings, name: str = "", faults: Sequence[Fault] = ()) -> Response:
    return page(
        "cases/upload.html",
        422 if faults else 200,
        name=name,
        longest_name=_LONGEST_NAME,
        faults=faults,
        layouts=[(layout, _UPLOADED[layout.name]) for layout in _LAYOUTS],
        max_upload_mb=settings.max_upload_mb,
    )


def _name_from(files: Sequence[tuple[str, bytes]]) -> str:
    return (PurePath(files[0][0]).stem.strip() if len(files) == 1 else "") or "Untitled case"

"""A case's page. The run form returns to it when there are faults."""

from collections.abc import Sequence

from fastapi import Response
from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.cases.overview import overview
from app.plans.service import plans_of_case
from app.runs.form import RunForm
from app.runs.options import form_options
from app.runs.service import runs_of_case
from app.settings import Settings
from app.web.pages import page
from solver import crew
from solver.errors import Fault
from solver.tables import from_json


def case_page(
    session: Session,
    settings: Settings,
    stored: StoredCase,
    form: RunForm | None = None,
    faults: Sequence[Fault] = (),
) -> Response:
    tables = from_json(stored.tables)
    case = crew.read_case(tables)
    form = (form or RunForm()).with_defaults(case)
    plans = plans_of_case(session, stored)
    return page(
        "cases/case.html",
        422 if faults else 200,
        stored=stored,
        case=case,
        overview=overview(case, tables),
        runs=runs_of_case(session, stored),
        plans=plans,
        form=form,
        options=form_options(session, case, tables, plans, form),
        faults=faults,
        max_upload_mb=settings.max_upload_mb,
    )

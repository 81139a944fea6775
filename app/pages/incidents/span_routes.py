"""Planning some dates of an incident."""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, Depends, HTTPException, Response
from sqlalchemy.orm import Session

from app.core.i18n import solver_text
from app.models import Phase
from app.pages.incidents.phase_routes import phase_page
from app.pages.incidents.span_form import SpanForm, is_published, said_of
from app.pages.runs.planning import View, Viewed, planning, posted_form, submit
from app.services.incidents.assembly import phase_tables
from app.services.incidents.span_assembly import span_tables
from app.services.incidents.spans import default_span
from app.services.planners.crew import CREW
from app.services.runs.form import RunForm
from app.web.access import Dispatcher, Reader
from app.web.paths import ThePhase
from app.web.replies import download, page
from app.web.requests import Posted, Transaction
from solver.errors import BadInputError
from solver.tables import zip_tables

router = APIRouter(prefix="/phases/{phase_id}/plan-dates")


def _asked(
    session: Transaction,
    phase: ThePhase,
    first: str | None = None,
    last: str = "",
    repeating: str = "",
) -> SpanForm:
    if first is None:
        return SpanForm.of(default_span(session, phase))
    return SpanForm(first, last, bool(repeating))


Asked = Annotated[SpanForm, Depends(_asked)]


@router.get("")
def show_form(
    _user: Dispatcher, session: Transaction, phase: ThePhase, dates: Asked, view: Viewed
) -> Response:
    return _span_page(session, phase, replace(dates, repeating=False), view)


@router.post("")
def plan_dates(user: Dispatcher, session: Transaction, phase: ThePhase, posted: Posted) -> Response:
    dates = SpanForm(posted.text("first"), posted.text("last"), bool(posted.text("repeating")))
    if dates.repeating:
        return submit(session, user, phase, posted, phase_page)

    def show(session: Session, _span: object, view: View) -> Response:
        return _span_page(session, phase, dates, view)

    try:
        span = dates.span(session, phase)
    except BadInputError as error:
        return show(session, None, View(form=posted_form(posted, CREW), faults=error.faults))
    return submit(session, user, span, posted, show)


@router.get("/joins")
def show_joins(_user: Dispatcher, session: Transaction, phase: ThePhase, dates: Asked) -> Response:
    """The form asks for this whenever its dates change."""
    return page("incidents/joins.html", said=said_of(session, phase, dates))


@router.get("/case.zip")
def download_case(_user: Reader, session: Transaction, phase: ThePhase, dates: Asked) -> Response:
    try:
        span = dates.span(session, phase)
        tables = span_tables(session, span)
    except BadInputError as error:
        raise HTTPException(422, solver_text(error.faults[0].statement)) from None
    return download(zip_tables(tables), f"{phase.incident.name} {span.first} {span.last}", "zip")


def _span_page(session: Session, phase: Phase, dates: SpanForm, view: View) -> Response:
    said = said_of(session, phase, dates)
    try:
        tables = span_tables(session, span := dates.span(session, phase))
        if view == View() and is_published(session, span):
            # The crews have their notices, and another aim would change nearly all of them.
            view = View(form=RunForm(goal="least_change"))
    except BadInputError as error:
        # The form must stay, so that other dates can be typed.
        tables, said = phase_tables(session, phase), replace(said, faults=error.faults)
    shown = planning(session, phase, tables, view)
    context = {"phase": phase, "planning": shown, "span": dates, "said": said}
    return page("incidents/span.html", view.status, **context)

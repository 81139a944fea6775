"""A phase's page: what was read, the run form, and what came of it."""

from functools import partial

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.tables import records
from app.models import Phase
from app.pages.incidents import phase_form
from app.pages.incidents.reading import reading
from app.pages.incidents.span_form import SpanForm, dates_again, earlier_case, said_of
from app.pages.railways.settings import Settings, settings_routes
from app.pages.runs.planning import View, Viewed, planning, run_routes
from app.services.incidents import probe
from app.services.incidents.assembly import phase_tables
from app.services.incidents.conditions import extra_transfers, lodgings_of, standby_of
from app.services.incidents.differences import CHANGES
from app.services.incidents.lookup import current_timetable, timetables_in_force, timetables_of
from app.services.incidents.spans import Span, default_span
from app.services.incidents.uploads import PHASE_TIMETABLE
from app.services.plans.states import published_plan
from app.services.publishing.progress import progress_of_phases
from app.services.railways.assembly import rule_version
from app.services.railways.lookup import stations_of
from app.web.access import Reader
from app.web.paths import ThePhase
from app.web.replies import download, page, see_other
from app.web.requests import Transaction
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.tables import from_json, zip_tables

router = APIRouter(prefix="/phases/{phase_id}")


@router.get("")
def show_phase(_user: Reader, session: Transaction, phase: ThePhase, view: Viewed) -> Response:
    earlier = earlier_case(session, view)
    if earlier and earlier.first_date:
        source = f"run={view.run}" if view.run else f"plan={view.plan}"
        return see_other(f"{Span(phase, *dates_again(earlier)).path}&{source}")
    return phase_page(session, phase, view)


@router.get("/unreachable")
def show_unreachable(_user: Reader, session: Transaction, phase: ThePhase) -> Response:
    """The phase's page asks for this until the answer is in."""
    found(current_timetable(session, phase))
    answer = probe.unreachable(phase_tables(session, phase))
    if answer is None:
        return Response(status_code=204)
    return page("incidents/unreachable.html", phase=phase, answer=answer)


@router.get("/case.zip")
def download_case(_user: Reader, session: Transaction, phase: ThePhase) -> Response:
    return download(zip_tables(phase_tables(session, phase)), phase.name, "zip")


@settings_routes(router, "")
def phase_settings(session: Transaction, phase: ThePhase) -> Settings:
    context: dict[str, object] = {
        "basics": phase_form.basic_choices(session, phase),
        "published": published_plan(session, phase.id),
    }
    values, apply = phase_form.values_of(phase), partial(phase_form.change_details, session, phase)
    return Settings(phase, "incidents/phase_settings.html", values, context, apply)


def phase_page(session: Session, phase: Phase, view: View) -> Response:
    tables, own = phase_tables(session, phase), from_json(phase.tables)
    shown = planning(session, phase, tables, view)
    # What it comes back to with a form of its own was a repeating day.
    repeating = bool(view.form or view.run or view.plan)
    dates = SpanForm.of(default_span(session, phase, whole_incident=False), repeating)
    versions = timetables_of(session, phase)
    return page(
        "incidents/phase.html",
        view.status,
        phase=phase,
        planning=shown,
        progress=progress_of_phases(session, [phase])[0],
        reading=reading(phase, shown.case) if shown.case else None,
        answer=probe.known(tables),
        span=dates,
        said=said_of(session, phase, dates),
        timetables=versions,
        in_force=timetables_in_force(versions).values(),
        rule_version=rule_version(session, phase.railway),
        stations=stations_of(phase.railway),
        transfers=extra_transfers(phase),
        unavailable=records(own, UNAVAILABLE),
        standby=standby_of(phase),
        lodgings=lodgings_of(phase),
        change_names=CHANGES,
        purpose=PHASE_TIMETABLE,
    )


run_routes(router, "", ThePhase, phase_page)

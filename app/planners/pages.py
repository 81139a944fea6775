"""The case page, and the frame of every page about a plan."""

from collections import Counter
from collections.abc import Sequence

from fastapi.responses import HTMLResponse
from sqlalchemy import select
from sqlalchemy.orm import Session

from app.cases.models import StoredCase
from app.planners import cases
from app.planners.desk import Query, desk_of
from app.planners.run_form import RuleForm, fields_of, in_the_forms_words, own_values
from app.plans.models import StoredPlan
from app.reviews.comments import threads_of
from app.runs.models import Run
from app.runs.targets import case_ids
from app.web.pages import page
from app.web.paging import paginate
from app.web.visit import current_visit
from solver.errors import Fault
from solver.tables import from_json

_RUNS_A_PAGE, _VERSIONS_SHOWN = 10, 20


def case_page(
    session: Session,
    root: StoredCase,
    *,
    page_number: int = 1,
    form: RuleForm | None = None,
    faults: Sequence[Fault] = (),
    status: int = 200,
    **context: object,
) -> HTMLResponse:
    """`faults` are the run form's. `context` wins over what the planner's `case_view` gives."""
    desk, last = desk_of(root.planner), cases.latest(session, root)
    case, tables = cases.read_case(last), from_json(last.tables)
    query = select(Run).where(Run.case_id.in_(case_ids(root)))
    runs = paginate(session, query.order_by(Run.id.desc()), page_number, _RUNS_A_PAGE)
    made = select(StoredPlan).where(StoredPlan.run_id.in_([run.id for run in runs]))
    form = form or _starting_form(session, root)
    shared = {
        "desk": desk,
        "root": root,
        "last": last,
        "case": case,
        "tables": tables,
        "versions": session.scalars(cases.versions(root).limit(_VERSIONS_SHOWN)).all(),
        "runs": runs,
        "plans": session.scalars(made.order_by(StoredPlan.id)).all(),
        "form": form,
        "groups": fields_of(desk, own_values(desk, tables), form, faults),
        "faults": [in_the_forms_words(desk, fault) for fault in faults],
    }
    own = desk.case_view(case, tables, _query())
    return page(f"{desk.name}/case.html", status, **shared | own | context)


def plan_page(
    session: Session, stored: StoredPlan, template: str, /, **context: object
) -> HTMLResponse:
    """`template` extends planners/plan.html. `talk` counts the open threads on each subject."""
    root = stored.case.root or stored.case
    threads = threads_of(session, stored)
    shared = {
        "desk": desk_of(root.planner),
        "stored": stored,
        "root": root,
        "last": cases.latest(session, root),
        "threads": threads,
        "talk": Counter(one.subject.name if one.subject else "" for one in threads if one.open),
    }
    return page(template, 200, **shared | context)


def first_plan_page(session: Session, stored: StoredPlan) -> HTMLResponse:
    desk = desk_of(stored.case.planner)
    context = desk.plan_view(session, stored, _query())
    return plan_page(session, stored, f"{desk.name}/plan.html", **context)


def _starting_form(session: Session, root: StoredCase) -> RuleForm:
    """That of the run which the address names, if it is one of this case's."""
    text = _query().get("run", "")
    if not (text.isascii() and text.isdigit() and len(text) < 10):
        return RuleForm()
    query = select(Run).where(Run.id == int(text), Run.case_id.in_(case_ids(root)))
    return RuleForm.of_run(run) if (run := session.scalar(query)) else RuleForm()


def _query() -> Query:
    return current_visit().request.query_params

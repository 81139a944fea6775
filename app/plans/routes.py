from fastapi import APIRouter, Response

from app.accounts.access import Reader
from app.diagrams.duty_chart import duty_chart
from app.plans import service
from app.plans.models import StoredPlan
from app.web.pages import page, zip_download
from app.web.requests import Id, Transaction, found
from solver import crew
from solver.crew.changes import changed_duties

router = APIRouter()


@router.get("/plans/{plan_id}")
def show_plan(_user: Reader, session: Transaction, plan_id: Id) -> Response:
    stored = found(session.get(StoredPlan, plan_id))
    case: crew.Case = service.read_frozen_case(stored)
    plan: crew.Plan = service.read_stored_plan(stored)
    worked = {duty.name for duty in plan.duties}
    changed = changed_duties(case.previous, plan.duties) if case.previous else set()
    return page(
        "plans/plan.html",
        stored=stored,
        siblings=service.plans_of_run(session, stored.run) if stored.run else [],
        case=case,
        plan=plan,
        chart=duty_chart(case, plan),
        suspended=[duty for duty in case.basic_duties.values() if duty.name not in worked],
        changed=changed & worked,
        added=changed - {duty.name for duty in case.previous},
        dropped=sorted(changed - worked),
        kept={lock.duty for lock in case.locks if lock.action == "keep"},
    )


@router.get("/plans/{plan_id}/plan.zip")
def download_plan(_user: Reader, session: Transaction, plan_id: Id) -> Response:
    stored = found(session.get(StoredPlan, plan_id))
    return zip_download(service.zip_plan(stored), f"plan {stored.id} {stored.case.name}")

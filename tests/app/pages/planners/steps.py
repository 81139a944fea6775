"""Cases and plans of any planner but the crew's, through its pages and with no worker."""

from app.models import Status
from app.services.plans.record import checked_records
from app.services.plans.store import store_plans
from app.services.runs import lifecycle
from solver.registry import get_planner
from solver.tables import from_json, zip_tables
from tests.app.sites import id_in


def upload_case(site, planner, tables, incident=None, name="A case"):
    """The reply to the upload's last step."""
    place = f"?incident={incident.id}" if incident else ""
    return site.upload({"case.zip": zip_tables(tables)}, name, to=f"/planners/{planner}/new{place}")


def end_run(site, run_id, plan=None):
    """Do as a worker does, with the plan given or else the search's. Returns the plans' ids."""
    with site.sessions.begin() as session:
        run = lifecycle.claim(session, run_id)
        planner = get_planner(run.case.planner)
        case = planner.read_case(from_json(run.tables), run.overrides)
        records = checked_records(planner, case, plan or planner.solve(case, seed=run.seed))
        stored = store_plans(session, run.case, records, run)
        lifecycle.finish(run, Status.DONE)
        return [one.id for one in stored]


def plan_case(site, case_id, plan=None, **rules):
    """The id of the first plan of a run with these rules."""
    form = {f"rule_{name}": value for name, value in rules.items()}
    return end_run(site, id_in(site.post(f"/cases/{case_id}/run", data=form)), plan)[0]

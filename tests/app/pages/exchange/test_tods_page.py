import io
import zipfile

from app.services.incidents.assembly import phase_case
from app.services.plans.record import checked_records
from app.services.plans.store import store_plans
from solver import crew
from solver.tables import from_json
from tests.app.pages.dates.world import add_roster
from tests.app.pages.railways.world import tiny_world
from tests.app.plans import BEST
from tests.solver.crew.exchange.feeds import SMALL, zipped
from tests.solver.crew.exchange.validator import findings, rows


def package(client, plan):
    with zipfile.ZipFile(io.BytesIO(client.get(f"{plan.path}/tods.zip").content)) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def test_a_phases_plan_is_exported_for_its_dates_and_with_its_roster(site, tmp_path):
    with site.sessions.begin() as session:
        world = tiny_world(session)
        stored = phase_case(session, world.phase)
        records = checked_records(crew, crew.read_case(from_json(stored.tables)), BEST)
        (plan,) = store_plans(session, stored, records)
    files = package(site, plan)
    assert "employee_run_dates.txt" not in files
    week = [f"202609{day:02}" for day in range(7, 14)]
    assert [row["date"] for row in rows(files, "calendar_dates_supplement")] == week

    with site.sessions.begin() as session:
        add_roster(session, session.merge(world.phase).basic_plan)
    files = package(site.as_role("practitioner"), plan)
    assert findings(tmp_path, files, zipped(SMALL)) == []
    worked = {(r["date"], r["run_id"]): r["employee_id"] for r in rows(files, "employee_run_dates")}
    assert {run for day, run in worked if day == "20260909"} == {"1", "2", "4/1", "4/2"}
    assert worked["20260909", "4/1"] == worked["20260910", "4/2"]

"""What a run freezes, and what it gives back."""

import json

from sqlalchemy import func, select

from app.models import AuditEntry, Phase, Run, StoredCase
from app.services.rules.store import save_version
from solver import crew
from solver.tables import from_json, parse_files
from tests.app.pages.railways.world import form_of, plan_phase, stored_world
from tests.app.plans import BEST
from tests.app.sites import id_in
from tests.support.shell import kouro


def frozen(site, run_id):
    with site.sessions() as session:
        run = session.get(Run, run_id)
        return crew.read_case(from_json(run.tables), run.overrides)


def set_rules(site, values):
    with site.sessions.begin() as session:
        save_version(session, 1, values, None, "")


def test_a_run_keeps_its_input_and_says_where_it_came_from(site):
    stored_world(site)
    set_rules(site, {"max_gap": "200", "latest_clock_out": "22:00"})
    dispatcher = site.as_role("dispatcher")
    first, second = (id_in(dispatcher.post("/phases/1/runs")) for _ in range(2))
    set_rules(site, {"max_gap": "100"})
    with site.sessions.begin() as session:
        session.get(Phase, 1).relaxed_rules = {}
    third = id_in(site.post("/phases/1/runs"))

    rules = [frozen(site, run).depots["Biwano"].rules for run in (second, third)]
    assert [(r.max_gap / 60, r.latest_clock_out / 3600) for r in rules] == [(200, 23), (100, 48)]
    page = site.read(f"/runs/{first}")
    for fact in ("Started by dispatcher", "Labour rules Version 1", "rules are relaxed", "23:00"):
        assert fact in page
    assert "relaxed" not in site.read(f"/runs/{third}")
    assert site.get("/cases/1").headers["location"] == "/phases/1"
    assert "No crew cases yet" in site.read("/cases")
    with site.sessions() as session:
        assert session.scalar(select(func.count()).select_from(StoredCase)) == 2
        started = select(AuditEntry.path).filter_by(user_id=dispatcher.user.id)
        assert set(session.scalars(started)) == {"/runs/1", "/runs/2"}


def test_the_previous_phase_is_offered_first_to_stay_close_to(site):
    _, plan = plan_phase(site, stored_world(site).phase)
    new = "/incidents/1/phases/new"
    path = f"/phases/{id_in(site.post(new, data=form_of(site.get(new))))}"
    assert f'"{plan}" data-likeliest>The previous phase: Phase 1' in site.get(path).text
    run = id_in(site.post(f"{path}/runs", data={"goal": "least_change", "previous": plan}))
    assert frozen(site, run).previous == BEST.duties


def test_a_runs_zip_is_the_case_that_it_searched_and_the_shell_plans_it(site, tmp_path):
    world = stored_world(site)
    set_rules(site, {"cost_early_hour": "9", "max_working_days@Biwano": "9", "cost_ride": "0.2"})
    _, plan = plan_phase(site, world.phase)
    form = {"goal": "lighter_duties", "cost_early_hour": "0.5", "previous": plan, "keep": "1"}
    form |= {"cap_depot": "Biwano", "cap_days": "3", "unavailable_duty": "3"}
    run = id_in(site.post("/phases/1/runs", data=form))
    archive = tmp_path / "run.zip"
    archive.write_bytes(site.get(f"/runs/{run}/case.zip").content)

    case = crew.read_case(parse_files([("run.zip", archive.read_bytes())]))
    assert (case.rules.goal, case.rules.cost_early_hour) == ("lighter_duties", 0.5)
    assert [(lock.action, lock.duty) for lock in case.locks] == [("keep", "1")]
    assert vars(case) | {"locks": ()} == vars(frozen(site, run)) | {"locks": ()}
    assert kouro("plan", "crew", archive, "--out", tmp_path / "plan").exit_code == 0
    # Without the form's cap it takes four.
    assert json.loads((tmp_path / "plan/summary.json").read_text())["working_days"] == 3

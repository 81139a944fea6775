"""A plan from outside may state wider hours than its legs need."""

from app.models import BasicPlan, Run
from app.services.rules.store import save_version
from solver import crew
from tests.app.pages.crew.store import saved
from tests.app.pages.crew.test_hand_made import changed, upload
from tests.app.pages.railways.world import stored_world, tiny_files
from tests.app.plans import FILES, finish_run
from tests.app.sites import id_in

RULES = {"pull_out": "15", "pull_in": "10"}
WIDER = FILES | changed("duties.csv", b"1,Biwano,day,6:10,13:55", b"1,Biwano,day,5:57,14:02")
LEGAL = "Checked: every duty keeps every rule."


def set_rules(site, values):
    with site.sessions.begin() as session:
        save_version(session, 1, values, None, "")


def test_a_basic_plans_hours_are_taken_as_stated_and_a_run_can_keep_them(site):
    stored_world(site)
    set_rules(site, RULES)
    site.upload(WIDER, to="/basic-plans/1/upload")
    assert "today’s rules" not in site.read("/basic-plans/1")
    with site.sessions() as session:
        chart = session.get(BasicPlan, 1).plan_id
    assert LEGAL in site.read(f"/plans/{chart}")

    form = {"goal": "least_change", "previous": "basic", "keep": "1"}
    run = id_in(site.post("/phases/1/runs", data=form))
    (plan,) = finish_run(site, run, lambda case: crew.Plan(case.previous, ()))
    with site.sessions() as session:
        extras = {"max_extra_sign_on": "13", "max_extra_sign_off": "7"}
        assert session.get(Run, run).overrides == {"goal": "least_change"} | extras
    set_rules(site, RULES | {"max_gap": "300"})
    for each in (plan, chart):
        assert "Sign-on time” (20) gives" not in site.read(f"/plans/{each}")

    set_rules(site, RULES | {"max_extra_sign_on": "10"})
    for path in ("/basic-plans/1", f"/plans/{plan}"):
        assert "clocks in at 5:57, but “Sign-on time” (20) gives 6:10" in site.read(path)


def test_a_plan_with_exact_hours_leaves_a_run_as_it_was(site):
    stored_world(site)
    set_rules(site, RULES)
    site.upload(tiny_files("timetable") | FILES, to="/basic-plans/1/upload")
    run = id_in(site.post("/phases/1/runs", data={"goal": "least_change", "previous": "basic"}))
    with site.sessions() as session:
        assert session.get(Run, run).overrides == {"goal": "least_change"}


def test_a_hand_made_plan_is_judged_by_the_hours_that_it_states(site):
    case = f"/cases/{site.add_case()}"
    early = "Duty 1 clocks in 3 min before its basic duty"
    assert early in site.read(f"/plans/{saved(upload(site, case, WIDER))}")
    later = FILES | changed("duties.csv", b"6:10,13:55", b"6:03,14:02")
    assert LEGAL in site.read(f"/plans/{saved(upload(site, case, later))}")

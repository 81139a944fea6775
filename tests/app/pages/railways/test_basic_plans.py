import pytest

from app.models import BasicPlan, StoredPlan
from app.services.railways.lookup import basic_duties_of, legs_of
from app.services.rules.store import save_version
from solver import crew
from tests.app.pages.railways.world import form_of, plan_phase, stored_world, tiny_files
from tests.app.plans import BEST, FILES, finish_run
from tests.app.sites import id_in, words

RULES = {"pull_out": "15", "pull_in": "10"}


@pytest.fixture
def world(site):
    """Its rules are those under which `BEST` was made."""
    world = stored_world(site)
    with site.sessions.begin() as session:
        save_version(session, world.railway.id, RULES, None, "")
    return world


def add(site, files, **fields):
    details = {"crew": "conductors", "days": "holiday"} | fields
    return site.upload(files, to="/railways/1/basic-plans/new", **details)


def stored(site, basic_id):
    with site.sessions() as session:
        basic = session.get(BasicPlan, basic_id)
        return basic, list(basic_duties_of(basic)), legs_of(basic)


def test_one_with_legs_is_named_stored_as_a_plan_and_can_be_kept_close_to(site, world):
    basic, duties, legs = stored(site, id_in(add(site, tiny_files("timetable") | FILES)))
    assert (basic.name, duties, legs) == ("Conductors (Holidays)", ["1", "2", "4"], BEST.duties)
    assert site.figures(f"/plans/{basic.plan_id}")["working_days"] == 4
    assert "today’s rules" not in site.read(basic.path)
    assert "already has this name" in words(add(site, tiny_files("timetable")))
    assert "Choose one from the list" in words(add(site, {}, name="Cooks", crew="cooks"))

    refused = site.post(f"{world.phase.path}/runs", data={"previous": "basic"})
    assert "no basic plan with legs" in words(refused)
    dates = {"name": "P", "starts_on": "2026-09-07", "ends_on": "2026-09-13"}
    phase = id_in(site.post("/incidents/1/phases/new", data=dates | {"basic_plan": basic.id}))
    site.upload(tiny_files("timetable"), to=f"/phases/{phase}/timetables/new")
    assert site.read(f"/phases/{phase}/keepable?previous=basic") == "1 2 4"
    form = {"goal": "least_change", "previous": "basic"}
    run = id_in(site.post(f"/phases/{phase}/runs", data=form))
    finish_run(site, run, lambda case: crew.Plan(case.previous, ()))
    assert "Earlier plan The basic plan: Conductors (Holidays)" in site.read(f"/runs/{run}")


def test_legs_that_break_rules_are_taken_and_shown_and_new_duties_drop_them(site, world):
    legs = {"legs.csv": FILES["legs.csv"].replace(b"8:40,9:30", b"9:05,9:55")}
    basic_id = id_in(add(site, tiny_files("timetable") | FILES | legs))
    assert "of today’s rules duty 2" in site.read(f"/basic-plans/{basic_id}")
    site.upload(tiny_files("basic_duties"), to=f"/basic-plans/{basic_id}/upload")
    basic, duties, legs = stored(site, basic_id)
    assert (duties, legs, basic.plan_id) == (["1", "2", "3", "4"], (), None)


def test_faults_in_all_its_tables_come_together(site, world):
    files = tiny_files("timetable") | FILES
    files["timetable.csv"] = files["timetable.csv"].replace(b"3M,C", b"3M,X")
    files["duties.csv"] = files["duties.csv"].replace(b"4,Biwano", b"4,Nowhere")
    files["legs.csv"] = files["legs.csv"].replace(b"4,2,drive", b"9,2,drive")
    page = words(add(site, files))
    assert "X timetable.csv, row 5, station" in page
    assert "Nowhere duties.csv, row 4, depot" in page
    assert "legs.csv 17 duty 9" in page
    assert site.get("/basic-plans/2").status_code == 404


def test_duties_are_generated_from_scratch_and_then_adopted(site, world):
    path = f"/basic-plans/{id_in(add(site, tiny_files('timetable')))}"
    assert "It has no duties yet" in site.read(path)
    assert "Conductors" not in site.read("/incidents/1/phases/new").replace("conductors", "")

    def from_scratch(case):
        assert not case.basic_duties
        return BEST

    (plan,) = finish_run(site, id_in(site.post(f"{path}/runs")), from_scratch)
    assert "Adopt as the basic plan" in site.read(path)
    assert "not made for this basic plan" in words(site.post(f"/basic-plans/1/adopt/{plan}"))
    assert site.post(f"{path}/adopt/{plan}").is_redirect
    basic, duties, legs = stored(site, 2)
    assert (basic.plan_id, duties, legs) == (plan, ["1", "2", "4"], BEST.duties)
    assert "Conductors (Holidays)" in site.read("/incidents/1/phases/new")

    later = tiny_files("timetable")["timetable.csv"].replace(b"12:30", b"12:35")
    site.upload({"timetable.csv": later}, to=f"{path}/upload")
    assert "does not keep to today’s timetable" in words(site.post(f"{path}/adopt/{plan}"))


def test_new_duties_are_tried_on_the_phases_that_rest_on_them(site, world):
    plan_phase(site, world.phase)
    absent = f"{world.phase.path}/conditions/unavailable"
    site.post(absent, data=form_of(site.get(absent)) | {"duty": "3"})
    (plan,) = finish_run(site, id_in(site.post("/basic-plans/1/runs")))
    refused = words(site.post(f"/basic-plans/1/adopt/{plan}", data={"anyway": "yes"}))
    assert "Phase “Phase 1” This change would break it" in refused
    assert "duty 3 is not a basic duty" in refused

    later = tiny_files("basic_duties")["basic_duties.csv"].replace(b"6:00", b"7:00")
    sent = site.post("/basic-plans/1/upload", files={"files": ("duties.csv", later)})
    assert "Phase “Phase 1” would break 1 rule" in site.read(sent.headers["location"])


def test_what_the_search_makes_from_scratch_can_be_adopted_and_planned_on(site, world):
    (plan,) = finish_run(site, id_in(site.post("/basic-plans/1/runs")), crew.solve)
    assert site.post(f"/basic-plans/1/adopt/{plan}").is_redirect
    _, duties, legs = stored(site, 1)
    assert duties == [duty.name for duty in legs] != ["1", "2", "3", "4"]
    run = id_in(site.post("/phases/1/runs", data={"goal": "least_change", "previous": "basic"}))
    (again,) = finish_run(site, run, crew.solve)
    with site.sessions() as session:
        assert session.get(StoredPlan, again).summary["duties_changed"] == 0

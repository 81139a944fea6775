"""Renaming, archiving and deleting."""

from sqlalchemy import select

from app.models import AuditEntry
from app.services.rules.store import save_version
from tests.app.pages.railways.world import form_of, plan_phase, stored_world, tiny_files
from tests.app.pages.rosters.world import publish, rostered_world, stored_plan
from tests.app.sites import words

PATHS = ("/phases/1", "/incidents/1", "/basic-plans/1", "/railways/1")


def act(site, path, action):
    return site.post(f"{path}/state", data={"action": action})


def test_each_is_renamed_and_the_second_to_save_loses_nothing(site):
    stored_world(site)
    other = site.as_role("dispatcher")
    for path in (*PATHS, f"/cases/{site.add_case()}"):
        form = form_of(site.get(f"{path}/settings"))
        assert site.post(f"{path}/settings", data=form | {"name": ""}).status_code == 422
        assert other.post(f"{path}/settings", data=form | {"name": "Theirs"}).is_redirect
        told = site.post(f"{path}/settings", data=form | {"name": "<b>Mine"})
        assert told.status_code == 409
        assert "dispatcher saved this" in words(told)
        assert site.read(path).startswith("Theirs")
        assert site.post(f"{path}/settings", data=form_of(told)).is_redirect
        assert site.read(path).startswith("<b>Mine")
        assert "<b>" not in site.get(path).text + site.get("/").text


def test_what_was_never_planned_is_deleted_from_the_inside_out(site):
    stored_world(site)
    assert "It has phases" in words(act(site, "/incidents/1", "delete"))
    assert "It has phases" in words(act(site, "/basic-plans/1", "delete"))
    assert "It has basic plans or incidents" in words(act(site, "/railways/1", "delete"))
    site.upload(tiny_files("transfers"), to="/railways/1/upload")
    for path in (*PATHS, f"/cases/{site.add_case()}"):
        assert act(site, path, "delete").is_redirect
        assert site.get(path).status_code == 404
    with site.sessions() as session:
        deleted = session.scalars(select(AuditEntry.what).filter_by(action="Deleted for good"))
        assert {"Phase 1", "Typhoon", "Drivers", "Tiny Railway"} < set(deleted)


def test_a_railways_rules_keep_it_from_being_deleted(site):
    site.post("/railways/new", data={"name": "North"})
    with site.sessions.begin() as session:
        save_version(session, 1, {"max_gap": "200"}, None, "")
    assert "Its labour rules are kept on record" in words(act(site, "/railways/1", "delete"))


def test_what_has_a_plan_is_only_archived_and_stays_readable(site):
    world = stored_world(site)
    run, plan = plan_phase(site, world.phase)
    assert "kept on record" in words(act(site, "/phases/1", "delete"))
    assert "These phases use it: Phase 1" in words(act(site, "/basic-plans/1", "archive"))
    for path in ("/phases/1", "/incidents/1", "/railways/1"):
        assert act(site, path, "archive").is_redirect
        assert "Phase 1" not in site.read("/").replace("“Phase 1” is archived", "")
        assert "This is in the archive" in site.read("/phases/1")
        assert "Phase 1" in site.read(f"/plans/{plan}") + site.read(f"/runs/{run}")
        assert "It is archived" in words(site.post("/phases/1/runs"))
        upload = site.upload(tiny_files("timetable"), to="/phases/1/timetables/new")
        assert "It is archived" in words(upload)
        assert act(site, path, "restore").is_redirect
        assert "Phase 1" in site.read("/incidents/1")
    assert site.post("/phases/1/runs").is_redirect


def test_a_phase_does_not_come_back_into_dates_that_were_given_away(site):
    stored_world(site)
    act(site, "/incidents/1", "archive")
    site.post("/railways/1/incidents/new", data={"name": "Flood"})
    form = {"name": "New", "starts_on": "2026-09-13", "ends_on": "2026-09-20", "basic_plan": 1}
    assert site.post("/incidents/2/phases/new", data=form).is_redirect
    assert "overlap “New” of “Flood”" in words(act(site, "/incidents/1", "restore"))
    shorter = form_of(site.get("/phases/1/settings")) | {"ends_on": "2026-09-12"}
    assert site.post("/phases/1/settings", data=shorter).is_redirect
    assert act(site, "/incidents/1", "restore").is_redirect


def test_a_published_record_outlives_the_archiving_of_its_railway(site):
    plan = stored_plan(site, rostered_world(site).phase)
    assert publish(site, plan).is_redirect
    assert "Its notices keep their dates" in site.read("/phases/1/settings")
    assert act(site, "/phases/1", "delete").status_code == 422
    assert act(site, "/railways/1", "archive").is_redirect
    assert "Plan 1 Published" in site.read("/incidents/1")
    assert "No time to wait" in site.read(f"{plan}/publish")

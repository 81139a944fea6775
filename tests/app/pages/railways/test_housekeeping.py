"""Renaming, archiving and deleting."""

from datetime import date

from sqlalchemy import select

from app.models import AuditEntry
from app.services.rules.store import save_version
from app.services.upkeep import housekeeping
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


def test_what_no_longer_fits_the_railway_is_said_before_and_after_it_is_restored(site):
    stored_world(site)
    site.upload(
        tiny_files("timetable") | {"unavailable.csv": "duty\n3"}, to="/phases/1/timetables/new"
    )
    act(site, "/incidents/1", "archive")
    assert "cannot be planned" not in site.read("/incidents/1/settings")
    assert "in the archive as part of “Typhoon”" in site.read("/phases/1/settings")
    duties = tiny_files("basic_duties")["basic_duties.csv"].replace(b"\n3,", b"\n9,")
    assert site.upload({"duties.csv": duties}, to="/basic-plans/1/upload").is_redirect
    fault = 'duty: "3" is not a basic duty'
    assert fault in site.read("/incidents/1/settings")
    restored = site.read(act(site, "/incidents/1", "restore").headers["location"])
    assert "It no longer fits the railway, and needs mending. Phase “Phase 1”" in restored
    assert fault in restored
    path = "/phases/1/conditions/unavailable"
    assert site.post(path, data=form_of(site.get(path))).is_redirect
    assert "to fix" not in site.read("/phases/1")


def test_settings_say_what_is_still_in_use(site):
    rostered_world(site)
    assert "The rosters of these depots use it" in site.read("/basic-plans/1/settings")
    form = form_of(site.get("/basic-plans/1/settings")) | {"crew": "conductors"}
    assert "use it for other crews: Biwano" in words(
        site.post("/basic-plans/1/settings", data=form)
    )
    act(site, "/phases/1", "delete")
    assert "Rosters use it. It can only be archived." in site.read("/basic-plans/1/settings")


def test_archiving_a_published_phase_that_is_not_over_is_warned_of(site, monkeypatch):
    world = stored_world(site)
    publish(site, stored_plan(site, world.phase))
    for day, warned in ((13, True), (14, False)):
        monkeypatch.setattr(housekeeping, "today", lambda _railway, day=day: date(2026, 9, day))
        for path in ("/phases/1", "/incidents/1", "/railways/1"):
            assert ("crews may be working by: Phase 1" in site.read(f"{path}/settings")) is warned


def test_unavailable_duties_that_another_basic_plan_drops_are_named(site):
    stored_world(site)
    site.upload(
        tiny_files("timetable") | {"unavailable.csv": "duty\n1\n3"}, to="/phases/1/timetables/new"
    )
    files = tiny_files("timetable", "basic_duties")
    site.upload(files, "Guards", "/railways/1/basic-plans/new", crew="conductors", days="daily")
    files["basic_duties.csv"] = files["basic_duties.csv"].replace(b"\n3,", b"\n9,")
    site.upload(files, "Autumn", "/railways/1/basic-plans/new", crew="drivers", days="daily")
    form = form_of(site.get("/incidents/1/phases/new")) | {"basic_plan": "2"}
    copied = site.read(site.post("/incidents/1/phases/new", data=form).headers["location"])
    assert "not of “Guards”, so this phase does not list them: 1 and 3." in copied
    form = form_of(site.get("/phases/1/settings")) | {"basic_plan": "3"}
    moved = site.read(site.post("/phases/1/settings", data=form).headers["location"])
    assert "not of “Autumn”, so this phase does not list them: 3." in moved
    assert form_of(site.get("/phases/1/conditions/unavailable"))["duty"] == ["1"]

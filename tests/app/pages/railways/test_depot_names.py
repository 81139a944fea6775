"""Renaming a depot."""

from dataclasses import replace

import pytest
from sqlalchemy import select

from app.core.database import open_engine, upgrade
from app.core.tables import records
from app.models import (
    Attendance,
    AuditEntry,
    BasicPlan,
    Phase,
    PractitionerDepot,
    Railway,
    Roster,
    Run,
    StoredPlan,
)
from app.services.incidents.assembly import phase_tables
from app.services.plans.store import read_stored_plan
from app.services.publishing.fitness import fitness_of
from app.services.publishing.handout import read_handout
from app.services.publishing.lookup import publications_of
from app.services.railways.lookup import basic_duties_of, depots_of
from app.services.rosters import cycle
from app.services.rules.agreement import Agreement
from app.services.rules.store import current_version, save_version
from app.services.upkeep.rule_impact import impacts
from solver import crew
from solver.crew.reading.rejected import REJECTED
from solver.tables import from_json, to_json, zip_tables
from tests.app.pages.railways.world import form_of, plan_phase, stored_world, tiny_files
from tests.app.pages.reviews.scene import Scene, fields_of
from tests.app.pages.rosters.world import publish, relax, rostered_world, stored_plan
from tests.app.plans import BEST, finish_run
from tests.app.sites import id_in, words

DEPOTS, RENAME = "/railways/1/network/depots", "/railways/1/depots/rename"
RENAMED = [replace(duty, depot="Lake") for duty in BEST.duties]


def rename(client, old="Biwano", new="Lake", **more):
    return client.post(RENAME, data={"depot": old, "name": new, **more})


def add_depot(site, name):
    form = form_of(site.get(DEPOTS))
    form["cell_depot"][-1], form["cell_station"][-1] = name, "A"
    return site.post(DEPOTS, data=form)


def test_the_new_name_follows_into_all_that_can_change(site):
    world = rostered_world(site)
    site.upload(
        {"zones.csv": "depot,station\n" + "".join(f"Biwano,{s}\n" for s in "ABCDE")},
        to="/railways/1/upload",
    )
    site.upload(
        {"legs.zip": zip_tables({"legs": crew.plan_tables(BEST)["legs"]})},
        to="/basic-plans/1/upload",
    )
    site.upload(
        tiny_files("timetable") | {"unavailable.csv": "depot\nBiwano"},
        to="/phases/1/timetables/new",
    )
    relax(site, world.phase, **{"max_gap@Biwano": "300"})
    with site.sessions.begin() as session:
        save_version(session, 1, {"min_sleep@Biwano": "250"}, None, "First")
    site.as_role("practitioner", [(1, "Biwano"), (None, "Biwano")], name="Sato")
    site.post("/phases/1/state", data={"action": "archive"})
    dispatcher = site.as_role("dispatcher")

    form = form_of(dispatcher.get(DEPOTS))
    form["cell_depot"][0] = "Lake"
    asked = dispatcher.get(dispatcher.post(DEPOTS, data=form).headers["location"])
    assert (
        "Basic plans Drivers Zones 5 stations Labour rules 1 value of its own Relaxed rules "
        "Phase 1 Unavailable crews Phase 1 Rosters Drivers Practitioners Sato"
    ) in words(asked)
    assert "will show as not current" in words(asked)
    assert dispatcher.post(RENAME, data=form_of(asked)).is_redirect
    assert dispatcher.post(DEPOTS, data=form).status_code == 409

    with site.sessions() as session:
        tables = phase_tables(session, session.get(Phase, 1))
        (depot,) = crew.read_case(tables).depots.values()
        assert (depot.name, len(depot.zone), depot.available) == ("Lake", 5, False)
        assert (depot.rules.max_gap, depot.rules.min_sleep) == (300 * 60, 250 * 60)
        chart = session.get(StoredPlan, session.get(BasicPlan, 1).plan_id)
        assert {duty.depot for duty in read_stored_plan(chart).duties} == {"Lake"}
        assert session.get(Roster, 1).depot == "Lake"
        reviewed = select(PractitionerDepot.depot).order_by(PractitionerDepot.id)
        assert session.scalars(reviewed).all() == ["Lake", "Biwano"]
        entry = session.scalar(select(AuditEntry).filter_by(action="Renamed a depot"))
        assert entry.what == "Tiny Railway: Biwano → Lake"

    assert site.upload(tiny_files("basic_duties"), to="/basic-plans/1/upload").is_redirect
    with site.sessions.begin() as session:
        save_version(session, 1, {}, None, "None at all")
    site.post("/railways/1/rules/versions/1/restore", data={"base": "3", "reason": "Back"})
    with site.sessions() as session:
        assert current_version(session, 1).values == {"min_sleep@Lake": "250"}


def test_a_plan_from_before_is_approved_and_published_as_it_was_made(site):
    world = rostered_world(site)
    assert add_depot(site, "Hill").is_redirect
    path = stored_plan(site, world.phase)
    own, other = (site.as_role("practitioner", [(1, depot)]) for depot in ("Biwano", "Hill"))
    site.post(f"{path}/review-request")
    rename(site)
    rename(site, "Lake", "Shore")
    assert other.post(f"{path}/approval", data={"depot": "Biwano"}).status_code == 403
    assert own.post(f"{path}/approval", data={"depot": "Biwano"}).status_code == 303
    assert publish(site, path).status_code == 303
    with site.sessions() as session:
        (issue,) = publications_of(session, 1)
        assert issue.unapproved == []
        fitness = fitness_of(session, session.get(StoredPlan, issue.plan_id))
        assert (fitness.shortfalls, fitness.today.changed) == (["current"], ("network",))
        assert [one.depot for one in read_handout(issue.handout).schedules] == ["Biwano"] * 7
        (hit,) = impacts(
            session,
            session.get(Railway, 1),
            Agreement(),
            Agreement({"max_labour_day@Shore": "120"}),
        )
        assert list(hit.broken) == ["max_labour_day"]
    assert "Shore" not in site.read(path)


def test_verdicts_bans_and_a_runs_choices_reach_the_next_run(site):
    scene = Scene.on(site)
    scene.plan = plan_phase(
        site, Phase(id=1), goal="lighter_duties", cap_depot="Biwano", cap_days="9"
    )[1]
    practitioner = scene.practitioner()
    scene.judge("1", "unworkable", "workload")
    rename(site)
    assert scene.judge("2", "fine", client=practitioner).status_code < 400
    assert "Lake" in site.read("/phases/1?run=1")
    assert 'value="9"' in site.get("/phases/1?run=1").text

    offer = site.get(f"/plans/{scene.plan}/review/next")
    run = id_in(site.post(offer.url.path, data=fields_of(offer, "proposal") | {"start": "yes"}))
    with site.sessions() as session:
        started = session.get(Run, run)
        tables = from_json(started.tables)
        assert {row["depot"] for row in records(tables, REJECTED)} == {"Lake"}
        case = crew.read_case(tables, started.overrides)
        assert {duty.depot for duty in case.previous} == {"Lake"}
        assert [lock.duty for lock in case.locks] == ["2"]
    later = scene.marks(scene.add_plan(RENAMED))
    assert (later["1"].current, later["2"].current) == ("unworkable", "fine")


def test_a_plan_from_before_compares_as_unchanged_and_can_be_adopted(site):
    scene = Scene.on(site)
    (basic,) = finish_run(site, id_in(site.post("/basic-plans/1/runs")))
    rename(site)
    page = site.read(f"/plans/{scene.add_plan(RENAMED)}/compare?with=1")
    assert "0 duties differ 3 are the same in both" in page
    assert site.post(f"/basic-plans/1/adopt/{basic}", data={"anyway": "yes"}).is_redirect
    with site.sessions() as session:
        duties = basic_duties_of(session.get(BasicPlan, 1))
        assert {name: duty.depot for name, duty in duties.items()} == dict.fromkeys("124", "Lake")


@pytest.mark.parametrize(
    ("name", "fault"),
    [(" ", "Give it a name"), ("Biwano", "its name already"), ("hill", "already has this name")],
)
def test_a_name_that_will_not_do(site, name, fault):
    stored_world(site)
    add_depot(site, "Hill")
    assert fault in words(rename(site, new=name))
    assert rename(site, "Nowhere").status_code == 404
    with site.sessions() as session:
        assert list(depots_of(session.get(Railway, 1))) == ["Biwano", "Hill"]


def test_no_other_depot_takes_a_name_that_stored_plans_have(site):
    stored_plan(site, stored_world(site).phase)
    rename(site)
    assert "is the former name of depot “Lake”" in words(add_depot(site, "Biwano"))
    add_depot(site, "Typo")
    assert "Stored plans have this name" in words(rename(site, "Typo", "Biwano"))
    assert rename(site, "Typo", "Hill").is_redirect
    assert add_depot(site, "Typo").is_redirect
    assert rename(site, "Lake", "Biwano").is_redirect
    assert add_depot(site, "Lake").is_redirect


def test_duties_named_after_the_depot_follow_until_a_phase_is_planned(site):
    world = rostered_world(site)
    with site.sessions.begin() as session:
        basic, roster = session.get(BasicPlan, 1), session.get(Roster, 1)
        tables = from_json(basic.tables)
        rows = tuple(
            (f"Biwano00{row[0]}" if row[0] == "3" else row[0], *row[1:])
            for row in tables["duties"].rows
        )
        basic.tables = to_json(tables | {"duties": replace(tables["duties"], rows=rows)})
        roster.cycles = {"": [[["duty", "Biwano003"]], [["duty", "1"]]]}
        for cell in session.scalars(select(Attendance).filter_by(duty="3")):
            cell.duty = "Biwano003"
    assert "Rename its 1 duty too, such as Biwano003" in site.read(f"{RENAME}?depot=Biwano")
    rename(site, duties="yes")
    with site.sessions() as session:
        assert list(basic_duties_of(session.get(BasicPlan, 1))) == ["1", "2", "Lake003", "4"]
        (days,) = cycle.from_json(session.get(Roster, 1).cycles).values()
        assert [day.usual.duty for day in days] == ["Lake003", "1"]
        assert set(session.scalars(select(Attendance.duty))) == {"", "1", "2", "4", "Lake003"}
    stored_plan(site, world.phase, lambda case: replace(BEST, duties=tuple(RENAMED)))
    assert "duty too" not in site.read(f"{RENAME}?depot=Lake")


def test_removing_a_depot_says_what_still_names_it(site):
    stored_world(site)
    add_depot(site, "Hill")
    site.as_role("practitioner", [(1, "Hill")], name="Sato")
    told = "Depot “Hill” would go, but these still name it: Practitioners (Sato)."
    sent = site.post(
        "/railways/1/upload", files={"files": ("depots.csv", "depot,station\nBiwano,B")}
    )
    assert told in site.read(sent.headers["location"])
    form = form_of(site.get(DEPOTS)) | {"remove": "2"}
    assert told in words(site.post(DEPOTS, data=form))
    assert site.post(DEPOTS, data=form | {"anyway": "yes"}).is_redirect


def test_a_railway_from_before_the_migration_has_no_former_names(empty_database_url):
    engine = open_engine(empty_database_url)
    with engine.begin() as connection:
        upgrade(connection, "0015")
        connection.exec_driver_sql(
            "INSERT INTO railways (name, synthetic, tables) VALUES ('Old', false, '{}')"
        )
        upgrade(connection)
        assert connection.scalar(select(Railway.former_depots)) == {}
    engine.dispose()

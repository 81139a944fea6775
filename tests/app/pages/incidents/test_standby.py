"""Putting a plan's suspended crews on standby. Duty 3 is the one that the best plan suspends."""

from dataclasses import replace

from app.models import Phase, Run, StoredPlan
from app.pages.incidents.standby_form import by_depot
from app.services.incidents.conditions import standby_of
from app.services.plans.crew_plan import crew_plan
from app.services.publishing.fitness import fitness_of
from solver import crew
from solver.tables import from_json
from tests.app.pages.crew.store import duties_of, edit, saved
from tests.app.pages.railways.world import form_of, plan_phase
from tests.app.pages.reviews.scene import Scene, fields_of
from tests.app.sites import id_in, words
from tests.support.cases import tiny_case

AFTERNOON = {"take": "3", "duty": "3", "station": "B", "day_1": "14:00〜16:30", "day_2": ""}


def turns(site):
    with site.sessions() as session:
        return [tuple(row.values()) for row in standby_of(session.get(Phase, 1))]


def today(site, plan):
    with site.sessions() as session:
        return fitness_of(session, session.get(StoredPlan, plan)).today


def test_taking_an_offer_makes_a_version_in_which_all_else_stays(site):
    scene = Scene.on(site)
    scene.plan = first = plan_phase(site, Phase(id=1), previous=scene.plan, keep="4")[1]
    scene.judge("1", "fine")
    site.post(f"/plans/{first}/review-request")
    site.post(f"/plans/{first}/approval", data={"depot": "Biwano"})
    assert "Offer standby" in site.read(f"/plans/{first}")
    path = f"/plans/{first}/standby"
    form = form_of(site.get(path))
    assert (form["take"], form["day_1"][0][:6], form["day_1"][0][-6:]) == (
        ["3"],
        "13:20-",
        "-20:45",
    )
    made = saved(site.post(path, data=form))

    page = site.read(f"/plans/{made}/versions")
    assert "1 crew is now on standby. The work of Biwano has changed" in page
    assert "Offer standby" not in page
    assert duties_of(site, made) == duties_of(site, first) | {"3": "SB1* SB2*"}
    assert [(row[0], row[1], row[4]) for row in turns(site)] == [
        ("SB1", "B", "0.1"),
        ("SB2", "B", "0.1"),
    ]
    now = today(site, made)
    assert (now.changed, list(now.violations), now.uncovered) == ((), [], 0)
    assert today(site, first).changed == ("standby",)
    assert scene.marks(made)["1"].current == "fine"
    with site.sessions() as session:
        assert [lock.duty for lock in crew_plan(session.get(StoredPlan, made)).case.locks] == ["4"]
    assert "Put the crews of 3 on standby" in page

    other = site.as_role("dispatcher")
    assert saved(other.post(path, data=form)) == made
    refused = other.post(path, data=AFTERNOON)
    assert (refused.status_code, len(turns(site))) == (422, 2)
    assert "It is not suspended in the plan’s latest version" in words(refused)
    assert edit(other, first, "9M", source="1").status_code == 409


def test_times_may_be_changed_within_the_rules(site):
    path = f"/plans/{Scene.on(site).plan}/standby"
    for typed, fault in (
        ({"day_1": "13:20-20:45"}, "for dinner"),
        ({"day_1": "9:00-14:00"}, "before its basic duty"),
        ({"day_1": "14:00-16:00, 15:00-17:00"}, "before it is free to"),
        ({"day_1": "16:00-14:00"}, "must end after it starts"),
        ({"day_1": "soon"}, "Write a turn as"),
        ({"day_1": " "}, "Give it a turn"),
        ({"station": "Z"}, "Choose one from the list"),
        ({"take": []}, "Tick at least one"),
    ):
        refused = site.post(path, data=AFTERNOON | typed)
        assert (refused.status_code, fault in words(refused)) == (422, True), words(refused)
        assert form_of(refused)["day_1"] == [(AFTERNOON | typed)["day_1"].strip()]
    assert turns(site) == []
    saved(site.post(path, data=AFTERNOON))
    assert turns(site) == [("SB1", "B", "14:00", "16:30", "0.1")]


def test_going_back_takes_the_phases_turns_along(site):
    scene = Scene.on(site)
    made = saved(site.post(f"/plans/{scene.plan}/standby", data=AFTERNOON))
    assert scene.practitioner().post(f"/plans/{made}/undo").status_code == 403
    undone = saved(site.post(f"/plans/{made}/undo"))
    assert (turns(site), today(site, undone).changed) == ([], ())
    again = saved(site.post(f"/plans/{made}/restore", data={"latest": undone}))
    assert (len(turns(site)), today(site, again).changed) == (1, ())
    assert duties_of(site, again)["3"] == "SB1*"

    site.upload({"distances.csv": "from,to,km\nA,B,31"}, to="/railways/1/upload")
    assert "Plan again, and then add standby" in site.read(f"/plans/{again}/standby")
    assert (
        site.post(f"/plans/{again}/standby", data=AFTERNOON | {"day_1": "15:00-16:00"}).status_code
        == 409
    )


def test_locks_and_verdicts_on_standby_reach_the_next_run(site):
    scene = Scene.on(site)
    scene.plan = made = saved(site.post(f"/plans/{scene.plan}/standby", data=AFTERNOON))

    def read(run):
        with site.sessions() as session:
            stored = session.get(Run, run)
            return crew.read_case(from_json(stored.tables), stored.overrides)

    locks = {"lock_action": ["assign", "forbid"], "lock_train": ["SB1"] * 2}
    locks |= {"lock_from": ["", "B"], "lock_duty": ["3", "2"], "lock_depot": ["", ""]}
    form = {"goal": "least_change", "previous": made, "keep": "3"} | locks
    case = read(id_in(site.post("/phases/1/runs", data=form)))
    assert [(lock.action, lock.duty) for lock in case.locks] == [
        ("assign", "3"),
        ("forbid", "2"),
        ("keep", "3"),
    ]
    assert case.trips[case.locks[0].trip].standby

    scene.judge("3", "unworkable", "tight_connection")
    offer = site.get(f"/plans/{made}/review/next")
    run = id_in(site.post(offer.url.path, data=fields_of(offer, "proposal") | {"start": "yes"}))
    ((trip,),) = (rejected.trips for rejected in read(run).rejected)
    assert trip.standby


def test_suggested_crews_and_their_depots_are_listed_first():
    one, two, three, four = tiny_case().basic_duties.values()
    depots = by_depot([four, three, two, replace(one, depot="Akane")], {"3"})
    listed = [(depot, [basic.name for basic in basics]) for depot, basics in depots.items()]
    assert listed == [("Biwano", ["3", "2", "4"]), ("Akane", ["1"])]

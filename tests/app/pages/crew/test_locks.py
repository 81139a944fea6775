"""A lock can be seen and lifted where it gets in the way."""

from dataclasses import replace

import pytest

from tests.app.pages.crew.store import duties_of, edit, saved, trip_of
from tests.app.pages.reviews.scene import Scene, fields_of
from tests.app.plans import BEST, finish_run
from tests.app.sites import id_in, words

KEPT = "Duty 4 is locked, to stay as it is. Lift the lock"


@pytest.fixture
def scene(site):
    return Scene.on(site)


def planned(site, **form):
    run = id_in(site.post("/phases/1/runs", data=form))
    return finish_run(site, run, lambda _: replace(BEST, lower_bound=4.6))[0]


def lift(client, plan, row=1, **form):
    return client.post(f"/plans/{plan}/unlock", data={"row": row} | form)


def test_a_kept_duty_says_so_wherever_an_edit_meets_it(site, scene):
    plan = planned(site, previous="1", keep="4")
    options = f"/plans/{plan}/edit?duty=4&trip={trip_of('11M')}"
    for path in (f"/plans/{plan}", f"/plans/{plan}/panel?duty=4", options):
        assert KEPT in site.read(path), path
    assert KEPT not in site.read(f"/plans/{plan}/panel?duty=1")
    assert "min over" not in site.read(options)
    refused = words(edit(site, plan, "11M", source="4", target="1"))
    assert "Nothing was changed. Duty 4 is kept as it is by a lock" in refused
    assert KEPT in refused
    assert "locks row" not in refused


def test_lifting_makes_a_version_that_can_be_edited_and_undone(site, scene):
    plan = planned(site, previous="1", keep=["4", "1"])
    reply = lift(scene.practitioner(), plan, back="/edit?duty=4")
    lifted = plan + 1
    assert reply.headers["location"] == f"/plans/{lifted}/edit?duty=4"
    assert "Lifted a lock on 4." in site.read(f"/plans/{lifted}/versions")
    assert site.figures(f"/plans/{lifted}")["lower_bound"] is None
    assert lift(site, plan).status_code == 409
    assert KEPT in site.read(f"/plans/{plan}")

    edited = saved(edit(site, lifted, "11M", source="4", target="3"))
    assert duties_of(site, edited)["3"] == "11M 12M"
    page = site.read(f"/plans/{edited}")
    assert "Checked: every duty keeps every rule." in page
    assert "Locks (1) Duty 1 is locked" in page
    ticked = fields_of(site.get(f"/plans/{lifted}/review/next"), "proposal")["on"]
    assert ticked == ["keep:1"]
    undone = saved(site.post(f"/plans/{edited}/undo"))
    assert KEPT not in site.read(f"/plans/{undone}")
    assert KEPT in site.read(f"/plans/{saved(scene.practitioner().post(f'/plans/{undone}/undo'))}")


@pytest.mark.parametrize(
    ("lock", "said"),
    [
        ({"lock_action": "assign", "lock_duty": "4"}, "is locked into duty 4."),
        ({"lock_action": "forbid", "lock_duty": "3"}, "is locked out of duty 3."),
    ],
)
def test_a_lock_on_a_trip_is_lifted_in_the_same_way(site, scene, lock, said):
    plan = planned(site, lock_train="11M", **lock)
    refused = edit(site, plan, "11M", source="4", target="3")
    assert f"11M+12M B 18:00 → B 19:10 {said} Lift the lock" in words(refused)
    assert said in site.read(f"/plans/{plan}/edit?duty=4&trip={trip_of('11M')}")
    edited = saved(edit(site, saved(lift(site, plan)), "11M", source="4", target="3"))
    form = fields_of(site.get(f"/plans/{edited}/review/next"), "proposal") | {"start": "yes"}
    run = id_in(site.post(f"/plans/{edited}/review/next", data=form))
    assert "Locks" not in site.read(f"/plans/{finish_run(site, run)[0]}")


def test_only_someone_who_may_edit_the_duty_lifts_its_lock(site, scene):
    plan = planned(site, previous="1", keep="4")
    stranger = scene.practitioner("Elsewhere")
    assert "Lift the lock" not in stranger.read(f"/plans/{plan}?duty=4")
    assert lift(stranger, plan).status_code == 403
    assert lift(site, plan, back="@elsewhere.invalid").headers["location"] == f"/plans/{plan + 1}"

"""Threads on a plan, a duty, a leg, or whatever another planner's tables name."""

from dataclasses import replace

from app.models import Comment, Thread
from solver.crew.changes import leg_key
from tests.app.pages.reviews.scene import FOUR, ONE, SHORTER_ONE, TWO
from tests.app.sites import words

FIRST_LEG, LAST_LEG = leg_key(ONE.legs[0]), leg_key(ONE.legs[-1])


def path(plan, kind="", name=""):
    return f"/plans/{plan}/comments?kind={kind}&name={name}"


def test_a_thread_on_a_leg_takes_replies_and_is_resolved(scene):
    practitioner, dispatcher = scene.practitioner(), scene.site.as_role("dispatcher")
    form = {"text": "<script>Too tight\r\nat C", "leg": FIRST_LEG, "token": "a" * 32}
    for _ in range(2):
        response = practitioner.post(path(scene.plan, "duty", "1"), data=form)
        assert "&lt;script&gt;Too tight\nat C" in response.text
        assert "3M B 6:30 → C 7:00" in words(response)
    (thread,) = scene.rows(Thread)
    assert (scene.marks()["1"].comments, scene.marks()["1"].legs) == (1, {FIRST_LEG: 1})
    assert 'class="commented"' in dispatcher.get(f"/plans/{scene.plan}/review/duty?duty=1").text

    own = f"/plans/{scene.plan}/comments/{thread.id}"
    assert "I will look" in words(dispatcher.post(f"{own}/replies", data={"text": "I will look"}))
    resolved = dispatcher.post(f"{own}/resolved", data={"resolved": "yes", "text": "Half typed"})
    assert "Resolved by dispatcher" in words(resolved)
    assert "Half typed</textarea>" in resolved.text
    assert not scene.marks()
    practitioner.post(f"{own}/replies", data={"text": "Still so"})
    assert (scene.marks()["1"].comments, len(scene.rows(Comment))) == (1, 3)
    assert scene.logged()[-2:] == ["Resolved a comment", "Wrote a comment"]


def test_a_refused_comment_comes_back_as_typed(scene):
    for form, error in [
        ({"text": " "}, "Write the comment first"),
        ({"text": "x" * 2001}, "Keep it to 2000"),
        ({"text": "Kept", "leg": "nonsense"}, "no such leg"),
    ]:
        said = words(scene.site.post(path(scene.plan, "duty", "1"), data=form))
        assert error in said
        assert form["text"] in said
    assert scene.site.post(path(scene.plan, "duty", "9"), data={"text": "?"}).status_code == 404
    assert not scene.rows(Thread)


def test_a_practitioner_of_another_depot_only_reads(scene):
    scene.site.post(path(scene.plan, "duty", "1"), data={"text": "Early"})
    outsider, own = scene.practitioner("Elsewhere"), f"/plans/{scene.plan}/comments/1"
    for target in (
        path(scene.plan),
        path(scene.plan, "duty", "1"),
        f"{own}/replies",
        f"{own}/resolved",
    ):
        assert outsider.post(target, data={"text": "No", "resolved": "yes"}).status_code == 403
    shown = outsider.get(path(scene.plan, "duty", "1")).text
    assert ("Early" in shown, "<form" in shown) == (True, False)


def test_threads_carry_over_go_stale_and_outlast_their_duty(scene):
    site = scene.site
    for name, leg in (("1", FIRST_LEG), ("1", LAST_LEG), ("2", ""), ("4", "")):
        site.post(path(scene.plan, "duty", name), data={"text": f"On {name}", "leg": leg})
    site.post(path(scene.plan), data={"text": "On the whole"})
    later = scene.add_plan([SHORTER_ONE, replace(TWO, name="3")])

    assert site.read(path(later, "duty", "1")).count("Stale: changed since") == 2
    assert scene.marks(later)["1"].legs == {FIRST_LEG: 1}
    moved = site.read(path(later, "duty", "3"))
    assert ("On 2" in moved, "Stale" in moved) == (True, False)
    whole = site.read(path(later))
    assert "4 No longer in the plan" in whole
    assert "On the whole" in whole

    site.post(path(later), data={"text": "Afterwards"})
    assert "Afterwards" not in site.read(path(scene.plan))
    assert (
        site.post(f"/plans/{scene.plan}/comments/6/replies", data={"text": "?"}).status_code == 404
    )


def test_any_column_of_a_plan_can_name_a_subject(scene):
    for train in ("3M", "9M"):
        scene.site.post(path(scene.plan, "train", train), data={"text": "Often late"})
    later = scene.add_plan([SHORTER_ONE, TWO, FOUR])
    unchanged, changed = (scene.site.read(path(later, "train", train)) for train in ("3M", "9M"))
    assert ("Often late" in unchanged, "Stale" in unchanged) == (True, False)
    assert "Stale" in changed
    assert not scene.marks(later)

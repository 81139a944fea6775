"""Verdicts and ratings, and how verdicts reach later plans."""

from dataclasses import replace

import pytest

from app.models import DutyVerdict, Rating
from tests.app.pages.reviews.scene import DEPOT, FOUR, ONE, SHORTER_ONE, TWO, Scene
from tests.app.plans import finish_run
from tests.app.sites import words


def states(marks):
    return {name: (mark.verdict, mark.stale) for name, mark in marks.items()}


def test_a_verdict_leads_to_the_next_duty_that_waits_and_the_last_to_the_summary(scene):
    client, review = scene.practitioner(), f"/plans/{scene.plan}/review"

    def after(*said):
        return scene.judge(*said, client=client).headers["location"]

    assert after("2", "concern", "rides") == f"{review}/duty?duty=4&after=2"
    assert after("4", "unworkable", "other", "<i>No bed") == f"{review}/duty?duty=1&after=4"
    assert client.get(f"{review}/duty?depot={DEPOT}").headers["location"].endswith("duty=1")
    assert after("1", "concern", "rides") == review
    said = scene.site.as_role("dispatcher").read(review)
    assert "Biwano 3 / 3 – 2 1 –" in said
    assert "Too many rides 2 duties Duty 1" in said
    assert said.index("Too many rides") < said.index("Other reason 1 duty")
    assert "<i>No bed" not in client.get(review).text
    assert scene.logged().count("Gave a duty a verdict") == 3


def test_only_a_practitioner_of_the_depot_on_that_railway_judges(scene):
    other_railway = Scene.on(scene.site).railway
    outsiders = [
        scene.practitioner("Elsewhere"),
        scene.site.as_role("practitioner", [(other_railway, DEPOT)]),
        scene.site.as_role("dispatcher"),
    ]
    scores = {"efficiency": 3, "workload": 3, "fairness": 3}
    for client in outsiders:
        assert scene.judge("1", "fine", client=client).status_code == 403
        assert client.post(f"/plans/{scene.plan}/review/rating", data=scores).status_code == 403
        assert "No verdict yet" in client.read(f"/plans/{scene.plan}/review/duty?duty=1")
    assert not scene.rows(DutyVerdict)
    assert scene.judge("3", "fine").status_code == 404


@pytest.mark.parametrize(
    ("said", "error"),
    [
        (("splendid", "rides", "Kept"), "Choose a verdict"),
        (("concern", "", "Kept"), "Choose the reason"),
        (("unworkable", "other", ""), "Say in the note"),
        (("concern", "rides", "Kept" * 80), "Keep it to 300 characters"),
    ],
)
def test_a_verdict_that_lacks_something_comes_back_as_typed(scene, said, error):
    response = scene.judge("1", *said)
    assert (response.status_code, error in words(response)) == (422, True)
    assert f'name="note" value="{said[2]}"' in response.text
    assert not scene.rows(DutyVerdict)


def test_a_verdict_is_stored_once_and_can_be_changed_or_taken_back(scene):
    for said in (("fine",), ("fine",), ("concern", "workload")):
        scene.judge("1", *said)
    assert (len(scene.rows(DutyVerdict)), scene.marks()["1"].label) == (2, "Concern: Workload")
    scene.site.post(f"/plans/{scene.plan}/review/duty?duty=1", data={"take_back": "yes"})
    assert not scene.marks()


def test_verdicts_carry_forward_to_unchanged_duties_and_go_stale_on_changed_ones(scene):
    scene.judge("1", "concern", "workload")
    edited = scene.add_plan([SHORTER_ONE, TWO, FOUR])
    next_phase = scene.add_plan(phase=scene.add_phase())
    phase_before = scene.add_plan(phase=scene.add_phase(-1))
    scene.judge("2", "fine")
    assert states(scene.marks(edited)) == {"1": ("concern", True), "2": ("fine", False)}
    said = scene.site.read(f"/plans/{edited}/review/duty?duty=1")
    assert "Stale: the duty has changed" in said
    assert "Gone 9M B 12:30 → C 13:00" in said
    assert "Biwano 1 / 3 1 – – 1" in scene.site.read(f"/plans/{edited}/review")

    scene.judge("1", "fine", plan=edited)
    scene.judge("4", "fine", plan=next_phase)
    assert scene.marks(edited)["1"].current == "fine"
    assert states(scene.marks()) == {"1": ("concern", False), "2": ("fine", False)}
    assert states(scene.marks(next_phase)) == states(scene.marks()) | {"4": ("fine", False)}
    assert not scene.marks(phase_before)
    assert not Scene.on(scene.site).marks()


def test_a_verdict_follows_the_work_to_another_basic_duty(scene):
    scene.judge("1", "unworkable", "early_start")
    scene.judge("2", "fine")
    swapped = scene.add_plan([replace(ONE, name="2"), replace(TWO, name="1")])
    assert states(scene.marks(swapped)) == {"1": ("fine", False), "2": ("unworkable", False)}


def test_between_one_off_cases_they_follow_the_earlier_plan_of_a_run(scene):
    site = scene.site
    plans = []
    for _ in range(3):
        run = site.start_run(site.add_case(), previous=plans[-1] if plans else "")
        plans += finish_run(site, run)
    (unrelated,) = finish_run(site, site.start_run(site.add_case()))
    scene.judge("1", "fine", plan=plans[0])
    assert states(scene.marks(plans[2])) == {"1": ("fine", False)}
    assert not scene.marks(unrelated)


def test_a_plan_that_breaks_rules_can_be_reviewed_all_the_same(scene):
    plan = scene.add_plan([replace(ONE, legs=()), replace(TWO, depot="Nowhere", name="a/b &?")])
    for duty, reason in (("1", "workload"), ("a/b &?", "short_meal")):
        path = scene.judge(duty, "unworkable", reason, plan=plan).headers["location"]
        assert "Progress by depot" in scene.site.read(path)
    assert "has no legs" in scene.site.read(f"/plans/{plan}/review/duty?duty=1")
    assert "cannot come back" in scene.site.read(f"/plans/{plan}/review/next")


def test_each_reviewer_has_one_rating_and_the_next_plan_shows_their_mean(scene):
    path, client = f"/plans/{scene.plan}/review/rating", scene.practitioner()
    lacking = client.post(path, data={"efficiency": 4, "workload": 9})
    assert lacking.status_code == 422
    assert 'name="efficiency" value="4" required checked' in lacking.text
    for rater, efficiency in ((client, 1), (client, 4), (scene.site, 5)):
        rater.post(path, data={"efficiency": efficiency, "workload": 2, "fairness": 3})
    assert len(scene.rows(Rating)) == 2
    assert "Efficiency 4.5 Workload 2.0" in client.read(f"/plans/{scene.plan}/review")
    assert f"Efficiency – Plan {scene.plan} had 4.5" in client.read(
        f"/plans/{scene.add_plan()}/review"
    )


def test_the_pages_make_no_more_queries_as_the_review_grows(scene):
    def counts(plan):
        pages = [f"/plans/{plan}/review{end}" for end in ("", "/duty?duty=1", "/next")]
        for page in pages:
            scene.site.read(page)
        with scene.site.counting_queries() as queries:
            for page in pages:
                scene.site.read(page)
        return len(queries)

    def review(duty, plan):
        client = scene.practitioner()
        scene.judge(duty, "unworkable", "workload", plan=plan, client=client)
        client.post(f"/plans/{plan}/comments?kind=duty&name={duty}", data={"text": "Long"})

    review("1", scene.plan)
    few = counts(scene.add_plan())
    for duty in "24":
        review(duty, scene.add_plan())
    assert counts(scene.add_plan()) == few


def test_a_changed_verdict_says_which_objection_it_replaces(scene):
    panel = f"/plans/{scene.plan}/review/panel?duty=1"
    scene.judge("1", "unworkable", "workload", "Too long", client=scene.practitioner())
    assert "The note stays with an objection. Fine drops it." in scene.site.read(panel)
    scene.judge("1", "concern", "workload", "Too long")
    assert scene.marks()["1"].given.note == "Too long"
    assert "practitioner, which no longer holds: Unworkable: Workload" in scene.site.read(panel)
    scene.judge("1", "fine", note="Too long")
    assert scene.marks()["1"].given.note == ""
    assert "<del>Concern: Workload · Too long</del>" in scene.site.get(panel).text
    scene.judge("1", "fine", note="Agreed with the crew")
    assert scene.marks()["1"].given.note == "Agreed with the crew"
    assert "no longer holds" not in scene.site.read(panel)

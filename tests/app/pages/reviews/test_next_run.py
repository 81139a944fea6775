"""From a review to the next run."""

from app.models import Run
from app.services.rules.store import current_version, save_version
from solver import crew
from solver.tables import from_json
from tests.app.pages.reviews.scene import FOUR, ONE, SHORTER_ONE, TWO, fields_of
from tests.app.plans import finish_run, with_duties
from tests.app.sites import id_in, words
from tests.support.cases import duty_of, leg, tiny_case


def proposal(scene, plan=None):
    return scene.site.get(f"/plans/{plan or scene.plan}/review/next")


def start(scene, shown, untick=(), **typed):
    fields = fields_of(shown, "proposal")
    fields["on"] = [box for box in fields.get("on", []) if box not in untick]
    return scene.site.post(shown.url.path, data=fields | typed | {"start": "yes"})


def case_of(scene, response):
    with scene.site.sessions() as session:
        run = session.get(Run, id_in(response))
        return crew.read_case(from_json(run.tables), run.overrides)


def kept(case):
    return [lock.duty for lock in case.locks if lock.action == "keep"]


def rules_broken(case, duty):
    return [violation.rule for violation in crew.review_duty(case, duty).violations]


def test_one_action_locks_forbids_and_answers_the_commonest_concern(scene):
    scene.judge("4", "fine")
    scene.judge("1", "unworkable", "early_start")
    scene.judge("2", "concern", "tight_connection")
    shown = proposal(scene)
    assert "Early start 1 duty Commonest Put a price on early clock-ins" in words(shown)
    first, again = start(scene, shown), start(scene, shown)
    case = case_of(scene, first)
    assert (id_in(again), len(scene.rows(Run))) == (id_in(first), 1)
    assert kept(case) == ["4"]
    assert (rules_broken(case, ONE), rules_broken(case, SHORTER_ONE)) == (["rejected"], [])
    assert (case.rules.cost_early_hour, rules_broken(case, TWO)) == (0.6, [])
    assert "Planned again from a review" in scene.logged()


def test_the_dispatcher_has_the_last_word_and_a_bad_value_starts_nothing(scene):
    scene.judge("4", "fine")
    scene.judge("1", "concern", "early_start")
    refused = start(scene, proposal(scene), ["keep:4"], **{"value:cost_early_hour": "dear"})
    assert (refused.status_code, scene.rows(Run)) == (422, [])
    assert "is not a number" in words(refused)
    assert fields_of(refused, "proposal")["value:cost_early_hour"] == ["dear"]

    scene.judge("2", "fine")
    case = case_of(
        scene, start(scene, refused, goal="least_change", **{"value:cost_early_hour": "2"})
    )
    assert (kept(case), case.rules.cost_early_hour, case.rules.goal) == (["2"], 2, "least_change")


def test_it_says_what_cannot_be_locked_any_more_and_why(scene):
    for duty in "124":
        scene.judge(duty, "fine")
    opened_before = proposal(scene)
    with scene.site.sessions.begin() as session:
        values = current_version(session, scene.railway).values | {"max_duty_day": "450"}
        save_version(session, scene.railway, values, None, "Shorter")
    shown = start(scene, opened_before)
    assert ("Not started yet" in words(shown), scene.rows(Run)) == (True, [])
    assert "have changed since this plan was made" in words(shown)
    assert "Duty 1 cannot be kept, as it is no longer legal: it lasts 465 min, 15" in words(shown)
    assert kept(case_of(scene, start(scene, shown))) == ["2", "4"]
    edited = proposal(scene, scene.add_plan([SHORTER_ONE, TWO, FOUR]))
    assert "Found fine, but changed since and not yet judged again: 1" in words(edited)


def test_a_later_round_keeps_the_bans_and_settings_of_the_first(scene):
    scene.judge("1", "unworkable", "early_start")
    run = id_in(start(scene, proposal(scene)))
    (second,) = finish_run(
        scene.site, run, lambda case: with_duties(case, [SHORTER_ONE, TWO, FOUR])
    )
    shown = proposal(scene, second)
    assert f"Duty 1 of plan {scene.plan} Early start" in words(shown)
    case = case_of(scene, start(scene, shown))
    assert (rules_broken(case, ONE), case.rules.cost_early_hour) == (["rejected"], 0.6)
    assert case_of(scene, start(scene, shown, ["rule:cost_early_hour"])).rules.cost_early_hour == 0


def test_spare_days_come_on_top_of_those_that_the_plan_had(scene):
    scene.judge("2", "concern", "workload")
    run = id_in(start(scene, proposal(scene)))
    (second,) = finish_run(scene.site, run)
    # One more day is a quarter of the depot's four.
    offered = [fields_of(proposal(scene, plan), "proposal") for plan in (scene.plan, second)]
    assert [fields["value:spare_days_percent"] for fields in offered] == [["25"], ["50"]]
    assert case_of(scene, start(scene, proposal(scene, second))).rules.goal == "lighter_duties"


def test_a_limit_starts_ticked_only_if_it_costs_no_lock(scene):
    legs = (*TWO.legs[:3], leg("1 transfer taxi D B 11:20 12:10"))
    # Both wait 15 minutes after the same taxi.
    twins = scene.add_plan([TWO, duty_of(tiny_case(), "1", TWO.depot, legs)])
    scene.judge("2", "concern", "tight_connection", plan=twins)
    assert "answer:connections" in fields_of(proposal(scene, twins), "proposal")["on"]
    scene.judge("1", "fine", plan=twins)
    shown = proposal(scene, twins)
    assert "1 fine duty could not be locked" in words(shown)
    assert fields_of(shown, "proposal")["on"] == ["keep:1"]


def test_a_ban_gives_way_to_a_larger_duty_that_was_since_found_fine(scene):
    shorter = scene.add_plan([SHORTER_ONE, TWO, FOUR])
    scene.judge("1", "unworkable", "workload", plan=shorter)
    assert rules_broken(case_of(scene, start(scene, proposal(scene, shorter))), ONE) == ["rejected"]
    longer = scene.add_plan()
    scene.judge("1", "fine", plan=longer)
    case = case_of(scene, start(scene, proposal(scene, longer)))
    assert (kept(case), rules_broken(case, SHORTER_ONE)) == (["1"], ["rejected"])


def test_fine_duties_stay_unlocked_where_locks_would_lose_a_trip(scene):
    morning = scene.add_plan([SHORTER_ONE, TWO, FOUR])
    scene.judge("1", "unworkable", "other", "No", plan=morning)
    scene.judge("2", "fine", plan=morning)
    scene.judge("4", "fine", plan=morning)
    shown = proposal(scene, morning)
    assert "would have no crew to take over trips" in words(shown)
    case = case_of(scene, start(scene, shown))
    assert (kept(case), case.rules.goal) == ([], "least_change")
    fields = fields_of(shown, "proposal")
    insisted = scene.site.post(shown.url.path, data=fields | {"on": fields["shown"]})
    assert "some will be left uncovered" in words(insisted)

"""A plan's state, which every page and the API must give alike."""

import re
from dataclasses import replace
from random import Random

import pytest
from sqlalchemy import update

from app.core.i18n.formats import gap_in_words
from app.models import Phase, Run
from app.services.publishing.fitness import CHECKS
from solver import crew
from solver.crew.changes import duty_key
from solver.tables import parse_files
from tests.app.pages.crew.store import edit, saved
from tests.app.pages.railways.world import form_of, tiny_files
from tests.app.pages.reviews.scene import DEPOT, FOUR, ONE, TWO, Scene, fields_of
from tests.app.pages.rosters.world import publish, relax
from tests.app.plans import BEST, finish_run, with_duties
from tests.app.sites import id_in, words

TIMETABLE = tiny_files("timetable")["timetable.csv"]
ONE_MORE = TIMETABLE + b"9001M,B,,15:00,U9\n9001M,C,15:30,,U9\n"
RETIMED = TIMETABLE.replace(b"12:30", b"12:31")
HEAD, *ROWS = TIMETABLE.splitlines()
REORDERED = b"\n".join([HEAD, *ROWS[2:], *ROWS[:2]])


@pytest.fixture
def scene(site):
    scene = Scene.on(site)
    scene.api = site.with_token()
    return scene


def upload(site, timetable):
    reply = site.upload({"timetable.csv": timetable}, to="/phases/1/timetables/new")
    assert reply.status_code == 303, words(reply)


def set_unavailable(site, **row):
    path = "/phases/1/conditions/unavailable"
    form = {"edit_version": form_of(site.get(path))["edit_version"]}
    assert site.post(path, data=form | row).status_code == 303


def set_rules(site, **rules):
    path, typed = "/railways/1/rules/edit", {f"rule-{name}": text for name, text in rules.items()}
    reply = site.get(path)
    for _ in range(2):
        if reply.status_code != 303:
            form = fields_of(reply, "rule-form") | typed | {"reason": "Agreed", "save": "yes"}
            reply = site.post(path, data=form)
    return reply


def approve(site, plan):
    site.post(f"/plans/{plan}/review-request")
    return site.post(f"/plans/{plan}/approval", data={"depot": DEPOT})


def shortfalls(scene, plan):
    told = scene.api.get(f"/api/v1/plans/{plan}").json()
    return [check for check in CHECKS if told[check] is False]


def run_with(site, make_plan, **form):
    run = id_in(site.post("/phases/1/runs", data=form))
    return finish_run(site, run, make_plan)[0]


def test_a_train_added_after_publication_has_no_driver(site, scene):
    approve(site, 1)
    assert shortfalls(scene, 1) == []
    assert publish(site, "/plans/1", reason="").status_code == 303
    upload(site, ONE_MORE)
    assert shortfalls(scene, 1) == ["current", "covered"]
    page = site.read("/plans/1/publish")
    assert "! 1 trip has no driver. 9001M B 15:00 → C 15:30" in page
    assert "Every trip has a driver" not in page
    assert "Published Older timetable 1 uncovered" in site.read("/")
    assert "1 trip has no driver" in site.read("/plans/1")
    for view in ("", "/checklist", "/diagrams"):
        assert "✓" not in site.read(f"/plans/1{view}")


def test_a_depot_that_became_unavailable_is_not_checked_and_current(site, scene):
    set_unavailable(site, depot=DEPOT)
    assert "Older input Breaks rules" in site.read("/")
    page = site.read("/plans/1")
    assert "Checked" not in page
    assert "It gives work to crews that have become unavailable." in page
    told = scene.api.get("/api/v1/plans/1").json()
    assert (told["changed"], told["legal"], len(told["violations"])) == (["unavailable"], False, 3)


def test_a_plan_is_current_again_once_its_input_is_back(site, scene):
    upload(site, RETIMED)
    assert "Older timetable Breaks rules" in site.read("/")
    site.post("/phases/1/timetables/1/again")
    for path in ("/", "/phases/1", "/plans/1"):
        assert not {"Older", "Changed"} & set(site.read(path).split())
    upload(site, REORDERED)
    set_rules(site, max_gap="240")
    assert shortfalls(scene, 1) == ["accepted"]


def test_a_verdict_in_a_later_version_holds_for_the_same_duty_in_an_earlier_one(site, scene):
    approve(site, 1)
    later = saved(edit(site, 1, "11M", source="4", target="3"))
    scene.judge("3", "unworkable", "workload", plan=later)
    assert shortfalls(scene, 1) == []
    scene.judge("2", "unworkable", "workload", plan=later)
    assert shortfalls(scene, 1) == ["accepted"]
    assert "! 1 duty is judged unworkable." in site.read("/plans/1/publish")
    assert scene.marks(1)["2"].current == "unworkable"
    assert publish(site, "/plans/1", reason="").status_code == 422
    assert publish(site, "/plans/1").status_code == 303


@pytest.mark.parametrize(
    ("figures", "run"),
    [
        ({"cut_short": True}, {}),
        # As stored before a summary said so.
        ({}, {"stop_requested": True, "progress": {}}),
        ({"seconds": 5.1}, {"time_limit": 5, "progress": {}}),
    ],
)
def test_a_search_that_was_cut_short_is_marked_in_every_version(site, scene, figures, run):
    plan = run_with(site, lambda _: replace(BEST, **figures))
    with site.sessions.begin() as session:
        session.execute(update(Run).values(crashes=0, **run))
    later = saved(edit(site, plan, "11M", source="4", target="3"))
    for each in (plan, later):
        approve(site, each)
        assert shortfalls(scene, each) == ["finished"]
        assert publish(site, f"/plans/{each}", reason="").status_code == 422
    assert "Search cut short" in site.read("/")


def test_a_stopped_run_does_not_displace_a_better_plan(site, scene):
    stopped = run_with(site, lambda case: with_duties(case, [ONE], cut_short=True))
    assert f"Plan {stopped}" not in site.read("/")
    assert "Plan 1 Draft 4 working days" in site.read("/")
    assert "5 uncovered Search cut short" in site.read("/phases/1")
    finished = run_with(site, lambda case: with_duties(case, [ONE]))
    assert f"Plan {finished} Draft 5 uncovered" in site.read("/")


def test_a_reason_answers_only_for_what_its_author_saw(site, scene):
    form = form_of_publishing(site) | {"reason": "The depot cannot be reached"}
    upload(site, ONE_MORE)
    refused = site.post("/plans/1/publish", data=form)
    assert refused.status_code == 409
    assert "checks below have changed" in words(refused)
    assert "The depot cannot be reached" in refused.text
    again = form_of_publishing(site) | {"reason": "9001M is cancelled"}
    assert site.post("/plans/1/publish", data=again).status_code == 303


def form_of_publishing(site):
    return fields_of(site.get("/plans/1/publish"), "publish")


def test_a_ride_on_a_train_with_no_driver_is_among_the_checks(site, scene):
    rides = replace(ONE, legs=(*ONE.legs[:4], *(replace(g, activity="ride") for g in ONE.legs[4:])))
    plan = scene.add_plan([replace(rides, clock_out=ONE.clock_out), TWO, FOUR])
    assert "! 2 rides are on trains that nobody drives." in site.read(f"/plans/{plan}/publish")


@pytest.mark.parametrize(
    ("cost", "bound", "penalties", "said"),
    [
        (2139, 38, [100] * 21, "A plan that leaves fewer trips uncovered may exist."),
        (2140, 2138, [100] * 21, "same trips, ordinary duties cannot be more than 5% cheaper."),
        (2140, 2140, [100] * 21, "The cost is proven optimal among plans of ordinary duties."),
        (100, 99, [100], "A plan that leaves fewer trips uncovered may exist."),
        (40, 38, [], "No plan of ordinary duties can be more than 5% cheaper."),
    ],
)
def test_the_price_of_uncovered_trips_is_no_part_of_the_gap(cost, bound, penalties, said):
    assert gap_in_words(cost, bound, penalties, crew=True).endswith(said)


def test_a_plan_with_an_uncovered_trip_is_adopted_only_after_a_warning(site, scene):
    run = id_in(site.post("/basic-plans/1/runs"))
    (plan,) = finish_run(site, run, lambda case: with_duties(case, [ONE, FOUR], lower_bound=4.6))
    assert "fewer trips uncovered may exist" in site.read(f"/plans/{plan}")
    warned = site.post(f"/basic-plans/1/adopt/{plan}")
    assert warned.status_code == 409
    assert "2 trips have no driver." in words(warned)
    assert site.post(f"/basic-plans/1/adopt/{plan}", data={"anyway": "yes"}).status_code == 303


@pytest.mark.parametrize(("minutes", "said"), [("410", ""), ("390", "2 duties would break")])
def test_loosening_a_rule_that_is_already_broken_breaks_nothing(site, scene, minutes, said):
    set_rules(site, max_duty_day="400")
    path = "/railways/1/rules/edit"
    form = fields_of(site.get(path), "rule-form") | {"rule-max_duty_day": minutes}
    preview = words(site.post(path, data=form))
    assert ("would break" in preview) == bool(said)
    assert said in preview


def test_compare_versions_and_the_rules_page_give_todays_answer(site, scene):
    other = scene.add_plan([ONE, FOUR])
    assert "Keeps every rule" in site.read("/railways/1/rules/plans")
    set_unavailable(site, duty="4")
    assert site.read(f"/plans/1/compare?with={other}").count("Older input Breaks rules") == 2
    assert "4 0 1 4.6" in site.read("/plans/1/versions")
    rules = site.read("/railways/1/rules/plans")
    assert "No longer fits its phase" in rules
    assert "Keeps every rule" not in rules


def test_a_plan_that_relaxed_rules_have_made_legal_is_treated_as_legal(site, scene):
    set_rules(site, max_duty_day="440")
    plan = scene.add_plan()
    assert "so it cannot be published" in site.read(f"/plans/{plan}")
    relax(site, Phase(id=1), max_duty_day="720")
    page = site.read(f"/plans/{plan}")
    assert "so it cannot be published" not in page
    assert "Checked: every duty" in page
    approve(site, plan)
    later = saved(edit(site, plan, "11M", source="4", target="3"))
    assert "Approval is missing from Biwano" in site.read(f"/plans/{later}/publish")


def test_a_cut_short_run_that_answers_a_review_is_not_displaced_by_the_plan_reviewed(site, scene):
    scene.judge("2", "unworkable", "rides")
    plan = run_with(site, lambda case: with_duties(case, [ONE, FOUR], cut_short=True))
    assert f"Plan {plan} Draft" in site.read("/")


def test_a_runs_own_demands_qualify_its_bound_and_reach_the_next_run(site, scene):
    best = replace(BEST, lower_bound=4.6)
    lock = {"action": "forbid", "train": "3M", "from": "", "duty": "2", "depot": ""}
    form = {f"lock_{name}": text for name, text in lock.items()} | {"unavailable_duty": "3"}
    free, bound = (run_with(site, lambda _: best, **each) for each in ({}, form))
    said = "plans of ordinary duties. That is with the locks and settings of its run."
    assert [said in site.read(f"/plans/{plan}") for plan in (free, bound)] == [False, True]
    again = fields_of(site.get(f"/phases/1?plan={bound}"), "run-form")
    assert (again["unavailable_duty"], again["lock_train"][0]) == (["3"], "3M")


def test_a_tods_file_is_named_a_draft_until_its_plan_is_published(site, scene):
    def name():
        return site.get("/plans/1/tods.zip").headers["content-disposition"]

    assert "draft" in name()
    publish(site, "/plans/1")
    assert "draft" not in name()
    site.post(f"/plans/{scene.add_plan()}/publish", data={"replaces": 1, "reason": "Better"})
    assert "superseded" in name()


def test_an_archived_phase_offers_no_approval(site, scene):
    site.post("/plans/1/review-request")
    assert "Approve for Biwano" in site.read("/plans/1/publish")
    site.post("/phases/1/state", data={"action": "archive"})
    assert not {"Approve", "Take"} & set(site.read("/plans/1/publish").split())


class Story:
    """Random steps through the pages. It keeps its own account of the verdicts and approvals."""

    def __init__(self, scene, seed):
        self.scene, self.site, self.rng = scene, scene.site, Random(seed)
        self._duties = {}
        self.made_for, self.families = {1: self.today()}, [[1]]
        self.unworkable, self.approved, self.sent, self.cut_short = set(), set(), set(), set()

    def today(self):
        return crew.read_case(parse_files([("c.zip", self.site.get("/phases/1/case.zip").content)]))

    def duties(self, plan):
        if plan not in self._duties:
            files = [("plan.zip", self.site.get(f"/plans/{plan}/plan.zip").content)]
            self._duties[plan] = crew.read_plan(parse_files(files)).duties
        return self._duties[plan]

    def work(self, plan):
        return frozenset((duty.name, duty_key(duty)) for duty in self.duties(plan))

    def upload(self):
        upload(self.site, self.rng.choice([TIMETABLE, TIMETABLE, ONE_MORE, RETIMED, REORDERED]))

    def use_again(self):
        self.site.post("/phases/1/timetables/1/again")

    def change_rules(self):
        set_rules(self.site, max_duty_day=self.rng.choice(["720", "720", "600", "440"]))

    def change_crews(self):
        set_unavailable(self.site, duty=self.rng.choice([[], [], "3", "2"]))

    def plan_again(self):
        case, short = self.today(), self.rng.random() < 0.4
        usable = [d for d in BEST.duties if not crew.review_duty(case, d).violations]
        usable = [duty for duty in usable if case.basic_duties[duty.name].available]
        plan = run_with(
            self.site, lambda c: with_duties(c, usable, cut_short=short), feedback="off"
        )
        self.made_for[plan] = case
        self.families.append([plan])
        self.cut_short |= {plan} if short else set()

    def _version(self, family, reply):
        if reply.status_code == 303:
            plan = int(reply.headers["location"].partition("?")[0].rpartition("/")[2])
            self.made_for[plan] = self.made_for[family[0]]
            for kept in (self.cut_short, self.sent):
                kept.update([plan] if family[-1] in kept else ())
            family.append(plan)
            return plan
        return None

    def edit(self):
        family = self.rng.choice(self.families)
        form = {"how": "suspend", "source": self.rng.choice("124")}
        self._version(family, self.site.post(f"/plans/{family[-1]}/edits", data=form))

    def restore(self):
        family = max(self.families, key=len)
        earlier, latest = self.rng.choice(family), family[-1]
        reply = self.site.post(f"/plans/{earlier}/restore", data={"latest": latest})
        if (plan := self._version(family, reply)) and earlier in self.approved:
            self.approved.add(plan)

    def judge(self):
        plan = self.rng.choice(list(self.made_for))
        for duty in self.rng.sample(self.duties(plan), min(1, len(self.duties(plan)))):
            bad = self.rng.random() < 0.4
            self.scene.judge(duty.name, "unworkable" if bad else "fine", "workload", plan=plan)
            (self.unworkable.add if bad else self.unworkable.discard)(duty_key(duty))

    def approve(self):
        family = self.rng.choice(self.families)
        if approve(self.site, family[-1]).status_code == 303:
            self.sent.add(family[-1])
            same = {plan for plan in family if self.work(plan) == self.work(family[-1])}
            self.approved |= same & self.sent

    def expected(self, plan, case):
        duties = self.duties(plan)
        verdict = crew.check(case, with_duties(case, duties))
        judged = any(duty_key(duty) in self.unworkable for duty in duties)
        return {
            "current": case == self.made_for[plan],
            "legal": not verdict.violations,
            "covered": not verdict.figures["uncovered"],
            "staffed": None,
            "accepted": plan in self.approved and not judged,
            "finished": plan not in self.cut_short,
        }


STEPS = "upload use_again change_rules change_crews plan_again edit restore judge approve approve"
# What a page says when the check holds, and its tag in a list when it does not.
SAID = {
    "current": ("✓ It was made for today’s input.", "Older "),
    "legal": ("✓ It keeps every rule", "Breaks rules"),
    "covered": ("✓ Every trip has a driver.", " uncovered"),
    "accepted": ("✓ Every depot has approved it.", None),
}


@pytest.mark.parametrize("seed", range(2))
def test_after_any_steps_the_state_shown_is_that_of_a_fresh_check(site, scene, seed):
    story, seen, picker = Story(scene, seed), set(), Random(seed)
    for step in story.rng.sample(STEPS.split() * 2, 20):
        getattr(story, step)()
        case = story.today()
        expected = {plan: story.expected(plan, case) for plan in story.made_for}
        # The list has each plan's latest version.
        told = scene.api.get("/api/v1/phases/1/plans").json()["items"]
        told.append(scene.api.get(f"/api/v1/plans/{picker.choice([*expected])}").json())
        for each in told:
            assert {check: each[check] for check in CHECKS} == expected[each["id"]], step
            seen |= expected[each["id"]].items()

        number, row = re.search(r"Plan (\d+) (.*?) working day", site.read("/")).groups()
        plan = int(number)
        publishing, chart = site.read(f"/plans/{plan}/publish"), site.read(f"/plans/{plan}")
        for check, (tick, tag) in SAID.items():
            assert (tick in publishing) == expected[plan][check], (step, check)
            assert not tag or (tag in row) != expected[plan][check], (step, check)
        assert ("Checked: every duty" in chart) == expected[plan]["legal"], step
        for page in (chart, site.read("/phases/1")):
            assert ("Changed since this plan" in page) != expected[plan]["current"], step
            assert ("Its search was cut short" in page) != expected[plan]["finished"], step
    assert {(check, holds) for check in CHECKS[:3] for holds in (True, False)} <= seen

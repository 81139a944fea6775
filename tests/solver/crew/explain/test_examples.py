"""Each reason in its own words, on a small synthetic railway, and its advice put to use."""

import threading
from dataclasses import replace

import pytest

from solver import crew
from solver.crew.explain import explain
from solver.crew.explain.explainer import Explainer
from solver.crew.explain.findings import Cause
from solver.crew.explain.fixes import SetRule
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock
from solver.planner import Stop
from tests.support import advice as user
from tests.support.cases import plan_of, tables_of, tiny_case

STATIONS = "station,name,relief,rest,sleep\nA,Ash,yes,yes,no\nB,Bay,no,no,no\nC,Cove,no,no,no"
BASICS = "duty,depot,kind,clock_in,clock_out\n"
RULES = "rule,value,depot\n"


def trains(*runs):
    """A timetable from words such as `A 8:00 B 8:30 A 9:00`, one train for each."""
    rows = ["train,station,arrival,departure"]
    for number, run in enumerate(runs, 1):
        words = run.split()
        rows += [f"{number},{s},{t},{t}" for s, t in zip(words[::2], words[1::2], strict=True)]
    return "\n".join(rows)


def railway(**texts):
    usual = {
        "stations": STATIONS,
        "depots": "depot,station\nP,A",
        "timetable": trains("A 8:00 B 8:30 A 9:00"),
    }
    return tables_of(**usual | texts)


TWO_AT_ONCE = trains("A 8:00 B 8:30 A 9:00", "A 8:10 C 8:40 A 9:10")
EXAMPLES = {
    "zone": (
        {"zones": "depot,station\nP,A"},
        "No depot's zone holds Bay (B).",
        "Add Bay (B) to the zone of depot P. A crew of depot P can then drive it.",
    ),
    "too long": (
        {"timetable": trains("A 6:00 B 8:00 A 9:45")},
        "It takes 225 min with no change of crew, too long for max_continuous (210).",
        "Set max_continuous to 225 instead of 210.",
    ),
    "meal": (
        {"timetable": trains("A 11:20 B 12:00 A 13:10"), "rules": RULES + "lunch_until,13:45,"},
        "It leaves its crew at most 35 min for lunch",
        "Set lunch_minutes_day to 20 instead of 50.",
    ),
    "no way there": (
        {"timetable": trains("B 6:00 A 6:30"), "rules": RULES + "earliest_clock_in,5:00,"},
        "No crew can get to Bay (B) by 6:00, even if it clocks in at 5:00.",
        "Add a transfer between Ash (A) and Bay (B) that takes 25 min or less.",
    ),
    "no way back": (
        {"timetable": trains("A 22:00 B 22:30"), "rules": RULES + "latest_clock_out,23:30,"},
        "No crew can get back to its depot from Bay (B) after 22:30 and clock out by 23:30.",
        "Add a transfer between Ash (A) and Bay (B) that takes 35 min or less.",
    ),
    "ends too late": (
        {"basic_duties": BASICS + "1,P,day,6:00,8:00"},
        "No basic duty's hours fit. A duty at depot P from 7:40 to 9:15 could drive it.",
        "Set max_late_clock_out to 75 instead of 60. Basic duty 1 can then drive it.",
    ),
    "rule of one depot": (
        {
            "depots": "depot,station\nP,A\nQ,C",
            "basic_duties": BASICS + "1,P,day,8:00,12:00",
            "rules": RULES + "max_early_clock_in,5,P",
        },
        "No basic duty's hours fit.",
        "Set max_early_clock_in to 20 instead of 5 at depot P.",
    ),
    "hours far off": (
        {"basic_duties": BASICS + "1,P,day,15:00,22:00"},
        "No basic duty's hours fit.",
        "Add a basic duty at depot P, from 7:40 to 9:15.",
    ),
    "a morning's work, where an overnight duty would do too": (
        {
            "stations": STATIONS.replace("no", "yes"),
            "timetable": trains("A 6:05 B 6:25", "B 7:00 A 7:20"),
            "basic_duties": BASICS + "1,P,day,15:00,22:00",
        },
        "A duty at depot P from 5:45 to 7:35 could drive it.",
        "Add a basic duty at depot P, from 5:45 to 7:35.",
    ),
    "the last of several rides there": (
        {
            "stations": STATIONS.replace("Bay,no,no", "Bay,yes,yes"),
            "timetable": "train,from,departure,to,arrival,type\n1,B,7:00,A,7:20,train\n"
            "2,A,4:00,B,4:20,ride\n3,A,5:00,B,5:20,ride\n4,A,6:30,B,6:50,ride",
            "basic_duties": BASICS + "1,P,day,15:00,22:00",
        },
        "A duty at depot P from 6:10 to 7:35 could drive it.",
        "Add a basic duty at depot P, from 6:10 to 7:35.",
    ),
    "three causes": (
        {
            "timetable": trains("A 6:00 B 8:00 A 9:45"),
            "zones": "depot,station\nP,A",
            "basic_duties": BASICS + "1,P,day,15:00,22:00",
        },
        (
            "No depot's zone holds Bay (B). It takes 225 min with no change of crew, too long "
            "for max_continuous (210). In all, what stands in the way is the bounds of the zone of "
            "depot P, the lack of a free crew at those hours and max_continuous (210)."
        ),
        (
            "Make 3 changes together. Add Bay (B) to the zone of depot P. Add a basic duty at "
            "depot P, from 5:40 to 10:00. Set max_continuous to 225 instead of 210."
        ),
    ),
    "another rule": (
        {"timetable": trains("A 6:00 B 6:30", "B 8:07 A 8:30"), "rules": RULES + "max_gap,90,"},
        "No legal duty can drive it: max_gap (90) stands in the way.",
        "Set max_gap to 97 instead of 90.",
    ),
    "busy": (
        {"timetable": TWO_AT_ONCE, "basic_duties": BASICS + "1,P,day,7:00,12:00"},
        "every available crew that could drive it, such as 1, has other work.",
        "Add a basic duty at depot P, from 7:",
    ),
    "cap": (
        {"timetable": TWO_AT_ONCE, "rules": RULES + "max_working_days,1,P"},
        "depot P has used 1 of its max_working_days (1).",
        "Set max_working_days to 2 instead of 1 at depot P.",
    ),
    "one of two away": (
        {
            "timetable": TWO_AT_ONCE,
            "basic_duties": BASICS + "1,P,day,7:00,12:00\n2,P,day,7:00,12:00",
            "unavailable": "duty\n2",
        },
        "has other work. Basic duty 2 could too, but is unavailable.",
        "Make basic duty 2 available again.",
    ),
    "depot away": (
        {"basic_duties": BASICS + "1,P,day,7:00,12:00", "unavailable": "depot\nP"},
        "only unavailable ones could drive it, such as depot P.",
        "Make depot P available again, with its basic duty 1.",
    ),
    "lock": (
        {"locks": "action,depot,train\nforbid,P,1"},
        "Locks hold back every crew that could drive it, such as depot P: see row 2 of the locks.",
        "Remove the lock in row 2.",
    ),
    "cost": (
        {"rules": RULES + "cost_uncovered,0.5,"},
        "costs 1 and saves 0.5 in cost_uncovered.",
        "Set cost_uncovered to 2 instead of 0.5.",
    ),
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_solved_plan_says_why_and_its_advice_is_just_enough(name):
    assert_explained(*EXAMPLES[name])


def assert_explained(texts, reason, advice):
    tables = railway(**texts)
    case = crew.read_case(tables)
    plan = crew.solve(case)
    assert reason in plan.uncovered[0].reason
    assert plan.uncovered[0].advice.startswith(advice)
    fix = next(iter(user.findings_of(case, plan).values())).advice.fix
    assert not crew.solve(user.follow(tables, fix)).uncovered
    if less := user.milder(case, fix):
        assert crew.solve(user.follow(tables, less)).uncovered


def test_a_trip_that_an_overnight_duty_could_drive_on_both_days_is_not_hopeless():
    tables = railway(
        stations="station,relief,rest,sleep\nA,yes,yes,yes\nB,no,no,no",
        timetable="""
            train,station,arrival,departure,type
            1,A,,8:00,task
            1,A,8:30,,task
            2,A,,9:40,ride
            2,B,10:00,10:00,ride
            2,A,10:20,,ride""",
        basic_duties=BASICS + "1,P,overnight,7:00,11:00",
        rules=RULES + "max_duty_overnight,2000,",
        unavailable="duty\n1",
    )
    case = crew.read_case(tables)
    (finding,) = user.findings_of(case, plan_of(case, [])).values()
    assert finding.reason.cause is Cause.UNAVAILABLE
    assert crew.review_duty(
        user.follow(tables, finding.advice.fix), finding.advice.witness
    ).trips == (0,)


def test_a_trip_that_a_free_duty_could_drive_is_put_down_to_the_search():
    tables = railway(basic_duties=BASICS + "1,P,day,7:00,12:00")
    case = crew.read_case(tables)
    (row,) = explain(Scope(case, Clock()), plan_of(case, []), Clock()).uncovered
    assert row.reason == (
        "The search ended before it placed this trip: suspended basic duty 1 could drive it."
    )
    assert row.advice == "Add a lock that assigns it to duty 1."


def test_advice_that_needs_a_working_crew_says_so():
    tables = railway(
        timetable=TWO_AT_ONCE,
        zones="depot,station\nP,A\nP,B",
        basic_duties=BASICS + "1,P,day,7:00,12:00",
    )
    (row,) = crew.solve(crew.read_case(tables)).uncovered
    assert row.advice == (
        "Add Cove (C) to the zone of depot P. "
        "Basic duty 1 could then drive it, but other trips might lose their driver."
    )


def test_a_kept_duty_is_named_as_the_cause():
    texts = {"timetable": TWO_AT_ONCE, "basic_duties": BASICS + "1,P,day,7:00,12:00"}
    previous = crew.previous_tables(crew.solve(crew.read_case(railway(**texts))))
    case = crew.read_case(railway(**texts, locks="action,duty\nkeep,1") | previous)
    (row,) = crew.solve(case).uncovered
    assert row.reason.endswith("such as basic duty 1: see row 2 of the locks.")
    assert row.advice.startswith("Add a basic duty at depot P")


def test_two_rules_in_the_way_are_both_named_and_neither_is_advised():
    rules = RULES + "max_gap,90,\nmax_duty_day,120,"
    tables = railway(timetable=trains("A 6:00 B 6:30", "B 8:07 A 8:30"), rules=rules)
    case = crew.read_case(tables)
    finding = user.findings_of(case, plan_of(case, []))[0]
    assert finding.reason.text.endswith("the nearest found breaks max_gap and max_duty_day.")
    assert not (finding.advice and isinstance(finding.advice.fix, SetRule))


def test_with_no_time_the_plain_reasons_are_given_and_the_rest_is_owned_up_to():
    case = crew.read_case(railway(timetable=TWO_AT_ONCE, zones="depot,station\nP,A\nP,B"))
    over = Clock.start(Stop(time_limit=0))
    first, second = explain(Scope(case, Clock()), plan_of(case, []), over).uncovered
    assert first.reason == "The run ended before the reason was worked out."
    assert second.reason == (
        "No depot's zone holds Cove (C). The search for a way to cover it was cut short."
    )
    assert first.advice == second.advice == ""


def test_a_run_that_is_asked_to_stop_still_gives_each_trip_a_reason():
    requested = threading.Event()
    requested.set()
    plan = crew.solve(tiny_case(transfers=None), stop=Stop(requested=requested))
    assert plan.uncovered
    assert all(row.reason for row in plan.uncovered)


def test_every_plan_of_a_trade_off_run_is_explained():
    case = tiny_case(transfers=None)
    plan = crew.solve(case)
    bare = plan_of(case, plan.duties)
    both = crew.Plan(bare.duties, bare.uncovered, alternatives=(bare,))
    done = explain(Scope(case, Clock()), both, Clock())
    assert all(row.reason and row.advice for row in plan.uncovered)
    assert done.uncovered == done.alternatives[0].uncovered == plan.uncovered


def test_a_second_plan_reuses_the_trials_of_the_first():
    case = tiny_case(transfers=None)
    plan, explainer = crew.solve(case), Explainer(Scope(case, Clock()), Clock())
    explainer.findings(plan)
    work = explainer._trials.work
    explainer.findings(plan)
    assert explainer._trials.work == work > 0


def test_a_search_that_was_cut_short_does_not_say_that_the_crews_have_run_out():
    both = trains("A 8:00 B 8:30 A 9:00", "A 8:10 B 8:40 A 9:10")
    case = crew.read_case(railway(timetable=both, basic_duties=BASICS + "1,P,day,7:00,10:00"))
    plan, stop = crew.solve(case), Stop()
    assert "cut_short" not in crew.summary(case, plan)
    assert plan.uncovered[0].reason.startswith("The crews have run out")
    (row,) = explain(Scope(case, Clock()), replace(plan, cut_short=True), Clock()).uncovered
    assert (row.reason[:24], row.advice) == ("The search was cut short", "")
    stop.requested.set()
    assert crew.summary(case, crew.solve(case, stop=stop))["cut_short"] is True


def test_a_search_that_was_cut_short_blames_only_what_no_duty_could_get_round():
    tables = railway(
        timetable=TWO_AT_ONCE, zones="depot,station\nP,A\nP,B", rules=RULES + "cost_uncovered,0.5,"
    )
    case = crew.read_case(tables)
    plan = replace(plan_of(case, []), cut_short=True)
    first, second = explain(Scope(case, Clock()), plan, Clock()).uncovered
    assert (first.reason[:24], first.advice) == ("The search was cut short", "")
    assert second.reason == "No depot's zone holds Cove (C)."

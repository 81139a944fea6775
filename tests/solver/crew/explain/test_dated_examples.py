"""What dates and `now` add to reasons and advice, in their own words."""

import pytest

from solver import crew
from solver.crew.explain import explainer
from tests.solver.crew.explain.test_examples import BASICS, RULES, STATIONS, railway, trains
from tests.support import advice as user
from tests.support.cases import dated_case, plan_of

DATES = "date,service\n2026-03-02,x\n2026-03-03,x"
WORKED = "date,duty,day,activity,train,from,to,start,end\n2026-03-02,1,1,drive,1,A,B,8:00,10:00"
TODAY = RULES + "until,2026-03-03 03:00,\n"
BEGUN = {
    "stations": STATIONS.replace("Bay,no", "Bay,yes"),
    "timetable": trains("A 8:00 B 10:00", "B 10:15 A 11:00"),
    "basic_duties": BASICS + "1,P,day,7:00,12:00",
    "worked": WORKED,
}
EXAMPLES = {
    "too late": (
        {
            "timetable": trains("B 9:00 A 9:30"),
            "transfers": "from,to,mode,minutes\nA,B,taxi,40",
            "rules": TODAY + "now,2026-03-02 08:20,",
        },
        "No crew can get to Bay (B) by 9:00 from where it is at now (2026-03-02 08:20).",
        (
            "Add a transfer between Ash (A) and Bay (B) that takes 25 min or less. A crew of "
            "depot P can then drive it."
        ),
    ),
    "past a labour rule": (
        BEGUN | {"rules": TODAY + "now,2026-03-02 09:00,\nmax_continuous,150,"},
        (
            "No legal duty can drive it. Duty 1 on 2026-03-02 has begun and could get to it, but "
            "would then be past max_continuous (150)."
        ),
        "Set max_continuous to 165 instead of 150. Duty 1 on 2026-03-02 can then drive it.",
    ),
    "past its hours": (
        BEGUN
        | {"basic_duties": BASICS + "1,P,day,7:00,10:00", "rules": TODAY + "now,2026-03-02 09:00,"},
        (
            "No legal duty can drive it. Duty 1 on 2026-03-02 has begun and could get to it, but "
            "would then be past the hours of its basic duty."
        ),
        "Set max_late_clock_out to 75 instead of 60. Duty 1 on 2026-03-02 can then drive it.",
    ),
    "absent on one date": (
        {"basic_duties": "duty,depot,kind,clock_in,clock_out,date\n1,P,day,7:00,10:00,2026-03-02"},
        (
            "No basic duty's hours fit. A duty at depot P from 7:40 on 2026-03-03 to 9:15 could "
            "drive it."
        ),
        "Add a basic duty at depot P, from 7:40 to 9:15. This is for 2026-03-03.",
    ),
    "unavailable on one date": (
        {"basic_duties": BASICS + "1,P,day,7:00,10:00", "unavailable": "duty,date\n1,2026-03-03"},
        (
            "The crews have run out: only unavailable ones could drive it, such as basic duty 1 on "
            "2026-03-03."
        ),
        (
            "Make basic duty 1 on 2026-03-03 available again. Basic duty 1 on 2026-03-03 can then "
            "drive it."
        ),
    ),
    "a cap on one date": (
        {"rules": "rule,value,date\nmax_working_days,0,2026-03-03"},
        (
            "The crews have run out: one more crew at depot P could drive it, but depot P on "
            "2026-03-03 has used 0 of its max_working_days (0)."
        ),
        (
            "Set max_working_days to 1 instead of 0 at depot P. This is for 2026-03-03. A crew of "
            "depot P can then drive it."
        ),
    ),
}


@pytest.mark.parametrize("name", EXAMPLES)
def test_a_run_says_why_and_what_would_help(name):
    texts, reason, advice = EXAMPLES[name]
    (row,) = crew.solve(crew.read_case(railway(dates=DATES, **texts))).uncovered
    assert (row.reason, row.advice) == (reason, advice)


def test_later_dates_get_the_advice_of_the_first_when_the_trials_are_spent(monkeypatch):
    monkeypatch.setattr(explainer, "_IN_ALL", 1)
    case = crew.read_case(railway(dates=DATES, basic_duties=BASICS + "1,P,day,14:00,20:00"))
    found = user.findings_of(case, plan_of(case, ()))
    assert [each.advice.text(case) for each in found.values()] == [
        f"Add a basic duty at depot P, from 7:40 to 9:15. This is for 2026-03-0{day}."
        for day in "23"
    ]


def test_a_run_notes_each_stranded_crew():
    plan = crew.solve(dated_case(transfers="from,to,mode,minutes\nB,D,taxi,50"))
    assert plan.notes[0].startswith("Duty 1 on 2026-03-03 is stranded at Akane (A). No way home")
    assert plan.notes[0].endswith("A taxi from Akane (A) to Biwano (B) would bring it home.")

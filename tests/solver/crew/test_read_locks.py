from dataclasses import replace

import pytest

from solver import crew
from tests.support.cases import duty_of, faults_of, tiny_case, tiny_plan, tiny_tables, tiny_text

PLAN = tiny_plan()
TWO_DEPOTS = "depot,station\nBiwano,B\nAkane,A"


def locked(*rows, overrides=None, previous=PLAN, **texts):
    locks = "\n".join(["action,duty,depot,train,from", *rows])
    tables = tiny_tables(locks=locks, **texts) | (
        crew.previous_tables(previous) if previous else {}
    )
    return crew.read_case(tables, overrides)


def test_a_lock_names_one_trip_of_a_train_or_all_of_them():
    timetable = "train,station,arrival,departure\nX,A,,8:00\nX,B,8:30,8:31\nX,C,9:00,"
    assert locked(
        "assign,1,,X,B", "forbid,,Biwano,X,A", "forbid,2,,X", timetable=timetable
    ).locks == (
        crew.Lock("assign", 2, duty="1", trip=1),
        crew.Lock("forbid", 3, depot="Biwano", trip=0),
        crew.Lock("forbid", 4, duty="2", trip=0),
        crew.Lock("forbid", 4, duty="2", trip=1),
    )


def test_locks_that_agree_may_repeat_each_other():
    rows = "keep,1,Biwano", "keep,1", "assign,1,,9M", "assign,1,,10M", "forbid,3,,9M"
    assert len(locked(*rows, unavailable="duty\n3").locks) == 5


def test_the_previous_plan_may_use_trains_that_no_longer_run():
    assert locked(timetable=tiny_text("timetable").replace("3M", "5M")).previous == PLAN.duties


OVERLAP = replace(
    PLAN, duties=(*PLAN.duties, duty_of(tiny_case(), "3", "Biwano", PLAN.duties[2].legs[:2]))
)


@pytest.mark.parametrize(
    ("rows", "extra", "row", "words"),
    [
        (["hold,1"], {}, 2, "not one of keep, assign, forbid"),
        (["keep,3"], {}, 2, "not a duty of the previous plan"),
        (["keep,1"], {"previous": None}, 2, "none is given"),
        (["keep,1,,9M"], {}, 2, "no meaning with keep"),
        (["keep,1,Akane"], {"depots": TWO_DEPOTS}, 2, "not the depot of duty 1"),
        (["assign,9,,9M"], {}, 2, "not a basic duty"),
        (["assign,3,,9M"], {"basic_duties": None}, 2, "not a duty of the previous plan"),
        (["assign,,Biwano,9M"], {}, 2, "duty: is blank"),
        (["assign,1,,9m"], {}, 2, 'Did you mean "9M"'),
        (["assign,1,,9M,C"], {}, 2, "they leave from B"),
        (["forbid,1,Biwano,9M"], {}, 2, "not both"),
        (["assign,1,,9M", "assign,2,,10M"], {}, 3, "row 2 assigns it to duty 1"),
        (["forbid,1,,9M", "assign,1,,9M"], {}, 2, "row 3 assigns it to duty 1"),
        (["assign,1,,9M", "forbid,,Biwano,9M"], {}, 3, "row 2 assigns it"),
        (["keep,1", "forbid,1,,9M"], {}, 3, "row 2 keeps duty 1"),
        (["keep,1", "assign,2,,9M"], {}, 3, "row 2 keeps duty 1"),
        (["assign,1,,21D", "keep,1"], {}, 2, "row 3 keeps the duty as it was"),
        (["keep,4", "keep,3"], {"previous": OVERLAP}, 3, "row 2 keeps duty 4"),
        (["assign,2,,9M", "assign,2,,23D"], {}, 3, "row 2 gives it 9M (B 12:30 to B 13:40)"),
        (["assign,1,,11M"], {}, 2, "basic duty's hours, 6:00 to 14:00"),
        (["assign,1,,9M"], {"zones": "depot,station\nBiwano,B"}, 2, "C is outside the zone"),
        (["assign,1,,9M"], {"overrides": {"max_continuous": "69"}}, 2, "max_continuous"),
        (["keep,1"], {"unavailable": "duty\n1"}, 2, "unavailable.csv row 2"),
        (["assign,1,,9M"], {"unavailable": "depot\nBiwano"}, 2, "its depot, Biwano"),
        (["keep,1"], {"overrides": {"max_gap": "170"}}, 2, "5 min over max_gap"),
        (
            ["keep,1"],
            {"timetable": tiny_text("timetable").replace("6:30", "6:31")},
            2,
            "3M (B 6:30",
        ),
        (["keep,1", "keep,4"], {"overrides": {"max_working_days": "2"}}, 3, "max_working_days"),
    ],
)
def test_a_lock_that_cannot_hold(rows, extra, row, words):
    (fault,) = faults_of(locked, *rows, **extra)
    assert (fault.table, fault.row) == ("locks.csv", row)
    assert words in str(fault)


def test_half_a_previous_plan_is_one_fault():
    (fault,) = faults_of(locked, "keep,1", previous=None, previous_legs=tiny_text("plan/legs"))
    assert fault.table == "previous_duties"

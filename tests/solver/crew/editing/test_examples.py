import pytest

from solver import crew
from solver.crew.changes import duty_key, duty_legs, leg_key
from solver.crew.editing import Editor, Move, Network, Swap
from solver.crew.editing.misses import miss
from tests.support.cases import duty_of, leg, plan_of, tables_of, tiny_case, tiny_plan, tiny_text

# Two vehicles shuttle between A and B, where crews may change.
SHUTTLE = {
    "stations": "station,relief,rest,sleep\nA,yes,yes,no\nB,yes,yes,no",
    "depots": "depot,station\nP,A",
    "timetable": """train,station,arrival,departure,working
        1,A,,6:00,U
        1,B,6:30,,U
        2,B,,6:45,U
        2,A,7:15,,U
        3,A,,8:00,U
        3,B,8:30,,U
        4,B,,8:45,U
        4,A,9:15,,U
        5,A,,6:05,V
        5,B,6:35,,V
        6,B,,6:50,V
        6,A,7:20,,V
        7,A,,9:30,V
        7,B,10:00,,V""",
}


def shuttle(rules="", **work):
    case = crew.read_case(tables_of(**SHUTTLE, rules=f"rule,value\n{rules}"))
    duties = [
        duty_of(case, name, "P", [drive(case, train) for train in trains])
        for name, trains in work.items()
    ]
    return case, Editor(Network(case), plan_of(case, duties))


def drive(case, train):
    first, last = case.trains[train].calls
    return crew.Leg(1, "drive", train, first.station, last.station, first.departure, last.arrival)


def trip(case, train):
    return case.trips_of_train[train][0][0]


def brief(outcome):
    assert outcome.refusals == ()
    return {
        name: duty and " ".join(leg.train + "*" * (leg.activity != "drive") for leg in duty.legs)
        for name, duty in outcome.duties.items()
    }


def test_both_duties_get_the_rides_that_they_need():
    case, editor = shuttle(X="1234", Y="56")
    outcome = editor.outcome(Move(trip(case, "4"), "X", "Y"))
    assert brief(outcome) == {"Y": "5 6 3* 4", "X": "1 2 3 4*"}
    assert outcome.cost == pytest.approx(0.2)


def test_tails_are_swapped_where_both_crews_are():
    case, editor = shuttle(X="1234", Y="56")
    assert brief(editor.outcome(Swap(trip(case, "2"), "X", "Y"))) == {"Y": "5 2 3 4", "X": "1 6"}


def test_a_duty_that_loses_its_last_trip_is_no_longer_worked():
    case, editor = shuttle(X="12", Y="34")
    assert brief(editor.outcome(Swap(trip(case, "3"), "Y", "X"))) == {"X": "1 2 3 4", "Y": None}


def test_without_basic_duties_a_trip_can_start_a_new_duty():
    case, editor = shuttle(X="1234")
    assert brief(editor.outcome(Move(trip(case, "5"), None, "P001"))) == {"P001": "5 2*"}


def test_a_crew_rides_a_train_with_no_driver_only_if_it_must_and_is_warned():
    case, editor = shuttle(X="12", Y="56")
    spared = editor.outcome(Move(trip(case, "2"), "X", None))
    assert (brief(spared), spared.warnings) == ({"X": "1 6*"}, ())
    case, editor = shuttle(X="12")
    forced = editor.outcome(Move(trip(case, "3"), None, "X"))
    assert brief(forced) == {"X": "1 2 3 4*"}
    assert forced.warnings == ("Duty X rides 4 from B to A, but nobody drives that train there.",)


@pytest.mark.parametrize(
    ("rules", "work", "train", "rule", "minutes"),
    [
        ("", {"X": "12"}, "5", "overlap", 25),
        ("max_labour_day,150", {"X": "12"}, "3", "max_labour_day", 35),
        ("max_gap,30", {"X": "12"}, "3", "max_gap", 15),
        ("min_connection,41", {"X": "56"}, "3", "min_connection", 1),
        ("min_connection,45", {"X": "56"}, "4", "continuity", 0),
        ("max_working_days,1", {"X": "12"}, "3", "max_working_days", 1),
        ("", {"X": "12"}, "7", "depot_station", 0),
    ],
)
def test_a_refusal_names_the_rule_and_by_how_much(rules, work, train, rule, minutes):
    case, editor = shuttle(rules, **work)
    target = "P001" if rule == "max_working_days" else "X"
    (refusal,) = editor.outcome(Move(trip(case, train), None, target)).refusals
    assert refusal.rule == rule
    assert miss(refusal) == minutes or (rule == "continuity" and "too late" in refusal.message)


def test_an_overnight_duty_that_loses_its_morning_rides_home():
    case = tiny_case(basic_duties=tiny_text("basic_duties") + "5,Biwano,overnight,21:00,9:00")
    outcome = Editor(Network(case), tiny_plan()).outcome(Move(trip(case, "1M"), "4", "5"))
    assert brief(outcome) == {"5": "14M* 1M", "4": "11M 12M 14M 1M*"}


def test_locks_and_unavailable_crews_hold_for_hand_edits_too():
    tables = crew.previous_tables(tiny_plan())
    texts = {n: "\n".join(map(",".join, (t.columns, *t.rows))) for n, t in tables.items()}
    for more, rule in (
        ({"locks": "action,duty\nkeep,4", **texts}, "keep"),
        ({"unavailable": "duty\n3"}, "unavailable"),
    ):
        case = tiny_case(**more)
        outcome = Editor(Network(case), tiny_plan()).outcome(Move(trip(case, "11M"), "4", "3"))
        assert [refusal.rule for refusal in outcome.refusals] == [rule]


def test_keys_ignore_the_name_and_how_rows_are_split_and_never_change():
    whole = [leg("1 drive 9 A C 6:00 7:00")]
    split = [leg("1 drive 9 A B 6:00 6:30"), leg("1 drive 9 B C 6:31 7:00")]
    one, other = (
        crew.Duty(name, "P", "day", 0, 1, tuple(legs))
        for name, legs in (("X", whole), ("Y", split))
    )
    assert duty_key(one) == duty_key(other) == "b6879d7632833e3d"
    assert [leg_key(each) for each in duty_legs(other)] == ["06655eb21246e354"]

"""Hand edits under a railway's own agreement, on a small synthetic line."""

from dataclasses import replace

import pytest

from solver import crew
from solver.crew.editing import Editor, Mend, Move, Network, Suspend, Swap
from solver.crew.editing.misses import miss
from solver.tables import format_clock
from tests.solver.crew.editing.test_examples import SHUTTLE, brief, drive, trip
from tests.support.cases import duty_of, leg, plan_of, tables_of

LIMITS = "name,measure,min,max,scope,penalty\n"
PLACES = "depot,station,sign_on,sign_off\nP,A,,\nP,B,5,3"
NIGHT = {
    "stations": "station,relief,rest,sleep,beds\nA,yes,yes,no,\nB,yes,yes,yes,1\nC,yes,yes,yes,",
    "timetable": """train,station,arrival,departure,working
        2,B,,0:20,U
        2,A,0:50,,U
        3,A,,1:30,U
        3,B,2:00,,U
        4,B,,2:15,U
        4,A,2:45,,U
        1,A,,23:00,V
        1,B,24:05,,V""",
}


def read(rules="", **texts):
    return crew.read_case(tables_of(**SHUTTLE | texts, rules=f"rule,value\n{rules}"))


def editor_of(case, *others, **work):
    duties = [duty_of(case, n, "P", [drive(case, t) for t in trains]) for n, trains in work.items()]
    return Editor(Network(case), plan_of(case, [*duties, *others]))


def cover(case, editor, train, target):
    return editor.outcome(Move(trip(case, train), None, target))


def hours(outcome, name):
    duty = outcome.duties[name]
    return f"{format_clock(duty.clock_in)} {format_clock(duty.clock_out)}"


def refusal(outcome):
    (only,) = outcome.refusals
    return f"{only.subject} {only.message}"


def test_a_duty_starts_and_ends_at_whichever_place_suits_with_that_places_minutes():
    case = read(depots=PLACES)
    made = cover(case, editor_of(case), "2", "P001")
    assert (brief(made), hours(made, "P001")) == ({"P001": "5* 2"}, "5:45 7:30")
    made = editor_of(case, X="1234").outcome(Swap(trip(case, "1"), "X", "P001"))
    assert brief(made) == {"P001": "1 2 3 4", "X": None}
    made = cover(case, editor_of(case, X="23"), "7", "P001")
    assert (brief(made), hours(made, "P001")) == ({"P001": "2* 7"}, "6:40 10:03")


def test_both_ends_move_to_another_place_if_that_is_the_only_way_back():
    case = read(depots=PLACES)
    x = duty_of(case, "X", "P", [leg("1 ride 3 A B 8:00 8:30"), drive(case, "4")])
    made = cover(case, editor_of(case, x), "7", "X")
    assert (brief(made), hours(made, "X")) == ({"X": "4 7"}, "8:40 10:03")


def test_a_duty_ends_elsewhere_only_if_its_depot_allows_it():
    case = read(depots=PLACES)
    assert refusal(cover(case, editor_of(case, X="12"), "7", "X")) == (
        "duty X starts at A and ends at B, but return_to_sign_on is yes"
    )
    case = read("return_to_sign_on,no", depots=PLACES)
    made = cover(case, editor_of(case, X="12"), "7", "X")
    assert (brief(made), hours(made, "X")) == ({"X": "1 2 7"}, "5:40 10:03")


def test_a_stations_connection_time_replaces_the_depots():
    stations = "station,relief,rest,sleep,connection\nA,yes,yes,no,{}\nB,yes,yes,no,"
    case = read(stations=stations.format(43))
    refused = refusal(cover(case, editor_of(case, X="56"), "3", "X"))
    assert refused.endswith("3 min short of the station’s connection time (43)")
    case = read("min_connection,60", stations=stations.format(5))
    assert brief(cover(case, editor_of(case, X="56"), "3", "X")) == {"X": "5 6 3 4*"}


def test_a_standby_turn_is_work_that_needs_no_connection_time():
    case = read(standby="name,station,start,end\nS,A,7:15,8:00")
    editor = editor_of(case, X="1234", Y="56")
    taken = cover(case, editor, "S", "X")
    assert [g.activity for g in taken.duties["X"].legs][1:4] == ["drive", "standby", "drive"]
    assert refusal(cover(case, editor, "S", "Y")) == (
        "duty Y would have both 6 (B 6:50 to A 7:20) and standby S (A 7:15 to 8:00), "
        "which overlap by 5 min"
    )
    again = Editor(Network(case), editor.applied(taken.duties))
    assert brief(again.outcome(Move(trip(case, "S"), "X", None))) == {"X": "1 2 3 4"}
    assert brief(again.outcome(Move(trip(case, "4"), "X", None))) == {"X": "1 2 S* 3 4*"}


def test_only_a_crew_with_the_skill_takes_a_trip():
    case = read(
        stations="station,relief,rest,sleep,needs\nA,yes,yes,no,\nB,yes,yes,no,hill",
        basic_duties="duty,depot,kind,clock_in,clock_out\nX,P,day,5:00,12:00\nY,P,day,5:00,12:00",
        knowledge="skill,duty\nhill,X",
    )
    assert not cover(case, editor_of(case), "1", "X").refusals
    assert refusal(cover(case, editor_of(case), "1", "Y")) == (
        "duty Y would drive 1 (A 6:00 to B 6:30) without the skill hill"
    )


def test_a_day_duty_goes_on_through_the_night_only_if_its_depot_allows_it():
    basics = "duty,depot,kind,clock_in,clock_out\nX,P,day,22:00,27:00\nY,P,day,1:00,5:00"
    case = read(**NIGHT, basic_duties=basics)
    assert cover(case, editor_of(case), "1", "X").refusals
    case = read("cross_midnight,yes", **NIGHT, basic_duties=basics)
    plan = plan_of(case, [])
    for train, legs, times in (
        ("1", "1 2*", "22:40 25:05"),
        ("2", "1 2", "22:40 25:05"),
        ("4", "1 2 3* 4", "22:40 27:00"),
        ("3", "1 2 3 4", "22:40 27:00"),
    ):
        editor = Editor(Network(case), plan)
        made = cover(case, editor, train, "X")
        assert (brief(made), hours(made, "X")) == ({"X": legs}, times)
        plan = editor.applied(made.duties)
    assert [g.day for g in plan.duties[0].legs] == [1, 2, 2, 2]
    swapped = Editor(Network(case), plan).outcome(Swap(trip(case, "3"), "X", "Y"))
    assert (brief(swapped), hours(swapped, "Y")) == ({"Y": "3 4", "X": "1 2"}, "1:10 3:00")


def test_wider_hours_stay_at_the_end_that_an_edit_leaves_alone_unless_they_are_in_the_way():
    def edited(rules, edit):
        case = read(f"max_extra_sign_on,30\nmax_extra_sign_off,30\n{rules}")
        tight = duty_of(case, "X", "P", [drive(case, train) for train in "12"])
        wide = replace(tight, clock_in=tight.clock_in - 600, clock_out=tight.clock_out + 600)
        return editor_of(case, wide).outcome(edit(case))

    def longer(case):
        return Move(trip(case, "3"), None, "X")

    assert hours(edited("", longer), "X") == "5:30 9:30"
    assert hours(edited("max_duty_day,235", longer), "X") == "5:40 9:30"
    assert "cannot be improved" in refusal(edited("", lambda _: Mend("X")))


@pytest.mark.parametrize(
    ("limit", "words"),
    [
        ("Wheel,driving,,1:15,,", "duty X has 90 min of driving, 15 min over the limit “Wheel”"),
        ("Wheel,driving,,2:10,total,", "depot P has a total of 2:30, 20 min over"),
        ("Wheel,driving,,1:10,mean,", "depot P has a mean of 1:15: in all, 10 min over"),
    ],
)
def test_a_hard_limit_refuses_in_the_words_of_the_check(limit, words):
    case = read(limits=LIMITS + limit)
    assert refusal(cover(case, editor_of(case, X="12", Y="56"), "3", "X")).startswith(words)


def test_a_total_that_is_already_missed_may_only_come_nearer():
    case = read(limits=LIMITS + "Work,driving,3:00,,total,")
    editor = editor_of(case, X="12", Y="56")
    assert not cover(case, editor, "3", "X").refusals
    assert [miss(each) for each in editor.outcome(Suspend("Y")).refusals] == [120]


def test_mending_one_unnamed_limit_does_not_excuse_breaking_another():
    case = read(limits="measure,min,max,when\ndriving,1:50,,rides<1\ndriving,,1:20,rides>=1")
    assert "10 min over" in refusal(cover(case, editor_of(case, X="12"), "3", "X"))


def test_a_crew_goes_another_way_to_keep_a_depots_total_or_to_spare_a_penalty():
    taxi = "from,to,mode,minutes\nA,B,taxi,20"
    for limits, legs in (
        ("", "1 2*"),
        ("Seats,rides,,0,total,", "1 taxi*"),
        ("Seats,rides,,0,,0.5", "1 taxi*"),
        ("Seats,rides,,0,,0.1", "1 2*"),
    ):
        case = read(transfers=taxi, limits=LIMITS + limits)
        y = duty_of(case, "Y", "P", [leg("1 transfer taxi A B 6:00 6:20"), drive(case, "2")])
        assert brief(cover(case, editor_of(case, y), "1", "P001")) == {"P001": legs}


def test_a_crew_sleeps_where_a_bed_is_free_and_is_refused_where_none_is():
    timetable = "train,station,arrival,departure\n" + "\n".join(
        f"{n},A,,20:0{n}\n{n},B,21:0{n},\n{n + 2},B,,7:0{n}\n{n + 2},A,8:0{n}," for n in (1, 2)
    )
    texts = NIGHT | {"timetable": timetable}
    for transfers, sleeps in ({}, None), ({"transfers": "from,to,mode,minutes\nB,C,bus,9"}, "C"):
        case = read(**texts, **transfers)
        x = duty_of(case, "X", "P", [drive(case, "1"), replace(drive(case, "3"), day=2)])
        made = cover(case, editor_of(case, x), "2", "P001")
        if sleeps:
            assert crew.review_duty(case, made.duties["P001"]).sleep.station == sleeps
            assert not made.refusals
        else:
            assert refusal(made) == "station B has 2 asleep in a night, 1 over its beds (1)"


def test_an_offer_costs_what_each_soft_limit_takes_more_or_less():
    case = read(limits=LIMITS + "Seats,rides,,0,,0.02\nWork,driving,5:00,,total,0.01")
    made = cover(case, editor_of(case, X="12", Y="56"), "3", "X")
    paid = {limit.name: amount for limit, amount in made.penalties.items()}
    assert paid == pytest.approx({"Seats": 0.02, "Work": -0.3})
    assert made.cost == pytest.approx(0.1 + 0.02 - 0.3)

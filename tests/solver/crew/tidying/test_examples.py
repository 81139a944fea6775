"""Hand-made plans whose tidy plan is known. A train's first letter names its vehicle."""

from dataclasses import replace

import pytest

from solver import crew
from solver.crew.case import Rejected
from solver.crew.search.goals import GOALS
from solver.crew.tidying import tidy
from solver.crew.trips import drive_legs
from solver.engine.clock import Clock
from solver.planner import Stop
from tests.support.cases import duty_of, leg, plan_of, tables_of

TWO = "x1 A B 6:00 6:30, y1 A B 6:05 6:35, x2 B A 6:50 7:20, y2 B A 6:55 7:25"
CROSSED = {"P1": "x1 y2", "P2": "y1 x2"}
STRAIGHT = {"P1": "x1 x2", "P2": "y1 y2"}
BASIC = "duty,depot,kind,clock_in,clock_out\n"
ROSTER = BASIC + "P1,P,day,5:30,9:00\nP2,P,day,5:45,9:00"


def line(trains, rules=None, previous=None, **texts):
    rows = ["train,station,arrival,departure,working"]
    for name, origin, destination, start, end in map(str.split, trains.split(",")):
        rows += f"{name},{origin},,{start},{name[0]}", f"{name},{destination},{end},,{name[0]}"
    stations = "station,relief,rest,sleep\n" + "\n".join(f"{s},yes,yes,yes" for s in "ABC")
    given = {"stations": stations, "depots": "depot,station\nP,A", "timetable": "\n".join(rows)}
    tables = tables_of(**given | texts)
    if previous:
        tables |= crew.previous_tables(planned(line(trains), previous))
    return crew.read_case(tables, rules)


def planned(case, duties):
    """A name's first letter is its depot. `/` is the sleep, and `~` marks a ride."""
    made = []
    for name, text in duties.items():
        legs = []
        for day, trains in enumerate(text.split("/"), 1):
            for train in trains.split():
                ((trip, _),) = case.trips_of_train[train.lstrip("~")]
                (row,) = drive_legs(case, case.trips[trip], day)
                legs.append(replace(row, activity="ride") if train[0] == "~" else row)
        made.append(duty_of(case, name, name[0], legs))
    return plan_of(case, made)


def texts(plan):
    def day(duty, number):
        rows = (row for row in duty.legs if row.day == number)
        return " ".join("~" * (row.activity == "ride") + row.train for row in rows)

    return {d.name: " / ".join(filter(None, (day(d, 1), day(d, 2)))) for d in plan.duties}


def tidied(case, plan):
    plan = planned(case, plan) if isinstance(plan, dict) else plan
    assert not crew.check(case, plan).violations
    after = tidy(case, plan, Clock())
    assert not crew.check(case, after).violations
    return texts(after)


def test_tails_are_exchanged_so_that_crews_stay_with_their_vehicles():
    assert tidied(line(TWO), CROSSED) == STRAIGHT


def test_a_stretch_is_exchanged_between_depots_whose_duties_end_apart():
    trains = TWO + ", y0 C A 5:20 5:50, y3 A C 7:40 8:10, x0 A A 5:20 5:50, x3 A A 7:40 8:10"
    case = line(trains, depots="depot,station\nP,A\nQ,C")
    crossed = {"P1": "x0 y1 y2 x3", "Q1": "y0 x1 x2 y3"}
    assert tidied(case, crossed) == {"P1": "x0 x1 x2 x3", "Q1": "y0 y1 y2 y3"}


@pytest.mark.parametrize(
    ("overnight", "after"),
    [("x1 y2 / z1", "x1 x2 / z1"), ("z1 / x1 y2", "z1 / x1 x2")],
)
def test_a_day_duty_trades_with_either_day_of_an_overnight_one(overnight, after):
    case = line(TWO + ", z1 A A 6:00 7:00", {"max_duty_overnight": "2000"})
    found = tidied(case, {"P1": overnight, "P2": "y1 x2"})
    assert found == {"P1": after, "P2": "y1 y2"}


def test_a_stretch_may_hold_the_sleep():
    evening = "x1 A B 18:00 18:30, y1 A B 18:05 18:35, x2 B C 18:50 19:20, y2 B B 18:55 19:25"
    case = line(evening + ", u1 C A 6:00 6:30, v1 B A 6:00 6:30")
    found = tidied(case, {"P1": "x1 y2 / v1", "P2": "y1 x2 / u1"})
    assert found == {"P1": "x1 x2 / u1", "P2": "y1 y2 / v1"}


def test_a_round_trip_is_handed_to_the_crew_that_waits_for_its_vehicle():
    trains = "x1 A B 6:00 6:30, x2 B B 7:00 7:30, x3 B A 8:00 8:30, y1 A B 5:00 5:30"
    case = line(trains + ", y2 B A 9:00 9:30")
    found = tidied(case, {"P1": "y1 x2 y2", "P2": "x1 x3"})
    assert found == {"P1": "y1 y2", "P2": "x1 x2 x3"}


def test_a_rider_and_a_driver_change_places():
    case = line("x1 A B 6:00 6:30, x2 B A 6:50 7:20, y1 A B 5:00 5:30, y2 A A 8:00 8:30")
    found = tidied(case, {"P1": "y1 x2 y2", "P2": "x1 ~x2"})
    assert found == {"P1": "y1 ~x2 y2", "P2": "x1 x2"}


def test_no_duty_is_left_with_only_rides():
    case = line("x1 A B 6:00 6:30, y1 B A 6:50 7:20")
    plan = {"P1": "x1 ~y1", "P2": "~x1 y1"}
    assert tidied(case, plan) == plan


def test_a_transfer_goes_with_the_trip_that_times_it():
    trains = TWO.replace("x2 B A", "x2 B C")
    case = line(trains, transfers="from,to,mode,minutes\nA,C,taxi,20")
    first, second = planned(case, CROSSED).duties
    second = duty_of(case, "P2", "P", [*second.legs, leg("1 transfer taxi C A 7:30 7:50")])
    assert tidied(case, plan_of(case, [first, second])) == {"P1": "x1 x2 taxi", "P2": "y1 y2"}


def test_a_duty_through_the_night_trades_its_second_day():
    case = line(TWO + ", z1 A A 25:00 27:00", {"cross_midnight": "yes"})
    day, night = planned(case, {"P1": "y1 x2", "P2": "z1 / x1 y2"}).duties
    night = replace(night, kind="day", clock_out=night.clock_out + 24 * 3600)
    assert tidied(case, plan_of(case, [day, night])) == {"P1": "y1 y2", "P2": "z1 / x1 x2"}


FOUR = "u1 A B 6:00 6:30, v1 A B 6:05 6:45, w1 B A 6:55 7:25, x1 B A 7:05 7:35"


def test_a_tight_connection_is_eased():
    found = tidied(line(FOUR), {"P1": "u1 x1", "P2": "v1 w1"})
    assert found == {"P1": "u1 w1", "P2": "v1 x1"}


def test_fewer_changes_come_before_slack():
    case = line(FOUR.replace("x1", "u2"))
    plan = {"P1": "u1 u2", "P2": "v1 w1"}
    assert tidied(case, {"P1": "u1 w1", "P2": "v1 u2"}) == plan
    assert tidied(case, plan) == plan


APART = "x1 A A 6:00 7:00, y1 A A 6:00 9:00"


def test_basic_duties_are_exchanged_for_room():
    case = line(APART, basic_duties=BASIC + "P1,P,day,5:30,10:00\nP2,P,day,5:30,8:30")
    assert tidied(case, {"P1": "x1", "P2": "y1"}) == {"P1": "y1", "P2": "x1"}


def test_a_day_duty_and_an_overnight_one_exchange_overnight_basic_duties():
    basic = BASIC + "P1,P,overnight,5:30,10:00\nP2,P,overnight,5:30,6:30"
    trains = "x1 A A 6:00 7:00, y1 A A 18:00 19:00, z1 A A 6:00 7:00"
    case = line(trains, {"overnight_may_become_day": "yes"}, basic_duties=basic)
    assert tidied(case, {"P1": "x1", "P2": "y1 / z1"}) == {"P1": "y1 / z1", "P2": "x1"}


def test_a_duty_with_overtime_moves_to_a_suspended_basic_duty_that_is_available():
    basic = BASIC + "P1,P,day,5:30,8:30\nP2,P,day,5:30,12:00\nP3,P,day,5:30,9:20"
    case = line("y1 A A 6:00 9:00", basic_duties=basic)
    assert tidied(case, {"P1": "y1"}) == {"P2": "y1"}
    away = case.basic_duties | {"P2": replace(case.basic_duties["P2"], available=False)}
    assert tidied(replace(case, basic_duties=away), {"P1": "y1"}) == {"P3": "y1"}


def test_room_is_made_under_a_limit():
    trains = "u1 A B 6:00 7:00, v1 A B 6:40 7:00, w1 B A 7:30 8:30, x1 B A 7:30 7:50"
    plan = {"P1": "u1 w1", "P2": "v1 x1"}
    assert tidied(line(trains), plan) == plan
    case = line(trains, limits="measure,max\ndriving,2:00")
    assert tidied(case, plan) == {"P1": "u1 x1", "P2": "v1 w1"}


@pytest.mark.parametrize(
    "obstacle",
    [
        {"limits": "measure,min\nchanges,1"},
        {"limits": "measure,min,penalty\nchanges,1,0.01"},
        {"limits": "measure,min,scope\nchanges,1,total"},
        {"limits": "measure,min,scope,penalty\nchanges,1,mean,0.01"},
        {"limits": "measure,min,when,scope\nduties,50,changes>0,share"},
        {"locks": "action,duty,train,from\nassign,P1,x1,A\nassign,P2,x2,B"},
        {"locks": "action,duty,train,from\nforbid,P1,x2,B"},
        {"locks": "action,duty\nkeep,P1", "previous": CROSSED},
        {"rules": {"goal": "least_change"}, "previous": CROSSED},
    ],
)
def test_what_stands_in_the_way_is_respected(obstacle):
    assert tidied(line(TWO, basic_duties=ROSTER), CROSSED) == STRAIGHT
    assert tidied(line(TWO, basic_duties=ROSTER, **obstacle), CROSSED) == CROSSED


def test_no_rejected_duty_is_made():
    case = line(TWO)
    trips = frozenset(trip for trip in case.trips if trip.vehicle[1] == "x")
    assert tidied(replace(case, rejected=(Rejected("R", "P", trips),)), CROSSED) == CROSSED


@pytest.mark.parametrize(("rest", "expected"), [(1340, STRAIGHT), (1345, CROSSED)])
def test_the_rest_at_home_is_kept(rest, expected):
    case = line(
        TWO,
        {"min_home_rest": str(rest)},
        basic_duties=BASIC + "P1,P,day,5:40,7:40\nP2,P,day,5:45,7:35",
        successions="duty,next,days,clock_in\nP2,X,1,6:00",
    )
    assert tidied(case, CROSSED) == expected


def test_least_change_moves_no_more_trips_than_it_must():
    def after(previous):
        case = line(TWO, {"goal": "least_change"}, previous, basic_duties=ROSTER)
        return tidied(case, CROSSED)

    assert after({"P1": "x1 ~y2", "P2": "y1 ~x2"}) == STRAIGHT
    assert after({"P1": "~x1 y2", "P2": "y1 ~x2"}) == CROSSED


@pytest.mark.parametrize("goal", ["lighter_duties", "trade_offs"])
def test_labour_gets_no_less_even(goal):
    trains = "x1 A B 5:00 6:30, y1 A B 6:05 6:30, x2 B A 6:55 8:25, y2 B A 6:55 7:20"
    assert tidied(line(trains), CROSSED) == STRAIGHT
    assert tidied(line(trains, {"goal": goal}), CROSSED) == CROSSED
    assert tidied(line(TWO, {"goal": goal}), CROSSED) == STRAIGHT


def test_alternatives_are_tidied_and_those_that_come_out_alike_are_listed_once():
    case = line(TWO + ", z1 A A 8:00 9:00")
    first = planned(case, {"P1": "x1 y2", "P2": "y1 x2", "P3": "z1"})
    alike = replace(planned(case, STRAIGHT | {"P3": "z1"}), label="alike")
    other = replace(planned(case, CROSSED), label="other")
    (left,) = tidy(case, replace(first, alternatives=(alike, other)), Clock()).alternatives
    assert (left.label, texts(left), left.uncovered) == ("other", STRAIGHT, other.uncovered)


def test_nothing_moves_after_the_deadline_or_a_stop():
    case, stop = line(TWO), Stop()
    stop.requested.set()
    for clock in (Clock.start(Stop(time_limit=0)), Clock.start(stop)):
        assert texts(tidy(case, planned(case, CROSSED), clock)) == CROSSED


@pytest.mark.parametrize(
    ("time_limit", "stopped", "expected"),
    [(None, False, STRAIGHT), (0, False, STRAIGHT), (None, True, CROSSED)],
)
def test_a_run_tidies_its_plan_unless_it_is_stopped(monkeypatch, time_limit, stopped, expected):
    case, stop = line(TWO), Stop(time_limit)

    def search(_):
        if stopped:
            stop.requested.set()
        return planned(case, CROSSED)

    monkeypatch.setitem(GOALS, "fewest_crews", search)
    assert texts(crew.solve(case, stop=stop)) == expected

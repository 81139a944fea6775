"""A duty's activities fill its time, and agree with the check and the timetable."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise

from solver import crew
from solver.crew.activities import activities
from solver.crew.case import DAY
from solver.crew.changes import duty_legs
from solver.tables import format_clock
from tests.support.brute_force import legal_duties
from tests.support.cases import duty_of, leg, tables_of, tiny_case, tiny_plan
from tests.support.random_cases import random_tables

THROUGH = tables_of(
    stations="station,relief,rest,sleep\nA,yes,no,no\nB,yes,yes,no\nC,yes,no,no",
    depots="depot,station\nP,A",
    timetable="""train,station,arrival,departure,working
    1,A,,6:00,U
    1,C,6:10,6:15,U
    1,B,6:30,7:00,U
    1,A,7:30,,U""",
    rules="rule,value\npull_out,15\npull_in,10",
)


def told(done):
    return [f"{a.kind} {a.origin} {format_clock(a.start)}" for a in done]


def absolute(activity):
    return tuple(time + DAY * (activity.day - 1) for time in (activity.start, activity.end))


def assert_fills_the_duty(case, duty):
    done, review = activities(case, duty), crew.review_duty(case, duty)
    assert (absolute(done[0])[0], done[-1].end) == (duty.clock_in, duty.clock_out)
    assert all(absolute(one)[1] == absolute(other)[0] for one, other in pairwise(done))
    assert sum(a.length for a in done if a.is_labour) == review.labour
    assert list(dict.fromkeys(a.leg for a in done if a.leg)) == duty_legs(duty)
    return done


def test_every_legal_duty_of_random_cases_is_filled_by_its_activities():
    seen = Counter()
    for seed in range(20):
        rules = {"pull_out": "15", "pull_in": "10", "max_lookout": "60"} if seed % 2 else {}
        case = crew.read_case(random_tables(seed), rules)
        for duty in (each.duty for depot in case.depots for each in legal_duties(case, depot)[:40]):
            done = assert_fills_the_duty(case, duty)
            assert all(one.destination == other.origin for one, other in pairwise(done))
            assert all(a.length > 0 for a in done if a.kind not in ("sign_on", "sign_off"))
            days = [a.day for a in done if a.kind == "sign_on"]
            assert days == ([1, 2] if duty.kind == "overnight" else [1])
            trips = [case.trips[trip] for trip in crew.review_duty(case, duty).trips]
            early = [t for t in trips if t.start < departure(case, t)]
            assert [(a.start, a.length) for a in done if a.kind == "pull_out"] == [
                (trip.start, case.rules.pull_out) for trip in early
            ]
            assert {a.length for a in done if a.kind == "pull_in"} <= {case.rules.pull_in}
            timed = [a for a in done if a.length]
            for step in (s for s in crew.review_duty(case, duty).steps if s.trip is not None):
                inside = {a.kind for a in timed if step.start <= absolute(a)[0] < step.end}
                assert inside <= {"pull_out", "drive", "aboard", "pull_in"}
            seen.update(a.kind for a in done)
    assert len(seen) == 12
    assert min(seen.values()) >= 2


def departure(case, trip):
    first = trip.sections[0]
    return case.trains[first.train].calls[first.first].departure


def test_a_break_cuts_a_drive_and_a_short_stop_does_not():
    case = crew.read_case(THROUGH)
    done = assert_fills_the_duty(case, duty_of(case, "1", "P", [leg("1 drive 1 A A 6:00 7:30")]))
    assert told(done) == [
        "sign_on A 5:25",
        "pull_out A 5:45",
        "drive A 6:00",
        "break B 6:30",
        "drive B 7:00",
        "pull_in A 7:30",
        "sign_off A 7:40",
    ]


def test_a_ride_lacks_a_driver_only_where_its_trip_is_uncovered():
    case = crew.read_case(THROUGH)
    legs = [leg("1 ride 1 A C 6:00 6:10"), leg("1 ride 1 C A 6:15 7:30")]
    done = activities(case, duty_of(case, "1", "P", legs), uncovered={2})
    assert [(a.kind, a.undriven) for a in done[1:-1]] == [
        ("ride", False),
        ("aboard", False),
        ("ride", True),
    ]


def test_an_illegal_duty_still_adds_up():
    case, night = tiny_case(), tiny_plan().duties[-1]
    unknown = replace(night, legs=(replace(night.legs[0], train="99X"), *night.legs[1:]))
    assert all(a.is_labour for a in assert_fills_the_duty(case, unknown))
    legs = [leg("1 ride 3M B C 6:30 7:00"), leg("1 ride 1M A B 5:40 6:20")]
    overlapping = assert_fills_the_duty(case, duty_of(case, "1", "Biwano", legs))
    assert overlapping[2].length == -80 * 60
    assert activities(case, replace(night, legs=())) == ()

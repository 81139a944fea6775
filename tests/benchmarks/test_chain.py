from benchmarks.chain import Chain
from benchmarks.growth import crossing_duties
from solver import crew
from tests.support.cases import tables_of

BASE = tables_of(
    stations="station,relief,rest,sleep\nW,yes,yes,no\nM,yes,yes,no\nE,yes,yes,no",
    depots="depot,station\nD,W",
    zones="depot,station\nD,W\nD,M\nD,E",
    rules="rule,value,depot\npull_in,5,\nsign_on,10,D",
    basic_duties="duty,depot,kind,clock_in,clock_out\nX,D,day,5:00,12:00\nY,D,day,5:00,12:00",
    timetable="""
        train,station,arrival,departure,working
        1,W,,7:00,U
        1,M,7:30,,U
        2,M,,8:00,U
        2,W,8:30,,U
        3,E,,7:00,V
        3,M,7:30,,V
        4,M,,8:00,V
        4,E,8:30,,V
    """,
)


def chain(copies, seed=0):
    return crew.read_case(Chain(BASE, copies, head="W", tail="E").tables(seed))


def hours(case):
    return [(trip.start, trip.end) for trip in case.trips]


def test_one_copy_keeps_the_times():
    assert hours(chain(1, seed=5)) == hours(crew.read_case(BASE))


def test_copies_share_their_junctions_and_keep_their_own_rules():
    case = chain(3)
    assert set(case.stations) == {"W.1", "M.1", "W.2", "M.2", "W.3", "M.3", "E.3"}
    assert (len(case.trips), len(case.basic_duties)) == (12, 6)
    assert [depot.rules.sign_on for depot in case.depots.values()] == [600] * 3


def test_neighbours_may_drive_the_same_trips():
    zones = {name: depot.zone for name, depot in chain(3).depots.items()}
    assert zones["D.1"] & zones["D.2"] == {"M.1", "W.2", "M.2"}
    assert zones["D.2"] == {"M.1", "W.2", "M.2", "W.3", "M.3"}


def test_the_seed_fixes_times_that_differ_between_copies():
    assert hours(chain(4, seed=1)) == hours(chain(4, seed=1)) != hours(chain(4, seed=2))
    assert len(set(hours(chain(4)))) > len(set(hours(chain(1))))


def test_a_neighbour_drives_what_a_copy_cannot_reach_itself():
    plan = crew.solve(chain(2))
    assert {row.train for row in plan.uncovered} <= {"3.2", "4.2"}
    assert crossing_duties(plan) == 1

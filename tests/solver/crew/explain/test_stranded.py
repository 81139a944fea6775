"""The tiny dated case's duty 1 reaches A at 8:40 on 3 March. No train leaves A until the 4th."""

import subprocess
import sys
from collections import Counter
from dataclasses import replace

from solver import crew
from solver.crew.case import DAY
from solver.crew.explain import Taxi, ways_home
from solver.crew.explain.stranded import stranded_notes
from solver.engine.clock import Clock
from tests.support.cases import dated_case, dated_plan, dated_text, leg, plan_of
from tests.support.optimum import DATED_SEEDS, known_dated

ONE = "1 on 2026-03-03"
NO_TAXI = "from,to,mode,minutes\nB,D,taxi,50"
# Nobody need drive the next morning's 1M, so it is taken to run.
TODAY_ONLY = {"until": "2026-03-04 03:00"}
ALL_DUE = {"until": "2026-03-09 03:00"}


def way_home(rules=None, **texts):
    case = dated_case(rules, **texts)
    found = ways_home(case, plan_of(case, case.worked.values()))
    assert list(found) == [ONE]
    return found[ONE]


def broken(way):
    return [violation.rule for violation in way.violations]


def test_a_plan_with_everyone_home_has_none():
    assert ways_home(dated_case(), dated_plan()) == {}


def test_a_legal_way_that_the_plan_does_not_take_passes_the_check():
    way = way_home()
    assert (way.station, way.violations, way.taxi) == ("A", (), None)
    assert way.legs == (leg("1 transfer taxi A B 9:00 9:40"),)
    assert way.reason == "It has a legal way home, which the plan does not take."


def test_a_way_that_costs_more_than_being_stranded_is_said_to():
    assert way_home({"cost_stranded": "0.2"}).reason == (
        "Its legal way home costs 0.3, which is no less than cost_stranded (0.2)."
    )


def test_the_quickest_way_starts_now_and_names_the_rules_that_it_breaks():
    way = way_home({"now": "2026-03-03 14:30"})
    assert way.legs == (leg("1 transfer taxi A B 14:30 15:10"),)
    assert broken(way) == ["max_late_clock_out"]
    assert way.advice == (
        "The quickest way home is taxi on 2026-03-03 (A 14:30 to B 15:10). The duty then "
        "clocks out 85 min after its basic duty, 25 min over max_late_clock_out (60)."
    )


def test_an_unavailable_crew_is_not_said_to_have_a_legal_way():
    way = way_home(unavailable="duty,date\n1,2026-03-03")
    assert broken(way) == ["unavailable"]
    assert way.advice.endswith("It is marked as unavailable, so no plan may give it that journey.")


def test_it_sleeps_for_the_next_dates_train():
    way = way_home(TODAY_ONLY, transfers=NO_TAXI)
    assert way.legs == (leg("2 ride 1M A B 5:40 6:20"),)
    assert (broken(way), way.taxi) == (["basic_duty"], Taxi("A", "B"))
    assert "a night at Akane (A) and 1M on 2026-03-04 (A 5:40 to B 6:20)" in way.advice


def test_with_no_lodging_it_still_finds_the_train_and_says_what_that_breaks():
    stations = dated_text("stations").replace("Akane,no,yes,yes", "Akane,no,yes,no")
    way = way_home(TODAY_ONLY, transfers=NO_TAXI, stations=stations)
    assert way.legs == (leg("2 ride 1M A B 5:40 6:20"),)
    assert "sleep_station" in broken(way)


def test_a_wait_beyond_the_second_day_is_given_with_the_taxi_that_would_spare_it():
    taxi = "from,to,mode,minutes,date\nA,B,taxi,40,2026-03-05"
    dates = f"{dated_text('dates').strip()}\n2026-03-05,normal"
    way = way_home(ALL_DUE, transfers=taxi, dates=dates)
    assert [(row.day, row.train) for row in way.legs] == [(3, "taxi")]
    assert (broken(way), way.taxi) == (["days"], Taxi("A", "B"))
    assert "2 nights at Akane (A)" in way.advice


def test_a_train_that_nobody_drives_is_no_way_home():
    way = way_home(ALL_DUE, transfers=NO_TAXI)
    assert (way.legs, way.violations, way.taxi) == ((), (), Taxi("A", "B"))
    assert way.reason == "No transfer, and no train that has a driver, leads to its depot."


def test_the_shortest_taxi_that_meets_a_train_home_is_proposed():
    stations = f"{dated_text('stations').strip()}\nZ,Zushi,yes,no,no,Main,5"
    rows = "struck,30M,Z,,10:00,U9\nstruck,30M,B,10:30,,U9"
    timetable = f"{dated_text('timetable').strip()}\n{rows}"
    way = way_home(
        {"until": "2026-03-03 09:00"}, transfers=NO_TAXI, stations=stations, timetable=timetable
    )
    assert way.taxi == Taxi("A", "Z", 1, by=9 * 3600 + 45 * 60)


def test_after_midnight_a_crew_at_a_lodging_sets_out_on_the_second_day():
    stations = f"{dated_text('stations').strip()}\nZ,Zushi,yes,no,yes,Main,5"
    rows = "normal,30M,Z,,5:00,U9\nnormal,30M,B,5:30,,U9"
    way = way_home(
        {"now": "2026-03-04 03:00", "until": "2026-03-04 03:30"},
        transfers="from,to,mode,minutes\nA,Z,taxi,10",
        stations=stations,
        timetable=f"{dated_text('timetable').strip()}\n{rows}",
    )
    assert way.legs == (leg("2 transfer taxi A Z 3:00 3:10"), leg("2 ride 30M Z B 5:00 5:30"))


def test_each_gets_a_note():
    case = dated_case(ALL_DUE, transfers=NO_TAXI)
    assert list(stranded_notes(case, plan_of(case, case.worked.values()), Clock())) == [
        (
            "Duty 1 on 2026-03-03 is stranded at Akane (A). No transfer, and no train that has a "
            "driver, leads to its depot. A taxi from Akane (A) to Biwano (B) would bring it home."
        )
    ]


def test_it_never_loads_the_compiler():
    code = "import sys, solver.crew.explain; sys.exit('numba' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_on_random_cases_a_way_starts_from_now_and_no_legal_one_is_missed():
    seen = Counter()
    for seed in DATED_SEEDS:
        # Nothing is due, so every train may be ridden.
        case, legal = known_dated(seed)
        case = replace(case, rules=replace(case.rules, until=case.rules.now))
        for key, way in ways_home(case, plan_of(case, case.worked.values())).items():
            own = [
                c.duty for c in legal if c.duty.key == key and c.duty != way.duty and not c.trips
            ]
            plans = (plan_of(case, (case.worked | {key: duty}).values()) for duty in own)
            exists = any(not crew.check(case, plan).violations for plan in plans)
            assert (bool(way.legs) and not way.violations) >= exists, (seed, way)
            assert all(
                row.start + DAY * (row.day - 1) >= case.now_on(way.duty.date) for row in way.legs
            )
            stations = [way.station, *(row.destination for row in way.legs)]
            assert stations[:-1] == [row.origin for row in way.legs]
            assert not way.legs or stations[-1] in case.depot_of(way.duty).homes
            seen[bool(way.violations)] += bool(way.legs)
    assert min(seen[True], seen[False]) >= 3

"""Transfers in a row."""

from functools import cache
from itertools import combinations, pairwise

import pytest

from solver import crew
from solver.crew.editing import Editor, Move, Network
from solver.crew.reachability import unreachable_trips
from solver.crew.search import job
from solver.crew.search.graph import waypoints
from solver.crew.search.scope import Scope
from solver.engine.clock import Clock
from solver.tables import format_clock, write_tables
from tests.support.brute_force import all_legal_duties
from tests.support.cases import duty_of, plan_of, tables_of
from tests.support.optimum import least_cost
from tests.support.outside import outside_check_many
from tests.support.pricing import agrees, exact_pass, listed, model_and_duals
from tests.support.random_roads import has_row, road_tables

SEEDS = range(18)
LOOP = "1,C,,8:00,U\n1,D,8:20,,U\n2,D,,8:30,U\n2,C,8:50,,U"
# Too much driving without a break, at a station that has no room for one.
TWO_LOOPS = LOOP + "\n3,C,,10:30,V\n3,D,10:50,,V\n4,D,,11:00,V\n4,C,11:20,,V"


def railway(roads, timetable=LOOP, home="A", rests="", rules="", **tables):
    stations = sorted({"C", "D", *"".join(road[:2] for road in roads)})
    rows = (f"{name},no,{'yes' if name in rests else 'no'},no" for name in stations)
    taxis = (f"{road[0]},{road[1]},taxi,{road[2:]}" for road in roads)
    texts = {
        "stations": "\n".join(("station,relief,rest,sleep", *rows)),
        "depots": f"depot,station\nP,{home}",
        "timetable": f"train,station,arrival,departure,working\n{timetable}",
        "transfers": "\n".join(("from,to,mode,minutes", *taxis)),
        "rules": f"rule,value\nlunch_minutes_day,0\n{rules}",
    }
    return crew.read_case(tables_of(**texts | tables))


def outline(duty):
    return " ".join(f"{leg.origin}{format_clock(leg.start)}" for leg in duty.legs)


def waypoints_of(case):
    return int(Scope(case, Clock()).graphs.layouts[0].nodes["waypoint"].sum())


@pytest.fixture
def as_if_large(monkeypatch):
    monkeypatch.setattr(waypoints, "_FEW_ROWS", -1)


def test_a_taxi_and_then_a_bus_lead_to_the_work_and_back():
    case = railway(["AB15", "BC15"])
    plan = crew.solve(case)
    assert [outline(duty) for duty in plan.duties] == ["A7:00 B7:30 C8:00 D8:30 C9:00 B9:30"]
    assert crew.summary(case, plan)["cost"] == plan.lower_bound == pytest.approx(2.2)
    assert not unreachable_trips(case).trips


def test_a_row_may_be_of_any_length_in_a_run_and_in_an_edit():
    case = railway([f"{a}{b}5" for a, b in pairwise("AUVWXYC")])
    (duty,) = crew.solve(case).duties
    assert sum(leg.activity == "transfer" for leg in duty.legs) == 12
    other = duty_of(case, "E", "P", [crew.Leg(1, "transfer", "taxi", "A", "U", 0, 300)])
    outcome = Editor(Network(case), plan_of(case, [other])).outcome(Move(0, None, "E"))
    assert outcome.duties["E"].legs == duty.legs


@pytest.mark.usefixtures("as_if_large")
def test_a_crew_goes_by_taxi_to_its_break_and_back():
    case = railway(["CR10"], TWO_LOOPS, "C", "R", "max_continuous,60")
    (duty,) = crew.solve(case).duties
    assert outline(duty) == "C8:00 D8:30 C9:00 R10:05 C10:30 D11:00"


def test_a_limit_counts_each_transfer_of_a_row():
    roads, limit = ["AB5", "BC5", "AC60"], "measure,max\ntransfers,3"
    basic = "duty,depot,kind,clock_in,clock_out\nE,P,day,7:00,12:00"
    (duty,) = crew.solve(railway(roads, basic_duties=basic, limits=limit)).duties
    assert outline(duty) == "A7:20 B7:40 C8:00 D8:30 C9:00"
    plan = crew.solve(railway(roads, basic_duties=basic, limits=limit.replace("3", "2")))
    assert not plan.duties
    assert "No crew can get" not in plan.uncovered[0].reason


@pytest.mark.usefixtures("as_if_large")
def test_a_row_that_a_transfer_or_a_train_beats_adds_nothing_to_the_graph():
    assert waypoints_of(railway([f"{a}{b}20" for a, b in combinations("ABCDEFG", 2)])) == 0
    roads, trains = ["AB15", "BC15"], "5,B,,7:35,\n5,C,7:45,,\n6,C,,9:00,\n6,B,9:10,,"
    slower = trains.replace("7:35", "7:25").replace("9:10", "9:20")
    by_rail, by_road = (railway(roads, f"{LOOP}\n{more}") for more in (trains, slower))
    assert waypoints_of(by_rail) == waypoints_of(by_road) - 2


def test_with_no_room_for_every_row_there_is_no_bound(monkeypatch):
    monkeypatch.setattr(waypoints, "_MOST_WAYPOINTS", 2)
    monkeypatch.setattr(waypoints, "_WAYPOINTS_AN_EVENT", 0)
    plan = crew.solve(railway(["AB5", "BX5", "XC5", "AC60"]))
    assert not plan.uncovered
    assert plan.lower_bound is None


@cache
def known(seed):
    tables = road_tables(seed)
    case = crew.read_case(tables)
    return tables, case, all_legal_duties(case)


@pytest.mark.parametrize("few_rows", [1000, -1], ids=["small", "as if large"])
def test_the_least_reduced_cost_is_the_brute_force_s(few_rows, monkeypatch):
    monkeypatch.setattr(waypoints, "_FEW_ROWS", few_rows)
    for seed in SEEDS:
        print("seed", seed)
        _, case, duties = known(seed)
        if few_rows > 0 or not case.limits:
            model, duals = model_and_duals(case, seed)
            beds = ((one, crew.review_duty(case, one.duty).bed) for one in duties)
            housed = [one for one, bed in beds if not bed or case.beds(bed, None) != 0]
            expected = [cost for _, cost in listed(housed, model, duals)]
            agrees(model, exact_pass(model.pricing, duals), duals, expected)


def test_a_small_case_gets_the_best_plan_and_a_true_bound(monkeypatch, tmp_path):
    monkeypatch.setattr(job, "_DETOUR_ATTEMPTS", 0)
    jobs, costs, rows = [], [], 0
    for seed in SEEDS:
        print("seed", seed)
        tables, case, duties = known(seed)
        plan, optimum = crew.solve(case), least_cost(case, duties)
        assert crew.summary(case, plan)["cost"] == pytest.approx(optimum, abs=5e-3)
        assert plan.lower_bound <= optimum + 1e-6
        rows += any(map(has_row, plan.duties))
        jobs.append((tmp_path / f"case{seed}", tmp_path / f"plan{seed}", ()))
        write_tables(tables, jobs[-1][0])
        write_tables(crew.plan_tables(plan), jobs[-1][1])
        costs.append(optimum)
    assert rows > len(SEEDS) / 3
    verdicts = outside_check_many(jobs)
    assert not any(verdict["violations"] for verdict in verdicts)
    assert [verdict["cost"] for verdict in verdicts] == pytest.approx(costs, abs=5e-3)

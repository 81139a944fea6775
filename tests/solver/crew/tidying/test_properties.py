"""Tidying random plans of a busy synthetic shuttle, under constraints that they just keep."""

from collections import Counter
from dataclasses import replace
from itertools import pairwise
from random import Random
from statistics import fmean, pvariance

import pytest

from solver import crew
from solver.crew.changes import changed_duties, trips_like
from solver.crew.checking.duty import days_by_depot, working_days
from solver.crew.tidying import tidy
from solver.crew.trips import drive_legs
from solver.engine.clock import Clock
from solver.tables import format_clock
from tests.support.cases import duty_of, plan_of, tables_of

GOALS = "fewest_crews", "least_change", "lighter_duties", "trade_offs"


def shuttle(rng):
    rows = ["train,station,arrival,departure,working"]
    for vehicle in range(5):
        now = 6 * 3600 + rng.randrange(0, 3600, 60)
        for run in range(8):
            origin, destination = "AB" if (run + vehicle) % 2 else "BA"
            arrives = now + 60 * rng.randint(25, 50)
            rows.append(f"{vehicle}{run:02},{origin},,{format_clock(now)},W{vehicle}")
            rows.append(f"{vehicle}{run:02},{destination},{format_clock(arrives)},,W{vehicle}")
            now = arrives + 60 * rng.randint(3, 30)
    tables = tables_of(
        stations="station,relief,rest,sleep\nA,yes,yes,yes\nB,yes,yes,yes",
        depots=f"depot,station\nP,A\nQ,{rng.choice('AB')}",
        timetable="\n".join(rows),
    )
    prices = {"cost_early_hour": rng.choice(("0", "0.2")), "max_duty_overnight": "2000"}
    return crew.read_case(tables, prices)


def random_duties(rng, case):
    """Walks at random, riding what is already driven, and keeps the walks that are legal."""
    duties, driven = [], set()
    for number in range(30):
        depot = case.depots[rng.choice("PQ")]
        legs, here, mine = [], depot.station, set()
        for day in range(1, rng.choice((2, 2, 3))):
            now = 3600 * rng.randint(5, 10)
            for _ in range(rng.randint(2, 4)):
                soon = [t for t in case.trips if t.origin == here and t.start >= now + 600][:4]
                free = [trip for trip in soon if trip not in driven | mine]
                for trip in rng.sample(free or soon, min(1, len(soon))):
                    (leg,) = drive_legs(case, trip, day)
                    legs.append(leg if free else replace(leg, activity="ride"))
                    here, now = trip.destination, trip.end
                    mine.add(trip)
        if mine - driven:
            duty = duty_of(case, f"{depot.name}{number:02}", depot.name, legs)
            if not crew.review_duty(case, duty).violations:
                duties.append(duty)
                driven |= mine
    return duties


def constrained(rng, case, duties, goal):
    measured = [crew.measure_duty(case, duty) for duty in duties]
    limits = []
    for name in rng.sample(("labour", "driving", "stint", "breaks", "rides", "changes"), 2):
        own = [m[name] for m, duty in zip(measured, duties, strict=True) if duty.depot == "P"]
        limits += rng.choice(
            (
                [crew.Limit(name, most=max(m[name] for m in measured))],
                [crew.Limit(name, most=fmean(m[name] for m in measured), penalty=0.1)],
                [crew.Limit(name, least=sum(own), scope="total", depot="P")],
                [crew.Limit(name, most=sum(own), scope="total", depot="P", penalty=0.1)],
            )
        )
    basics = [
        crew.BasicDuty(name, d.depot, d.kind, d.clock_in - rng.randrange(0, 7200, 60), later)
        for d in duties
        for name in (d.name, f"{d.name}b")[: rng.choice((1, 1, 2))]
        for later in [d.clock_out + rng.randrange(-3600, 7200, 60)]
    ]
    kept, assigned, barred = rng.sample(duties, 3)
    locks = (
        crew.Lock("keep", 2, kept.name),
        crew.Lock("assign", 3, assigned.name, trip=crew.review_duty(case, assigned).trips[0]),
        crew.Lock("forbid", 4, barred.name, trip=crew.review_duty(case, assigned).trips[-1]),
    )
    same = [kept, *rng.sample(duties, 2)]
    previous = (duty if duty in same else replace(duty, legs=duty.legs[:1]) for duty in duties)
    sleepers = Counter(r.sleep.station for d in duties if (r := crew.review_duty(case, d)).sleep)
    return replace(
        case,
        stations={name: replace(s, beds=sleepers[name]) for name, s in case.stations.items()},
        rules=replace(case.rules, goal=goal),
        basic_duties={basic.name: basic for basic in basics} if rng.random() < 0.7 else {},
        limits=tuple(limits),
        locks=locks,
        previous=tuple(previous),
    )


def faults(case, plan):
    """Vehicle changes, and changes of train with under five minutes to spare."""
    days = [day for duty in plan.duties for day in crew.review_duty(case, duty).days]
    pairs = [pair for day in days for pair in pairwise(day)]
    tight = sum(a.vehicle != b.vehicle and b.start - a.end < 15 * 60 for a, b in pairs)
    return sum(crew.measure_duty(case, duty)["changes"] for duty in plan.duties), tight


def daily_labour(case, plan):
    days = [(crew.review_duty(case, duty).labour, working_days(duty)) for duty in plan.duties]
    return [labour / count for labour, count in days for _ in range(count)]


def trips_kept(case, plan):
    had = {duty.name: trips_like(case, duty) for duty in case.previous}
    return sum(t in had[d.name] for d in plan.duties for t in crew.review_duty(case, d).trips)


@pytest.mark.parametrize("goal", GOALS)
def test_nothing_gets_worse_and_most_plans_get_better(goal):
    seeds, better = range(12), 0
    for seed in seeds:
        rng = Random(f"{goal} {seed}")
        bare = shuttle(rng)
        duties = random_duties(rng, bare)
        case = constrained(rng, bare, duties, goal)
        plan = plan_of(case, duties)
        tidied = tidy(case, plan, Clock())
        before, after = crew.check(case, plan), crew.check(case, tidied)
        assert before.violations == after.violations == ()
        assert after.figures["cost"] <= before.figures["cost"]
        assert after.figures["rides_on_uncovered"] == before.figures["rides_on_uncovered"]
        assert tidied.uncovered == plan.uncovered
        assert days_by_depot(tidied.duties) == days_by_depot(duties)
        assert faults(case, tidied) <= faults(case, plan)
        better += faults(case, tidied) < faults(case, plan)
        if goal == "least_change":
            changed = changed_duties(case.previous, tidied.duties)
            assert changed <= changed_duties(case.previous, duties)
            assert trips_kept(case, tidied) >= trips_kept(case, plan)
        elif goal != "fewest_crews":
            for figure in (fmean, pvariance):
                assert figure(daily_labour(case, tidied)) <= figure(daily_labour(case, plan))
        assert tidy(case, plan, Clock()) == tidied
    assert better > len(seeds) / 2


def test_from_scratch_the_names_still_go_by_clock_in():
    rng = Random(0)
    case = shuttle(rng)
    duties = sorted(random_duties(rng, case), key=lambda d: (d.depot, d.kind, d.clock_in))
    plan = plan_of(case, [replace(d, name=f"{d.depot}{n:02}") for n, d in enumerate(duties)])
    tidied = tidy(case, plan, Clock())
    assert [duty.name for duty in tidied.duties] == [duty.name for duty in plan.duties]
    places = [(duty.depot, duty.kind, duty.clock_in) for duty in tidied.duties]
    assert places == sorted(places) != [(d.depot, d.kind, d.clock_in) for d in duties]

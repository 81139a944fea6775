"""Random legal plans of a busy synthetic shuttle, on three dates with two timetables."""

from dataclasses import replace
from datetime import date, datetime, time
from functools import cache
from random import Random

from solver import crew
from solver.crew.dates import later
from solver.crew.trips import drive_legs
from solver.crew.worked import work_out
from solver.tables import format_clock
from tests.support.cases import duty_of, plan_of, tables_of

DATES = [date(2026, 3, day) for day in (2, 3, 4)]


def shuttle_tables(rng):
    """Trains of one name run at other times on the middle date, when the taxi runs too."""
    rows = ["service,train,station,arrival,departure,working"]
    for service in ("usual", "other"):
        for vehicle in range(4):
            now = 6 * 3600 + rng.randrange(0, 3600, 60)
            for run in range(8):
                origin, destination = "AB" if (run + vehicle) % 2 else "BA"
                arrives, train = now + 60 * rng.randint(25, 50), f"{service},{vehicle}{run:02}"
                rows.append(f"{train},{origin},,{format_clock(now)},W{vehicle}")
                rows.append(f"{train},{destination},{format_clock(arrives)},,W{vehicle}")
                now = arrives + 60 * rng.randint(3, 30)
    return tables_of(
        dates="date,service\n2026-03-02,usual\n2026-03-03,other\n2026-03-04,usual",
        stations="station,relief,rest,sleep\nA,yes,yes,yes\nB,yes,yes,yes",
        depots="depot,station\nP,A\nQ,B",
        timetable="\n".join(rows),
        transfers="from,to,mode,minutes,date\nA,B,taxi,50,2026-03-03",
        rules="rule,value\nmax_duty_overnight,2000",
    )


def _walks(rng, case):
    """Rides what is already driven, and keeps the walks that are legal."""
    duties, driven = [], set()
    for number in range(75):
        depot, first = case.depots[rng.choice("PQ")], DATES[number % 3]
        legs, here, mine = [], depot.station, set()
        for day in range(1, 2 if first == DATES[-1] else rng.choice((2, 2, 3))):
            now, trips = (
                3600 * rng.randint(5, 10),
                [t for t in case.trips if t.date == later(first, day - 1)],
            )
            for _ in range(rng.randint(2, 4)):
                soon = [t for t in trips if t.origin == here and t.start >= now + 600][:4]
                free = [trip for trip in soon if trip not in driven | mine]
                for trip in rng.sample(free or soon, min(1, len(soon))):
                    (leg,) = drive_legs(case, trip, day)
                    legs.append(leg if free else replace(leg, activity="ride"))
                    here, now = trip.destination, trip.end
                    mine.add(trip)
        if mine - driven:
            duty = duty_of(case, f"{depot.name}{number // 3:02}", depot.name, legs, date=first)
            if not crew.review_duty(case, duty).violations:
                duties.append(duty)
                driven |= mine
    return duties


@cache
def dated_shuttle(seed):
    """A case and its plan. Most have basic duties, and most a `now` on one of the mornings."""
    rng = Random(f"dated {seed}")
    case = crew.read_case(shuttle_tables(rng))
    duties = _walks(rng, case)
    basics = [
        crew.BasicDuty(name, d.depot, d.kind, d.clock_in - 3600, d.clock_out + 3600, date=d.date)
        for d in duties
        for name in (d.name, f"{d.name}b")[: rng.choice((1, 1, 2))]
    ]
    if seed % 3:
        case = replace(case, basic_duties={basic.key: basic for basic in basics})
    if seed % 4:
        now = datetime.combine(rng.choice(DATES[:2]), time(rng.randint(7, 9), rng.randrange(60)))
        case = replace(case, rules=replace(case.rules, now=now), previous=tuple(duties))
        case = replace(case, worked=work_out(case), previous=())
    return case, plan_of(case, duties)


def pasts(case, plan):
    """Each duty's legs that begin before now."""
    return {
        (duty.key, leg)
        for duty in plan.duties
        for leg in duty.legs
        if leg.start < case.now_on(later(duty.date, leg.day - 1))
    }

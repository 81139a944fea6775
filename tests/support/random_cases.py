"""Small random crew cases, with rules drawn so that each of them sometimes binds.

`random_case(seed)` is the same case on every run; `cases` is a Hypothesis strategy for them.
"""

from random import Random

from hypothesis import strategies

from solver import crew
from solver.tables import format_clock, make_table
from tests.support.brute_force import effort, legal_duties
from tests.support.once import once_a_run

MAX_TRIPS = 8
MAX_EFFORT = 1000
COLUMNS = {
    "stations": "station relief rest sleep",
    "depots": "depot station",
    "zones": "depot station",
    "timetable": "train station arrival departure working type importance",
    "transfers": "from to mode minutes cost",
    "basic_duties": "duty depot kind clock_in clock_out",
    "rules": "rule value depot",
}
_DEPOT_RULES = {
    "sign_on": (0, 10, 35),
    "sign_off": (0, 5, 30),
    "min_break": (0, 10, 45, 90),
    "min_connection": (0, 5, 25, 40),
    "transfer_margin": (0, 5, 30),
    "max_gap": (45, 90, 150, 400),
    "max_duty_day": (240, 360, 480, 900),
    "max_duty_overnight": (1000, 1300, 1800),
    "max_labour_day": (180, 300, 420, 700),
    "max_labour_overnight": (240, 360, 500),
    "min_rest_over_6h": (0, 90, 150),
    "min_rest_over_8h": (0, 120, 240),
    "max_continuous": (70, 100, 150, 400),
    "min_sleep": (480, 720, 900, 1100, 1300),
    "breakfast_from": ("6:30", "8:00"),
    "breakfast_until": ("9:00", "11:00"),
    "breakfast_minutes_day": (20, 60),
    "breakfast_minutes_overnight": (0, 60),
    "lunch_from": ("10:00", "12:00"),
    "lunch_until": ("13:00", "15:00"),
    "lunch_minutes_day": (0, 20, 60),
    "lunch_minutes_overnight": (0, 20, 60),
    "dinner_from": ("15:30", "18:00"),
    "dinner_until": ("19:00", "25:00"),
    "dinner_minutes_day": (0, 60),
    "dinner_minutes_overnight": (0, 60),
    "earliest_clock_in": ("6:00", "8:00", "10:00"),
    "latest_clock_out": ("14:00", "18:00", "22:00"),
    "max_early_clock_in": (30, 120),
    "max_late_clock_out": (0, 15, 180),
    "overnight_may_become_day": ("yes",),
    "max_working_days": (0, 1, 2, 3),
}
_CASE_RULES = {
    "min_relief_stop": (3, 10),
    "max_lookout": (0, 10, 60),
    "pull_out": (5, 15),
    "pull_in": (5, 10),
    "cost_working_day": (0, 2.5),
    "cost_ride": (0, 0.4),
    "cost_transfer": (0, 0.05, 1),
    "cost_early_hour": (0.2, 1),
    "early_before": ("9:00", "12:00"),
    "cost_uncovered": (3, 10),
}


@once_a_run
def random_tables(seed):
    """Draws again until a case has duties to try, but few enough for brute force."""
    rng = Random(seed)
    while True:
        tables = tables_from(draw_rows(rng), COLUMNS)
        case = crew.read_case(tables)
        if 3 <= len(case.trips) <= MAX_TRIPS and 4 <= effort(case, MAX_EFFORT) < MAX_EFFORT:
            workable = any(legal_duties(case, depot) for depot in case.depots)
            if workable or rng.random() < 0.1:
                return tables


def random_case(seed):
    return crew.read_case(random_tables(seed))


seeds = strategies.integers(0, 2**32)
cases = seeds.map(random_case)


def tables_from(rows, columns):
    return {
        name: make_table(f"{name}.csv", columns[name].split(), (map(str, r) for r in rows[name]))
        for name in rows
    }


def draw_rows(rng, openings=(20, 300, 360, 420, 540, 660, 840, 1080)):
    """Each table's rows. The first train runs soon after one of the `openings`, in minutes."""
    stations = list("ABCDE"[: rng.randint(3, 5)])
    depots = dict(zip("PQ", rng.choices(stations[:2], k=rng.randint(1, 2)), strict=False))
    opens = rng.choice(openings)
    return {
        "stations": [(s, *(_flag(rng, share) for share in (0.6, 0.6, 0.5))) for s in stations],
        "depots": depots.items(),
        "zones": [
            (depot, station)
            for depot in depots
            if rng.random() < 0.3
            for station in rng.sample(stations, len(stations) - 1)
        ],
        "timetable": _timetable(rng, stations, list(depots.values()), opens),
        "transfers": [
            (
                *rng.sample(stations, 2),
                rng.choice(("taxi", "bus")),
                rng.choice((10, 25, 45)),
                rng.choice(("", "", 0.05, 0.8)),
            )
            for _ in range(rng.choice((0, 0, 1, 1, 2)))
        ],
        "basic_duties": _basic_duties(rng, list(depots), opens) if rng.random() < 0.6 else [],
        "rules": _rules(rng, depots),
    }


def _flag(rng, share):
    return "yes" if rng.random() < share else "no"


def _clock(minutes):
    return format_clock(round(60 * minutes))


def _timetable(rng, stations, homes, opens):
    rows = []
    for vehicle in range(rng.randint(2, 3)):
        working = f"W{vehicle}" if rng.random() < 0.75 else ""
        home = here = rng.choice(homes if rng.random() < 0.7 else stations)
        now = opens + rng.randrange(0, rng.choice((240, 420, 780)) if vehicle else 60, 5)
        for number in range(rng.randint(1, 4)):
            kind = rng.choices(("train", "task", "ride"), (8, 1, 1))[0]
            others = [station for station in stations if station != here]
            route = [here, *rng.sample(others, rng.choice((1, 1, 2)))]
            if home not in route and rng.random() < 0.7:
                route[-1] = home
            route = [here, here] if kind == "task" else route
            calls, now = _calls(rng, route, now)
            details = "" if kind == "ride" else working, kind, rng.choice(("", "", 0.5, 3))
            rows += [(f"{vehicle + 1}0{number}", *call, *details) for call in calls]
            here = route[-1] if rng.random() < 0.9 else rng.choice(stations)
            now += rng.choice((0, 5, 10, 15, 20, 30, 45, 60, 120))
    return rows


def _calls(rng, route, now):
    calls = [(route[0], "", _clock(now))]
    for station in route[1:-1]:
        arrival = now + rng.randrange(10, 60, 5)
        now = arrival + rng.choice((0, 0.5, 5, 20))
        calls.append((station, _clock(arrival), _clock(now)))
    now += rng.randrange(15, 100, 5)
    return [*calls, (route[-1], _clock(now), "")], now


def _basic_duties(rng, depots, opens):
    rows = []
    for number in range(rng.randint(1, 4)):
        kind = rng.choice(("day", "day", "overnight"))
        clock_in = max(opens + rng.randrange(-120, 240, 5), 0)
        clock_out = (clock_in if kind == "day" else opens) + rng.randrange(180, 780, 5)
        rows.append((f"D{number}", rng.choice(depots), kind, _clock(clock_in), _clock(clock_out)))
    return rows


def _rules(rng, depots):
    share = rng.choice((0.1, 0.25, 0.4))
    scopes = [("", _DEPOT_RULES | _CASE_RULES, share), *((d, _DEPOT_RULES, 0.08) for d in depots)]
    # Under the defaults, these limits would hide the rules that only long duties meet.
    loose = {"max_duty_overnight": 2400, "max_duty_day": 1000, "max_labour_day": 800}
    rules = {(name, ""): value for name, value in loose.items() if rng.random() < 0.5}
    for depot, choices, chance in scopes:
        rules |= {(n, depot): rng.choice(v) for n, v in choices.items() if rng.random() < chance}
    return [(name, value, depot) for (name, depot), value in rules.items()]

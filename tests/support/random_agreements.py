"""Small random crew cases under a railway's own agreement.

A seed fixes the case. It also picks the measure and the scope of the first limit, so that any 18
seeds in a row have every measure, and any 72 have each in every scope.
"""

from dataclasses import replace
from itertools import combinations
from random import Random

from solver import crew
from solver.crew.case import DAY
from solver.crew.checking.measures import MEASURES
from solver.crew.reading.limits import limits_table
from solver.errors import BadInputError
from solver.tables import format_clock
from solver.tables.cells import parse_clock
from tests.support.best_plan import best_plan
from tests.support.brute_force import all_legal_duties, effort
from tests.support.once import once_a_run
from tests.support.random_cases import COLUMNS, draw_rows, tables_from
from tests.support.random_limits import LimitDrawer

MAX_TRIPS = 7
MAX_EFFORT = 200
_SCOPES = ("duty", "total", "mean", "share")
_MEALS = ("lunch_minutes_day", "dinner_minutes_day", "lunch_minutes_overnight")
_SKILLS = ("emu", "dmu", "hill")
AGREED_COLUMNS = COLUMNS | {
    "stations": COLUMNS["stations"] + " line km connection needs beds",
    "depots": COLUMNS["depots"] + " sign_on sign_off",
    "timetable": COLUMNS["timetable"] + " needs",
    "distances": "from to km",
    "standby": "name station start end importance",
    "knowledge": "skill depot duty",
}


@once_a_run
def agreed_tables(seed):
    rng = Random(f"agreed {seed}")
    measure = list(MEASURES)[seed % len(MEASURES)]
    scope = _SCOPES[(seed // len(MEASURES) + seed % len(MEASURES)) % len(_SCOPES)]
    rows, legal = _workable(rng, measure)
    if measure == "overtime" or rng.random() < 0.5:
        rows["basic_duties"] = _basic_duties(rng, legal)
    if rng.random() < 0.4:
        rows["knowledge"] = _knowledge(rng, rows)
    tables = tables_from(rows, AGREED_COLUMNS)
    case = crew.read_case(tables)
    found = all_legal_duties(case)
    duties = [each.duty for each in found] or legal
    drawer = LimitDrawer(rng, case, duties, best_plan(case, found).duties)
    while True:
        limits = [drawer.draw(measure, scope), *(drawer.draw() for _ in range(rng.randint(0, 2)))]
        named = (replace(one, name=f"L{n}" * (n != 1)) for n, one in enumerate(limits))
        tables["limits"] = limits_table(named)
        try:
            crew.read_case(tables)
        except BadInputError:  # They contradict each other or a rule.
            continue
        return tables


def agreed_case(seed):
    return crew.read_case(agreed_tables(seed))


def _workable(rng, measure):
    """A railway with few enough duties for brute force, some of which use what it was given."""
    night, standby = rng.random() < 0.3, rng.random() < 0.35
    crews = rng.choice((1, 2, 2))
    while True:
        rows = draw_railway(rng, night, standby, measure)
        if rows is None:
            continue
        case = crew.read_case(tables_from(rows, AGREED_COLUMNS))
        if not (3 <= len(case.trips) <= MAX_TRIPS and 6 <= effort(case, MAX_EFFORT) < MAX_EFFORT):
            continue
        legal = [each.duty for each in all_legal_duties(case)]
        crosses = any(duty.kind == "day" and duty.legs[-1].day == 2 for duty in legal)
        stands = any(leg.activity == "standby" for duty in legal for leg in duty.legs)
        if _can_be_shared(case, legal, crews) and crosses >= night and stands >= standby:
            values = {crew.measure_duty(case, duty)[measure] for duty in legal}
            if len(values) > 1 or measure in ("duties", "overtime"):
                return rows, legal


def _can_be_shared(case, legal, crews):
    """Whether there is a choice of duties, and so many of them can be in one plan."""
    driven = {frozenset(crew.review_duty(case, duty).trips) for duty in legal}
    apart = crews == 1 or any(a.isdisjoint(b) for a, b in combinations(driven, 2))
    return len(legal) >= 4 and len(driven) >= 3 and apart


def draw_railway(rng, night, standby, measure):
    """None if it can be seen at once that the draw is of no use."""
    rows = draw_rows(rng, (1230, 1290, 1350)) if night else draw_rows(rng)
    stations, depots = [row[0] for row in rows["stations"]], dict(rows["depots"])
    trains = {row[0] for row in rows["timetable"]}
    if not 3 <= len(trains) <= 6 or (measure == "transfers" and not rows["transfers"]):
        return None
    timetable = _past_midnight(rng, rows["timetable"]) if night else rows["timetable"]
    if night and timetable == rows["timetable"]:
        return None
    needs = {train: _needs(rng, 0.25) for train in sorted(trains)}
    places = [_place(rng, station) for station in rows["stations"]]
    lines = {row[0]: row[4] for row in places}
    return rows | {
        "stations": places,
        "depots": [row for depot in depots.items() for row in _homes(rng, *depot, stations)],
        "timetable": [(*row, needs[row[0]]) for row in timetable],
        "distances": [
            (*rng.sample(pair, 2), rng.randrange(10, 600) / 10)
            for pair in combinations(stations, 2)
            if lines[pair[0]] != lines[pair[1]] or rng.random() < 0.2
        ],
        "standby": [_standby(rng, n, timetable) for n in range(standby * rng.choice((1, 1, 2)))],
        "basic_duties": [],
        "rules": _milder(rng, rows["rules"]) + _rules(rng, list(depots), night, timetable),
    }


def _past_midnight(rng, timetable):
    """Most trains that start after midnight become the first of the day."""
    moved, rows = {}, []
    for train, station, arrival, departure, *rest in timetable:
        if train not in moved:
            moved[train] = parse_clock(departure) >= DAY + 15 * 60 and rng.random() < 0.85
        times = (
            t and format_clock(parse_clock(t) - DAY * moved[train]) for t in (arrival, departure)
        )
        rows.append((train, station, *times, *rest))
    return rows


def _needs(rng, chance):
    return ";".join(rng.sample(_SKILLS, rng.choice((1, 1, 2)))) if rng.random() < chance else ""


def _place(rng, station):
    line, km = rng.choice(("Main", "Main", "Hill")), rng.randrange(0, 800) / 10
    connection, beds = rng.choice(("", "", "", 0, 3, 20, 45)), rng.choice(("", "", 0, 1, 1))
    return *station, line, km, connection, _needs(rng, 0.06), beds


def _homes(rng, depot, station, stations):
    others = [other for other in stations if other != station]
    for place in (station, *rng.sample(others, rng.choice((0, 0, 1, 1, 2)))):
        yield depot, place, rng.choice(("", "", 0, 5, 40)), rng.choice(("", "", 0, 5, 35))


def _standby(rng, number, timetable):
    """Just before a train leaves, or just after one arrives."""
    _, station, arrival, departure, *_ = rng.choice(timetable)
    gap, length = 60 * rng.choice((0, 0, 5, 30, 60)), 60 * rng.choice((30, 60, 150))
    start = parse_clock(arrival) + gap if arrival else max(parse_clock(departure) - gap - length, 0)
    times = format_clock(start), format_clock(start + length)
    return f"S{number}", station, *times, rng.choice(("", "", 0.5, 0.01))


def _milder(rng, rules):
    """Rules that leave little to do would keep the limits from binding."""
    harsh = {("max_working_days", 0), ("max_working_days", 1), ("cost_uncovered", 3)}
    kept = [rule for rule in rules if rng.random() < (0.2 if rule[:2] in harsh else 0.7)]
    named = {(name, depot) for name, _, depot in kept}
    meals = [name for name in _MEALS if (name, "") not in named and rng.random() < 0.6]
    return kept + [(name, 0, "") for name in meals]


def _rules(rng, depots, night, timetable):
    rules = {("cross_midnight", rng.choice(("", *depots))): "yes"} if night else {}
    for name, values, chance in (
        ("return_to_sign_on", ("no",), 0.5),
        ("min_meal_break", (25, 60, 100), 0.4),
    ):
        if rng.random() < chance:
            rules[name, rng.choice(("", "", *depots))] = rng.choice(values)
    if rng.random() < 0.6:
        # A night that begins or ends while the trains run, and need not hold midnight.
        times = [parse_clock(row[2] or row[3]) % DAY for row in rng.sample(timetable, 2)]
        depot = rng.choice(("", "", *depots))
        for name, time in zip(("night_from", "night_until"), times, strict=True):
            rules[name, depot] = format_clock(time // 600 * 600)
        if rules["night_from", depot] == rules["night_until", depot]:
            del rules["night_from", depot], rules["night_until", depot]
    return [(name, value, depot) for (name, depot), value in rules.items()]


def _basic_duties(rng, legal):
    """Each has about the hours of a legal duty, so that some fit only with overtime."""
    rows = []
    for number in range(rng.randint(2, 4)):
        duty = rng.choice(legal)
        clock_in = max(duty.clock_in - 60 * rng.choice((0, 30, 120, 300)), 0)
        clock_out = duty.clock_out + 60 * rng.choice((-45, -30, -10, 0, 60, 240))
        clock_out = min(max(clock_out, clock_in if duty.kind == "day" else 0), 2 * DAY - 60)
        rows.append(
            (f"D{number}", duty.depot, duty.kind, *map(format_clock, (clock_in, clock_out)))
        )
    return rows


def _knowledge(rng, rows):
    holders = [(depot, "") for depot in dict.fromkeys(row[0] for row in rows["depots"])]
    holders += [(rng.choice(("", depot)), duty) for duty, depot, *_ in rows["basic_duties"]]
    known = [(skill, *holder) for skill in _SKILLS for holder in holders if rng.random() < 0.3]
    return [*known, (rng.choice(_SKILLS), *rng.choice([("", ""), *holders]))]

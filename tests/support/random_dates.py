"""Small random crew cases over two to four dates, most of them planned from some moment on.

A seed fixes the case. It also picks what one crew is doing at that moment, so that any ten seeds
in a row have each of `STATES`.
"""

from dataclasses import replace
from datetime import date, datetime, time, timedelta
from itertools import groupby, pairwise
from random import Random

from solver import crew
from solver.crew.case import DAY
from solver.crew.checking.duty import days_by_date
from solver.crew.reading.limits import limits_table
from solver.errors import BadInputError
from solver.tables import format_clock, make_table
from solver.tables.cells import format_moment, parse_clock
from tests.support.best_plan import best_plan
from tests.support.brute_force import all_legal_duties, effort
from tests.support.cases import plan_of
from tests.support.once import once_a_run
from tests.support.random_agreements import AGREED_COLUMNS, draw_railway
from tests.support.random_cases import tables_from
from tests.support.random_limits import LimitDrawer

STATES = (
    "on a train",
    "at a break",
    "asleep",
    "on day 2",
    "after a transfer",
    "past its limits",
    "with no way home",
    "cut short",
    "moved",
    "with no now",
)
MAX_TRIPS = 12
MAX_EFFORT = 400
FIRST = date(2026, 2, 27)
_BY_DATE = {
    "sign_on": ("5", "40"),
    "min_connection": ("0", "25"),
    "max_gap": ("60", "400"),
    "min_sleep": ("240", "900"),
    "max_late_clock_out": ("0", "240"),
    "max_working_days": ("1", "2"),
}
_COLUMNS = AGREED_COLUMNS | {
    "dates": "date service",
    "timetable": AGREED_COLUMNS["timetable"] + " service",
    "standby": AGREED_COLUMNS["standby"] + " date",
    "basic_duties": AGREED_COLUMNS["basic_duties"] + " date",
    "unavailable": "duty depot date",
}


@once_a_run
def dated_random_tables(seed):
    """They have the `worked` table, and nothing else that the outside checker would not read."""
    rng, state = Random(f"dated {seed}"), STATES[seed % len(STATES)]
    choices = rng.choice((0, 1, 2, 3))
    while True:
        rows, usual, daily = _ordinary_day(rng, state)
        for _ in range(4):
            tables = _disrupted(rng, rows, usual, daily, state)
            case = tables and crew.read_case(tables)
            if case and _is_small(case) and _shows(case, state, choices):
                return _with_limits(rng, tables, case) if rng.random() < 0.4 else tables


def dated_random_case(seed):
    return crew.read_case(dated_random_tables(seed))


def phased_random_case(seed):
    """The same, but with rules, transfers and limits that hold on some of its dates only."""
    rng, tables = Random(f"phased {seed}"), dated_random_tables(seed)
    days = [row[0] for row in tables["dates"].rows]
    for name in {"rules", "transfers", "limits"} & tables.keys():
        own = Random(f"{name} {seed}")
        choices = ("",) if name == "rules" else ("", *days)
        rows = [(*row, own.choice(choices)) for row in tables[name].rows]
        if name == "rules":
            changes = ((rule, day) for rule in _BY_DATE for day in days if rng.random() < 0.2)
            rows += [(rule, rng.choice(_BY_DATE[rule]), "", day) for rule, day in changes]
        tables[name] = make_table(name, (*tables[name].columns, "date"), rows)
    try:
        return crew.read_case(tables)
    except BadInputError:  # A limit contradicts one of the new rules.
        return crew.read_case({name: table for name, table in tables.items() if name != "limits"})


def _ordinary_day(rng, state):
    """A railway, its repeating case, and a legal plan. Its first duty can be in that state."""
    night, standby = rng.random() < 0.15, rng.random() < 0.2
    while True:
        if not (rows := draw_railway(rng, night, standby, "")):
            continue
        case = crew.read_case(tables_from(rows, AGREED_COLUMNS))
        if not (2 <= len(case.trips) <= 6 and 6 <= effort(case, 100) < 100):
            continue
        legal = all_legal_duties(case)
        if fitting := [each for each in legal if _moments(case, each.duty, state)]:
            plan, driven = [], set()
            for each in (rng.choice(fitting), *rng.sample(legal, len(legal))):
                if driven.isdisjoint(each.trips):
                    plan.append(replace(each.duty, name=f"D{len(plan)}"))
                    driven.update(each.trips)
            return rows, case, plan


def _moments(case, duty, state):
    """The stretches of day 1's clock in which the duty is in that state."""
    review = crew.review_duty(case, duty)
    gaps = [(a, a.start, b.start) for a, b in pairwise(review.steps)]
    return {
        "on a train": [(step.start, step.end) for step, *_ in gaps if step.activity == "drive"],
        "at a break": [(span.start, span.end) for span in review.breaks],
        "asleep": [(span.start, span.end) for span in [review.sleep] if span],
        "on day 2": [span for step, *span in gaps if step.day == 2],
        "after a transfer": [span for step, *span in gaps if step.activity == "transfer"],
        "moved": [span for step, *span in gaps if case.transfers_at[step.destination]],
    }.get(state, [span for _, *span in gaps])


def _disrupted(rng, rows, usual, daily, state):
    days = [FIRST + timedelta(n) for n in range(rng.choice((2, 2, 3, 3, 4)))]
    today = rng.choice(days[: 1 if len(days) == 2 else 2])
    start, end = rng.choice(_moments(usual, daily[0], state))
    seconds = min(start + 60 * rng.randint(1, max((end - start) // 60, 1)), end)
    now = datetime.combine(today, time()) + timedelta(seconds=seconds)
    if now.date() not in days:
        return None
    services = [
        "usual" if day < now.date() else rng.choice(("usual", "struck", "struck", "other"))
        for day in days
    ]
    timetables = {
        "usual": rows["timetable"],
        "struck": _altered(rng, rows["timetable"], seconds % DAY),
        "other": _altered(rng, rows["timetable"], 0),
    }
    previous = [
        replace(duty, date=day)
        for day in days
        for duty in daily
        if day == today or (rng.random() < 0.85 and (day != days[-1] or duty.kind == "day"))
    ]
    basics = _basic_duties(rng, daily, previous, days) if rng.random() < 0.65 else []
    dated = rows | {
        "dates": list(zip(days, services, strict=True)),
        "timetable": [(*row, name) for name in sorted({*services}) for row in timetables[name]],
        "standby": [(*row, rng.choice(("", "", today))) for row in rows["standby"]],
        "basic_duties": basics,
        "unavailable": _unavailable(rng, basics, list(usual.depots), days),
        "rules": _rules(rng, rows["rules"], state, now, days),
    }
    tables = tables_from(dated, _COLUMNS) | crew.previous_tables(crew.Plan(tuple(previous), ()))
    try:
        case = crew.read_case(tables)
    except BadInputError:  # A service has no train left, or a late train overtakes the next.
        return None
    worked = _corrected(rng, case, f"D0 on {today}", state)
    if rng.random() < 0.15 and basics:
        del tables["previous_duties"], tables["previous_legs"]
    return tables | crew.worked_tables(worked)


def _altered(rng, timetable, since):
    """From that time on, some trains are cancelled, cut short or late."""
    rows = []
    for _, group in groupby(timetable, lambda row: row[0]):
        calls = list(group)
        fate = rng.random() if parse_clock(calls[-1][2]) > since else 1
        if fate < 0.3 and parse_clock(calls[0][3]) >= since:
            continue
        if fate < 0.5 and len(calls) > 2:
            calls = [calls[0], (*calls[1][:3], "", *calls[1][4:])]
        elif fate < 0.5:
            delay = 60 * rng.choice((5, 15, 40))
            calls = [
                (*c[:2], *(t and format_clock(parse_clock(t) + delay) for t in c[2:4]), *c[4:])
                for c in calls
            ]
        rows += calls
    return rows


def _basic_duties(rng, daily, previous, days):
    """About the hours of the previous duties, and a spare crew on some dates."""
    spare = replace(rng.choice(daily), name="Spare")
    rows = []
    for duty in (*previous, *(replace(spare, date=day) for day in days if rng.random() < 0.5)):
        clock_in = max(duty.clock_in - 60 * rng.choice((0, 0, 60, 300)), 0)
        clock_out = min(duty.clock_out + 60 * rng.choice((0, 0, 60, 240)), 2 * DAY - 60)
        hours = map(format_clock, (clock_in, clock_out))
        rows.append((duty.name, duty.depot, duty.kind, *hours, duty.date))
    return rows


def _unavailable(rng, basics, depots, days):
    rows = [("", rng.choice(depots), rng.choice(days))] if rng.random() < 0.08 else []
    return rows + [(row[0], "", row[-1]) for row in basics if rng.random() < 0.07]


def _rules(rng, usual, state, now, days):
    rules = {(name, depot): value for name, value, depot in usual}
    drawn = {"now": format_moment(now)} if state != "with no now" else {}
    for name, values, chance in (
        ("cost_changed_duty", (0.05, 1, 1, 4), 0.55),
        ("cost_stranded", (0.5, 20), 0.3),
        ("overnight_may_become_day", ("yes",), 0.3),
        ("max_working_days", (1, 2, 3), 0.25),
    ):
        if rng.random() < chance:
            drawn[name] = rng.choice(values)
    if rng.random() < 0.5:
        until = datetime.combine(days[-1], time()) + timedelta(hours=rng.choice((3, 9, 14, 20)))
        drawn["until"] = format_moment(max(until, now + timedelta(hours=2)))
    if state == "past its limits":
        tight = (
            "max_continuous",
            "max_gap",
            "max_labour_day",
            "max_labour_overnight",
            "max_duty_day",
        )
        drawn |= dict.fromkeys(rng.sample(tight, 2), rng.choice((30, 60, 120)))
    rules = {key: value for key, value in rules.items() if key[0] not in drawn}
    return [(n, v, depot) for (n, depot), v in rules.items()] + [(*r, "") for r in drawn.items()]


def _corrected(rng, case, key, state):
    """The past, in which that crew may have stopped early or been taken to another station."""
    worked = dict(case.worked)
    if duty := worked.get(key):
        last = duty.legs[-1]
        if state == "cut short":
            first = crew.review_duty(case, duty).steps[0]
            rows = 1 if first.trip is None else len(case.trips[first.trip].sections)
            worked[key] = replace(duty, legs=duty.legs[:rows])
        elif state == "moved" and (ways := case.transfers_at[last.destination]):
            way = rng.choice(ways)
            there = way.origin if way.destination == last.destination else way.destination
            times = last.end, last.end + way.duration
            leg = crew.Leg(last.day, "transfer", way.mode, last.destination, there, *times)
            worked[key] = replace(duty, legs=(*duty.legs, leg))
    return worked.values()


def _is_small(case):
    """And with a past inside the caps, since the outside checker holds a past to them."""
    caps = {name: depot.rules.max_working_days for name, depot in case.depots.items()}
    used = days_by_date(case.worked.values()).items()
    if any(caps[depot] is not None and days > caps[depot] for (depot, _), days in used):
        return False
    coming = sum(not case.is_past(trip) for trip in case.trips)
    return (
        len(case.due) >= 2 and coming <= MAX_TRIPS and 12 <= effort(case, MAX_EFFORT) < MAX_EFFORT
    )


def _shows(case, state, choices):
    """Whether there is a choice of duties, and the first crew has so many ways to go on."""
    found = [each.duty for each in all_legal_duties(case) if each.duty not in case.worked.values()]
    if len(found) < 6 or state == "with no now":
        return len(found) >= 6
    if not (begun := [duty for duty in case.worked.values() if duty.name == "D0"]):
        return False
    last = max(begun, key=lambda duty: duty.date)
    ways = sum(duty.key == last.key for duty in found)
    if state == "with no way home":
        return not ways and crew.review_duty(case, last).stranded
    if state == "past its limits":
        return True
    return ways >= choices and (state != "on day 2" or any(d.legs[-1].day == 2 for d in begun))


def _with_limits(rng, tables, case):
    """Only such as leave a plan: the one in which nobody does anything more."""
    found = all_legal_duties(case)
    closed = list(case.worked.values())
    duties = [each.duty for each in found if each.duty not in closed]
    best = [duty for duty in best_plan(case, found).duties if duty not in closed]
    while duties:
        drawer = LimitDrawer(rng, case, duties, best)
        limits = [replace(drawer.draw(), name=f"L{n}") for n in range(rng.randint(1, 2))]
        if any("km" in limit.measures for limit in limits):
            continue  # The outside checker adds kilometres as floats, and so misses a tie.
        try:
            limited = crew.read_case(with_limits := tables | {"limits": limits_table(limits)})
        except BadInputError:  # They contradict each other or a rule.
            continue
        if not crew.check(limited, plan_of(limited, closed)).violations:
            return with_limits
    return tables

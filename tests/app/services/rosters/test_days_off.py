"""Nobody's days off move: random rosters, two phases, and plans that use all that they may.

The judge here knows only the attendance table, the rules, and the times on the crews' notices.
"""

from dataclasses import replace
from datetime import date, timedelta
from functools import cache
from itertools import pairwise
from random import Random
from unittest.mock import patch

import pytest

from app.models import CrewMember
from app.services.rosters.book import Book, Calendar, DutySet
from app.services.rosters.dates import dates_between
from app.services.rosters.entries import Entry, Mark
from app.services.rosters.regimes import Regime
from app.services.rosters.schedules import Doing, schedules
from app.services.rosters.successions import succession_tables
from solver import crew
from solver.crew.case import DAY
from solver.tables import format_clock, make_table

FIRST = date(2026, 9, 1)
DATES = dates_between(FIRST, FIRST + timedelta(7))
# Short, so that many rests lie across their edges.
PHASES = {"one": (DATES[2], DATES[3]), "two": (DATES[4], DATES[5])}
SEEDS = range(8)
HALF_HOUR = 1800
NO_MEALS = [
    f"{m}_minutes_{k}" for m in ("breakfast", "lunch", "dinner") for k in ("day", "overnight")
]
NO_LIMITS = ["max_gap", *(f"max_{x}_{k}" for x in ("duty", "labour") for k in ("day", "overnight"))]


def draw_basics(rng):
    """An early duty, a late one that ends near midnight, one between, and an overnight one."""
    shapes = {
        "early": ("day", (10, 16), (24, 34)),
        "middle": ("day", (16, 26), (36, 44)),
        "late": ("day", (26, 34), (45, 50)),
        "night": ("overnight", (18, 36), (30, 48)),
    }
    return {
        name: crew.BasicDuty(name, "P", kind, *(HALF_HOUR * rng.randrange(*span) for span in spans))
        for name, (kind, *spans) in shapes.items()
    }


def draw_book(rng, basics):
    members = [CrewMember(id=n, number=str(n), name="") for n in range(3)]
    entries = {member.id: {} for member in members}
    for own in entries.values():
        for day in DATES:
            if day not in own:
                name = rng.choice([*basics, ""])
                own[day] = (
                    Entry(Mark.DUTY, name) if name else Entry(rng.choice([Mark.OFF, Mark.LEAVE]))
                )
                if name and basics[name].kind == "overnight":
                    own[day + timedelta(1)] = Entry(Mark.SECOND)
    return Book("P", Calendar(DutySet(1, "basic", basics)), members, entries)


def draw_tables(rng, basics, rest):
    """Each basic duty has work of its own that tempts it to come early, and to stay late."""
    rules = dict.fromkeys(NO_MEALS, 0) | dict.fromkeys(NO_LIMITS, 5000)
    rules |= {"sign_on": 0, "sign_off": 0, "min_home_rest": rest // 60, "min_sleep": 60}
    rules |= {
        "max_early_clock_in": rng.choice((0, 90, 120, 120)),
        "max_late_clock_out": rng.choice((60, 180)),
    }
    tasks = {
        (basic.name, time)
        for basic in basics.values()
        for step in (0, 2, 4)
        for time in (basic.clock_in - HALF_HOUR * step, basic.clock_out + HALF_HOUR * step - 600)
    }
    calls = [
        call
        for name, time in sorted(tasks)
        for call in (
            (f"{name}{time}", "S", "", format_clock(time), "task"),
            (f"{name}{time}", "S", format_clock(time + 600), "", "task"),
        )
    ]
    locks = [
        ("forbid", b, f"{name}{time}") for name, time in sorted(tasks) for b in basics if b != name
    ]
    hours = [
        (b.name, "P", b.kind, format_clock(b.clock_in), format_clock(b.clock_out))
        for b in basics.values()
    ]
    bodies = {
        "stations": ("station relief rest sleep", [("S", "yes", "yes", "yes")]),
        "depots": ("depot station", [("P", "S")]),
        "timetable": ("train station arrival departure type", calls),
        "basic_duties": ("duty depot kind clock_in clock_out", hours),
        "locks": ("action duty train", locks),
        "rules": ("rule value", [(name, str(value)) for name, value in rules.items()]),
    }
    return {
        name: make_table(name, columns.split(), rows) for name, (columns, rows) in bodies.items()
    }


def regime(name, case=None, plan=None):
    return Regime(name, 1, *PHASES[name], lambda: plan, lambda: case)


@cache
def worked(seed, rostered=True):
    """The phases are planned in either order, and the second knows the plan of the first."""
    rng = Random(seed)
    basics, rest = draw_basics(rng), rng.choice((8, 11, 14)) * 3600
    book = draw_book(rng, basics)
    normal = Regime("basic", 1, date.min, date.max, lambda: None, lambda: None, temporary=False)
    tables = {name: draw_tables(rng, basics, rest) for name in PHASES}
    order, regimes = rng.sample(list(PHASES), 2), {name: regime(name) for name in PHASES}
    for name, other in (order, order[::-1]):
        roster = succession_tables([book], regimes[name], [regimes[other], normal])
        case = crew.read_case(tables[name] | (roster if rostered else {}))
        # Explaining the work that is left over would take most of the time.
        with patch("solver.crew.run.explain", lambda _scope, plan, _clock: plan):
            regimes[name] = regime(name, case, crew.solve(case))
    days = {member.id: [] for member in book.members}
    for own in regimes.values():
        others = [other for other in regimes.values() if other is not own]
        for schedule in schedules([book], own, [*others, normal]):
            days[int(schedule.number)] += (
                (day, own.case.depots["P"].rules) for day in schedule.days
            )
    return book, basics, rest, days


def spells(book, basics, member, days):
    """Each duty's rostered start and end, and its worked ones, in seconds from the first date."""
    told = {day.day: day for day, _ in days}
    for day, entry in sorted(book.entries[member].items()):
        if entry.duty:
            basic, midnight = basics[entry.duty], DAY * (day - FIRST).days
            night = basic.kind == "overnight"
            old = midnight + basic.clock_in, midnight + DAY * night + basic.clock_out
            first, last = told.get(day), told.get(day + timedelta(night))
            start = first.new.clock_in if first and first.doing is Doing.DUTY else basic.clock_in
            end = last.new.clock_out if last and last.doing is Doing.DUTY else basic.clock_out
            yield old, (midnight + start, midnight + DAY * night + end)


def wrongs(book, basics, rest, days):
    for member, own in days.items():
        entries, duties = book.entries[member], list(spells(book, basics, member, own))
        assert [day.day for day, _ in own] == DATES[2:6]
        for day, rules in own:
            if entries[day.day].mark in (Mark.OFF, Mark.LEAVE):
                assert day.doing in (Doing.OFF, Doing.LEAVE)
            if day.doing is Doing.DUTY and day.number == 1:
                assert day.new.clock_in >= basics[day.duty].clock_in - rules.max_early_clock_in
        for day, entry in entries.items():
            begins = DAY * (day - FIRST).days
            for old, new in duties if entry.mark in (Mark.OFF, Mark.LEAVE) else ():
                before, after = (
                    min(end, begins + DAY) - max(start, begins) for start, end in (old, new)
                )
                if after > max(before, 0):
                    yield "a day off became work"
        for (old, new), (next_old, next_new) in pairwise(duties):
            if next_new[0] - new[1] < min(rest, next_old[0] - old[1]):
                yield "a rest is too short"


@pytest.mark.parametrize("seed", SEEDS)
def test_no_day_off_becomes_work_and_nobody_comes_earlier_than_the_rules_allow(seed):
    assert list(wrongs(*worked(seed))) == []


def test_the_plans_do_move_hours():
    days = [day for seed in SEEDS for own in worked(seed)[3].values() for day, _ in own]
    assert sum(day.earlier > 0 for day in days) > 10
    assert sum(day.later > 0 for day in days) > 10


def test_without_the_roster_the_same_cases_go_wrong_in_both_ways():
    found = {wrong for seed in SEEDS[:4] for wrong in wrongs(*worked(seed, rostered=False))}
    assert found == {"a day off became work", "a rest is too short"}


def test_a_weekday_night_ends_under_the_holiday_plan():
    night = crew.BasicDuty("W", "P", "overnight", 15 * 3600, 9 * 3600)
    twin = replace(night, name="H", clock_out=11 * 3600)
    plans = DutySet(1, "weekday", {"W": night}), DutySet(2, "holiday", {"H": twin})
    friday, member = date(2026, 9, 4), CrewMember(id=1, number="1", name="")
    entries = {friday: Entry(Mark.DUTY, "W"), friday + timedelta(2): Entry(Mark.DUTY, "H")}
    book = Book("P", Calendar(*plans, twins=[("W", "H")]), [member], {1: entries})
    normal = [Regime("", n, date.min, date.max, lambda: None, lambda: None, False) for n in (1, 2)]
    own = Regime(
        "holidays", 2, friday, friday + timedelta(3), lambda: crew.Plan((), ()), lambda: None
    )
    assert succession_tables([book], own, normal)["successions"].rows == (
        ("H", "H", "1", "", "", ""),
    )
    (schedule,) = schedules([book], own, normal)
    assert [(day.doing, day.duty, day.old.clock_out) for day in schedule.days] == [
        (Doing.ELSEWHERE, "W", None),
        (Doing.SUSPENDED, "H", 11 * 3600),
        (Doing.SUSPENDED, "H", None),
        (Doing.ELSEWHERE, "W", 9 * 3600),
    ]
    assert [straddle.night for straddle in schedule.straddles] == [friday, friday + timedelta(2)]

"""The check of a roster, whoever made it. It shares no code with the search."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from solver.messages import msg
from solver.planner import Figures, Verdict, Violation, ending
from solver.rosters.case import DAY, WEEK, Case, Duty, in_hours
from solver.rosters.evenness import evenness, weekend_days_off
from solver.rosters.lived import Lived, lived, totals
from solver.rosters.plan import MARKS, SECOND, Day, Plan
from solver.rosters.rules import RULES
from solver.tables.cells import format_clock

# What is broken if the cycles do not hold each duty once, with its second day free.
COVER = "cover"
# A rule, what is wrong, and the index of the day where it is, if it has one.
_Found = Iterator[tuple[str, str, int | None]]


def check(case: Case, plan: Plan) -> Verdict:
    cycles = {group: lived(case, cycle) for group, cycle in plan.cycles.items()}
    violations = [Violation(COVER, message) for message in _cover(case, plan)]
    for group, days in cycles.items():
        found = (
            *_second_days(plan.cycles[group], days),
            *_pattern(case, days),
            *_rests(case, days),
            *_rows("max_earlies_in_row", case.max_earlies, days, [day.early for day in days]),
            *_rows("max_nights_in_row", case.max_nights, days, [day.night for day in days]),
            *_hours(case, days),
        )
        violations += (Violation(rule, text, _place(group, day)) for rule, text, day in found)
    every = [day for days in cycles.values() for day in days]
    figures: Figures = {
        "people": len(every),
        "spare_days": sum(day.spare for day in every),
        "days_off": sum(day.off for day in every),
    }
    warnings = [text for group, days in cycles.items() for text in _weekends(group, days)]
    alike: dict[str, list[list[Lived]]] = {}
    for days in cycles.values():
        own = next((day.duties[0].group for day in days if day.duties), "")
        alike.setdefault(own, []).append(days)
    return Verdict(figures | evenness(alike.values()), tuple(violations), tuple(warnings))


def summary(case: Case, plan: Plan) -> Figures:
    """A roster's cost is its number of people."""
    figures = check(case, plan).figures
    head: Figures = {"cost": figures["people"], "lower_bound": plan.lower_bound}
    return head | figures | ending(plan.seconds, plan.cut_short)


def _place(group: str, day: int | None) -> str | None:
    if day is None:
        return group or None
    return msg("{group}, day {day}", group, day + 1) if group else msg("Day {day}", day + 1)


def _cover(case: Case, plan: Plan) -> Iterator[str]:
    days = [day for cycle in plan.cycles.values() for day in cycle]
    yield from _each_once(case.duties, Counter(day.usual for day in days))
    # A weekday duty that does not run on holidays leaves its day spare.
    same = [day.usual for day in days if not day.holiday and day.usual in case.holiday_duties]
    on_holidays = Counter([*same, *(day.holiday for day in days if day.holiday)])
    yield from (
        msg("On holidays: {fault}", fault) for fault in _each_once(case.holiday_duties, on_holidays)
    )
    for cycle in plan.cycles.values():
        own = {case.duties[day.usual].group for day in cycle if day.usual in case.duties}
        if len(own) > 1:
            yield msg("One cycle holds duties of both {one} and {other}.", *sorted(own)[:2])


def _each_once(duties: Mapping[str, Duty], held: Counter[str]) -> Iterator[str]:
    for name in {**duties, **held}:
        if name in MARKS:
            continue
        if name not in duties:
            yield msg("There is no duty {duty}.", name)
        elif held[name] != 1:
            yield msg("Duty {duty} is on {count} days of the roster, not on one.", name, held[name])


def _second_days(cycle: Sequence[Day], days: Sequence[Lived]) -> _Found:
    for place, (day, read) in enumerate(zip(cycle, days, strict=True)):
        if read.morning and (read.duties or SECOND not in day):
            yield COVER, msg("is the second day of an overnight duty, but is not free"), place


def _pattern(case: Case, days: Sequence[Lived]) -> _Found:
    """The pattern may begin anywhere in the cycle, so the best reading of it counts."""
    readings = (_fixed if case.fixed_pattern else _flexible)(case, days)
    faults, lines = min(readings, key=lambda reading: (len(reading[0]), -reading[1]))
    rule = RULES["pattern"].at(case.pattern)
    for fault, day in faults:
        yield "pattern", msg("{fault}, against {rule}", fault, rule), day
    if lines < case.spare_lines:
        rule = RULES["spare_lines"].at(case.spare_lines)
        yield (
            "spare_lines",
            msg("Whole spells of spare days: {count}, against {rule}", lines, rule),
            None,
        )


# Each way to lay the pattern over the cycle: its faults, and the spare lines that it then has.
_Readings = Iterator[tuple[list[tuple[str, int | None]], int]]


def _fixed(case: Case, days: Sequence[Lived]) -> _Readings:
    length, period = len(days), sum(map(sum, case.pattern))
    if length % period:
        fault = msg("The cycle's {days} days are no multiple of {period}", length, period)
        yield [(fault, None)], case.spare_lines
        return
    for first in range(period):
        faults: list[tuple[str, int | None]] = []
        lines, at = 0, first
        for on, off in case.pattern * (length // period):
            lines += all(days[place % length].spare for place in range(at, at + on))
            free = (place % length for place in range(at + on, at + on + off))
            faults += ((msg("is not a day off"), day) for day in free if not days[day].off)
            at += on + off
        yield faults, lines


def _flexible(case: Case, days: Sequence[Lived]) -> _Readings:
    length, pattern = len(days), case.pattern
    start = next((n for n in range(length) if days[n - 1].off and not days[n].off), None)
    if start is None:
        yield [] if days[0].off else [(msg("The cycle has no day off"), None)], 0
        return
    order = [(start + step) % length for step in range(length)]
    runs = [list(run) for _, run in groupby(order, lambda place: days[place].off)]
    spells = list(zip(runs[::2], runs[1::2], strict=True))
    for first in range(len(pattern)):
        faults: list[tuple[str, int | None]] = []
        lines = 0
        if len(spells) % len(pattern):
            text = msg("The cycle's {count} spells end in mid-pattern", len(spells))
            faults.append((text, None))
        for number, (work, rest) in enumerate(spells, first):
            on, off = pattern[number % len(pattern)]
            lines += len(work) >= on and all(days[place].spare for place in work)
            if len(work) > on:
                faults.append((msg("begins {count} days at work", len(work)), work[0]))
            if len(rest) < off:
                faults.append((msg("begins too few days off: {count}", len(rest)), rest[0]))
        yield faults, lines


def _rests(case: Case, days: Sequence[Lived]) -> _Found:
    worked = [place for place, day in enumerate(days) if day.duties]
    for before, place in zip(worked[-1:] + worked[:-1], worked, strict=True):
        last = max(days[before].duties, key=lambda duty: duty.end)
        following = min(days[place].duties, key=lambda duty: duty.start)
        apart = (place - before - 1) % len(days) + 1
        rest = apart * DAY + following.start - last.end
        if rest < case.min_rest:
            text = msg(
                "leaves {rest} at home between {last} and {next}, against {rule}",
                format_clock(max(rest, 0)),
                last.name,
                following.name,
                RULES["min_home_rest"].at(case.min_rest),
            )
            yield "min_home_rest", text, place


def _rows(rule: str, most: int | None, days: Sequence[Lived], marked: Sequence[bool]) -> _Found:
    """A second day is part of its duty. A row is reported at the first duty too many."""
    places = [place for place, day in enumerate(days) if day.duties or not day.morning]
    flags = [marked[place] for place in places]
    for number, place in enumerate(places if most else ()):
        assert most
        back = [flags[(number - step) % len(flags)] for step in range(most + 2)]
        if all(back[:-1]) and (not back[-1] or (all(flags) and not number)):
            yield rule, msg("is one too many for {rule}", RULES[rule].at(most)), place


def _hours(case: Case, days: Sequence[Lived]) -> _Found:
    labour = [day.labour for day in days]
    if case.mean_week and WEEK * sum(labour) > case.mean_week * len(days):
        mean = in_hours(WEEK * sum(labour) / len(days))
        rule = RULES["mean_week_hours"].at(in_hours(case.mean_week))
        yield "mean_week_hours", msg("A week has {hours:g} hours, against {rule}", mean, rule), None
    if not case.max_week:
        return
    weeks, rule = totals(labour, WEEK), RULES["max_week_hours"].at(in_hours(case.max_week))
    # Weeks that overlap are one fault, which is given at its worst.
    for over, run in groupby(range(len(weeks)), lambda first: weeks[first] > (case.max_week or 0)):
        if over:
            first = max(run, key=weeks.__getitem__)
            text = msg(
                "begins 7 days of {hours:g} hours, against {rule}", in_hours(weeks[first]), rule
            )
            yield "max_week_hours", text, first


def _weekends(group: str, days: Sequence[Lived]) -> Iterator[str]:
    """In a cycle of any other length, each day falls on each day of the week in turn."""
    if len(days) % WEEK:
        return
    counts = weekend_days_off(days, weeks := len(days) // WEEK)
    if max(counts) > 2 * min(counts) + 1:
        text = msg(
            "The cycle is a whole number of weeks, so weekends never even out: in every {days} "
            "days, some members have {least} Saturdays and Sundays off, and others {most}.",
            WEEK * weeks,
            min(counts),
            max(counts),
        )
        yield msg("{place}: {cause}", group, text) if group else text

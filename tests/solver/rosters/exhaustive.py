"""Small random cases, and every roster that they have, by living each cycle out on a calendar."""

import random
from itertools import groupby, pairwise

from solver import rosters
from solver.tables.cells import format_clock
from solver.tables.table import tables_of_lines

DAY = 86400


def case_of(*duties, holidays=(), columns="", **rules):
    head = "duty,kind,clock_in,clock_out"
    tables = {"duties": (head + columns, *duties)}
    if holidays:
        tables["holiday_duties"] = (f"{head},weekday_duty", *holidays)
    return rosters.read_case(tables_of_lines(tables), {k: str(v) for k, v in rules.items()})


def plan_of(*cycles):
    """Each is written as "1 ~ off", and a day with a holiday duty as "1/H1"."""
    return rosters.Plan(
        {
            "AB"[number] * (len(cycles) > 1): tuple(
                rosters.Day(*d.split("/")) for d in text.split()
            )
            for number, text in enumerate(cycles)
        }
    )


def random_case(seed, most=4):
    draw, duties = random.Random(seed), []
    for name in range(draw.randint(1, most)):
        start = draw.randint(4, 16)
        overnight = draw.random() < 0.3
        end = draw.randint(6, 12) if overnight else start + draw.randint(4, 10)
        kind = "overnight" if overnight else "day"
        duties.append(f"D{name},{kind},{format_clock(3600 * start)},{format_clock(3600 * end)}")
    return case_of(
        *duties,
        pattern=draw.choice(["2+1", "3+1", "4+1", "3+2", "2+1, 1+1", "3+1, 2+1"]),
        fixed_pattern=draw.choice(["no", "no", "yes"]),
        spare_lines=int(len(duties) < 3 and draw.random() < 0.4),
        spare_minutes=draw.choice([240, 480]),
        min_home_rest=draw.choice([0, 720, 960, 1800]),
        max_earlies_in_row=draw.choice(["", 1, 2]),
        max_nights_in_row=draw.choice(["", 1]),
        early_before="9:00",
        night_after="21:00",
        mean_week_hours=draw.choice(["", "", 40]),
        max_week_hours=draw.choice(["", "", 44]),
    )


def cycles_of(case, length):
    """Every order of the duties, spare days and days off, beginning with the first duty."""
    first, *others = ((n, "~")[: len(d.labour)] for n, d in case.duties.items())

    def grown(cycle, left):
        room = length - len(cycle) - sum(map(len, left))
        if room == 0 and not left:
            yield cycle
        for piece in (*left, *[("off",), ("spare",)] * (room > 0)) if room >= 0 else ():
            yield from grown(cycle + piece, [other for other in left if other != piece])

    return grown(first, others)


def is_legal(case, cycle):
    if not any(_follows_pattern(case, cycle[n:] + cycle[:n]) for n in range(len(cycle))):
        return False
    days = cycle * (2 + 14 // len(cycle))
    hours, worked = [0] * (len(days) + 1), []
    for date, text in enumerate(days):
        hours[date] += case.spare_labour * (text == "spare")
        if duty := case.duties.get(text):
            worked.append((date * DAY + duty.start, date * DAY + duty.end))
            for later, labour in enumerate(duty.labour):
                hours[date + later] += labour
    begun = [case.duties.get(text) for text in days if text != "~"]
    earlies = [bool(d) and d.start < case.early_before for d in begun]
    nights = [bool(d) and (d.overnight or d.end > case.night_after) for d in begun]
    return (
        all(after[0] - before[1] >= case.min_rest for before, after in pairwise(worked))
        and _longest(earlies) <= (case.max_earlies or 99)
        and _longest(nights) <= (case.max_nights or 99)
        and max(sum(hours[n : n + 7]) for n in range(len(days))) <= (case.max_week or 7 * DAY)
        and 7 * sum(hours) <= (case.mean_week or 7 * DAY) * len(days)
    )


def _longest(flags):
    return max((len(list(run)) for flag, run in groupby(flags) if flag), default=0)


def _follows_pattern(case, cycle):
    """From its first day."""
    text, lines = "".join({"off": "o", "spare": "s"}.get(day, "w") for day in cycle), 0
    while text:
        for on, off in case.pattern:
            work = text[:on] if case.fixed_pattern else text.partition("o")[0]
            text = text[len(work) :]
            if not (1 <= len(work) <= on and text.startswith("o" * off)):
                return False
            text = text[off:] if case.fixed_pattern else text.lstrip("o")
            lines += work == "s" * on
    return lines >= case.spare_lines


def shortest_cycles(case, longest=10):
    """All the legal ones of the least length, or none if that is over `longest`."""
    for length in range(1, longest + 1):
        if legal := [cycle for cycle in cycles_of(case, length) if is_legal(case, cycle)]:
            return legal
    return []

"""What the attendance table asks of a plan for real dates: rest at home, and days off."""

from collections.abc import Iterator
from datetime import date

from app.core.tables import Record, table_of
from app.services.rosters.book import Turn, people_of
from app.services.rosters.presence import Present
from app.services.rosters.successions import days_to_day_off
from solver.crew import BasicDuty
from solver.crew.case import DAY
from solver.crew.reading.successions import DAYS_OFF, OPEN, SUCCESSIONS
from solver.tables import Tables, format_clock


def dated_succession_tables(present: Present) -> Tables:
    successions = (row for pair in present.pairs() for row in _successions(present, *pair))
    bodies = (SUCCESSIONS, successions), (DAYS_OFF, _days_off(present))
    return {
        layout.name: table_of(layout, rows)
        for layout, body in bodies
        if (rows := sorted(body, key=lambda row: list(row.values())))
    }


def _row(basic: BasicDuty, **cells: str) -> Record:
    return {"date": str(basic.date), **cells}


def _days(basic: BasicDuty, day: date) -> int:
    """From its last day."""
    assert basic.date
    return (day - basic.date).days - (basic.kind == "overnight")


def _successions(present: Present, before: Turn, after: Turn) -> Iterator[Record]:
    """Minutes that a published plan leaves unused stay its own: its successor may need them."""
    one, other = present.planned(before), present.planned(after)
    names = {"duty": before.first.basic.name, "next": after.first.basic.name}
    tight = present.is_tight(before, after)
    if one and other and one.depot == other.depot:
        yield _row(one, **names, days=str(_days(one, after.first.day)))
    elif one and other:
        # Each depot keeps its side of a loan by its own rules.
        names["days"] = str(_days(one, after.first.day))
        yield _row(one, **names, clock_in=format_clock(other.clock_in))
        yield _row(other, **names, clock_out=format_clock(one.clock_out), moved_to=OPEN)
    elif one:
        rostered, real = after.first.basic.clock_in, present.plans.stint(after)
        rostered = real.start if real and tight else rostered
        moved = format_clock(real.start) if real and real.start < rostered else ""
        days = str(_days(one, after.first.day))
        yield _row(one, **names, days=days, clock_in=format_clock(rostered), moved_to=moved)
    elif other:
        real = present.plans.stint(before)
        rostered, last = (real.end, before.first) if real and tight else (before.end, before.last)
        midnight, days = DAY * (last.number - 1), str((after.first.day - last.day).days)
        moved = format_clock(real.end - midnight) if real and real.end > rostered else ""
        moved = OPEN if present.plans.almanac.is_open(before.last.day) else moved
        clock_out = format_clock(rostered - midnight)
        yield _row(other, **names, days=days, clock_out=clock_out, moved_to=moved)


def _days_off(present: Present) -> Iterator[Record]:
    """An absence bounds a duty as a day off does."""
    for book, member in people_of(present.holders.books):
        free = book.days_off(member)
        for turn in book.turns(member):
            basic, days = present.planned(turn), days_to_day_off(turn, free)
            if basic and days:
                days += _days(basic, turn.last.day)
                yield _row(basic, duty=basic.name, days=str(days))
    for key, cut in present.cut.items():
        if basic := present.basics.get(key):
            days, time = divmod(cut - DAY * (basic.kind == "overnight"), DAY)
            row = _row(basic, duty=basic.name, days=str(days))
            yield row | {"time": format_clock(time)} if time else row

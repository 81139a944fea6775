"""Standby turns. Each is read as a train that stays at its station, and so becomes one trip."""

from collections.abc import Iterable

from solver.crew.case import DAY, Call, Train
from solver.crew.cells import STATION, mend_journeys
from solver.crew.reading.calendar import UNDATED, Calendar
from solver.crew.rules import MAX_COST
from solver.messages import msg
from solver.tables import Table, format_clock
from solver.tables.cells import number_between, parse_clock
from solver.tables.cleaning.layout import WHEN
from solver.tables.kinds import CLOCK, NAME, NUMBER
from solver.tables.reader import Layout, Names, Reader

STANDBY = Layout(
    "standby",
    ("name", "station", "start", "end"),
    ("importance",),
    cells={"name": NAME, "station": STATION, "start": CLOCK, "end": CLOCK, "importance": NUMBER},
    about=msg("Turns in which a spare crew waits at a station"),
    mend=mend_journeys,
    strict=True,
    dating=WHEN,
)


def read_standby(
    reader: Reader, stations: Names, trains: Names, calendar: Calendar = UNDATED
) -> dict[str, Train]:
    turns = {}
    for (name, day), row in calendar.unrolled(reader.rows(STANDBY) or (), "name").items():
        if name in (trains.known or ()):
            row.fault("name", msg("is also a train in the timetable. Give it another name"))
        station = row.name("station", stations)
        start, end = row.need("start", parse_clock, None), row.need("end", parse_clock, None)
        importance = row.get("importance", number_between(0, MAX_COST), 1.0)
        if start is None or end is None:
            continue
        if end <= start:
            times = format_clock(start), format_clock(end + DAY)
            message = msg(
                "is not after the start at {start}. If it is after midnight, write {late}", *times
            )
            row.fault("end", message)
        calls = Call(station, start, start), Call(station, end, end)
        turn = Train(name, calls, type="standby", importance=importance, date=day)
        turns[turn.key] = turn
    return turns


def standby_table(turns: Iterable[Train]) -> Table:
    turns = list(turns)
    dated = any(turn.date for turn in turns)
    return (STANDBY.dated if dated else STANDBY).table(
        (
            turn.name,
            turn.calls[0].station,
            *(format_clock(call.arrival) for call in turn.calls),
            "" if turn.importance == 1 else f"{turn.importance:.10g}",
            *(("", str(turn.date or "")) if dated else ()),
        )
        for turn in turns
    )

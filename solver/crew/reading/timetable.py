"""The timetable: a row per call, gathered into trains."""

from collections.abc import Callable
from dataclasses import replace
from functools import cached_property
from itertools import groupby, pairwise
from typing import Literal, TypeVar

from solver.crew.case import DAY, Call, Train
from solver.crew.cells import STATION
from solver.crew.dates import Date
from solver.crew.reading.calendar import UNDATED, Calendar, given_twice
from solver.crew.reading.knowledge import SKILLS, parse_needs
from solver.crew.rules import MAX_COST
from solver.crew.trips import workings
from solver.messages import msg
from solver.tables import format_clock
from solver.tables.bulk import in_bulk
from solver.tables.cells import number_between, one_of, parse_clock
from solver.tables.cleaning.layout import WHEN
from solver.tables.columns import Columns
from solver.tables.kinds import CLOCK, NAME, NUMBER, Words
from solver.tables.reader import Layout, Names, Reader, Row
from solver.tables.timetables import FORMS, mend_calls

T = TypeVar("T")

TIMETABLE = Layout(
    "timetable",
    ("train", "station", "arrival", "departure"),
    ("working", "type", "importance", "needs"),
    needed=True,
    cells={
        "train": NAME,
        "station": STATION,
        "arrival": CLOCK,
        "departure": CLOCK,
        "working": NAME,
        "type": Words({"train": ("列車",), "task": ("作業", "入換"), "ride": ("便乗",)}),
        "importance": NUMBER,
        "needs": SKILLS,
    },
    about=msg("A row for each call of each train, in running order"),
    forms=FORMS,
    parts=True,
    mend=mend_calls,
    along="station",
    dating=WHEN,
)
_TYPES: tuple[Literal["train", "task", "ride"], ...] = ("train", "task", "ride")
_parse_type = one_of(*_TYPES)
_parse_importance = number_between(0, MAX_COST)


@in_bulk()
def read_timetable(
    reader: Reader, stations: Names, calendar: Calendar = UNDATED
) -> tuple[dict[str, Train], Names]:
    """The trains without a fault by their keys, and the plain names of all of them."""
    what, header = msg("is not a train in the timetable"), reader.header(TIMETABLE)
    if header is None:
        return {}, Names(what, None)
    calls = _Calls(Columns(reader, header), stations)
    groups, torn = _group(calls.trains)
    trains: dict[Date, list[Train]] = {day: [] for day in calendar.days}
    rows_of = {}
    for name, every in groups.items():
        for rows, days in calls.by_dates(every, calendar):
            if train := calls.train(name, rows, whole=name not in torn):
                for day in days:
                    trains[day].append(own := replace(train, date=day) if day else train)
                    rows_of[own.key] = rows
    found = {train.key: train for own in trains.values() for train in own}
    for working in workings(found.values()):
        _check_overlaps(working, rows_of, calls.row)
    return found, Names(what, groups)


def _group(trains: list[str]) -> tuple[dict[str, list[int]], set[str]]:
    """Rows by train, and the trains that may have lost a row because its name is blank."""
    groups: dict[str, list[int]] = {}
    for name, rows in groupby(range(len(trains)), trains.__getitem__):
        groups.setdefault(name, []).extend(rows)
    torn = {name for y in groups.pop("", ()) for name in trains[max(y - 1, 0) : y + 2]}
    return groups, torn


class _Calls:
    """The timetable's columns. A train is a list of indices into them."""

    def __init__(self, columns: Columns, stations: Names) -> None:
        self.row = columns.row
        self.trains = columns.names("train")
        self._stations = columns.names("station", stations)
        self._arrivals = columns.values("arrival", parse_clock)
        self._departures = columns.values("departure", parse_clock)
        self._texts = {column: columns.texts(column) for column in TIMETABLE.optional}
        self._columns = columns
        self._days: dict[tuple[str, ...], tuple[Date, ...]] = {}

    @cached_property
    def _when(self) -> list[tuple[str, ...]]:
        return list(zip(*map(self._columns.texts, WHEN), strict=True))

    def by_dates(self, rows: list[int], calendar: Calendar) -> list[tuple[list[int], list[Date]]]:
        """Each way in which the rows of one name make a train, with the dates on which they do."""
        if not calendar.dates:
            return [(rows, [None])]
        parts = dict.fromkeys(self._when[y] for y in rows)
        for y in rows:
            if self._when[y] not in self._days:
                self._days[self._when[y]] = calendar.days_of(self.row(y))
        ways: dict[frozenset[tuple[str, ...]], list[Date]] = {}
        for day in calendar.dates:
            if holding := frozenset(part for part in parts if day in self._days[part]):
                ways.setdefault(holding, []).append(day)
        found = [([y for y in rows if self._when[y] in way], days) for way, days in ways.items()]
        return [(own, days) for own, days in found if self._is_one(own, days[0], len(parts) > 1)]

    def _is_one(self, rows: list[int], day: Date, in_parts: bool) -> bool:
        """Rows of several services may be parts of one train, but not two trains or half of one."""
        if in_parts and len(rows) == 1:
            message = msg(
                "has only this call on {date}. Give each of its rows its service and date", str(day)
            )
            self.row(rows[0]).fault("train", message)
            return False
        for before, after in pairwise(rows) if in_parts else ():
            ended = not self.row(before).text("departure") and not self.row(after).text("arrival")
            times = self._departures[before] or self._arrivals[before], self._departures[after]
            back = times[0] is not None and times[1] is not None and times[1] < times[0]
            if self._when[before] != self._when[after] and (ended or back):
                self.row(after).fault("train", given_twice(self.row(rows[0]), day))
                return False
        return True

    def train(self, name: str, rows: list[int], whole: bool) -> Train | None:
        working = self._shared(rows, "working", str, "")
        kind = self._shared(rows, "type", _parse_type, _TYPES[0])
        importance = self._shared(rows, "importance", _parse_importance, 1.0)
        needs = self._shared(rows, "needs", parse_needs, frozenset[str]())
        if len(rows) == 1 and whole:
            message = msg("has only this call. A train needs a row for each of its two ends")
            self.row(rows[0]).fault("train", message)
        times = self._times(rows, strict=whole and len(rows) > 1)
        if times is None or not whole or len(rows) == 1:
            return None
        calls = tuple(map(Call, map(self._stations.__getitem__, rows), times[::2], times[1::2]))
        train = Train(name, calls, working, kind, importance, needs)
        return None if self._repeats(rows, calls) else train

    def _shared(self, rows: list[int], column: str, parse: Callable[[str], T], default: T) -> T:
        """A value for the whole train: its first row gives it, and others agree or are blank."""
        texts, first = self._texts[column], self.row(rows[0])
        text = texts[rows[0]]
        value = first.get(column, parse, None) if text else default
        for row in [self.row(y) for y in rows if texts[y] and texts[y] != text]:
            other = row.get(column, parse, None)
            if value is not None and other not in (None, value):
                number = first.spot(column).row
                message = msg("differs from a blank in row {row}, the train's first", number)
                if text:
                    message = msg(
                        'differs from "{value}" in row {row}, the train\'s first', text, number
                    )
                row.fault(column, message)
        return default if value is None else value

    def _times(self, rows: list[int], strict: bool) -> list[int] | None:
        """Each call's arrival and departure in turn, unless one is missing or out of order."""
        cells = [time for y in rows for time in (self._arrivals[y], self._departures[y])]
        if not self.row(rows[0]).text("arrival"):
            cells[0] = cells[1]
        if not self.row(rows[-1]).text("departure"):
            cells[-1] = cells[-2]
        times = [time for time in cells if time is not None]
        if len(times) == len(cells) and times == sorted(times):
            return times
        _report_times([self.row(y) for y in rows], strict)
        return None

    def _repeats(self, rows: list[int], calls: tuple[Call, ...]) -> bool:
        pairs = enumerate(pairwise(calls), 1)
        repeated = [n for n, (a, b) in pairs if a.station == b.station and a == b]
        for n in repeated:
            message = msg("repeats the call in row {row}", self.row(rows[n - 1]).number)
            self.row(rows[n]).fault("station", message)
        return bool(repeated)


def _report_times(rows: list[Row], strict: bool) -> None:
    latest, latest_row, latest_column = -1, rows[0], ""
    for row in rows:
        for column, end in (("arrival", rows[0]), ("departure", rows[-1])):
            time = row.get(column, parse_clock, None)
            if time is not None:
                if time < latest:
                    row.fault(column, _backwards(row, time, latest, latest_row, latest_column))
                latest, latest_row, latest_column = time, row, column
            elif strict and row is not end and not row.text(column):
                row.fault(column, msg("is blank; only a first arrival or last departure may be"))


def _backwards(row: Row, time: int, latest: int, latest_row: Row, latest_column: str) -> str:
    number = latest_row.spot(latest_column).row
    where = msg("its arrival") if latest_row is row else msg("row {row}", number)
    message = msg("is earlier than {time} in {where}", format_clock(latest), where)
    if latest - time > DAY / 4:
        message += msg(". If it is after midnight, write {late}", format_clock(time + DAY))
    elif latest_row.number < row.number - 1 and row.spot("train").row == row.number:
        message += msg(". If this is another train, give it another name")
    return message


def _check_overlaps(
    working: list[Train], rows: dict[str, list[int]], row: Callable[[int], Row]
) -> None:
    for before, after in pairwise(working):
        arrival = before.calls[-1].arrival
        if after.calls[0].departure < arrival:
            number = row(rows[before.key][-1]).spot("arrival").row
            message = msg(
                "is before train {train} of the same working, {working}, arrives at {time} "
                "in row {row}",
                before.name,
                after.working,
                format_clock(arrival),
                number,
            )
            row(rows[after.key][0]).fault("departure", message)

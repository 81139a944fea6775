"""The timetable: a row per call, gathered into trains."""

from collections.abc import Callable
from itertools import pairwise
from typing import Literal, TypeVar

from solver.crew.case import DAY, Call, Train
from solver.crew.reading.columns import STATION
from solver.crew.rules import MAX_COST
from solver.crew.trips import workings
from solver.tables import format_clock
from solver.tables.cells import number_between, one_of, parse_clock
from solver.tables.kinds import CLOCK, NAME, NUMBER, Words
from solver.tables.reader import Layout, Names, Reader, Row
from solver.tables.timetables import FORMS, mend_calls

T = TypeVar("T")

TIMETABLE = Layout(
    "timetable",
    ("train", "station", "arrival", "departure"),
    ("working", "type", "importance"),
    needed=True,
    cells={
        "train": NAME,
        "station": STATION,
        "arrival": CLOCK,
        "departure": CLOCK,
        "working": NAME,
        "type": Words({"train": ("列車",), "task": ("作業", "入換"), "ride": ("便乗",)}),
        "importance": NUMBER,
    },
    about="A row for each call of each train, in running order",
    forms=FORMS,
    parts=True,
    mend=mend_calls,
)
_TYPES: tuple[Literal["train", "task", "ride"], ...] = ("train", "task", "ride")
_parse_type = one_of(*_TYPES)
_parse_importance = number_between(0, MAX_COST)


def read_timetable(reader: Reader, stations: Names) -> tuple[dict[str, Train], Names]:
    """The trains without a fault, and the names of all of them."""
    rows = reader.rows(TIMETABLE)
    groups, torn = _group(rows or [], stations)
    trains = {}
    for name, group in groups.items():
        if train := _read_train(name, group, whole=name not in torn):
            trains[name] = train
    for working in workings(trains.values()):
        _check_overlaps(working, groups)
    return trains, Names("a train in the timetable", None if rows is None else groups)


def _group(rows: list[Row], stations: Names) -> tuple[dict[str, list[Row]], set[str]]:
    """Rows by train, and the trains that may have lost a row because its name is blank."""
    groups: dict[str, list[Row]] = {}
    torn: set[str] = set()
    for place, row in enumerate(rows):
        name = row.name("train")
        row.name("station", stations)
        if name:
            groups.setdefault(name, []).append(row)
        else:
            torn.update(near.text("train") for near in rows[max(place - 1, 0) : place + 2])
    return groups, torn


def _read_train(name: str, rows: list[Row], whole: bool) -> Train | None:
    working = _shared(rows, "working", str, "")
    kind = _shared(rows, "type", _parse_type, _TYPES[0])
    importance = _shared(rows, "importance", _parse_importance, 1.0)
    if len(rows) == 1 and whole:
        rows[0].fault("train", "has only this call. A train needs a row for each of its two ends")
    calls = _read_calls(rows, strict=whole and len(rows) > 1)
    if calls is None or not whole or len(rows) == 1:
        return None
    return Train(name, calls, working, kind, importance)


def _shared(rows: list[Row], column: str, parse: Callable[[str], T], default: T) -> T:
    """A value for the whole train: its first row gives it, and later rows agree or are blank."""
    first, text = rows[0], rows[0].text(column)
    value = first.get(column, parse, None) if text else default
    for row in rows[1:]:
        if row.text(column) not in ("", text):
            other = row.get(column, parse, None)
            if value is not None and other not in (None, value):
                said = f'"{text}"' if text else "a blank"
                row.fault(column, f"differs from {said} in row {first.number}, the train's first")
    return default if value is None else value


def _read_calls(rows: list[Row], strict: bool) -> tuple[Call, ...] | None:
    calls = []
    sound = True
    latest, latest_row = -1, rows[0]
    for row in rows:
        times = []
        for column, end in (("arrival", rows[0]), ("departure", rows[-1])):
            time = row.get(column, parse_clock, None)
            if time is not None:
                if time < latest:
                    _report_backwards(row, column, time, latest, latest_row)
                    sound = False
                latest, latest_row = time, row
                times.append(time)
            elif row.text(column):
                sound = False
            elif row is not end:
                sound = False
                if strict:
                    row.fault(column, "is blank; only a first arrival or last departure may be")
        if times:
            calls.append(Call(row.text("station"), times[0], times[-1]))
    return tuple(calls) if sound and not _repeats(rows, calls) else None


def _repeats(rows: list[Row], calls: list[Call]) -> bool:
    repeated = [n for n, (before, call) in enumerate(pairwise(calls), 1) if before == call]
    for n in repeated:
        rows[n].fault("station", f"repeats the call in row {rows[n - 1].number}")
    return bool(repeated)


def _report_backwards(row: Row, column: str, time: int, latest: int, latest_row: Row) -> None:
    where = "its arrival" if latest_row is row else f"row {latest_row.number}"
    message = f"is earlier than {format_clock(latest)} in {where}"
    if latest - time > DAY / 4:
        message += f". If it is after midnight, write {format_clock(time + DAY)}"
    elif latest_row.number < row.number - 1:
        message += ". If this is another train, give it another name"
    row.fault(column, message)


def _check_overlaps(working: list[Train], rows: dict[str, list[Row]]) -> None:
    for before, after in pairwise(working):
        arrival = before.calls[-1].arrival
        if after.calls[0].departure < arrival:
            rows[after.name][0].fault(
                "departure",
                f"is before train {before.name} of the same working, {after.working}, arrives at "
                f"{format_clock(arrival)} in row {rows[before.name][-1].spot('arrival').row}",
            )

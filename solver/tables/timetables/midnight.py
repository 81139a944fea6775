"""Times after midnight, which belong to the day before: 0:10 becomes 24:10."""

from collections.abc import Hashable, Sequence

from solver.messages import msg
from solver.tables.cells import CellError, format_clock, parse_clock
from solver.tables.cleaning.draft import Draft
from solver.tables.cleaning.layout import WHEN, is_dated
from solver.tables.cleaning.sheet import Sheet
from solver.tables.spelling.times import DAY
from solver.tables.timetables.signs import ARRIVAL, DEPARTURE

# A train that starts before this could be one of the night's last, or of the morning's first.
SMALL_HOURS_END = 3 * 3600
# A step back by more than this is a step over midnight. A shorter one is a slip.
_HALF_DAY = DAY // 2


def seconds_in(texts: Sequence[str]) -> list[int | None]:
    """None for a blank, and for what is no time."""
    seconds = {text: _seconds(text) for text in set(texts)}
    return list(map(seconds.__getitem__, texts))


def _seconds(text: str) -> int | None:
    try:
        return parse_clock(text)
    except CellError:
        return None


def trains_in(draft: Draft, sheet: Sheet) -> Sequence[Hashable]:
    """Each row's train, or a blank. On other dates, the same name is another train."""
    names = draft.cells["train"]
    if not is_dated(sheet.known):
        return names
    return [key[0] and key for key in zip(names, *map(draft.column, WHEN), strict=True)]


def settle_midnight(draft: Draft, sheet: Sheet) -> None:
    arrivals, departures = seconds_in(draft.cells[ARRIVAL]), seconds_in(draft.cells[DEPARTURE])
    latest = max(filter(None, {*arrivals, *departures}), default=0)
    trains = trains_in(draft, sheet)
    crossed, starts = _cross(draft, trains, arrivals, departures)
    early = {train: y for train, (y, start) in starts.items() if start < SMALL_HOURS_END}
    # Whoever writes 24:10 would write 24:20 too, and without an evening there is no tonight.
    if not early or (latest > DAY and not crossed) or latest < _HALF_DAY:
        return
    first = next(iter(early.values()))
    column = ARRIVAL if departures[first] is None else DEPARTURE
    start = departures[first] or arrivals[first] or 0
    options = {"tonight": format_clock(start + DAY), "morning": format_clock(start)}
    message = msg("could be tonight, at {time}, or this morning", options["tonight"])
    if sheet.ask("small-hours", draft.spot(first, column), message, options) == "tonight":
        for cells in (draft.cells[ARRIVAL], draft.cells[DEPARTURE]):
            for y, time in enumerate(seconds_in(cells)):
                if time is not None and trains[y] in early:
                    cells[y] = format_clock(time + DAY)


def _cross(
    draft: Draft,
    trains: Sequence[Hashable],
    arrivals: list[int | None],
    departures: list[int | None],
) -> tuple[bool, dict[Hashable, tuple[int, int]]]:
    """Carry trains over midnight. Say whether any was, and each one's first row and time."""
    crossed, latest = False, dict[Hashable, int]()
    starts: dict[Hashable, tuple[int, int]] = {}
    for y, (train, arrival, departure) in enumerate(zip(trains, arrivals, departures, strict=True)):
        before = latest.get(train, -1)
        for column, time in ((ARRIVAL, arrival), (DEPARTURE, departure)):
            if time is None:
                continue
            if before < 0:
                starts[train] = y, time
            elif before - time > _HALF_DAY and train:
                before, crossed = _after(before, time), True
                draft.cells[column][y] = format_clock(before)
                continue
            before = time
        latest[train] = before
    return crossed, starts


def _after(before: int, time: int) -> int:
    while before - time > _HALF_DAY:
        time += DAY
    return time


def end_after_midnight(draft: Draft, start: str, end: str, rows: Sequence[int]) -> None:
    """The same for some rows of any table with a time to `start` and a time to `end`."""
    starts, ends = seconds_in(draft.cells[start]), seconds_in(draft.cells[end])
    for y in rows:
        before, time = starts[y], ends[y]
        if before is not None and time is not None:
            draft.cells[end][y] = format_clock(_after(before, time))

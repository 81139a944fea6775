"""What a timetable needs in any form, once it is a row per call with clean cells."""

from collections.abc import Hashable
from itertools import groupby, pairwise

from solver.messages import msg
from solver.tables.cleaning.draft import PRIVATE, Draft
from solver.tables.cleaning.layout import WHEN, is_dated
from solver.tables.cleaning.sheet import Sheet
from solver.tables.spelling.times import DAY
from solver.tables.timetables import signs
from solver.tables.timetables.midnight import seconds_in, settle_midnight, trains_in
from solver.tables.timetables.signs import ARRIVAL, DEPARTURE

# A train that goes on in another column leaves within this time of its arrival.
_LONGEST_STAND = 3600


def mend_calls(draft: Draft, sheet: Sheet) -> Draft:
    _name_every_call(
        draft.cells["train"], [*map(draft.column, WHEN if is_dated(sheet.known) else ())]
    )
    draft = _without_passes(draft)
    if PRIVATE in draft.cells:
        draft = _join_runs(draft, sheet)
    settle_midnight(draft, sheet)
    return draft


def _name_every_call(trains: list[str], dating: list[list[str]]) -> None:
    """Fill in the names and their dates, if each train is named on its first row alone."""
    if "" in trains and trains[0] and not any(a and b for a, b in pairwise(trains)):
        for y in range(1, len(trains)):
            for cells in () if trains[y] else (trains, *dating):
                cells[y] = cells[y] or cells[y - 1]


def _without_passes(draft: Draft) -> Draft:
    """A mark stands for no time. A row of marks, or with a pass beside its time, is no call."""
    arrivals, departures = draft.cells[ARRIVAL], draft.cells[DEPARTURE]
    marks = {text for text in {*arrivals, *departures} if ":" not in text and signs.is_mark(text)}
    if not marks:
        return draft
    kept = []
    for y, pair in enumerate(zip(arrivals, departures, strict=True)):
        arrivals[y], departures[y] = ("" if text in marks else text for text in pair)
        timed = arrivals[y] or departures[y]
        if marks.isdisjoint(pair) or (timed and not any(map(signs.passes, pair))):
            kept.append(y)
    return draft.take(kept)


def _join_runs(draft: Draft, sheet: Sheet) -> Draft:
    """A run is a column of a grid, or a row with two ends. Runs with one name make one train."""
    trains, arrivals, departures = (
        trains_in(draft, sheet),
        draft.cells[ARRIVAL],
        draft.cells[DEPARTURE],
    )
    keys = [
        (run, id(next(iter(places.values())).table), train) if run else train
        for run, (_, places), train in zip(draft.cells[PRIVATE], draft.origins, trains, strict=True)
    ]
    runs: dict[Hashable, list[list[int]]] = {}
    for _, group in groupby(range(len(keys)), keys.__getitem__):
        run = list(group)
        runs.setdefault(trains[run[0]] or run[0], []).append(run)
    order = []
    for own in runs.values():
        calls = _chained(draft, own, sheet) if len(own) > 1 else own[0]
        first, last = calls[0], calls[-1]
        if arrivals[first] == departures[first] and first != last:
            arrivals[first] = ""
        if arrivals[last] == departures[last] and first != last:
            departures[last] = ""
        order += calls
    return draft.take(order)


def _chained(draft: Draft, runs: list[list[int]], sheet: Sheet) -> list[int]:
    stations, arrivals, departures = (draft.cells[c] for c in ("station", ARRIVAL, DEPARTURE))

    def time(text: str) -> int:
        return (seconds_in([text])[0] or 0) % DAY

    runs = sorted(runs, key=lambda run: (time(departures[run[0]]), len(run)))
    starts = [time(departures[run[0]]) for run in runs]
    # The train begins after the longest pause, which may be before midnight.
    first = max(range(len(runs)), key=lambda n: (starts[n] - starts[n - 1]) % DAY)
    calls, *others = runs[first:] + runs[:first]
    for run in others:
        end, start = calls[-1], run[0]
        stand = (time(departures[start]) - time(arrivals[end] or departures[end])) % DAY
        if stand > _LONGEST_STAND:
            source, row, _, _ = draft.spot(calls[0], "train")
            message = msg(
                "is also the name of a train in {file} row {row}. Give it another name", source, row
            )
            sheet.faults.append(draft.spot(start, "train").fault(message))
        elif stations[end] == stations[start]:
            draft.copy_cell(DEPARTURE, start, end)
            calls += run[1:]
        else:
            calls += run
    for column in (name for name in signs.OF_THE_TRAIN if name in draft.cells):
        given = [y for run in runs for y in run if draft.cells[column][y]]
        if given and not draft.cells[column][calls[0]]:
            draft.copy_cell(column, given[0], calls[0])
    return calls

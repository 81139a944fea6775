"""The grid that railways print: stations down the side, and a column of times for each train."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from solver.messages import msg
from solver.tables.cleaning.draft import PRIVATE, Draft
from solver.tables.cleaning.layout import FreeForm, Layout
from solver.tables.cleaning.respell import known_names, loosely
from solver.tables.cleaning.sheet import Sheet
from solver.tables.kinds import NameIn, Words
from solver.tables.limits import MAX_ROWS, refuse
from solver.tables.spelling.times import DAY
from solver.tables.table import Origin, Place, Table, column_letters, make_table, spot_of
from solver.tables.timetables import signs
from solver.tables.timetables.blocks import Block, Rows, Stop, find_blocks, looks_like_grid
from solver.tables.timetables.midnight import seconds_in
from solver.tables.timetables.signs import ARRIVAL, DEPARTURE

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 1000, 200
_TEMPLATE_TRAINS = 40


@dataclass(frozen=True)
class _Grid:
    """A sheet's cells. With a `turn`, they are those from that row down, rows made columns."""

    table: Table
    rows: Rows
    turn: int | None = None

    def place(self, y: int, x: int) -> Place:
        if self.turn is not None:
            y, x = x + self.turn, y
        return Place(self.table, y - 1, x, msg("column {column}", column_letters(x)))


def _fits(table: Table) -> bool:
    rows = [row[:_SAMPLE_COLUMNS] for row in (table.columns, *table.rows[:_SAMPLE_ROWS])]
    blocks = find_blocks(rows, (table.header, *table.numbers), lambda _: False)
    return looks_like_grid(rows, blocks) or (bool(blocks) and _heads_stations(rows, blocks[0]))


def _heads_stations(rows: Rows, block: Block) -> bool:
    """`Akane arr` over a column of times shows a grid on its side, with a row for each train."""
    return any(signs.split_side(rows[block.header][x])[1] for x in block.trains) and any(
        all(signs.is_timelike(rows[s.y][x]) or not rows[s.y][x] for s in block.stops)
        for x in block.trains[:1]
    )


def _read(sheet: Sheet, layout: Layout) -> Draft:
    grid, blocks = _upright(sheet.table, _known_stations(sheet, layout))
    if sum(bool(grid.rows[s.y][x]) for b in blocks for s in b.stops for x in b.trains) > MAX_ROWS:
        refuse(sheet.table.source, msg("is a grid of more than {most:,} times and marks", MAX_ROWS))
    columns = ("train", "station", ARRIVAL, DEPARTURE, PRIVATE)
    details = [name for name in signs.OF_THE_TRAIN if any(name in b.details for b in blocks)]
    origins: list[Origin] = []
    draft = Draft({name: [] for name in (*columns, *details)}, origins)
    for number, block in enumerate(blocks):
        for x in block.nameless:
            spot = spot_of((0, {"train": grid.place(block.header, x)}), "train")
            sheet.faults.append(spot.fault(msg("has times below it, but no train number")))
        stations = _stations(block.stops)
        for x in block.trains:
            for texts, places in _train(grid, block, stations, x, f"{number} {x}"):
                origins.append((0, places))
                for name, cells in draft.cells.items():
                    cells.append(texts.get(name, ""))
    _drop_classes(draft, layout)
    return draft


def _known_stations(sheet: Sheet, layout: Layout) -> Callable[[str], bool]:
    kind = layout.cells.get("station")
    names = known_names(kind, sheet.known) if isinstance(kind, NameIn) else {}
    spellings = {loosely(name) for pair in names.items() for name in pair}
    return lambda label: loosely(label) in spellings


def _upright(table: Table, known: Callable[[str], bool]) -> tuple[_Grid, list[Block]]:
    rows = (table.columns, *table.rows)
    blocks = find_blocks(rows, (table.header, *table.numbers), known)
    if blocks and not any(known(stop.station) for stop in blocks[0].stops):
        top = blocks[0].header
        heads = [signs.split_side(rows[top][x]) for x in blocks[0].trains]
        if 2 * sum(known(name) or side is not None for name, side in heads) > len(heads):
            turned = list(zip(*rows[top:], strict=True))
            return _Grid(table, turned, top), find_blocks(turned, range(len(turned)), known)
    return _Grid(table, rows), blocks


def _stations(stops: Sequence[Stop]) -> list[dict[str, Stop]]:
    """Each station's rows by side. Of two unmarked rows, the first is of arrivals."""
    stations: list[dict[str, Stop]] = []
    for _, group in groupby(stops, lambda stop: stop.station):
        stations.append({})
        for stop in group:
            side = stop.side or (DEPARTURE if ARRIVAL in stations[-1] else ARRIVAL)
            if side in stations[-1]:
                stations.append({})
            stations[-1][side] = stop
    return stations


def _calls(rows: Rows, stations: list[dict[str, Stop]], x: int) -> Iterator[tuple[Stop, Stop]]:
    """The rows of each arrival and departure. One time serves as both."""
    calls = []
    for sides in stations:
        timed = {
            s: stop for s, stop in sides.items() if (c := rows[stop.y][x]) and not signs.is_mark(c)
        }
        if timed:
            passing = any(signs.passes(rows[stop.y][x]) for stop in sides.values())
            arrival = timed.get(ARRIVAL) or timed[DEPARTURE]
            calls.append((arrival, timed.get(DEPARTURE, arrival), passing))
    for n, (arrival, departure, passing) in enumerate(calls):
        if not passing or n in (0, len(calls) - 1):
            yield arrival, departure


def _train(
    grid: _Grid, block: Block, stations: list[dict[str, Stop]], x: int, run: str
) -> Iterator[tuple[dict[str, str], dict[str, Place]]]:
    """Each call's cells, and where they are."""
    rows, above = grid.rows, {"train": block.header, **block.details}
    own = {name: rows[y][x] for name, y in above.items()} | {PRIVATE: run}
    own = {n: text for n, text in own.items() if n == "train" or any(map(str.isalnum, text))}
    shared = {name: grid.place(y, x) for name, y in above.items()}
    for arrival, departure in _calls(rows, stations, x):
        ys = {DEPARTURE: departure.y, ARRIVAL: arrival.y}
        texts = {side: signs.time_in(rows[y][x], side) for side, y in ys.items()}
        texts["station"] = arrival.station
        places = {side: grid.place(y, x) for side, y in ys.items()}
        yield texts | own, places | {"station": grid.place(*arrival.name_at)} | shared


def _drop_classes(draft: Draft, layout: Layout) -> None:
    """In print, `Type` is more often local or express, which says nothing about the crew."""
    kind = layout.cells.get("type")
    if isinstance(kind, Words) and not any(map(kind.knows, set(draft.column("type")))):
        draft.cells.pop("type", None)


def _finish(draft: Draft, sheet: Sheet) -> Draft:
    """Turn round the trains whose times run up the page."""
    arrivals, departures = (seconds_in(draft.cells[side]) for side in (ARRIVAL, DEPARTURE))
    names = draft.cells[PRIVATE]
    runs = [list(group) for _, group in groupby(range(len(names)), names.__getitem__)]
    order: list[int] = []
    either: bool | None = None
    for _, group in groupby(runs, lambda run: names[run[0]].split()[0]):
        block = [(run, _runs_up([arrivals[y] for y in run])) for run in group]
        all_up = len(block) > 1 and all(up for _, up in block)
        for run, up in block:
            # Two times in the wrong order could as well be a slip.
            doubtful = up and len(run) == 2 and not all_up
            if doubtful and either is None:
                either = _ask_direction(draft, sheet, run[1])
            turned = up and (either or not doubtful)
            order += reversed(run) if turned else run
            for y in run if turned else ():
                if _runs_up([arrivals[y], departures[y]]):
                    _swap_times(draft, y)
    return draft.take(order)


def _runs_up(times: Sequence[int | None]) -> bool:
    known = [time for time in times if time is not None]
    steps = [(after - before) % DAY for before, after in pairwise(known) if after != before]
    return bool(steps) and all(step > DAY / 2 for step in steps)


def _swap_times(draft: Draft, y: int) -> None:
    arrivals, departures = draft.cells[ARRIVAL], draft.cells[DEPARTURE]
    arrivals[y], departures[y] = departures[y], arrivals[y]
    _, places = draft.origins[y]
    draft.replace_places(y, {ARRIVAL: places[DEPARTURE], DEPARTURE: places[ARRIVAL]})


def _ask_direction(draft: Draft, sheet: Sheet, y: int) -> bool:
    message = msg(
        "is earlier than the time above it. Either its train runs up the page, or it is a slip"
    )
    options = {"either": "", "down": ""}
    answer = sheet.ask(sheet.key_for("direction"), draft.spot(y, ARRIVAL), message, options)
    sheet.blocked |= answer is None
    return answer == "either"


def _template(stations: Sequence[str]) -> Table:
    blank = ("",) * _TEMPLATE_TRAINS
    rows = [("Working", "", *blank)]
    for station in stations or ("First station", "Second station", "Last station"):
        rows += [(station, "arr", *blank), ("", "dep", *blank)]
    return make_table("grid", ("Train", "", *blank), rows)


GRID = FreeForm("grid", _fits, _read, _finish, _template)

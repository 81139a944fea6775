"""The shape of a grid: its blocks, and in each the columns of trains and the rows of stations."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby

from solver.tables.spelling.times import seconds_of
from solver.tables.timetables import signs
from solver.tables.timetables.signs import is_mark, is_timelike, meaning

Rows = Sequence[Sequence[str]]


@dataclass(frozen=True)
class Stop:
    """A row of times. `name_at` is the cell that names its station."""

    y: int
    station: str
    name_at: tuple[int, int]
    side: str | None


@dataclass
class Block:
    """Trains that share a column of stations. `details` has the rows of `working` and the like."""

    header: int
    trains: list[int]
    stops: list[Stop] = field(default_factory=list)
    details: dict[str, int] = field(default_factory=dict)
    nameless: list[int] = field(default_factory=list)


def find_blocks(rows: Rows, numbers: Sequence[int], known: Callable[[str], bool]) -> list[Block]:
    """`known` tells a station that the railway has, whatever else its name may look like."""
    headers = list(_labelled_headers(rows)) or _bare_headers(rows, numbers) or _titled_headers(rows)
    if not headers:
        return []
    # Whatever stands above the first block's train numbers stands above the others' too.
    lead = _details_above(rows, headers[0], len(rows))
    tops = [y - _details_above(rows, y, lead) for y in headers]
    blocks = []
    for header, top, end in zip(headers, tops, [*tops[1:], len(rows)], strict=True):
        blocks += _side_by_side(rows, header, range(top, end), known)
    return [block for block in blocks if block.stops]


def _labelled_headers(rows: Rows) -> Iterator[int]:
    """Rows that say `Train` or, where no such row comes just before, `Station`."""
    fresh = False
    for y, row in enumerate(rows):
        labels = {meaning(cell) for cell in row if cell}
        if None in labels and (signs.TRAIN in labels or (signs.STATION in labels and not fresh)):
            fresh = signs.TRAIN in labels
            yield y
        elif fresh and labels.isdisjoint((*signs.OF_THE_TRAIN, signs.NOTE)):
            fresh = not any(map(is_timelike, row))


def _bare_headers(rows: Rows, numbers: Sequence[int]) -> list[int]:
    """Rows of train numbers, with nothing over the stations."""
    starts = [_first(row) for row in rows if any(map(is_timelike, row[_first(row) + 1 :]))]
    left, headers = min(starts, default=0), list[int]()
    for y, row in enumerate(rows):
        names = [cell for cell in row if cell]
        if _first(row) > left and all(any(map(str.isdigit, n)) and ":" not in n for n in names):
            after_gap = not headers or numbers[y] > numbers[y - 1] + 1
            if after_gap or not any(map(is_timelike, names)):
                headers.append(y)
    return headers


def _titled_headers(rows: Rows) -> list[int]:
    """Rows of train numbers beside some other word, if those cannot be taken for times."""
    colons = any(":" in cell for row in rows for cell in row[_first(row) + 1 :])
    widest = max(sum(map(bool, row)) for row in rows)
    for row in rows:
        title, *names = [cell for cell in row if cell] or [""]
        if any(":" in name or (is_timelike(name) and not colons) for name in names):
            break
        if names and all(any(map(str.isdigit, name)) for name in names):
            return [y for y, other in enumerate(rows) if other[_first(other)] == title]
        if names and len(names) + 1 >= widest:
            break
    return []


def _first(row: Sequence[str]) -> int:
    return next((x for x, cell in enumerate(row) if cell), 0)


def _details_above(rows: Rows, header: int, most: int) -> int:
    count = 0
    while count < min(most, header):
        row = rows[header - count - 1]
        if meaning(row[_first(row)]) not in (*signs.OF_THE_TRAIN, signs.NOTE):
            break
        count += 1
    return count


def _side_by_side(
    rows: Rows, header: int, span: range, known: Callable[[str], bool]
) -> list[Block]:
    """A train reads from the nearest stations on its left, or failing that on its right."""
    names = rows[header]
    below = {x: [rows[y][x] for y in span if y > header and rows[y][x]] for x in range(len(names))}
    left = next((x for x, cells in below.items() if cells), 0)
    corner = next((x for x, name in enumerate(names) if name and meaning(name)), left)
    trains, stubs, nameless = set(), [], []
    for x, name in enumerate(names):
        timed = sum(map(is_timelike, below[x]))
        if name and not meaning(name) and (x > corner or 2 * timed > len(below[x])):
            trains.add(x)
        elif not name and timed and (trains or any(":" in cell for cell in below[x])):
            nameless.append(x)
        elif below[x]:
            stubs.append(x)
    blocks: list[Block] = []
    waiting: list[int] = []
    for is_train, group in groupby(sorted((*trains, *stubs)), trains.__contains__):
        columns = list(group)
        if is_train:
            (blocks[-1].trains if blocks else waiting).extend(columns)
        elif stub := _stub(names, {x: below[x] for x in columns}):
            blocks.append(Block(header, [] if blocks else waiting, nameless=nameless))
            blocks[-1].stops = list(_stops(rows, span, blocks[-1], stub, columns, known))
    for block in blocks:
        block.stops = [
            stop
            for stop in block.stops
            if (stop.name_at[0] == stop.y and known(stop.station))
            or _has_digits(rows[stop.y], block.trains)
        ]
    return blocks


def _has_digits(row: Sequence[str], trains: list[int]) -> bool:
    """A row of words, such as the trains' classes, is no row of times. A pass is part of one."""
    return any(any(map(str.isdigit, row[x][:9])) or signs.passes(row[x]) for x in trains)


def _stub(names: Sequence[str], columns: dict[int, list[str]]) -> tuple[int, int | None] | None:
    """Among the columns beside the trains: the stations', and that of `arr` and `dep` if any."""
    columns = {x: cells for x, cells in columns.items() if meaning(names[x]) != signs.KM}
    sided = [x for x, cells in columns.items() if _mostly(cells, _is_side)]
    side = sided[-1] if sided and len(columns) > 1 else None
    rest = [x for x in columns if x != side and not _mostly(columns[x], _is_plain_side)]
    headed = [x for x in rest if meaning(names[x]) == signs.STATION]
    worded = [x for x in rest if not _mostly(columns[x], is_timelike)]
    fullest = sorted(worded, key=lambda x: -len(columns[x]))
    return ((headed or fullest or rest)[0], side) if rest else None


def _is_side(text: str) -> bool:
    return signs.side_of(text) is not None or text == "〃" or meaning(text) == signs.NOTE


def _is_plain_side(text: str) -> bool:
    """`A` and `D` may also be stations."""
    return _is_side(text) and text not in ("A", "D")


def _mostly(cells: Sequence[str], test: Callable[[str], bool]) -> bool:
    return 2 * sum(map(test, cells)) > len(cells)


def _stops(
    rows: Rows,
    span: range,
    block: Block,
    stub: tuple[int, int | None],
    beside: list[int],
    known: Callable[[str], bool],
) -> Iterator[Stop]:
    """A row with no station of its own goes on with the station above."""
    x, side_x = stub
    station, name_at, side = "", (block.header, x), None
    for y in span:
        row = rows[y]
        label = "" if row[x] == "〃" else row[x]
        meanings = {meaning(row[at]) for at in beside if not (at == x and known(label))}
        if detail := next((name for name in signs.OF_THE_TRAIN if name in meanings), None):
            block.details.setdefault(detail, y)
        elif y > block.header:
            mark = "" if side_x is None else row[side_x]
            side = side if mark == "〃" else signs.side_of(mark)
            if label and (known(label) or not meaning(label)):
                station, suffix = (label, None) if known(label) else signs.split_side(label)
                name_at, side = (y, x), side or suffix
            elif label:
                side = signs.side_of(label)
            if station and meanings.isdisjoint((signs.NOTE, signs.STATION, signs.KM)):
                yield Stop(y, station, name_at, side)


def looks_like_grid(rows: Rows, blocks: Sequence[Block]) -> bool:
    """Nearly all its cells are times or marks, and it is no list of calls with odd headings."""
    cells = [rows[s.y][x] for b in blocks for s in b.stops for x in b.trains if rows[s.y][x]]
    timed = sum(map(is_timelike, cells))
    if timed < 2 or timed + sum(map(is_mark, cells)) < 0.75 * len(cells):
        return False
    names = [rows[block.header][x] for block in blocks for x in block.trains]
    if _mostly(names, lambda name: any(map(str.isdigit, name))):
        return True
    labels = {meaning(cell) for cell in rows[blocks[0].header]}
    repeats = max(Counter(stop.station for stop in blocks[0].stops).values())
    sure = _mostly(cells, lambda cell: is_mark(cell) or seconds_of(cell) is not None)
    return sure and repeats <= 2 and not {signs.TRAIN, signs.STATION} <= labels

"""The network as geometry: a row for each strand, with branches hanging below their junctions.

No two strands cross. A section that closes a loop ends at a second mention of its station.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate, pairwise

from app.printing.diagrams.labels import text_width
from solver.crew import Station
from solver.crew.closure.strands import Strand, strands
from solver.crew.closure.track import Pair, Track, pair

_MARGIN, _TABLET, _LAPTOP = 24, 780, 1260
_NARROWEST = 48
_TEXT_SIZE, _LONGEST_LABEL = 12, 26
_SLANT_DEGREES = 28


@dataclass(frozen=True)
class Stop:
    """One that is `repeated` has its proper place on another row."""

    station: str
    label: str
    x: int
    y: int
    repeated: bool


@dataclass(frozen=True)
class Stretch:
    """A section, from `left` to `right` along its row. A branch's first comes down from `top`."""

    section: Pair
    names: tuple[str, str]
    left: int
    right: int
    y: int
    top: int
    stop: Stop


@dataclass(frozen=True)
class NetworkDiagram:
    """Each stretch holds the stop at its right end; `starts` are the first stops of the trunks."""

    width: int
    height: int
    slant: int
    starts: list[Stop]
    stretches: list[Stretch]

    @property
    def small(self) -> bool:
        """Whether it stays legible when scaled to any window."""
        return self.width < 1.15 * _TABLET


def network_diagram(track: Track, stations: Mapping[str, Station]) -> NetworkDiagram:
    found = strands(track, stations)
    labels = {name: _label(stations[name]) for name in track.seconds}
    widths = [max(text_width(labels[name], _TEXT_SIZE) for name in s.stations) for s in found]
    widest = math.ceil(max(widths, default=0)) + 10
    starts = _first_columns(found)
    columns = max((x + len(s.stations) - 1 for x, s in zip(starts, found, strict=True)), default=1)
    # Names stand upright if the network then fits a laptop. A small one is spread over a tablet.
    slant = _SLANT_DEGREES if (columns + 1) * widest > _LAPTOP else 0
    step = max(
        (_TABLET - 2 * _MARGIN - widest) // columns,
        _NARROWEST if slant else max(widest, _NARROWEST),
    )
    overhang = math.ceil(widest * math.cos(math.radians(slant))) if slant else widest // 2
    left = _MARGIN if slant else _MARGIN + overhang
    rows = _rows(found, starts, math.ceil(overhang / step) if slant else 0)
    levels = _levels(rows, widths, slant)
    heights = [levels[row] for row in rows]
    width = left + columns * step + overhang + _MARGIN
    diagram = NetworkDiagram(width, max(heights, default=0) + _MARGIN, slant, [], [])
    for strand, start, y in zip(found, starts, heights, strict=True):
        last = len(strand.stations) - 1
        stops = [
            Stop(name, labels[name], left + (start + n) * step, y, strand.rejoins and n == last)
            for n, name in enumerate(strand.stations)
        ]
        top = y if strand.parent is None else heights[strand.parent]
        diagram.starts.extend(stops[:1] if strand.parent is None else ())
        for a, b in pairwise(stops):
            names = stations[a.station].name, stations[b.station].name
            diagram.stretches.append(
                Stretch(pair(a.station, b.station), names, a.x, b.x, y, top, b)
            )
            top = y
    return diagram


def _label(station: Station) -> str:
    """Plans go by the id, so a short one is shown too."""
    coded = len(station.id) <= 4 and station.id not in (station.name, station.name[:4])
    label = f"{station.id} {station.name}" if coded else station.name
    return label if len(label) <= _LONGEST_LABEL else label[: _LONGEST_LABEL - 1] + "…"


def _first_columns(found: list[Strand]) -> list[int]:
    starts: list[int] = []
    for strand in found:
        if strand.parent is None:
            starts.append(0)
        else:
            along = found[strand.parent].stations.index(strand.stations[0])
            starts.append(starts[strand.parent] + along)
    return starts


def _rows(found: list[Strand], starts: list[int], overhang: int) -> list[int]:
    """Branches come from right to left, so each can drop below all that is in its way."""
    lowest: dict[int, int] = {}
    rows: list[int] = []
    for strand, start in zip(found, starts, strict=True):
        span = range(start, start + len(strand.stations) + overhang)
        if strand.parent is None:
            lowest = dict.fromkeys(span, max(rows, default=-1))
        rows.append(max(lowest.get(column, -1) for column in span) + 1)
        lowest.update(dict.fromkeys(span, rows[-1]))
    return rows


def _levels(rows: list[int], widths: list[float], slant: int) -> list[int]:
    """The y of each row, with room above it for its longest name."""
    rises = [0.0] * (max(rows, default=0) + 1)
    for row, width in zip(rows, widths, strict=True):
        rises[row] = max(rises[row], width * math.sin(math.radians(slant)))
    return [y - 20 for y in accumulate(math.ceil(rise) + (46 if slant else 56) for rise in rises)]

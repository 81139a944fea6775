"""The network as geometry: a row for each strand, with branches hanging below their junctions.

No two strands cross. A section that closes a loop ends at a second mention of its station.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise

from app.diagrams.labels import text_width
from solver.crew import Station
from solver.crew.closure.strands import Strand, strands
from solver.crew.closure.track import Pair, Track, pair

_MARGIN, _ROOM = 28, 1240
_NARROWEST, _WIDEST = 52, 150
_TEXT_SIZE, _LONGEST_LABEL = 12, 26
SLANT_DEGREES = 32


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


def network_diagram(track: Track, stations: Mapping[str, Station]) -> NetworkDiagram:
    found = strands(track, stations)
    labels = {name: _label(stations[name]) for name in track.seconds}
    widest = math.ceil(max((text_width(t, _TEXT_SIZE) for t in labels.values()), default=0)) + 14
    starts = _first_columns(found)
    columns = max((x + len(s.stations) - 1 for x, s in zip(starts, found, strict=True)), default=1)
    step = min(max((_ROOM - 2 * _MARGIN - widest) // columns, _NARROWEST), _WIDEST)
    slant = SLANT_DEGREES if widest > step else 0
    rise = math.ceil(widest * math.sin(math.radians(slant))) + 22
    overhang = math.ceil(widest * math.cos(math.radians(slant))) if slant else widest // 2
    left = _MARGIN if slant else max(overhang, _MARGIN)
    rows = _rows(found, starts, math.ceil(overhang / step))
    diagram = NetworkDiagram(
        left + columns * step + max(overhang, _MARGIN) + 8,
        (max(rows, default=0) + 1) * (rise + 30) + 8,
        slant,
        [],
        [],
    )
    heights = [8 + rise + row * (rise + 30) for row in rows]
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

"""One pairing as a line through its stations, with time running to the right."""

from dataclasses import dataclass

from app.printing.diagrams.labels import text_width
from solver.pairings import Trip
from solver.pairings.rules import DAY
from solver.pairings.timing import Tour

_WIDTH, _LEVEL, _TOP, _MARGIN = 680, 56, 34, 40


@dataclass(frozen=True)
class Stroke:
    """A leg from `start` to `end`, and the wait before it from `since`."""

    trip: Trip
    worked: bool
    since: float
    start: tuple[float, int]
    end: tuple[float, int]


@dataclass(frozen=True)
class Diagram:
    """Stations' names end at `left`. `midnights` has each one's time and place."""

    width: int
    height: int
    left: int
    stations: dict[str, int]
    midnights: list[tuple[int, float]]
    strokes: list[Stroke]


def diagram_of(tour: Tour) -> Diagram:
    names = dict.fromkeys(trip.origin for trip in tour.trips)
    levels = {name: _TOP + _LEVEL * place for place, name in enumerate(names)}
    left = round(max(text_width(name) for name in names)) + 16

    def x(time: int) -> float:
        return round(
            left + _MARGIN + (time - tour.start) / tour.duration * (_WIDTH - 2 * _MARGIN), 1
        )

    readies = (tour.start, *(trip.end for trip in tour.trips[:-1]))
    strokes = [
        Stroke(
            trip,
            worked,
            x(ready),
            (x(trip.start), levels[trip.origin]),
            (x(trip.end), levels[trip.destination]),
        )
        for trip, worked, ready in zip(tour.trips, tour.worked, readies, strict=True)
    ]
    midnights = [(t, x(t)) for t in range(tour.start // DAY * DAY + DAY, tour.end, DAY)]
    return Diagram(left + _WIDTH, max(levels.values()) + 24, left, levels, midnights, strokes)

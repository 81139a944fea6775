"""For a planner with no list of stations, where a slip of the keyboard makes a new one."""

from collections.abc import Iterable, Iterator

from solver.messages import msg
from solver.tables.spelling.words import fold


def look_alike_stations(stations: Iterable[str]) -> Iterator[str]:
    """A warning for each name that differs from another only in case, width or punctuation."""
    first: dict[str, str] = {}
    for name in sorted(set(stations)):
        if (other := first.setdefault(fold(name) or name, name)) != name:
            yield msg(
                'The stations "{first}" and "{second}" look alike, but are taken for two places.',
                other,
                name,
            )

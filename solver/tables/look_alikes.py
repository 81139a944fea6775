"""For names that no other table lists, where a slip of the keyboard makes a new one."""

from collections.abc import Iterable, Iterator

from solver.messages import msg
from solver.tables.spelling.words import fold


def look_alikes(names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Pairs that differ only in case, width or punctuation."""
    first: dict[str, str] = {}
    for name in sorted(set(names)):
        if (other := first.setdefault(fold(name) or name, name)) != name:
            yield other, name


def look_alike_stations(stations: Iterable[str]) -> Iterator[str]:
    for pair in look_alikes(stations):
        yield msg(
            'The stations "{first}" and "{second}" look alike, but are taken for two places.', *pair
        )

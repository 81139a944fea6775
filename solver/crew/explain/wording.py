"""Names and lists, as a dispatcher reads them."""

from collections.abc import Iterable

from solver.crew.case import Case

_MOST_NAMES = 4


def place(case: Case, station: str) -> str:
    """The station's name, and the code by which the tables know it."""
    name = case.stations[station].name
    return name if name == station else f"{name} ({station})"


def listed(names: Iterable[str], joint: str = "and") -> str:
    *others, last = names
    return f"{', '.join(others)} {joint} {last}" if others else last


def some(names: Iterable[str]) -> str:
    """A few of the names, as examples."""
    return listed(list(names)[:_MOST_NAMES], "or")

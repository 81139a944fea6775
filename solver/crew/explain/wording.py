"""Names and lists, as a dispatcher reads them."""

from collections.abc import Iterable

from solver.crew.case import Case
from solver.messages import OR, listed

_MOST_NAMES = 4


def place(case: Case, station: str) -> str:
    """The station's name, and the code by which the tables know it."""
    name = case.stations[station].name
    return name if name == station else f"{name} ({station})"


def some(names: Iterable[str]) -> str:
    """A few of the names, as examples."""
    return listed(list(names)[:_MOST_NAMES], OR)

"""Short names for depots. A duty is its depot's name and a number, and must fit on a chart."""

import re
from collections import Counter
from collections.abc import Collection, Mapping

from solver.crew.case import Station
from solver.crew.closure.names import unique

_LONGEST = 10
_GENERIC = {"station", "stn", "terminal", "terminus", "bahnhof", "bhf", "hbf", "gare", "estación"}
# A word in half of so many stations' names is the railway's own, and tells none from another.
_ENOUGH_STATIONS = 6


def depot_names(stations: Mapping[str, Station], chosen: Collection[str]) -> dict[str, str]:
    """By station. One whose id is short already gives its depot that."""
    counts = Counter(word for name in stations for word in {w.casefold() for w in _words(name)})
    least = max(len(stations), _ENOUGH_STATIONS) / 2
    generic = _GENERIC | {word for word, count in counts.items() if count >= least}
    wanted = {name: _short(name, generic) for name in stations if name in chosen}
    # No depot may look as if it were at another station.
    taken = set(stations)
    return {name: name if short == name else unique(short, taken) for name, short in wanted.items()}


def _words(name: str) -> list[str]:
    """Without any id in brackets, which tells namesakes apart."""
    return re.findall(r"[^\W_]+(?:['’][^\W_]+)?", re.sub(r"\s*\(.*\)$", "", name))


def _short(name: str, generic: Collection[str]) -> str:
    if len(name) <= _LONGEST and " " not in name:
        return name
    words = [w for w in _words(name) if w.casefold() not in generic] or _words(name) or [name]
    if len(whole := " ".join(words)) <= _LONGEST:
        return whole
    if len(words) == 1:
        return whole if len(whole) <= 2 * _LONGEST else whole[:_LONGEST]
    # A street's number is all that tells it from the next street.
    initials = (match[0] for word in words if (match := re.match(r"\d+|.", word)))
    return "".join(initials).upper()[:_LONGEST]

"""Names that are never the same twice."""

from itertools import count


def unique(name: str, taken: set[str]) -> str:
    """The name, numbered if it is taken. The result is added to `taken`."""
    if name in taken:
        name = next(free for number in count(2) if (free := f"{name}-{number}") not in taken)
    taken.add(name)
    return name

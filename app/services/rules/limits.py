"""A railway's limits, each under an id that it keeps from version to version."""

from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import replace

from app.core.tables import table_of
from solver.crew import Limit
from solver.crew.reading.limits import LIMITS, cells_of, limits_table, read_limits
from solver.tables import Tables
from solver.tables.reader import Names, Reader

Limits = Mapping[str, Limit]
# A row of a limits table, by column.
Cells = Mapping[str, str]
# How the id of a limit begins until it is saved.
NEW = "new"


def read_rows(rows: Sequence[Cells]) -> list[Limit]:
    """Each by itself, whatever depot it names. Raise `BadInputError` with every fault."""
    reader = Reader({LIMITS.name: table_of(LIMITS, rows)})
    found = read_limits(reader, Names("a depot", None)) if rows else []
    reader.finish()
    return [tidied(limit) for limit, _ in found]


def tidied(limit: Limit) -> Limit:
    """With its name on one line, which is all that a form's field can hold."""
    return replace(limit, name=" ".join(limit.name.split()))


def from_stored(rows: Sequence[Cells]) -> dict[str, Limit]:
    return dict(zip((row["id"] for row in rows), read_rows(rows), strict=True))


def to_stored(limits: Limits) -> list[dict[str, str]]:
    return [{"id": key} | cells_of(limit) for key, limit in limits.items()]


def as_tables(limits: Iterable[Limit]) -> Tables:
    """No limits make no table, so that such a case is what it was before there were any."""
    table = limits_table(limits)
    return {LIMITS.name: table} if table.rows else {}


def subject(limit: Limit) -> Hashable:
    """What it bounds, and for which duties."""
    return limit.measure, limit.scope, limit.depot, limit.kind, frozenset(limit.when)


def shape(limit: Limit) -> Hashable:
    """All but its name and its numbers."""
    return subject(limit), limit.least is None, limit.most is None, limit.hard


# From the surest sign that two limits are one, to the least sure.
_LIKENESSES: tuple[Callable[[Limit], Hashable], ...] = (
    lambda limit: limit,
    lambda limit: limit.name and (limit.name, subject(limit)),
    lambda limit: limit.name and (limit.name, limit.measure, limit.scope, limit.depot),
    shape,
    subject,
)


def identified(limits: Iterable[Limit], known: Limits) -> dict[str, Limit]:
    """A table has no ids. Each limit takes that of the known one which it restates, if any."""
    given, free, ids = list(limits), dict(known), dict[int, str]()
    for likeness in _LIKENESSES:
        for place, limit in enumerate(given):
            sign = place not in ids and likeness(limit)
            if alike := [key for key, old in free.items() if sign and likeness(old) == sign]:
                ids[place] = alike[0]
                del free[alike[0]]
    return {ids.get(place, f"{NEW}{place + 1}"): limit for place, limit in enumerate(given)}

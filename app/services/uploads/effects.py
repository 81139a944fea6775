"""What an upload would do to the rows that are stored, so that none is lost unseen."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import NamedTuple

from app.core.i18n import _
from app.core.i18n.formats import listed, number
from app.core.tables import Record
from solver.tables import Tables
from solver.tables.reader import Layout, Reader

_Key = tuple[str, ...]
_NAMED = 12


@dataclass(frozen=True)
class Change:
    """`old` and `new` are the cells that differ. For a thing of many rows they are empty."""

    name: str
    old: Record
    new: Record


@dataclass(frozen=True)
class Replacement:
    """It counts rows, or with `by` the things of that column, as trains are.

    `kept_in` says where the old rows can still be had. If `keepable`, the user may have them stay.
    """

    table: str
    lost: list[Record]
    changed: list[Change]
    added: int
    same: int
    by: str = ""
    kept_in: str = ""
    keepable: bool = False


class CellChange(NamedTuple):
    """Of a table that has people down and dates across. A blank is an empty cell."""

    person: str
    day: date
    old: str
    new: str


@dataclass(frozen=True)
class ChangedCells:
    changes: Sequence[CellChange]
    same: int = 0


@dataclass(frozen=True)
class Effects:
    """`notes` tell what else follows, and `unused` why a table that was read is not stored."""

    replacements: Sequence[Replacement] = ()
    notes: Sequence[str] = ()
    unused: Mapping[str, str] = field(default_factory=dict)
    cells: ChangedCells | None = None


def some(names: Sequence[str]) -> str:
    """For a note: all of them, or the first few and how many more."""
    if len(names) <= _NAMED:
        return listed(names)
    more = _("%(count)s more", count=number(len(names) - _NAMED))
    return listed([*names[:_NAMED], more])


def replacements(
    layouts: Iterable[Layout], old: Tables, new: Tables, kept_in: str = ""
) -> list[Replacement]:
    """One for each table of `new` that takes the place of stored rows."""
    own = (layout.among(old | new) for layout in layouts if layout.name in new)
    pairs = ((t, _rows(old, t), _rows(new, t)) for t in own)
    return [replace(compare(t, was, now), kept_in=kept_in) for t, was, now in pairs if was]


def compare(layout: Layout, old: Sequence[Record], new: Sequence[Record]) -> Replacement:
    before, after = _by_key(layout, old), _by_key(layout, new)
    lost: list[Record] = []
    changed: list[Change] = []
    added = sum(1 if layout.along else len(rows) for k, rows in after.items() if k not in before)
    same = 0
    for key, was in before.items():
        now, name = after.get(key, []), " · ".join(filter(None, key))
        if was == now:
            same += 1 if layout.along else len(was)
        elif layout.along and now:
            changed.append(Change(name, {}, {}))
        elif layout.along:
            lost.append(dict(zip(layout.identity, key, strict=True)))
        elif len(was) == len(now) == 1:
            changed.append(Change(name, _unlike(was[0], now[0]), _unlike(now[0], was[0])))
        else:
            gone = Counter(tuple(r.items()) for r in was) - Counter(tuple(r.items()) for r in now)
            lost += map(dict, gone.elements())
            same += len(was) - gone.total()
            added += len(now) - len(was) + gone.total()
    by = layout.identity[0] if layout.along else ""
    return Replacement(layout.name, lost, changed, added, same, by)


def _rows(tables: Tables, layout: Layout) -> list[Record]:
    """With the columns that Kouro does not read, as those are lost with their rows too."""
    header = Reader(tables).header(replace(layout, needed=False))
    if header is None:
        return []
    known = {name: header.places[name] for name in layout.every_column if name in header.places}
    others = {h: x for x, h in enumerate(header.headings) if h and x not in known.values()}
    places = known | dict(sorted(others.items()))
    rows = (header.table.rows[y] for y in header.body())
    return [{name: row[x] for name, x in places.items()} for row in rows]


def _by_key(layout: Layout, rows: Iterable[Record]) -> dict[_Key, list[Record]]:
    groups: dict[_Key, list[Record]] = {}
    columns = layout.identity
    for row in rows:
        key = tuple(row.get(column, "") for column in columns)
        groups.setdefault(key, []).append({name: text for name, text in row.items() if text})
    return groups


def _unlike(row: Record, other: Record) -> Record:
    names = (name for name in row | other if row.get(name) != other.get(name))
    return {name: row.get(name, "") for name in names}

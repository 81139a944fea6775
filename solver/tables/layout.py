"""How a planner declares a table: its columns, their kinds, and the other forms that it takes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from solver.tables.kinds import Kind
from solver.tables.table import Table

if TYPE_CHECKING:
    from solver.tables.cleaning.draft import Draft
    from solver.tables.cleaning.sheet import Sheet

Mend = Callable[["Draft", "Sheet"], "Draft"]


@dataclass(frozen=True)
class Layout:
    """A table's columns. A `needed` table must be there, with at least one row.

    `cells` gives columns their kinds. `headings` and `aliases` add to the usual words for the
    columns and for the table. With `parts`, several files or sheets may share the rows. `mend`
    has the last word on the rows, once their cells are clean. `about` says what a row is.
    """

    name: str
    columns: tuple[str, ...]
    optional: tuple[str, ...] = ()
    needed: bool = False
    cells: Mapping[str, Kind] = field(default_factory=dict, compare=False)
    headings: Mapping[str, Sequence[str]] = field(default_factory=dict, compare=False)
    aliases: tuple[str, ...] = ()
    about: str = ""
    forms: "tuple[OtherColumns | FreeForm, ...]" = ()
    parts: bool = False
    mend: Mend | None = None


@dataclass(frozen=True)
class OtherColumns:
    """A form with headings of its own. `reshape` turns its rows into the table's."""

    name: str
    columns: tuple[str, ...]
    reshape: Callable[["Draft"], "Draft"]
    headings: Mapping[str, Sequence[str]] = field(default_factory=dict, compare=False)


@dataclass(frozen=True)
class FreeForm:
    """A form with no row of headings. `finish` follows `read` once the cells are clean.

    `template` makes an empty one, from the names of a railway's stations if there are any.
    """

    name: str
    fits: Callable[[Table], bool]
    read: Callable[["Sheet", Layout], "Draft"]
    finish: Mend | None = None
    template: Callable[[Sequence[str]], Table] | None = None

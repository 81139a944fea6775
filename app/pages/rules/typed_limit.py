"""One limit's fields on the form, and the limit that they make."""

from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Self

from app.core.i18n import _
from app.services.rules.limits import read_rows
from app.web.requests import Submission
from solver.crew import MEASURES, Limit
from solver.crew.cells import BOTH
from solver.crew.reading.limits import cells_of
from solver.errors import BadInputError, Fault

_FIELDS = ("name", "measure", "min", "max", "scope", "depot", "kind", "penalty")


@dataclass(frozen=True)
class TypedLimit:
    """`when` has each condition's measure, sign and amount. Only a `soft` one has its penalty."""

    fields: dict[str, str] = field(default_factory=lambda: dict.fromkeys(_FIELDS, ""))
    when: list[list[str]] = field(default_factory=list)
    soft: bool = False
    removed: bool = False

    @classmethod
    def of(cls, limit: Limit) -> Self:
        cells = cells_of(limit)
        when = [[c.measure, c.sign, MEASURES[c.measure].unit.written(c.amount)] for c in limit.when]
        return cls({name: cells[name] for name in _FIELDS}, when, not limit.hard)

    @classmethod
    def posted(cls, posted: Submission, prefix: str) -> Self:
        rows = posted.rows(f"{prefix}-if", f"{prefix}-sign", f"{prefix}-amount")
        return cls(
            {name: posted.text(f"{prefix}-{name}") for name in _FIELDS},
            [row for row in rows if row[0]],
            soft=bool(posted.text(f"{prefix}-soft")),
            removed=bool(posted.text(f"{prefix}-remove")),
        )

    @property
    def blank(self) -> bool:
        """Choices that a list shows from the start do not make a limit."""
        own = ("name", "measure", "min", "max", "penalty")
        return not (self.when or any(self.fields[name] for name in own))

    @property
    def cells(self) -> dict[str, str]:
        cells = self.fields | {"when": BOTH.join(map("".join, self.when))}
        cells |= {"measure": "duties"} if cells["scope"] == "share" else {}
        return cells | ({} if self.soft else {"penalty": ""})

    @cached_property
    def _read(self) -> Limit | list[Fault]:
        if gaps := self._gaps():
            return gaps
        try:
            return read_rows([self.cells])[0]
        except BadInputError as error:
            return [replace(fault, table="", row=None) for fault in error.faults]

    @property
    def limit(self) -> Limit | None:
        return self._read if isinstance(self._read, Limit) else None

    @property
    def faults(self) -> list[Fault]:
        return [] if isinstance(self._read, Limit) else self._read

    @property
    def so_far(self) -> Limit | None:
        """Failing the limit, one with no ends, whose spread helps to choose them."""
        if self.limit is None and self.cells["measure"]:
            with suppress(BadInputError):
                ends = {"min": "0", "max": "", "penalty": ""}
                return replace(read_rows([self.cells | ends])[0], least=None)
        return self.limit

    def _gaps(self) -> list[Fault]:
        """The reader would speak of a table's columns."""
        cells = self.cells
        gaps = (
            ("measure", not cells["measure"], _("Choose one from the list.")),
            ("max", not (cells["min"] or cells["max"]), _("Give the least, the most, or both.")),
            ("when", not all(row[2] for row in self.when), _("Give each condition an amount.")),
            (
                "when",
                cells["scope"] == "share" and not self.when,
                _("A share needs a condition, which says what duties it counts."),
            ),
            ("penalty", self.soft and not cells["penalty"], _("Give a price, or make it hard.")),
        )
        return [Fault("", message, column=column) for column, missing, message in gaps if missing]

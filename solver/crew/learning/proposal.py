"""A proposal, and all that was learned from one plan."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from hashlib import sha256

from solver.crew.learning.settings import Setting
from solver.crew.learning.sheets import Sheets
from solver.crew.plan import Duty
from solver.planner import Violation
from solver.tables import Tables


@dataclass(frozen=True)
class Proposal:
    """`exact` is the tightest value that the plan keeps, and `rounded` a plainer one that it keeps.

    A `ceiling` is tighter when it is lower. `present` is None if nothing is set, or if the
    setting has no number. It is `needed` if the plan breaks what is set now. Without the
    proposals that it `brings`, it would be bad input or have no effect.
    """

    setting: Setting
    evidence: str
    exact: float = 1
    rounded: float = 1
    present: float | None = None
    ceiling: bool = True
    needed: bool = False
    brings: tuple["Proposal", ...] = ()

    @cached_property
    def key(self) -> str:
        """The same for the same setting, whatever plan it is learned from."""
        return sha256(repr(self.setting).encode()).hexdigest()[:12]

    def keeps(self, value: float) -> bool:
        """Whether the plan keeps that value, given the other proposals."""
        return value >= self.exact if self.ceiling else value <= self.exact


@dataclass(frozen=True)
class Lessons:
    """`groups` has the proposals under their headings, in the order in which they are written.

    They rest on `duties`. Each of the plan's other duties is `left_out`, with the reason.
    `tables` are the case's, in their clean form.
    """

    tables: Tables
    groups: Mapping[str, tuple[Proposal, ...]]
    duties: tuple[Duty, ...]
    left_out: tuple[Violation, ...]

    @property
    def proposals(self) -> list[Proposal]:
        return [proposal for group in self.groups.values() for proposal in group]

    def values(self, exact: bool = False) -> dict[str, float]:
        """By key, each proposal that changes something."""
        every = ((each, each.exact if exact else each.rounded) for each in self.proposals)
        return {each.key: value for each, value in every if value != each.present}

    def changed_tables(self, values: Mapping[str, float]) -> Tables:
        """The tables that change if the proposals with these keys are taken, at these values."""
        taken = [proposal for proposal in self.proposals if proposal.key in values]
        values = {other.key: other.rounded for p in taken for other in p.brings} | dict(values)
        return written(self.tables, ((p, values[p.key]) for p in self.proposals if p.key in values))


def written(tables: Tables, taken: Iterable[tuple[Proposal, float]]) -> Tables:
    sheets = Sheets(tables)
    for proposal, value in taken:
        proposal.setting.write(sheets, value)
    return sheets.changed()

"""Rule values and limits together, as a version holds them."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from app.services.rules.easing import with_eased
from app.services.rules.limits import Cells, Limits, as_tables
from app.services.rules.values import (
    Values,
    as_table,
    for_depots,
    split_key,
    with_depots_renamed,
    with_relaxed,
)
from solver.rules import RULES_TABLE
from solver.tables import Tables


@dataclass(frozen=True)
class Agreement:
    values: Values = field(default_factory=dict)
    limits: Limits = field(default_factory=dict)

    @property
    def depots(self) -> set[str]:
        """Those that it names."""
        ruled = {split_key(key)[1] for key in self.values}
        return (ruled | {limit.depot for limit in self.limits.values()}) - {""}

    @property
    def tables(self) -> Tables:
        return {RULES_TABLE.name: as_table(self.values)} | as_tables(self.limits.values())

    def for_depots(self, depots: Collection[str]) -> "Agreement":
        """Without what it says of depots that the railway no longer has."""
        limits = {key: x for key, x in self.limits.items() if x.depot in ("", *depots)}
        return Agreement(for_depots(self.values, depots), limits)

    def renamed(self, names: Mapping[str, str]) -> "Agreement":
        limits = {k: replace(x, depot=names.get(x.depot, x.depot)) for k, x in self.limits.items()}
        return Agreement(with_depots_renamed(self.values, names), limits)

    def relaxed(self, values: Values, easings: Sequence[Cells]) -> "Agreement":
        return Agreement(with_relaxed(self.values, values), with_eased(self.limits, easings))

"""What a planner tells the rest of the application about itself."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from app.core.i18n import _, solver_text
from app.core.tables import records
from app.models import StoredPlan
from solver.planner import Figures
from solver.registry import get_planner
from solver.rules import RULES_TABLE, Rule
from solver.tables import Tables
from solver.tables.reader import Layout
from solver.tables.table import key_of


@dataclass(frozen=True, kw_only=True)
class Profile:
    """Text is marked with `N_`.

    `labels` names each choice, count and figure; a figure with no label is not shown. `subject` is
    the column of the plan's tables that comments are about. `rules` are those that have a field
    each on the run form. `headline` lists the figures that sum a plan up, and `unfit` names those
    whose labels would mislead for a plan. `example` and `demo` name folders of the demo.
    """

    name: str
    title: str
    upload_label: str
    layouts: Sequence[Layout]
    labels: Mapping[str, str]
    subject: str
    example: str
    counts: Callable[[Any], dict[str, int]]
    under_incident: bool = False
    lead: str = ""
    run_label: str = ""
    plan_title: str = ""
    rules: Mapping[str, Rule] = field(default_factory=dict)
    headline: Sequence[str] = ()
    unfit: Callable[[StoredPlan], Collection[str]] = field(default=lambda _: ())
    demo: tuple[str, str] | None = None

    def label(self, name: str) -> str:
        if name in self.rules:
            return solver_text(self.rules[name].label)
        return _(self.labels[name]) if name in self.labels else name

    def read_counts(self, tables: Tables) -> dict[str, int]:
        """Raise `BadInputError` unless the whole case can be read."""
        return self.counts(get_planner(self.name).read_case(tables))

    def labelled(self, counts: Mapping[str, int]) -> list[tuple[str, object]]:
        return [(self.label(key), counts[key]) for key in counts if key in self.labels]

    def figures(self, stored: StoredPlan) -> Figures:
        """Those to show."""
        unfit = self.unfit(stored)
        return {key: value for key, value in stored.summary.items() if key not in unfit}

    def own_rules(self, tables: Tables) -> dict[str, str]:
        """Each of `rules` as the case's table gives it, or else its default."""
        given = {key_of(row["rule"]): row["value"] for row in records(tables, RULES_TABLE)}
        return {name: given.get(name) or rule.default for name, rule in self.rules.items()}

"""What a planner tells the rest of the application about itself."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from app.core.i18n import _, solver_text
from app.core.tables import rules_in
from app.models import StoredPlan
from solver.planner import Figures
from solver.registry import get_planner
from solver.rules import Rule, Unit
from solver.tables import Tables
from solver.tables.cells import CellError
from solver.tables.reader import Layout
from solver.tables.table import key_of

# The tables, and a note of each entry made on the pages that is kept, and that is dropped.
Replaced = tuple[Tables, Sequence[str], Sequence[str]]


def _plainly(old: Tables, new: Tables) -> Replaced:
    return old | new, (), ()


@dataclass(frozen=True, kw_only=True)
class Profile:
    """Text is marked with `N_`.

    `labels` names each choice, count and figure; a figure with no label is not shown. `subject` is
    the column of the plan's tables that comments are about. `rules` are those that have a field
    each on the run form, and `other_rules` the rest. `headline` lists the figures that sum a plan
    up, and `figures` gives those to show of one. A case that is made on the pages starts with
    `starting_rules`, unless it sets them itself.
    `example` and `demo` name folders of the demo.

    `shortfalls` are the figures of work left undone, which lead a headline unless they are 0.
    `replaced` takes a case's tables and new ones, and puts the new in their place.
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
    other_rules: Mapping[str, Rule] = field(default_factory=dict)
    headline: Sequence[str] = ()
    figures: Callable[[StoredPlan], Figures] = field(default=lambda stored: stored.summary)
    starting_rules: Mapping[str, str] = field(default_factory=dict)
    demo: tuple[str, str] | None = None
    shortfalls: Sequence[str] = ()
    replaced: Callable[[Tables, Tables], Replaced] = field(default=_plainly)

    def rule(self, name: str) -> Rule | None:
        return self.rules.get(name) or self.other_rules.get(name)

    def label(self, name: str) -> str:
        if rule := self.rule(name):
            return solver_text(rule.label)
        return _(self.labels[name]) if name in self.labels else name

    def read_counts(self, tables: Tables) -> dict[str, int]:
        """Raise `BadInputError` unless the whole case can be read."""
        return self.counts(get_planner(self.name).read_case(tables))

    def labelled(self, counts: Mapping[str, int]) -> list[tuple[str, object]]:
        return [(self.label(key), counts[key]) for key in counts if key in self.labels]

    def own_rules(self, tables: Tables) -> dict[str, str]:
        """Each of `rules` as the case's table gives it, or else its default."""
        return {name: rule.default for name, rule in self.rules.items()} | self.spelt(
            rules_in(tables)
        )

    def spelt(self, values: Mapping[str, str]) -> dict[str, str]:
        """Rules and values in the one spelling that a form offers. Faulty ones stay as typed."""
        spelt = {}
        for name, text in values.items():
            if rule := self.rules.get(key_of(name.strip())):
                spelt[rule.name] = _spelt(rule, text.strip())
            else:
                spelt[name] = text
        return spelt

    def worded(self, name: str, value: str) -> str:
        """A value that has been `spelt`, for reading."""
        rule = self.rule(name)
        if rule and rule.unit is Unit.FLAG:
            return _("Yes") if value == "yes" else _("No")
        if rule and value in rule.choices and value in self.labels:
            return _(self.labels[value])
        return value or _("left blank")


def _spelt(rule: Rule, text: str) -> str:
    if not text:
        return text
    try:
        value = rule.parse(text)
        shown = rule.show(value)
        return shown if rule.parse(shown) == value else text
    except CellError:
        return text

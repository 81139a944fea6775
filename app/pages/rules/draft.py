"""The rule form as it was typed, for a railway or one depot, in normal times or in a phase."""

import json
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256

from app.services.rules.changes import Change, changes
from app.services.rules.reading import faults_in
from app.services.rules.values import InForce, Origin, Values, in_force, key_for, with_relaxed
from app.web.requests import Submission
from solver.crew import RULES
from solver.errors import Fault
from solver.rules import Rule
from solver.tables.cells import CellError


@dataclass
class Draft:
    """`saved` is what is stored now. For a phase that is what it relaxes of the `normal` rules.

    `edits` holds only what this person changed, so that saving keeps what another has changed
    meanwhile. `clashes` are the rules that both changed.
    """

    depots: Collection[str]
    depot: str
    saved: Values
    normal: Values | None = None
    edits: dict[str, str] = field(default_factory=dict)
    clashes: set[str] = field(default_factory=set)
    reason: str = ""

    @property
    def rules(self) -> list[Rule]:
        whole_railway = not self.depot and self.normal is None
        return [rule for rule in RULES.values() if rule.per_depot or whole_railway]

    def take(self, posted: Submission) -> None:
        self.reason = posted.text("reason")
        for rule in self.rules:
            typed, was = posted.text(f"rule-{rule.name}"), posted.text(f"was-{rule.name}")
            if _tidy(rule, typed) != was:
                self.edits[rule.name] = typed
                if self.stored(rule) not in (was, _tidy(rule, typed)):
                    self.clashes.add(rule.name)

    def stored(self, rule: Rule) -> str:
        return self.saved.get(key_for(rule.name, self.depot), "")

    def typed(self, rule: Rule) -> str:
        return self.edits.get(rule.name, self.stored(rule))

    def inherited(self, rule: Rule) -> InForce:
        """What holds while the field is blank."""
        others = {k: v for k, v in self.saved.items() if k != key_for(rule.name, self.depot)}
        holding = in_force(self._merged(others), rule.name, self.depot)
        if self.normal is None:
            return holding
        normal = in_force(self.normal, rule.name, self.depot)
        return normal if normal.text == holding.text else InForce(holding.text, Origin.PHASE)

    def depots_with_own(self, rule: Rule) -> dict[str, str]:
        """Where a value for the whole railway does not reach."""
        values = self._merged(self.saved)
        keys = {} if self.depot else {depot: key_for(rule.name, depot) for depot in self.depots}
        return {depot: values[key] for depot, key in keys.items() if key in values}

    @cached_property
    def values(self) -> dict[str, str]:
        """What saving would store."""
        own = {key_for(name, self.depot): _tidy(RULES[name], t) for name, t in self.edits.items()}
        return {key: text for key, text in {**self.saved, **own}.items() if text}

    @cached_property
    def faults(self) -> dict[str, Fault]:
        # Merging compares values, so each must be readable by itself first.
        unreadable = {k: t for k, t in self.values.items() if not _readable(k, t)}
        return faults_in(unreadable or self._merged(self.values), self.depots)

    def fault(self, rule: Rule) -> Fault | None:
        return self.faults.get(key_for(rule.name, self.depot))

    @property
    def changes(self) -> list[Change]:
        return [] if self.faults else changes(self._merged(self.saved), self._merged(self.values))

    @property
    def digest(self) -> str:
        """A preview sends this back, to show that it was of these values."""
        return sha256(json.dumps(self.values, sort_keys=True).encode()).hexdigest()[:16]

    def _merged(self, values: Values) -> Values:
        return values if self.normal is None else with_relaxed(self.normal, values)


def _tidy(rule: Rule, text: str) -> str:
    """As it is stored: 8:00 and ４８０ are both 480. What cannot be read stays as it is."""
    with suppress(CellError):
        return rule.show(rule.parse(text)) if text else ""
    return text


def _readable(key: str, text: str) -> bool:
    try:
        RULES[key.partition("@")[0]].parse(text)
    except CellError:
        return False
    return True

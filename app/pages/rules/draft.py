"""The rule form as it was typed, for a railway or one depot, in normal times or in a phase."""

import json
from collections.abc import Callable, Collection
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from hashlib import sha256

from app.pages.rules.easing_draft import EasingDraft
from app.pages.rules.limit_draft import LimitDraft
from app.services.rules.agreement import Agreement
from app.services.rules.changes import Differences, differences
from app.services.rules.reading import faults_in
from app.services.rules.values import (
    InForce,
    Origin,
    Values,
    in_force,
    key_for,
    split_key,
    standing_rules,
    with_relaxed,
)
from app.web.requests import Submission
from solver.crew import RULES
from solver.errors import Fault
from solver.rules import Rule
from solver.tables.cells import CellError


@dataclass
class Draft:
    """`saved` is what is stored now. For a phase that is what it relaxes of the `normal` rules.

    `edits` holds only what this person changed, so that saving keeps what another has changed
    meanwhile. `clashes` are the rules that both changed. `carried` has values that were proposed
    for other depots than this form's. `check` finds what else is wrong with the limits.
    """

    depots: Collection[str]
    depot: str
    saved: Values
    limits: LimitDraft | EasingDraft
    check: Callable[[Agreement], dict[str, Fault]]
    normal: Values | None = None
    edits: dict[str, str] = field(default_factory=dict)
    clashes: set[str] = field(default_factory=set)
    carried: dict[str, str] = field(default_factory=dict)
    reason: str = ""
    spread_of: str = ""

    @property
    def rules(self) -> list[Rule]:
        whole_railway = not self.depot and self.normal is None
        return [rule for rule in standing_rules().values() if rule.per_depot or whole_railway]

    def take(self, posted: Submission) -> None:
        self.reason, self.spread_of = posted.text("reason"), posted.text("spread-of")
        for rule in self.rules:
            typed, was = posted.text(f"rule-{rule.name}"), posted.text(f"was-{rule.name}")
            if _tidy(rule, typed) != was:
                self.edits[rule.name] = typed
                if self.stored(rule) not in (was, _tidy(rule, typed)):
                    self.clashes.add(rule.name)
        if self.normal is None:
            self.propose({row[0]: row[1] for row in posted.rows("carried", "carried-value")})
        self.limits.take(posted)

    def propose(self, values: Values) -> None:
        for key, text in values.items():
            name, depot = split_key(key)
            if name in standing_rules() and depot == self.depot:
                self.edits[name] = text
            elif name in standing_rules() and depot in self.depots:
                self.carried[key] = text

    @property
    def edited(self) -> bool:
        return bool(self.edits or self.carried or self.limits.edits)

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
        typed = self.carried | {key_for(name, self.depot): t for name, t in self.edits.items()}
        own = {key: _tidy(RULES[split_key(key)[0]], text) for key, text in typed.items()}
        return {key: text for key, text in {**self.saved, **own}.items() if text}

    @cached_property
    def faults(self) -> dict[str, Fault]:
        # Merging compares values, so each must be readable by itself first.
        unreadable = {k: t for k, t in self.values.items() if not _readable(k, t)}
        return faults_in(unreadable or self._merged(self.values), self.depots)

    def fault(self, rule: Rule) -> Fault | None:
        return self.faults.get(key_for(rule.name, self.depot))

    @cached_property
    def limit_faults(self) -> dict[str, list[Fault]]:
        return {key: [fault] for key, fault in self.check(self.after).items()} | self.limits.faults

    @property
    def sound(self) -> bool:
        return not (self.faults or self.limit_faults)

    @property
    def before(self) -> Agreement:
        """What holds now."""
        return Agreement(self._merged(self.saved), self.limits.before)

    @cached_property
    def after(self) -> Agreement:
        """What would hold, as far as it can be read."""
        return Agreement(
            self._merged(self.saved if self.faults else self.values), self.limits.after
        )

    @property
    def changes(self) -> Differences:
        return differences(self.before, self.after if self.sound else self.before)

    @property
    def digest(self) -> str:
        """A preview sends this back, to show that it was of these values."""
        content = self.values, self.limits.rows
        return sha256(json.dumps(content, sort_keys=True).encode()).hexdigest()[:16]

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

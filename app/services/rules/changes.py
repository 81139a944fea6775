"""What differs between two sets of rule values, or of limits."""

import math
from dataclasses import dataclass

from app.services.rules.agreement import Agreement
from app.services.rules.limits import Limits, subject
from app.services.rules.values import InForce, Values, in_force, in_order, split_key
from solver.crew import RULES, Limit
from solver.rules import Rule


@dataclass(frozen=True)
class Change:
    """The two values can be equal: one may be inherited, and the other set."""

    rule: Rule
    depot: str
    old: InForce
    new: InForce

    @property
    def looser(self) -> bool:
        return self.rule.per_depot and self.rule.loosens(self.old.text, self.new.text)

    @property
    def stricter(self) -> bool:
        return self.rule.per_depot and self.rule.loosens(self.new.text, self.old.text)


def changes(old: Values, new: Values) -> list[Change]:
    keys = in_order(key for key in old.keys() | new.keys() if old.get(key) != new.get(key))
    return [
        Change(RULES[rule], depot, in_force(old, rule, depot), in_force(new, rule, depot))
        for rule, depot in map(split_key, keys)
    ]


@dataclass(frozen=True)
class LimitChange:
    """A new limit has no `old`, and one that is removed or lifted has no `new`."""

    old: Limit | None
    new: Limit | None

    @property
    def looser(self) -> bool:
        return _allows_more(self.new, self.old)

    @property
    def stricter(self) -> bool:
        return _allows_more(self.old, self.new)


def _allows_more(one: Limit | None, other: Limit | None) -> bool:
    """In some way, and in no way less."""
    if not one or not other or subject(one) != subject(other):
        return False
    ours, theirs = _strictness(one), _strictness(other)
    return ours != theirs and all(a <= b for a, b in zip(ours, theirs, strict=True))


def _strictness(limit: Limit) -> tuple[float, float, float]:
    return (
        -math.inf if limit.least is None else limit.least,
        -math.inf if limit.most is None else -limit.most,
        math.inf if limit.penalty is None else limit.penalty,
    )


def limit_changes(old: Limits, new: Limits) -> list[LimitChange]:
    pairs = (LimitChange(old.get(key), new.get(key)) for key in {**old, **new})
    return [pair for pair in pairs if pair.old != pair.new]


@dataclass(frozen=True)
class Differences:
    rules: list[Change]
    limits: list[LimitChange]

    def __len__(self) -> int:
        return len(self.rules) + len(self.limits)


def differences(old: Agreement, new: Agreement) -> Differences:
    return Differences(changes(old.values, new.values), limit_changes(old.limits, new.limits))

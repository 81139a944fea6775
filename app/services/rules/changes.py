"""What differs between two sets of rule values."""

from dataclasses import dataclass

from app.services.rules.values import InForce, Values, in_force, in_order, split_key, with_relaxed
from solver.crew import RULES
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


def relaxations(normal: Values, relaxed: Values) -> list[Change]:
    """With a row for each depot whose own value gives way."""
    return changes(normal, with_relaxed(normal, relaxed))

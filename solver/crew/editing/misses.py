"""How badly rules are broken: an edit to a broken plan must make nothing worse."""

from collections.abc import Iterable
from typing import cast

from solver.messages import Message
from solver.planner import Violation

# What a breach weighs beside its minutes, so that one large miss ranks before two small ones.
_EACH = 30


def miss(violation: Violation) -> float:
    """By how much the check says that a rule is missed, or 0 for a rule with no amount."""
    message = violation.message
    return float(message.value("miss") or 0) if isinstance(message, Message) else 0


def badness(violations: Iterable[Violation]) -> float:
    return sum(_EACH + (miss(violation) or 10 * _EACH) for violation in violations)


def worsened(
    before: Iterable[Violation], after: Iterable[Violation], same_limits: bool = False
) -> list[Violation]:
    """Those of `after` that are new, or miss their rule by more. After a legal plan, all.

    Limits with no name share a `rule`. If both lists are under the `same_limits`, their words
    tell them apart.
    """

    def key(violation: Violation) -> tuple[object, ...]:
        message, rule = violation.message, violation.rule
        worded = same_limits and rule.startswith("limit:") and isinstance(message, Message)
        return violation.subject, rule, cast(Message, message).value("rule") if worded else None

    allowed: dict[tuple[object, ...], list[float]] = {}
    for violation in sorted(before, key=miss):
        allowed.setdefault(key(violation), []).append(miss(violation))
    found = []
    for violation in sorted(after, key=miss, reverse=True):
        misses = allowed.get(key(violation))
        if misses and miss(violation) <= misses[-1]:
            misses.pop()
        else:
            found.append(violation)
    return found

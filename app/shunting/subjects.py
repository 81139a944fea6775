"""Drivers' duties and their steps, as things to comment on."""

from collections.abc import Iterator

from app.plans.models import StoredPlan
from app.shunting import words
from app.shunting.night import key_of, nights_of


def described(stored: StoredPlan) -> Iterator[tuple[str, str, dict[str, str]]]:
    """Each duty's name, a key that lasts while its steps do, and a label for each step's key."""
    for night in nights_of(stored).values():
        for work in night.works.values():
            steps = {step.key: words.described(step) for step in work.steps}
            yield work.subject, key_of(*steps), steps

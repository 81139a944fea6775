"""Drivers' duties and their steps, as things to comment on."""

from collections.abc import Iterator

from app.models import StoredPlan
from app.services.plans.subjects import Subject, work_key
from app.services.shunting import words
from app.services.shunting.night import Work, night_of, nights_of


def drivers(stored: StoredPlan) -> Iterator[Subject]:
    for night in nights_of(stored).values():
        yield from map(_subject, night.works.values())


def drivers_in_use(stored: StoredPlan) -> dict[str, Subject]:
    """Those of the chosen point, by the driver's own name."""
    return {name: _subject(work) for name, work in night_of(stored).works.items()}


def _subject(work: Work) -> Subject:
    steps = {step.key: words.described(step) for step in work.steps}
    return Subject("driver", work.subject, work_key(*steps), "", steps)

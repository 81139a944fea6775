"""Drivers' duties and their steps, as things to comment on."""

from collections.abc import Iterator

from app.models import StoredPlan
from app.services.plans.subjects import Subject, work_key
from app.services.shunting import words
from app.services.shunting.night import nights_of


def drivers(stored: StoredPlan) -> Iterator[Subject]:
    for night in nights_of(stored).values():
        for work in night.works.values():
            steps = {step.key: words.described(step) for step in work.steps}
            yield Subject("driver", work.subject, work_key(*steps), "", steps)

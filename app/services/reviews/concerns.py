"""A plan's concerns, grouped by their reason."""

from dataclasses import dataclass

from app.services.plans.crew_plan import CrewPlan
from app.services.reviews.distinct import distinct
from app.services.reviews.marks import Marks
from app.services.reviews.measures import Measures, measure
from app.services.reviews.verdicts import REASONS, UNWORKABLE


@dataclass(frozen=True)
class Concern:
    """The distinct duties that are a concern or unworkable for one reason, the unworkable first."""

    reason: str
    duties: list[Measures]


def concerns(shown: CrewPlan, marks: Marks) -> list[Concern]:
    """The commonest first. Of two as common, that with more unworkable duties."""
    grouped: dict[str, list[Measures]] = {reason: [] for reason in REASONS}
    named = distinct(
        shown, (key for key in shown.duties if marks[key].current and marks[key].reason)
    )
    for name in sorted(named, key=lambda name: marks[name].verdict != UNWORKABLE):
        grouped[marks[name].reason].append(measure(shown.case, shown.duties[name]))

    def weight(concern: Concern) -> tuple[int, int]:
        verdicts = [marks[one.duty.key].verdict for one in concern.duties]
        return len(verdicts), verdicts.count(UNWORKABLE)

    found = [Concern(reason, duties) for reason, duties in grouped.items() if duties]
    return sorted(found, key=weight, reverse=True)

"""Where a duty's steps run on the railway."""

from collections.abc import Sequence

from app.services.plans.lines import RailLine
from solver.crew import Call, Case, DutyReview
from solver.crew.case import Section
from solver.crew.checking.steps import Step


def legs_on(line: RailLine, case: Case, review: DutyReview) -> int:
    """How many of a duty's steps run on a line, or stand by at one of its stations."""
    return sum(
        (step.activity == "standby" and step.origin in line.places)
        or any(
            len({call.station for call in calls_of(case, part)} & line.places.keys()) > 1
            for part in sections_of(case, step)
        )
        for step in review.steps
    )


def sections_of(case: Case, step: Step) -> Sequence[Section]:
    if step.trip is not None and step.activity == "drive":
        return case.trips[step.trip].sections
    return [step.ridden] if step.ridden else []


def calls_of(case: Case, part: Section) -> Sequence[Call]:
    return case.trains[part.train].calls[part.first : part.last + 1]

"""The figure of a duty that lies behind each reason for concern. Durations are seconds."""

from dataclasses import dataclass

from app.services.plans.waits import Wait, waits
from solver.crew import Case, Duty, Span, review_duty


@dataclass(frozen=True)
class Measures:
    """`meal` is the shortest taken on duty, and `connection` the one with least to spare."""

    duty: Duty
    labour: int
    clock_in: int
    meal: Span | None
    connection: Wait | None
    rides: int


def measure(case: Case, duty: Duty) -> Measures:
    review = review_duty(case, duty)
    # A transfer leaves when the crew is ready, so it cannot be missed.
    connections = (w for w in waits(case, duty, review) if w.rule and not w.before_transfer)
    return Measures(
        duty,
        review.labour,
        review.clock_in,
        meal=min(review.meals, key=lambda meal: meal.length, default=None),
        connection=min(connections, key=lambda wait: wait.slack, default=None),
        rides=sum(leg.activity == "ride" for leg in duty.legs),
    )


def limit(case: Case, duty: Duty, rule: str) -> int:
    seconds: int = getattr(case.depot_of(duty).rules, rule)
    return seconds

"""The figure of a duty that lies behind each reason for concern. Durations are seconds."""

from dataclasses import dataclass
from itertools import pairwise

from solver.crew import Case, Duty, Span, review_duty


@dataclass(frozen=True)
class Connection:
    """A wait for another train, and the rule that sets its least length."""

    length: int
    station: str
    rule: str


@dataclass(frozen=True)
class Measures:
    """`meal` is the shortest taken on duty, and `connection` the one with least to spare."""

    duty: Duty
    labour: int
    clock_in: int
    meal: Span | None
    connection: Connection | None
    rides: int


def measure(case: Case, duty: Duty) -> Measures:
    review = review_duty(case, duty)
    connections = [
        Connection(
            after.start - before.end,
            after.origin,
            "transfer_margin" if before.activity == "transfer" else "min_connection",
        )
        for before, after in pairwise(review.steps)
        if after.activity != "transfer" and before.vehicle != after.vehicle
    ]
    return Measures(
        duty,
        review.labour,
        review.clock_in,
        meal=min(review.meals, key=lambda meal: meal.length, default=None),
        connection=min(
            connections, key=lambda c: c.length - limit(case, duty, c.rule), default=None
        ),
        rides=sum(leg.activity == "ride" for leg in duty.legs),
    )


def limit(case: Case, duty: Duty, rule: str) -> int:
    seconds: int = getattr(case.depots[duty.depot].rules, rule)
    return seconds

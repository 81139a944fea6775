"""The figure of a duty that lies behind each reason for concern. Durations are seconds."""

from dataclasses import dataclass
from itertools import pairwise

from solver.crew import Case, Duty, Span, review_duty
from solver.crew.checking.steps import Step


@dataclass(frozen=True)
class Connection:
    """A wait for another train, and the rule that sets its `least` length.

    That is blank where the station has a connection time of its own.
    """

    length: int
    station: str
    rule: str
    least: int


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
    shifts = review.days if review.sleep else [review.steps]
    found = (_connection(case, duty, *pair) for steps in shifts for pair in pairwise(steps))
    return Measures(
        duty,
        review.labour,
        review.clock_in,
        meal=min(review.meals, key=lambda meal: meal.length, default=None),
        connection=min(filter(None, found), key=lambda c: c.length - c.least, default=None),
        rides=sum(leg.activity == "ride" for leg in duty.legs),
    )


def _connection(case: Case, duty: Duty, before: Step, after: Step) -> Connection | None:
    length, station = after.start - before.end, case.stations[after.origin]
    if after.activity == "transfer" or before.shares_vehicle(after):
        return None
    if before.activity == "transfer":
        rule = "transfer_margin"
    elif "standby" in (before.activity, after.activity):
        return None
    elif station.connection is not None:
        return Connection(length, station.id, "", station.connection)
    else:
        rule = "min_connection"
    return Connection(length, station.id, rule, limit(case, duty, rule))


def limit(case: Case, duty: Duty, rule: str) -> int:
    seconds: int = getattr(case.depots[duty.depot].rules, rule)
    return seconds

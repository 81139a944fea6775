"""Judges a plan from its rows alone. It shares no code with the search, so it can catch it out."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product

from solver.crew.case import Case
from solver.crew.changes import changed_from_previous
from solver.crew.checking.duty import DutyReview, days_by_date, review_duty
from solver.crew.checking.figures import plan_figures
from solver.crew.checking.home_rest import rests_between, short_rosters
from solver.crew.checking.limits import Measures, Standing, depot_standings
from solver.crew.checking.locks import broken_locks, unavailable_used
from solver.crew.checking.slips import likely_slips
from solver.crew.checking.tallies import tallies
from solver.crew.dates import Date, dated, later
from solver.crew.plan import Duty, Plan, Uncovered, undated
from solver.crew.rules import limit
from solver.crew.trips import (
    describe,
    describe_trip,
    lacks_driver,
    train_key,
    uncovered_row,
    uncovered_rows,
)
from solver.messages import msg
from solver.planner import Figures, Verdict, Violation, ending

_Reviews = Sequence[tuple[Duty, DutyReview]]


def check(case: Case, plan: Plan) -> Verdict:
    plan = plan if case.dates else undated(plan)
    reviews = [(duty, review_duty(case, duty)) for duty in plan.duties]
    drivers: dict[int, list[Duty]] = {}
    for duty, review in reviews:
        for trip in review.trips:
            drivers.setdefault(trip, []).append(duty)
    uncovered = set(case.due) - drivers.keys()
    rides = tuple(_rides_without_driver(case, reviews, uncovered))
    together = _together(case, reviews)
    violations = (
        *(violation for _, review in reviews for violation in review.violations),
        *_repeats(case, plan, drivers),
        *_begun_but_missing(case, plan),
        *staffing_violations(case, reviews),
        *broken_locks(case, plan, drivers),
        *_listing(case, plan, uncovered, _in_doubt(case, reviews)),
    )
    changed = sorted(changed_from_previous(case, plan.duties))
    figures = plan_figures(case, plan, reviews, uncovered, len(rides), together, len(changed))
    warnings = (*rides, *dict.fromkeys(short_rosters(case)), *likely_slips(case))
    subjects = tuple(msg("duty {name}", name) for name in changed)
    own = (standing for _, review in reviews for standing in review.standings)
    limits = tallies(case.limits, (*own, *together))
    return Verdict(figures, violations, warnings, subjects, limits)


def summary(case: Case, plan: Plan) -> Figures:
    """The content of summary.json."""
    figures = check(case, plan).figures
    bound = None if plan.lower_bound is None else round(plan.lower_bound, 4)
    return {"cost": None, "lower_bound": bound} | ending(plan.seconds, plan.cut_short) | figures


def standings(case: Case, duties: Iterable[Duty]) -> tuple[Standing, ...]:
    """Each duty against the limits that bear on it, and then each depot."""
    reviews = [(duty, review_duty(case, duty)) for duty in duties]
    return (*(one for _, review in reviews for one in review.standings), *_together(case, reviews))


def staffing_violations(case: Case, reviews: _Reviews) -> Iterator[Violation]:
    """What these duties break together, or by who works them, whatever trips they drive."""
    plan = Plan(tuple(duty for duty, _ in reviews), ())
    yield from _working_days(case, plan)
    yield from shared_violations(case, reviews)
    yield from rests_between(case, plan)
    yield from unavailable_used(case, plan)


def shared_violations(case: Case, reviews: _Reviews) -> Iterator[Violation]:
    """The depots' hard limits that these duties break together, and the beds that they overfill."""
    yield from (standing.violation for standing in _together(case, reviews) if standing.broken)
    yield from _beds(case, reviews)


def _together(case: Case, reviews: _Reviews) -> tuple[Standing, ...]:
    measured: dict[Date, list[tuple[Duty, Measures]]] = {day: [] for day in case.days}
    for duty, review in reviews:
        if review.steps and not review.closed:
            measured[duty.date].append((duty, review.measures))
    return tuple(
        standing
        for day, own in measured.items()
        for standing in depot_standings(case.limits_on(day), case.depots, own, day)
    )


def _beds(case: Case, reviews: _Reviews) -> Iterator[Violation]:
    nights = Counter((bed, duty.date) for duty, review in reviews if (bed := review.bed))
    for (name, day), count in nights.items():
        if (beds := case.beds(name, day)) is not None and count > beds:
            message = msg(
                "has {count} asleep in a night, {miss} over its beds ({beds})",
                count,
                count - beds,
                beds,
            )
            yield Violation("beds", message, msg("station {name}", dated(name, day)))


def _repeats(case: Case, plan: Plan, drivers: Mapping[int, list[Duty]]) -> Iterator[Violation]:
    for name, count in Counter(duty.key for duty in plan.duties).items():
        if count > 1:
            message = msg("is listed {count} times", count)
            yield Violation("listed_twice", message, msg("duty {name}", name))
    for trip, (first, *others) in drivers.items():
        for duty in others:
            what = describe_trip(case, trip)
            message = msg("drives {trip}, which duty {duty} already drives", what, first.key)
            yield Violation("driven_twice", message, msg("duty {name}", duty.key))


def _begun_but_missing(case: Case, plan: Plan) -> Iterator[Violation]:
    listed = {duty.key for duty in plan.duties}
    for key in case.worked:
        if key not in listed:
            message = msg("has begun, but is not in the plan")
            yield Violation("worked", message, msg("duty {name}", key))


def _working_days(case: Case, plan: Plan) -> Iterator[Violation]:
    """Days that are already worked count, but cannot break the rule by themselves."""
    used, worked = days_by_date(plan.duties), days_by_date(case.worked.values())
    for name, day in product(case.depots, dict.fromkeys((*case.days, *map(later, case.days)))):
        days, rules = used[name, day], case.depot(name, day).rules
        if (cap := rules.max_working_days) is not None and days > max(cap, worked[name, day]):
            miss, rule = days - cap, limit(rules, "max_working_days")
            message = msg("has {days} working days, {miss} over {rule}", days, miss, rule)
            yield Violation("max_working_days", message, msg("depot {name}", dated(name, day)))


def _in_doubt(case: Case, reviews: _Reviews) -> set[int]:
    """The trips that a duty with an unreadable leg may have been meant to drive."""
    return {
        trip
        for duty, review in reviews
        if not review.steps
        for leg in duty.legs
        if leg.activity in ("drive", "standby")
        for trip, _ in case.trips_of_train.get(train_key(leg, duty.date), ())
    }


def _listing(case: Case, plan: Plan, uncovered: set[int], doubt: set[int]) -> Iterator[Violation]:
    if len(plan.uncovered) == len(uncovered) and plan.uncovered == uncovered_rows(case, uncovered):
        return
    unlisted = set(uncovered)
    for row in plan.uncovered:
        trips = _trips_meant(case, row)
        if fresh := trips & unlisted:
            unlisted.remove(min(fresh))
            continue
        if trips & uncovered:
            message = msg("the uncovered table lists {trip} twice", describe(row))
        elif trips - case.due:
            message = msg("the uncovered table lists {trip}, which is not due", describe(row))
        elif trips:
            message = msg("the uncovered table lists {trip}, which has a driver", describe(row))
        else:
            message = msg("the uncovered table lists {trip}, not a trip", describe(row))
        yield Violation("uncovered", message)
    for trip in sorted(unlisted - doubt):
        what = describe_trip(case, trip)
        message = msg("nobody drives {trip}, but the uncovered table omits it", what)
        yield Violation("uncovered", message)


def _trips_meant(case: Case, row: Uncovered) -> set[int]:
    """A row may give the timetable's times, or the trip's with its pull-out and pull-in."""
    meant = set()
    for index, _ in case.trips_of_train.get(dated(row.train, row.date), ()):
        trip = case.trips[index]
        if (trip.origin, trip.destination) == (row.origin, row.destination):
            own = uncovered_row(case, trip)
            times = (own.start, own.end), (trip.start, trip.end)
            if own.train == row.train and (row.start, row.end) in times:
                meant.add(index)
    return meant


def _rides_without_driver(case: Case, reviews: _Reviews, uncovered: set[int]) -> Iterator[str]:
    for duty, review in reviews:
        for step in review.steps if uncovered else ():
            if (ride := step.ridden) and lacks_driver(case, ride, uncovered):
                yield msg(
                    "Duty {duty} rides {train} from {origin} to {destination}, but nobody "
                    "drives that train there.",
                    duty.key,
                    ride.train,
                    step.origin,
                    step.destination,
                )

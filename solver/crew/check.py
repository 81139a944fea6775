"""Judges a plan from its rows alone. It shares no code with the search, so it can catch it out."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from solver.crew.case import Case
from solver.crew.changes import changed_duties
from solver.crew.checking.duty import DutyReview, days_by_depot, review_duty
from solver.crew.checking.figures import plan_figures
from solver.crew.checking.home_rest import rests_between, short_rosters
from solver.crew.checking.limits import Standing, depot_standings
from solver.crew.checking.locks import broken_locks, unavailable_used
from solver.crew.checking.slips import likely_slips
from solver.crew.checking.tallies import tallies
from solver.crew.plan import Duty, Plan, Uncovered
from solver.crew.rules import limit
from solver.crew.trips import describe, describe_trip, lacks_driver, uncovered_row, uncovered_rows
from solver.messages import msg
from solver.planner import Figures, Verdict, Violation, ending

_Reviews = Sequence[tuple[Duty, DutyReview]]


def check(case: Case, plan: Plan) -> Verdict:
    reviews = [(duty, review_duty(case, duty)) for duty in plan.duties]
    drivers: dict[int, list[Duty]] = {}
    for duty, review in reviews:
        for trip in review.trips:
            drivers.setdefault(trip, []).append(duty)
    uncovered = set(range(len(case.trips))) - drivers.keys()
    rides = tuple(_rides_without_driver(case, reviews, uncovered))
    together = _together(case, reviews)
    violations = (
        *(violation for _, review in reviews for violation in review.violations),
        *_repeats(case, plan, drivers),
        *_working_days(case, plan),
        *shared_violations(case, reviews),
        *rests_between(case, plan),
        *unavailable_used(case, plan),
        *broken_locks(case, plan, drivers),
        *_listing(case, plan, uncovered, _in_doubt(case, reviews)),
    )
    figures = plan_figures(case, plan, reviews, uncovered, len(rides), together)
    warnings = (*rides, *dict.fromkeys(short_rosters(case)), *likely_slips(case))
    changed = sorted(changed_duties(case.previous, plan.duties)) if case.previous else []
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


def shared_violations(case: Case, reviews: _Reviews) -> Iterator[Violation]:
    """The depots' hard limits that these duties break together, and the beds that they overfill."""
    yield from (standing.violation for standing in _together(case, reviews) if standing.broken)
    yield from _beds(case, reviews)


def _together(case: Case, reviews: _Reviews) -> tuple[Standing, ...]:
    measured = [(duty, review.measures) for duty, review in reviews if review.steps]
    return tuple(depot_standings(case.limits, case.depots, measured))


def _beds(case: Case, reviews: _Reviews) -> Iterator[Violation]:
    for name, count in Counter(r.sleep.station for _, r in reviews if r.sleep).items():
        if (beds := case.stations[name].beds) is not None and count > beds:
            message = msg(
                "has {count} asleep in a night, {miss} over its beds ({beds})",
                count,
                count - beds,
                beds,
            )
            yield Violation("beds", message, msg("station {name}", name))


def _repeats(case: Case, plan: Plan, drivers: Mapping[int, list[Duty]]) -> Iterator[Violation]:
    for name, count in Counter(duty.name for duty in plan.duties).items():
        if count > 1:
            message = msg("is listed {count} times", count)
            yield Violation("listed_twice", message, msg("duty {name}", name))
    for trip, (first, *others) in drivers.items():
        for duty in others:
            what = describe_trip(case, trip)
            message = msg("drives {trip}, which duty {duty} already drives", what, first.name)
            yield Violation("driven_twice", message, msg("duty {name}", duty.name))


def _working_days(case: Case, plan: Plan) -> Iterator[Violation]:
    used = days_by_depot(plan.duties)
    for depot in case.depots.values():
        days, cap = used[depot.name], depot.rules.max_working_days
        if cap is not None and days > cap:
            miss, rule = days - cap, limit(depot.rules, "max_working_days")
            message = msg("has {days} working days, {miss} over {rule}", days, miss, rule)
            yield Violation("max_working_days", message, msg("depot {name}", depot.name))


def _in_doubt(case: Case, reviews: _Reviews) -> set[int]:
    """The trips that a duty with an unreadable leg may have been meant to drive."""
    return {
        trip
        for duty, review in reviews
        if not review.steps
        for leg in duty.legs
        if leg.activity in ("drive", "standby")
        for trip, _ in case.trips_of_train.get(leg.train, ())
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
    for index, _ in case.trips_of_train.get(row.train, ()):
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
                    duty.name,
                    ride.train,
                    step.origin,
                    step.destination,
                )

"""Unworkable duties as rows of the next run's rejected table."""

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from sqlalchemy import select
from sqlalchemy.orm import Session, undefer

from app.models import DutyVerdict, StoredPlan
from app.services.cases.store import Target
from app.services.plans.crew_plan import crew_plan
from app.services.plans.renamed import lasting_keys, plan_as_named_today
from app.services.reviews.verdicts import unworkable_before_a_run
from solver.crew import BasicDuty, Case, Duty, Trip, Uncovered, review_duty
from solver.crew.case import DAY, Rejected
from solver.crew.dates import Date, dated, later
from solver.crew.trips import uncovered_row

# A further trip mends none of these. It may well take the place of a ride.
_WORSE_WITH_MORE = {"workload", "early_start", "short_meal", "tight_connection"}


@dataclass(frozen=True)
class Ban:
    """`rejected` is None where the case has no such work, so that it cannot come back anyway."""

    given: DutyVerdict
    duty: Duty
    rejected: Rejected | None


def bans(
    session: Session, target: Target, after: Iterable[StoredPlan], case: Case, fine: Iterable[Duty]
) -> list[Ban]:
    """For a run of `target`. Those of all its plans count, or a third run would undo the first."""
    verdicts = unworkable_before_a_run(session, target, after)
    query = select(StoredPlan).where(StoredPlan.id.in_({v.plan_id for v in verdicts}))
    duties: dict[str, tuple[StoredPlan, Duty]] = {}
    for plan in session.scalars(query.options(undefer(StoredPlan.tables))):
        keys = lasting_keys(plan)
        duties |= {keys[duty.key]: (plan, duty) for duty in plan_as_named_today(plan).duties}
    accepted = [(duty.depot, _undated(case, _trips(case, duty))) for duty in fine]
    found = []
    for given in verdicts:
        plan, duty = duties[given.key]
        trips = _trips(case, duty) or _same_trips(case, plan, duty)
        # A practitioner who has since accepted these trips in one duty has the last word.
        work = _undated(case, trips)
        wider = [own for depot, own in accepted if depot == duty.depot and work and work <= own]
        if work not in wider:
            # With a single trip, that would bar the trip itself from the depot.
            with_more = given.reason in _WORSE_WITH_MORE and len(trips) > 1 and not wider
            rejected = Rejected(f"{given.duty} #{given.plan_id}", duty.depot, trips, with_more)
            found.append(Ban(given, duty, rejected if trips else None))
    return found


def cornered_depots(case: Case, present: Sequence[Ban], locked: Collection[str]) -> set[str]:
    """Depots with an unworkable duty none of whose trips fits the hours of another free crew.

    Its trips must now be shared between two, so with those locks some would have no driver.
    """
    free = [b for b in case.basic_duties.values() if b.available and b.key not in locked]
    return {
        ban.duty.depot
        for ban in present
        if case.basic_duties and ban.rejected
        if sum(any(_fits(case, basic, trip) for trip in ban.rejected.trips) for basic in free) < 2
    }


def _fits(case: Case, basic: BasicDuty, trip: Trip) -> bool:
    depot = case.depot_of(basic)
    days = (0, 1) if basic.kind == "overnight" or depot.rules.cross_midnight else (0,)
    nights = [DAY * day for day in days if later(basic.date, day) == trip.date]
    opens = basic.clock_in - depot.rules.max_early_clock_in
    closes = basic.end + depot.rules.max_late_clock_out
    in_hours = any(opens <= trip.start + night and trip.end + night <= closes for night in nights)
    in_zone = not depot.zone or trip.stations <= depot.zone
    return in_hours and in_zone and not case.lacking(trip, depot.name, basic.name, basic.date)


def _undated(case: Case, trips: Iterable[Trip]) -> frozenset[Uncovered]:
    return frozenset(replace(uncovered_row(case, trip), date=None) for trip in trips)


def _days(case: Case, duty: Duty) -> list[Date]:
    """The case's, with the duty's own first. A rejected duty is kept out of them all."""
    return sorted(case.days, key=lambda day: day != duty.date)


def _trips(case: Case, duty: Duty) -> frozenset[Trip]:
    """On the first date that has its legs."""
    moved = (duty if d == duty.date else replace(duty, name="", date=d) for d in _days(case, duty))
    trips = next(filter(None, (review_duty(case, each).trips for each in moved)), ())
    return frozenset(case.trips[trip] for trip in trips)


def _same_trips(case: Case, stored: StoredPlan, duty: Duty) -> frozenset[Trip]:
    """Those that a duty drove in its plan, if all still run though its rides may not."""
    drives = {(g.train, g.day - 1) for g in duty.legs if g.activity in ("drive", "standby")}
    for day in _days(case, duty) if duty.depot in case.depots else ():
        trains = {dated(train, later(day, days)) for train, days in drives}
        if trains <= case.trains.keys():
            then = crew_plan(stored)
            rows = _undated(then.case, (then.case.trips[t] for t in then.review(duty.key).trips))
            near = (
                case.trips[t] for train in trains for t, _ in case.trips_of_train.get(train, ())
            )
            trips = frozenset(trip for trip in near if _undated(case, [trip]) <= rows)
            if _undated(case, trips) == rows:
                return trips
    return frozenset()

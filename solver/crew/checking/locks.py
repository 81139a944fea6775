"""Whether a plan respects what the planner decided: locks, and who is unavailable."""

from collections.abc import Iterator, Mapping

from solver.crew.case import Case, Lock
from solver.crew.changes import same_work
from solver.crew.plan import Duty, Plan
from solver.crew.trips import describe_trip
from solver.messages import msg
from solver.planner import Violation


def unavailable_used(case: Case, plan: Plan) -> Iterator[Violation]:
    for duty in plan.duties:
        depot, basic = case.depots.get(duty.depot), case.basic_duties.get(duty.name)
        if depot and not depot.available:
            message = msg("is at depot {depot}, which is unavailable", depot.name)
            yield Violation("unavailable", message, msg("duty {name}", duty.name))
        elif basic and not basic.available:
            yield Violation("unavailable", msg("is unavailable"), msg("duty {name}", duty.name))


def broken_locks(case: Case, plan: Plan, drivers: Mapping[int, list[Duty]]) -> Iterator[Violation]:
    now = {duty.name: duty for duty in plan.duties}
    before = {duty.name: duty for duty in case.previous}
    for lock in case.locks:
        if lock.trip is not None:
            yield from _trip_lock(case, lock, lock.trip, drivers.get(lock.trip, []))
        elif lock.duty not in now:
            message = msg("is not in the plan, but locks row {row} keeps it", lock.row)
            yield _violation(lock, lock.duty, message)
        elif not same_work(before[lock.duty], now[lock.duty]):
            message = msg("has other legs than before, but locks row {row} keeps it", lock.row)
            yield _violation(lock, lock.duty, message)


def _trip_lock(case: Case, lock: Lock, trip: int, drivers: list[Duty]) -> Iterator[Violation]:
    named = [duty for duty in drivers if duty.name == lock.duty or duty.depot == lock.depot]
    what, row = describe_trip(case, trip), lock.row
    if lock.action == "forbid":
        for duty in named:
            message = msg("drives {trip}, but locks row {row} forbids it", what, row)
            yield _violation(lock, duty.name, message)
    elif not named:
        message = msg("does not drive {trip}, but locks row {row} assigns it", what, row)
        yield _violation(lock, lock.duty, message)


def _violation(lock: Lock, duty: str | None, message: str) -> Violation:
    return Violation(lock.action, message, msg("duty {name}", duty))

"""Whether a plan respects what the planner decided: locks, and who is unavailable."""

from collections.abc import Iterator, Mapping

from solver.crew.case import Case, Lock
from solver.crew.changes import same_work
from solver.crew.plan import Duty, Plan
from solver.crew.trips import describe_trip
from solver.planner import Violation


def unavailable_used(case: Case, plan: Plan) -> Iterator[Violation]:
    for duty in plan.duties:
        depot, basic = case.depots.get(duty.depot), case.basic_duties.get(duty.name)
        if depot and not depot.available:
            message = f"is at depot {depot.name}, which is unavailable"
            yield Violation("unavailable", message, f"duty {duty.name}")
        elif basic and not basic.available:
            yield Violation("unavailable", "is unavailable", f"duty {duty.name}")


def broken_locks(case: Case, plan: Plan, drivers: Mapping[int, list[Duty]]) -> Iterator[Violation]:
    now = {duty.name: duty for duty in plan.duties}
    before = {duty.name: duty for duty in case.previous}
    for lock in case.locks:
        if lock.trip is not None:
            yield from _trip_lock(case, lock, lock.trip, drivers.get(lock.trip, []))
        elif lock.duty not in now:
            yield _violation(lock, lock.duty, "is not in the plan", "keeps it")
        elif not same_work(before[lock.duty], now[lock.duty]):
            yield _violation(lock, lock.duty, "has other legs than before", "keeps it")


def _trip_lock(case: Case, lock: Lock, trip: int, drivers: list[Duty]) -> Iterator[Violation]:
    named = [duty for duty in drivers if duty.name == lock.duty or duty.depot == lock.depot]
    if lock.action == "forbid":
        for duty in named:
            yield _violation(lock, duty.name, f"drives {describe_trip(case, trip)}", "forbids it")
    elif not named:
        fact = f"does not drive {describe_trip(case, trip)}"
        yield _violation(lock, lock.duty, fact, "assigns it")


def _violation(lock: Lock, duty: str | None, fact: str, demand: str) -> Violation:
    return Violation(lock.action, f"{fact}, but locks row {lock.row} {demand}", f"duty {duty}")

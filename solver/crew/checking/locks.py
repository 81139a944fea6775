"""Whether a plan respects what the planner decided: locks, and who is unavailable."""

from collections.abc import Collection, Iterator, Mapping

from solver.crew.case import Case, Lock
from solver.crew.changes import same_work
from solver.crew.checking.duty import review_duty
from solver.crew.plan import Duty, Plan
from solver.crew.trips import describe_trip
from solver.messages import Message, msg, named
from solver.planner import Violation


def unavailable_used(case: Case, plan: Plan) -> Iterator[Violation]:
    for duty in plan.duties:
        if duty.key in case.worked and review_duty(case, duty).closed:
            continue
        depot = case.depot_of(duty) if duty.depot in case.depots else None
        basic = case.basic_duties.get(duty.key)
        if depot and not depot.available:
            message = msg("is at depot {depot}, which is unavailable", depot.name)
            yield Violation("unavailable", message, msg("duty {name}", duty.key))
        elif basic and not basic.available:
            yield Violation("unavailable", msg("is unavailable"), msg("duty {name}", duty.key))


def broken_locks(case: Case, plan: Plan, drivers: Mapping[int, list[Duty]]) -> Iterator[Violation]:
    now = {duty.key: duty for duty in plan.duties}
    before = {duty.key: duty for duty in case.previous}
    for lock in case.locks:
        if lock.trip is not None:
            yield from _trip_lock(case, lock, lock.trip, drivers.get(lock.trip, []))
        elif lock.duty not in now:
            message = msg("is not in the plan, but {lock} keeps it", _called(lock))
            yield _violation(lock, lock.duty, message)
        elif not same_work(before[lock.duty], now[lock.duty]):
            message = msg("has other legs than before, but {lock} keeps it", _called(lock))
            yield _violation(lock, lock.duty, message)


def _trip_lock(case: Case, lock: Lock, trip: int, drivers: list[Duty]) -> Iterator[Violation]:
    meant = [duty for duty in drivers if duty.key == lock.duty or duty.depot == lock.depot]
    what, row = describe_trip(case, trip), _called(lock)
    if lock.action == "forbid":
        for duty in meant:
            message = msg("drives {trip}, but {lock} forbids it", what, row)
            yield _violation(lock, duty.key, message)
    elif not meant:
        message = msg("does not drive {trip}, but {lock} assigns it", what, row)
        yield _violation(lock, lock.duty, message)


def kept_by_locks(
    case: Case, duties: Mapping[str, Duty], names: Collection[str | None]
) -> Iterator[Violation]:
    """Why none of these duties may be changed: each is still as a lock keeps it."""
    before = {duty.key: duty for duty in case.previous}
    for lock in case.locks:
        name = lock.duty or ""
        held = lock.action == "keep" and name in names and name in duties
        if held and same_work(before[name], duties[name]):
            yield _violation(lock, name, msg("is kept as it is by {lock}", _called(lock)))


def _called(lock: Lock) -> str:
    """A page has no table of locks to look a row up in."""
    return named(msg("locks row {row}", lock.row), msg("a lock"))


def row_named(message: str) -> int | None:
    """The row of the lock that a violation's message is about, if it is about one."""
    lock = message.value("lock") if isinstance(message, Message) else None
    return int(lock.value("name").value("row")) if lock else None


def _violation(lock: Lock, duty: str | None, message: str) -> Violation:
    return Violation(lock.action, message, msg("duty {name}", duty))

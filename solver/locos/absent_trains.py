"""Hauls whose train will not be there, because an earlier leg does not bring it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from solver.engine.moments import written
from solver.locos.case import Case
from solver.locos.trains import Task
from solver.messages import msg, sentences


@dataclass(frozen=True)
class Absent:
    """`earlier` is the nearest leg that is cancelled, given up or too late."""

    task: Task
    earlier: Task
    given_up: bool

    @property
    def reason(self) -> str:
        leg = self.earlier.origin, self.earlier.destination
        if self.given_up:
            return msg("Its leg from {origin} to {destination} has no locomotive.", *leg)
        if self.earlier.cancelled:
            return msg("Its leg from {origin} to {destination} is cancelled.", *leg)
        return msg(
            "Its leg from {origin} to {destination} arrives only at {arrival}.",
            *leg,
            written(self.earlier.arrival),
        )

    @property
    def message(self) -> str:
        task = self.task
        facts = task.train, task.origin, task.name, written(task.departure)
        lead = msg(
            "Train {train} will not have come to {station} for {task} at {departure}.", *facts
        )
        return sentences(lead, self.reason)


def absent_trains(
    case: Case, tasks: Iterable[Task], left: Collection[Task] = ()
) -> dict[Task, Absent]:
    """Among `tasks`, soonest first, if those `left` have no locomotive."""
    found = (_absent(case, task, left) for task in tasks if not task.cancelled)
    absent = sorted((one for one in found if one), key=lambda one: one.task.departure)
    return {one.task: one for one in absent}


def _absent(case: Case, task: Task, left: Collection[Task]) -> Absent | None:
    for earlier, broken in case.trains.hauls_before(task):
        if broken or earlier in left:
            return Absent(task, earlier, earlier in left)
    return None

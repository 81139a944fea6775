"""What a case shows before any search: trains that would be missed, and locomotives in trouble."""

from collections import defaultdict
from dataclasses import dataclass

from solver.engine.moments import written
from solver.locos.case import Case, Loco, Point, arrival_of, tasks_of
from solver.locos.plan import Entry, Inspection
from solver.locos.trains import Task
from solver.locos.walk import Walk
from solver.messages import msg


@dataclass(frozen=True)
class Missed:
    """The first task that a locomotive could not take as planned, and the rule in the way."""

    loco: str
    task: Task
    rule: str
    reason: str


@dataclass(frozen=True)
class Alert:
    loco: str
    message: str
    stranded: bool


def missed_trains(case: Case) -> list[Missed]:
    """What would go wrong if nothing were done, soonest first."""
    found = (_first_miss(case, loco) for loco in case.locos.values())
    return sorted((one for one in found if one), key=lambda one: one.task.departure)


def alerts(case: Case) -> list[Alert]:
    """The locomotives that are overdue for inspection, or can take no task at all."""
    departures: dict[str, list[Task]] = defaultdict(list)
    for task in sorted(case.scope.tasks.values(), key=lambda task: task.departure):
        departures[task.origin].append(task)
    found = (_alert(case, loco, departures[loco.station]) for loco in case.locos.values())
    return [alert for alert in found if alert]


def _first_miss(case: Case, loco: Loco) -> Missed | None:
    entries = _as_planned(case, loco)
    misses = Walk(case, loco, entries).misses
    if not misses:
        return None
    first = misses[0]
    task = next(case.scope.tasks[e] for e in entries[first.place :] if isinstance(e, str))
    return Missed(loco.name, task, first.violation.rule, first.violation.message)


def _as_planned(case: Case, loco: Loco) -> list[Entry]:
    """The planned sequence. An inspection slides within its wait, or lapses if it cannot."""
    entries: list[Entry] = []
    tasks = tasks_of(case.scope.sequences[loco.name])
    points: list[Point] = [loco, *tasks]
    for point, task in zip(points, tasks, strict=False):
        station, arrival = arrival_of(point)
        if point in case.scope.inspection_after and station in case.depots:
            latest = task.departure - case.depots[station].duration
            if latest >= max(arrival, case.start):
                entries.append(Inspection(latest))
        entries.append(task.name)
    return entries


def _alert(case: Case, loco: Loco, departures: list[Task]) -> Alert | None:
    name, station, due = loco.name, loco.station, written(loco.deadline)
    overdue = loco.deadline < max(loco.ready, case.start)
    late = name, due, station
    if any(_could_take(case, loco, task) for task in departures):
        message = msg(
            "{loco} is overdue since {due}, and must be inspected before it leaves {station}.",
            *late,
        )
        return Alert(name, message, False) if overdue else None
    if overdue:
        message = msg("{loco} is overdue since {due}, and is stranded at {station}.", *late)
    elif any(task.departure >= loco.ready + case.buffer(station) for task in departures):
        message = msg(
            "{loco} is stranded at {station}: its type, or its inspection due at {due}, "
            "rules out every task that leaves there.",
            name,
            station,
            due,
        )
    else:
        message = msg(
            "{loco} is stranded at {station}: no task leaves there once it is ready.", name, station
        )
    return Alert(name, message, True)


def _could_take(case: Case, loco: Loco, task: Task) -> bool:
    """Whether the task could be its first, with the depot to itself."""
    if not case.most_locos(task):
        return False
    ways: list[list[Entry]] = [[task.name]]
    if depot := case.depots.get(loco.station):
        latest = task.departure - depot.duration
        ways += (
            [Inspection(min(latest, case.span_start(span + 1) - 1)), task.name]
            for span in range(case.span(case.start), case.span(latest) + 1)
            if case.capacity(loco.station, span)
        )
    return any(not Walk(case, loco, way).misses for way in ways)

"""A plan's figures and broken rules, from its tables alone. It shares no code with the search."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from itertools import chain

from solver.engine.moments import written
from solver.locos.absent_trains import absent_trains
from solver.locos.case import Case, arrival_of
from solver.locos.forecast import alerts
from solver.locos.plan import Plan
from solver.locos.rules import PRICED
from solver.locos.trains import Task
from solver.locos.walk import Walk
from solver.messages import msg
from solver.planner import Figures, Verdict, Violation, ending
from solver.tables.look_alikes import look_alike_stations


def walks(case: Case, plan: Plan) -> dict[str, Walk]:
    return {
        name: Walk(case, loco, plan.sequences.get(name, ())) for name, loco in case.locos.items()
    }


def depot_loads(case: Case, fleet: Iterable[Walk]) -> Counter[tuple[str, int]]:
    """The inspections that begin at each depot in each span."""
    return Counter((v.station, case.span(v.begin)) for walk in fleet for v in walk.visits)


def check(case: Case, plan: Plan) -> Verdict:
    fleet = list(walks(case, plan).values())
    cover, left = _covered(case, fleet)
    absent = absent_trains(case, cover, set(left)).values()
    figures = _figures(case, fleet, left) | ({"without_train": len(absent)} if absent else {})
    warnings = (*(one.message for one in absent), *_warnings(case, fleet))
    return Verdict(figures, _violations(case, plan, fleet), warnings)


def violations(case: Case, plan: Plan, tick: Callable[[], None]) -> tuple[Violation, ...]:
    """Those of `check`, without its other work. `tick` is called often, and may raise."""
    fleet = []
    for name, loco in case.locos.items():
        tick()
        fleet.append(Walk(case, loco, plan.sequences.get(name, ())))
    return _violations(case, plan, fleet)


def summary(case: Case, plan: Plan) -> Figures:
    """The content of summary.json."""
    figures = check(case, plan).figures | {
        "lower_bound": plan.lower_bound,
        "importance_bound": plan.importance_bound,
        "period_hours": case.rules.period_hours,
    }
    if plan.full_cover_hours is not None:
        figures["full_cover_hours"] = plan.full_cover_hours
    return figures | ending(plan.seconds, plan.cut_short)


def _covered(case: Case, fleet: list[Walk]) -> tuple[Counter[Task], list[Task]]:
    """How many locomotives each task has, and the tasks that count as uncovered."""
    cover = Counter(move.task for walk in fleet for move in walk.moves)
    return cover, [t for t in case.scope.tasks.values() if t not in cover and case.is_required(t)]


def _violations(case: Case, plan: Plan, fleet: list[Walk]) -> tuple[Violation, ...]:
    cover, left = _covered(case, fleet)
    strangers = (name for name in plan.sequences if name not in case.locos)
    return (
        *(Violation("scope", msg("is not in the list of locomotives"), name) for name in strangers),
        *(miss.violation for walk in fleet for miss in walk.misses),
        *_capacity(case, fleet),
        *_cover(case, cover, left),
        *_listing(plan, left),
    )


def _figures(case: Case, fleet: list[Walk], left: list[Task]) -> Figures:
    counts: Counter[str] = Counter()
    for walk in fleet:
        counts.update(walk.counts())
    return {
        "cost": sum(counts[figure] * getattr(case.rules, rule) for figure, rule in PRICED.items()),
        "uncovered": len(left),
        "uncovered_importance": sum(map(case.weight, left)),
        "locos_changed": sum(walk.changed for walk in fleet),
        **{figure: counts[figure] for figure in PRICED},
    }


def _capacity(case: Case, fleet: list[Walk]) -> Iterator[Violation]:
    for (station, span), load in depot_loads(case, fleet).items():
        if load > (room := case.capacity(station, span)):
            facts = room, written(case.span_start(span)), load
            message = msg(
                "has room for {room} in the span from {since}, but inspects {load}", *facts
            )
            yield Violation("capacity", message, station)


def _cover(case: Case, cover: Counter[Task], left: list[Task]) -> Iterator[Violation]:
    for task, count in cover.items():
        if count > (most := case.most_locos(task)):
            message = msg("may have {most} at most, but has {count}", most, count)
            yield Violation("cover", message, task.name)
    hauled = {task.tandem: task.name for task in cover if task.tandem and not task.light}
    for task in left:
        if not task.light and task.tandem in hauled:
            message = msg(
                "has no locomotive, but {task} of its tandem has one", hauled[task.tandem]
            )
            yield Violation("tandem", message, task.name)
    for task, earlier in case.needs.items():
        if cover[task] and not cover[earlier]:
            message = msg("has a locomotive, but its earlier leg {task} has none", earlier.name)
            yield Violation("give_up_later_legs", message, task.name)


def _listing(plan: Plan, left: list[Task]) -> Iterator[Violation]:
    listed, missing = Counter(row.task for row in plan.uncovered), {task.name for task in left}
    for task in left:
        if task.name not in listed:
            yield Violation("listing", msg("has no locomotive, but is not listed"), task.name)
    for name, count in listed.items():
        if name not in missing:
            yield Violation("listing", msg("is listed as uncovered, but is not"), name)
        elif count > 1:
            yield Violation("listing", msg("is listed as uncovered more than once"), name)


def _warnings(case: Case, fleet: list[Walk]) -> Iterator[str]:
    troubles = alerts(case)
    yield from (alert.message for alert in troubles)
    ends = ((task.origin, task.destination) for task in case.timetable.values())
    yield from look_alike_stations(chain.from_iterable(ends))
    stranded = {alert.loco for alert in troubles if alert.stranded}
    for walk in fleet:
        if not walk.converges and walk.loco.name not in stranded:
            station, arrival = arrival_of(walk.point)
            stay = walk.loco.name, station, written(max(arrival, case.start))
            yield msg(
                "{loco} stays at {station} from {since}, and takes no convergence task.", *stay
            )

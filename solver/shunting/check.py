"""Judges any plan from its tables alone. It shares no code with the searches."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import permutations
from typing import Any, NamedTuple

from solver.engine.moments import written
from solver.planner import Figures, Verdict, Violation
from solver.shunting.case import Case
from solver.shunting.fewest import fewest_drivers
from solver.shunting.itinerary import Itinerary, itineraries
from solver.shunting.plan import Assignment, Plan, rounded


class Trade(NamedTuple):
    metres: int
    imbalance: Fraction


def trade_of(duties: Sequence[Itinerary]) -> Trade:
    loads = [duty.workload for duty in duties]
    imbalance = sum(load**2 for load in loads) - Fraction(sum(loads) ** 2, len(loads) or 1)
    return Trade(sum(duty.metres for duty in duties), imbalance)


def check(case: Case, plan: Plan) -> Verdict:
    points = itineraries(case, plan)
    if case.balanced:
        violations = _frontier(case, plan, points)
    else:
        cancelled = [row.task for row in plan.cancelled]
        violations = _complete(case, points.get("", []), plan.assignments, cancelled)
    return Verdict(_figures(case, plan, points), tuple(violations))


def summary(case: Case, plan: Plan) -> Figures:
    figures = _figures(case, plan, itineraries(case, plan))
    if case.balanced:
        figures["frontier_exact"] = plan.exact
    return figures | {"lower_bound": plan.lower_bound, "seconds": round(plan.seconds, 2)}


def _figures(case: Case, plan: Plan, points: dict[str, list[Itinerary]]) -> Figures:
    names = [point.name for point in plan.frontier] if case.balanced else [""]
    ranked = sorted((points.get(name, []) for name in dict.fromkeys(names)), key=trade_of)
    first = ranked[0] if ranked else []
    trade = trade_of(first)
    figures: dict[str, Any] = {
        "cost": trade.metres if case.balanced else rounded(_cost(case, plan, first)),
        "drivers_used": len({one.duty.driver for one in first}),
        "cancelled": len(plan.cancelled),
        "walking_metres": trade.metres,
        "imbalance": rounded(trade.imbalance),
    }
    if case.balanced:
        figures["frontier"] = [[t.metres, rounded(t.imbalance)] for t in map(trade_of, ranked)]
    return figures


def _cost(case: Case, plan: Plan, duties: Sequence[Itinerary]) -> Fraction:
    lost = (case.tasks[row.task] for row in plan.cancelled if row.task in case.tasks)
    return Fraction(sum(duty.cost for duty in duties) + sum(task.penalty for task in lost))


def _complete(
    case: Case, duties: Sequence[Itinerary], rows: Sequence[Assignment], cancelled: Sequence[str]
) -> Iterator[Violation]:
    """What is wrong with one whole set of duties."""
    listed = Counter([*(row.task for row in rows), *cancelled])
    for name in dict.fromkeys([*case.tasks, *listed]):
        if name not in case.tasks:
            yield Violation("tasks", "is not a task of the case", name)
        elif not listed[name]:
            yield Violation("tasks", "is neither assigned nor cancelled", name)
        elif listed[name] > 1:
            yield Violation("tasks", f"is assigned or cancelled {listed[name]} times", name)
    on_duty = Counter(one.duty.driver for one in duties)
    for name in dict.fromkeys([*on_duty, *(row.driver for row in rows)]):
        if name not in case.drivers:
            yield Violation("drivers", "is not an available driver", name)
        if not on_duty[name]:
            yield Violation("drivers", "has tasks, but no duty", name)
        elif on_duty[name] > 1:
            yield Violation("drivers", f"has {on_duty[name]} duties, and may have only one", name)
    rests = {(row.driver, row.task): row.lounge for row in rows}
    for one in duties:
        for rule, message in (*_hours(case, one), *_gaps(one, rests)):
            yield Violation(rule, message, one.duty.driver)


def _hours(case: Case, one: Itinerary) -> Iterator[tuple[str, str]]:
    sign_in, minutes = one.duty.sign_in, one.duty.sign_out - one.duty.sign_in
    if not one.tasks:
        yield "drivers", "has a duty with no task"
    if case.balanced:
        return
    if case.windows and not any(opens <= sign_in <= closes for opens, closes in case.windows):
        yield "windows", f"signs in at {written(sign_in)}, outside every window"
    if minutes > case.max_work:
        yield "max_work", f"is on duty for {minutes} min, and max_work is {case.max_work}"


def _gaps(one: Itinerary, rests: dict[tuple[str, str], bool]) -> Iterator[tuple[str, str]]:
    for task, gap in zip(one.tasks, one.gaps, strict=False):
        if gap.spare < 0:
            yield "walking", f"reaches task {task.name} {-gap.spare} min late"
        elif gap.lounge and not rests[one.duty.driver, task.name]:
            yield "lounge", f"should wait in the lounge before task {task.name}"
        elif rests[one.duty.driver, task.name] and not gap.lounge:
            yield "lounge", f"should wait outside before task {task.name}"
    if (spare := one.gaps[-1].spare) < 0:
        yield "walking", f"signs out {-spare} min before reaching the lounge"


def _frontier(case: Case, plan: Plan, points: dict[str, list[Itinerary]]) -> Iterator[Violation]:
    for row in plan.cancelled:
        yield Violation("tasks", "is cancelled, which balance does not allow", row.task)
    names = Counter(point.name for point in plan.frontier)
    if not names:
        yield Violation("frontier", "The frontier has no point.")
    rows: dict[str, list[Assignment]] = {}
    for assignment in plan.assignments:
        rows.setdefault(assignment.point, []).append(assignment)
    for name in dict.fromkeys([*names, *points, *rows]):
        if names[name] != 1:
            message = f'Point "{name}" must have one row in the frontier, and has {names[name]}.'
            yield Violation("frontier", message)
    fewest, trades = fewest_drivers(case), {name: trade_of(points.get(name, [])) for name in names}
    for point in plan.frontier:
        duties, trade, name = points.get(point.name, []), trades[point.name], point.name
        for broken in _complete(case, duties, rows.get(name, []), ()):
            yield Violation(broken.rule, f"{broken.message}, in point {name}", broken.subject)
        used, imbalance = len({one.duty.driver for one in duties}), rounded(trade.imbalance)
        if used != fewest:
            yield Violation("fewest", f"Point {name} has {used} on duty; the fewest is {fewest}.")
        if (point.drivers, point.walking_metres, point.imbalance) != (used, trade[0], imbalance):
            message = f"The true figures of point {name} are {used}, {trade[0]} and {imbalance}."
            yield Violation("frontier", message)
    for (name, one), (beaten, other) in permutations(trades.items(), 2):
        if one.metres <= other.metres and one.imbalance <= other.imbalance:
            yield Violation("dominance", f"Point {name} matches or beats point {beaten}.")

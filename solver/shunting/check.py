"""Judges any plan from its tables alone. It shares no code with the searches."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import permutations
from typing import Any, NamedTuple

from solver.engine.moments import written
from solver.messages import COMMA, msg, named, sentences
from solver.planner import Figures, Verdict, Violation, ending
from solver.shunting.case import Case
from solver.shunting.fewest import fewest_drivers
from solver.shunting.itinerary import Itinerary, itineraries
from solver.shunting.obstacles import Obstacles, needs_a_track, obstacles, shut_out
from solver.shunting.plan import Assignment, Plan, rounded
from solver.shunting.rules import RULES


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
        violations, warnings = list(_frontier(case, plan, points)), list(_too_long(case, points))
    else:
        cancelled = [row.task for row in plan.cancelled]
        violations = list(_complete(case, points.get("", []), plan.assignments, cancelled))
        found, warnings = obstacles_of(case, plan), []
        for name, cause in found.blocked.items():
            why = cause.rules_out(case.tasks[name])
            if case.cancel_dependents:
                message = sentences(msg("cannot be driven."), why)
                violations.append(Violation("cancel_dependents", message, name))
            else:
                warnings.append(sentences(msg("Task {task} cannot be driven.", name), why))
        if found.blocked and not case.cancel_dependents:
            rule = RULES["cancel_dependents"].at(True)
            warnings.append(msg("With {rule}, a plan has no such task.", rule))
        warnings += (needs_a_track(*clash) for clash in shut_out(case, found.standing))
    return Verdict(_figures(case, plan, points), tuple(violations), tuple(warnings))


def obstacles_of(case: Case, plan: Plan) -> Obstacles:
    return obstacles(case, [row.task for row in plan.cancelled])


def overlong(case: Case, duties: Iterable[Itinerary]) -> list[Itinerary]:
    return [one for one in duties if one.minutes > case.max_work]


def _too_long(case: Case, points: dict[str, list[Itinerary]]) -> Iterator[str]:
    """`balance` does not keep the longest duty, but whoever reads its plan must know."""
    found = {name: long for name, duties in points.items() if (long := overlong(case, duties))}
    if found:
        yield msg(
            "A duty lasts up to {minutes} min, longer than {rule}, in these points: {points}. "
            "Choose a shorter shift, with {start} and {end}.",
            max(one.minutes for long in found.values() for one in long),
            RULES["max_work"].at(60 * case.max_work),
            COMMA.join(found),
            RULES["shift_start"].mention,
            RULES["shift_end"].mention,
        )


def summary(case: Case, plan: Plan) -> Figures:
    figures = _figures(case, plan, itineraries(case, plan))
    if case.balanced:
        figures["frontier_exact"] = plan.exact
    elif blocked := obstacles_of(case, plan).blocked:
        figures["blocked_tasks"] = len(blocked)
    return figures | {"lower_bound": plan.lower_bound} | ending(plan.seconds, plan.cut_short)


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
            yield Violation("tasks", msg("is not a task of the case"), name)
        elif not listed[name]:
            yield Violation("tasks", msg("is neither assigned nor cancelled"), name)
        elif listed[name] > 1:
            message = msg("is assigned or cancelled {count} times", listed[name])
            yield Violation("tasks", message, name)
    on_duty = Counter(one.duty.driver for one in duties)
    for name in dict.fromkeys([*on_duty, *(row.driver for row in rows)]):
        if name not in case.drivers:
            yield Violation("drivers", msg("is not an available driver"), name)
        if not on_duty[name]:
            yield Violation("drivers", msg("has tasks, but no duty"), name)
        elif on_duty[name] > 1:
            message = msg("has {count} duties, and may have only one", on_duty[name])
            yield Violation("drivers", message, name)
    rests = {(row.driver, row.task): row.lounge for row in rows}
    for one in duties:
        for rule, breach in (*_hours(case, one), *_gaps(one, rests)):
            yield Violation(rule, breach, one.duty.driver)


def _hours(case: Case, one: Itinerary) -> Iterator[tuple[str, str]]:
    sign_in, minutes = one.duty.sign_in, one.minutes
    if not one.tasks:
        yield "drivers", msg("has a duty with no task")
    if case.balanced:
        return
    if case.windows and not any(opens <= sign_in <= closes for opens, closes in case.windows):
        yield "windows", msg("signs in at {moment}, outside every window", written(sign_in))
    if minutes > case.max_work:
        rule, most = RULES["max_work"].mention, case.max_work
        message = msg("is on duty for {minutes} min, and {rule} is {most}", minutes, rule, most)
        yield "max_work", message


def _gaps(one: Itinerary, rests: dict[tuple[str, str], bool]) -> Iterator[tuple[str, str]]:
    for task, gap in zip(one.tasks, one.gaps, strict=False):
        if gap.spare < 0:
            yield "walking", msg("reaches task {task} {minutes} min late", task.name, -gap.spare)
        elif gap.lounge and not rests[one.duty.driver, task.name]:
            yield "lounge", msg("should wait in the lounge before task {task}", task.name)
        elif rests[one.duty.driver, task.name] and not gap.lounge:
            yield "lounge", msg("should wait outside before task {task}", task.name)
    if (spare := one.gaps[-1].spare) < 0:
        yield "walking", msg("signs out {minutes} min before reaching the lounge", -spare)


def _frontier(case: Case, plan: Plan, points: dict[str, list[Itinerary]]) -> Iterator[Violation]:
    balance = named("balance", msg("“Fair shares”"))
    forbidden = msg("is cancelled, which {objective} does not allow", balance)
    for row in plan.cancelled:
        yield Violation("tasks", forbidden, row.task)
    names = Counter(point.name for point in plan.frontier)
    if not names:
        yield Violation("frontier", msg("The frontier has no point."))
    rows: dict[str, list[Assignment]] = {}
    for assignment in plan.assignments:
        rows.setdefault(assignment.point, []).append(assignment)
    for name in dict.fromkeys([*names, *points, *rows]):
        if names[name] != 1:
            count = names[name]
            message = msg(
                'Point "{point}" must have one row in the frontier, and has {count}.', name, count
            )
            yield Violation("frontier", message)
    fewest, trades = fewest_drivers(case), {name: trade_of(points.get(name, [])) for name in names}
    for point in plan.frontier:
        duties, trade, name = points.get(point.name, []), trades[point.name], point.name
        for broken in _complete(case, duties, rows.get(name, []), ()):
            message = msg("{message}, in point {point}", broken.message, name)
            yield Violation(broken.rule, message, broken.subject)
        used, imbalance = len({one.duty.driver for one in duties}), rounded(trade.imbalance)
        if used != fewest:
            message = msg(
                "Point {point} has {used} on duty; the fewest is {fewest}.", name, used, fewest
            )
            yield Violation("fewest", message)
        true = used, trade.metres, imbalance
        if (point.drivers, point.walking_metres, point.imbalance) != true:
            message = msg(
                "The true figures of point {point} are {used}, {metres} and {imbalance}.",
                name,
                *true,
            )
            yield Violation("frontier", message)
    for (name, one), (beaten, other) in permutations(trades.items(), 2):
        if one.metres <= other.metres and one.imbalance <= other.imbalance:
            message = msg("Point {point} matches or beats point {beaten}.", name, beaten)
            yield Violation("dominance", message)

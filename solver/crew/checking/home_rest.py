"""Rest at home and days off. This measures each rest; it never asks what hours the search had."""

from collections.abc import Iterator

from solver.crew.case import DAY, BasicDuty, Case, Neighbour
from solver.crew.checking.timeline import Timeline
from solver.crew.plan import Duty, Plan
from solver.crew.rules import DepotRules
from solver.planner import Violation
from solver.tables.cells import format_clock, format_minutes

_RULE = "min_home_rest"


def home_breaches(rules: DepotRules, basic: BasicDuty, line: Timeline) -> Iterator[tuple[str, str]]:
    """What one duty does to the rests on either side of it, whatever its neighbours are given."""
    for after in basic.precedes:
        clock_in = after.rostered if after.settled is None else after.settled
        rest = after.midnight + clock_in - line.end
        if short := _shortfall(rules, rest, _rostered_after(basic, after)):
            home = format_minutes(rest)
            yield _RULE, f"leaves {home} min at home before duty {after.name}, {short}"
    for before in basic.follows:
        yield from _after_neighbour(rules, basic, before, line.start)
    if basic.day_off is not None and line.end > basic.day_off and line.end > _end(basic):
        over = format_minutes(line.end - basic.day_off)
        yield "day_off", f"clocks out {over} min after a day off begins"


def _after_neighbour(
    rules: DepotRules, basic: BasicDuty, before: Neighbour, start: int
) -> Iterator[tuple[str, str]]:
    rostered = _rostered_before(basic, before)
    if before.settled is not None:
        rest = start - before.midnight - before.settled
        if short := _shortfall(rules, rest, rostered):
            home = format_minutes(rest)
            yield _RULE, f"leaves {home} min at home after duty {before.name}, {short}"
    elif start < basic.clock_in:
        late = min(before.rostered + rules.max_late_clock_out, rules.latest_clock_out)
        rest = start - before.midnight - late
        if short := _shortfall(rules, rest, rostered):
            home, time = format_minutes(rest), format_clock(late)
            yield (
                _RULE,
                f"leaves {home} min at home if duty {before.name} clocks out at {time}, {short}",
            )


def rests_between(case: Case, plan: Plan) -> Iterator[Violation]:
    """The rests that two duties of the plan shorten from both sides."""
    duties = {duty.name: duty for duty in plan.duties}
    for basic in case.basic_duties.values():
        for after in basic.precedes:
            first, second = duties.get(basic.name), duties.get(after.name)
            if not (after.in_plan and first and second):
                continue
            if _end(first) <= _end(basic) or second.clock_in >= after.rostered:
                continue
            rest = after.midnight + second.clock_in - _end(first)
            rules = case.depots[basic.depot].rules
            if short := _shortfall(rules, rest, _rostered_after(basic, after)):
                home = format_minutes(rest)
                message = f"leaves {home} min at home as duty {after.name} moves too, {short}"
                yield Violation(_RULE, message, f"duty {basic.name}")


def short_rosters(case: Case) -> Iterator[str]:
    """Warnings of what the roster breaks before any plan is made."""
    for basic in case.basic_duties.values():
        least = case.depots[basic.depot].rules.min_home_rest
        rests = [(basic.name, n.name, _rostered_after(basic, n)) for n in basic.precedes]
        rests += (
            (n.name, basic.name, _rostered_before(basic, n)) for n in basic.follows if not n.in_plan
        )
        for first, second, rest in rests:
            if rest < least:
                home, limit = format_minutes(rest), format_minutes(least)
                yield (
                    f"The roster leaves {home} min at home between duties {first} and {second}, "
                    f"less than min_home_rest ({limit}). No plan may shorten it further."
                )
        if basic.day_off is not None and _end(basic) > basic.day_off:
            over = format_minutes(_end(basic) - basic.day_off)
            yield (
                f"The roster has duty {basic.name} clock out {over} min into a day off. "
                "No plan may make it later."
            )


def _shortfall(rules: DepotRules, rest: int, rostered: int) -> str:
    """By how much a rest is too short, if it is."""
    if rest >= rules.min_home_rest or rest >= rostered:
        return ""
    if rostered < rules.min_home_rest:
        miss, limit = format_minutes(rostered - rest), format_minutes(rostered)
        return f"{miss} min short of min_home_rest, which the roster already cuts to {limit}"
    miss, limit = format_minutes(rules.min_home_rest - rest), format_minutes(rules.min_home_rest)
    return f"{miss} min short of min_home_rest ({limit})"


def _end(duty: BasicDuty | Duty) -> int:
    return duty.clock_out + DAY * (duty.kind == "overnight")


def _rostered_after(basic: BasicDuty, after: Neighbour) -> int:
    return after.midnight + after.rostered - _end(basic)


def _rostered_before(basic: BasicDuty, before: Neighbour) -> int:
    return basic.clock_in - before.midnight - before.rostered

"""Rest at home and days off. This measures each rest; it never asks what hours the search had."""

from collections.abc import Iterator

from solver.crew.case import DAY, BasicDuty, Case, Neighbour
from solver.crew.checking.timeline import Timeline
from solver.crew.plan import Duty, Plan
from solver.crew.rules import RULES, DepotRules, limit
from solver.messages import msg
from solver.planner import Violation
from solver.tables.cells import format_clock, format_minutes

_RULE = "min_home_rest"


def home_breaches(rules: DepotRules, basic: BasicDuty, line: Timeline) -> Iterator[tuple[str, str]]:
    """What one duty does to the rests on either side of it, whatever its neighbours are given."""
    for after in basic.precedes:
        clock_in = after.rostered if after.settled is None else after.settled
        rest = after.midnight + clock_in - line.end
        if _is_short(rules, rest, rostered := _rostered_after(basic, after)):
            home = format_minutes(rest)
            fact = msg("leaves {minutes} min at home before duty {duty}", home, after.name)
            yield _RULE, _shortfall(fact, rules, rest, rostered)
    for before in () if line.begun else basic.follows:
        yield from _after_neighbour(rules, basic, before, line.start)
    if basic.day_off is not None and line.end > basic.day_off and line.end > _end(basic):
        miss = format_minutes(line.end - basic.day_off)
        yield "day_off", msg("clocks out {miss} min after a day off begins", miss)


def _after_neighbour(
    rules: DepotRules, basic: BasicDuty, before: Neighbour, start: int
) -> Iterator[tuple[str, str]]:
    if before.settled is None and start >= basic.clock_in:
        return
    latest = min(before.rostered + rules.max_late_clock_out, rules.latest_clock_out)
    rest = start - before.midnight - (latest if before.settled is None else before.settled)
    if _is_short(rules, rest, rostered := _rostered_before(basic, before)):
        home, name, time = format_minutes(rest), before.name, format_clock(latest)
        fact = msg("leaves {minutes} min at home after duty {duty}", home, name)
        if before.settled is None:
            fact = msg(
                "leaves {minutes} min at home if duty {duty} clocks out at {time}", home, name, time
            )
        yield _RULE, _shortfall(fact, rules, rest, rostered)


def rests_between(case: Case, plan: Plan) -> Iterator[Violation]:
    """The rests that two duties of the plan shorten from both sides."""
    duties = {duty.key: duty for duty in plan.duties}
    for basic in case.basic_duties.values():
        for after in basic.precedes:
            first, second = duties.get(basic.key), duties.get(after.name)
            if not (after.in_plan and first and second):
                continue
            if second.key in case.worked or case.worked.get(first.key) == first:
                continue
            if _end(first) <= _end(basic) or second.clock_in >= after.rostered:
                continue
            rest = after.midnight + second.clock_in - _end(first)
            rules = case.depot_of(basic).rules
            if _is_short(rules, rest, rostered := _rostered_after(basic, after)):
                home = format_minutes(rest)
                fact = msg(
                    "leaves {minutes} min at home as duty {duty} moves too", home, after.name
                )
                message = _shortfall(fact, rules, rest, rostered)
                yield Violation(_RULE, message, msg("duty {name}", basic.key))


def short_rosters(case: Case) -> Iterator[str]:
    """Warnings of what the roster breaks before any plan is made."""
    for basic in case.basic_duties.values():
        least = case.depot_of(basic).rules.min_home_rest
        rests = [(basic.key, n.name, _rostered_after(basic, n)) for n in basic.precedes]
        rests += (
            (n.name, basic.key, _rostered_before(basic, n)) for n in basic.follows if not n.in_plan
        )
        for first, second, rest in rests:
            if rest < least:
                home, rule = format_minutes(rest), RULES[_RULE].at(least)
                yield msg(
                    "The roster leaves {minutes} min at home between duties {first} and "
                    "{second}, less than {rule}. No plan may shorten it further.",
                    home,
                    first,
                    second,
                    rule,
                )
        if basic.day_off is not None and _end(basic) > basic.day_off:
            over = format_minutes(_end(basic) - basic.day_off)
            yield msg(
                "The roster has duty {duty} clock out {minutes} min into a day off. No "
                "plan may make it later.",
                basic.key,
                over,
            )


def _is_short(rules: DepotRules, rest: int, rostered: int) -> bool:
    return rest < min(rules.min_home_rest, rostered)


def _shortfall(fact: str, rules: DepotRules, rest: int, rostered: int) -> str:
    short = fact, format_minutes(min(rules.min_home_rest, rostered) - rest)
    if rostered >= rules.min_home_rest:
        return msg("{fact}, {miss} min short of {rule}", *short, limit(rules, _RULE))
    rule, cut = RULES[_RULE].mention, format_minutes(rostered)
    return msg(
        "{fact}, {miss} min short of {rule}, which the roster already cuts to {cut}",
        *short,
        rule,
        cut,
    )


def _end(duty: BasicDuty | Duty) -> int:
    return duty.clock_out + DAY * (duty.kind == "overnight")


def _rostered_after(basic: BasicDuty, after: Neighbour) -> int:
    return after.midnight + after.rostered - _end(basic)


def _rostered_before(basic: BasicDuty, before: Neighbour) -> int:
    return basic.clock_in - before.midnight - before.rostered

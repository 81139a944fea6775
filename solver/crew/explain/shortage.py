"""Why a plan leaves out a trip that some legal duty could drive."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import islice

from solver.crew.case import Case
from solver.crew.checking.duty import review_duty
from solver.crew.checking.limit_words import mention
from solver.crew.dates import Date, dated
from solver.crew.explain.findings import Advice, Cause, Finding, Reason
from solver.crew.explain.fixes import AssignTrip, SetRule
from solver.crew.explain.trials import Trials
from solver.crew.explain.workforce import Workforce
from solver.crew.limits import Limit
from solver.crew.plan import Duty
from solver.crew.rules import MAX_COST, RULES, limit
from solver.messages import OR, listed, msg, sentences
from solver.planner import Violation

# A reason names a few duties, as examples.
_MOST_NAMES = 4
POSSIBLE = Reason(
    Cause.UNKNOWN,
    msg("A legal duty could drive it. Time ran out before it was found why none does."),
)


def shortages(
    trials: Trials, workforce: Workforce, duties: Mapping[int, Duty]
) -> Iterator[tuple[int, Finding]]:
    """`duties` holds a legal duty for each trip in question."""
    case, joiners = workforce.case, {}
    for trip, duty in duties.items():
        trials.clock.check()
        if joiner := workforce.joiner(case, duty):
            joiners[trip] = joiner
    free, idle = workforce.free(case), workforce.idle(case)
    left = duties.keys() - joiners.keys()
    yield from _passed_over(trials, workforce, joiners)
    joiners = workforce.trial(trials, case, sorted(left), spare=True)
    left -= joiners.keys()
    yield from _passed_over(trials, workforce, joiners)
    if workforce.sharing.full(case) or workforce.spare(case) != free:
        crowded = trials.run(free, sorted(left), workforce.driven)
        for trip, duty in trials.clock.heeding(crowded.items()):
            left.remove(trip)
            if broken := workforce.sharing.broken_by(case, duty):
                yield trip, Finding(no_room(_crew(workforce, duty), broken))
            else:  # It has begun, and needs only the room that it takes already.
                yield trip, _priced(workforce, trip, duty)
    entangled = trials.run(free, sorted(left), workforce.settled(case))
    for trip, duty in trials.clock.heeding(entangled.items()):
        left.remove(trip)
        yield trip, Finding(_entangled(workforce, duty))
    if free != idle:
        for trip, duty in trials.run(idle, sorted(left), workforce.settled(case)).items():
            left.remove(trip)
            if dates := workforce.over_cap(case, duty):
                yield trip, Finding(_capped(workforce, duty, dates[0]))
            elif workforce.fits(case, duty):
                yield trip, _priced(workforce, trip, duty)
            else:
                yield trip, Finding(_entangled(workforce, duty))
    for trip in sorted(left):
        trials.clock.check()
        yield trip, Finding(_busy(workforce, duties[trip]))


def _crew(workforce: Workforce, duty: Duty) -> str:
    if duty.key in workforce.case.worked:
        return msg("duty {name}", duty.key)
    if workforce.case.basic_duties:
        return msg("suspended basic duty {duty}", duty.key)
    return msg("one more crew at depot {depot}", duty.depot)


def _passed_over(
    trials: Trials, workforce: Workforce, duties: Mapping[int, Duty]
) -> Iterator[tuple[int, Finding]]:
    """Each duty could join the plan, so either it is too dear or the search did not come to it."""
    found = {}
    for trip, duty in trials.clock.heeding(duties.items()):
        found[trip] = _priced(workforce, trip, duty)
        yield trip, found[trip]
    # A trial is blind to penalties, so they are blamed only after a try at paying none.
    if dear := [trip for trip, each in found.items() if each.reason.cause is Cause.PENALTY]:
        limits = workforce.case.limits
        for scopes in ("duty", "total", "mean", "share"), ("duty",):
            hard = (
                replace(x, penalty=None) if x.penalty and x.scope in scopes else x for x in limits
            )
            again = workforce.trial(trials, replace(workforce.case, limits=tuple(hard)), dear, True)
            for trip, duty in trials.clock.heeding(again.items()):
                if workforce.fits(workforce.case, duty):
                    dear.remove(trip)
                    yield trip, _priced(workforce, trip, duty)


def _priced(workforce: Workforce, trip: int, duty: Duty) -> Finding:
    case, crew = workforce.case, _crew(workforce, duty)
    review, penalties = review_duty(case, duty), workforce.sharing.penalties(duty)
    cost = workforce.extra_cost(duty) + sum(
        x for one, x in penalties.items() if one.scope != "duty"
    )
    weight = sum(case.trips[driven].importance for driven in review.trips if driven in case.due)
    if cost < weight * case.rules.cost_uncovered - 1e-9:
        text = msg("The search ended before it placed this trip: {crew} could drive it.", crew)
        lock = Advice(AssignTrip(duty.key, trip), duty, fits=True) if case.basic_duties else None
        return Finding(Reason(Cause.UNPLACED, text), lock)
    return too_dear(case, crew, duty, cost, weight, penalties)


def too_dear(
    case: Case, crew: str, duty: Duty, cost: float, weight: float, penalties: Mapping[Limit, float]
) -> Finding:
    """With `duty`, the plan's duties cost `cost` more and drive trips of importance `weight`."""
    saving, rule = weight * case.rules.cost_uncovered, RULES["cost_uncovered"].mention
    text = msg(
        "Covering it does not pay: the duty found for it, by {crew}, costs {cost:.6g} and "
        "saves {saving:.6g} in {rule}.",
        crew,
        cost,
        saving,
        rule,
    )
    reason, paid = Reason(Cause.COST, text), {one: x for one, x in penalties.items() if x > 0}
    if cost - sum(paid.values()) < saving - 1e-9:
        dearest = sorted(paid, key=paid.__getitem__, reverse=True)[:_MOST_NAMES]
        parts = (msg("{amount:.6g} under {limit}", paid[one], mention(one)) for one in dearest)
        why = msg("Penalties make the difference: {parts}.", listed(parts))
        reason = Reason(Cause.PENALTY, sentences(text, why))
    price = math.floor(cost / weight + 1e-9) + 1 if weight else math.inf
    advice = Advice(SetRule("cost_uncovered", price), duty, fits=True)
    return Finding(reason, advice if price <= MAX_COST else None)


def would_break(crew: str, broken: Sequence[Violation]) -> str:
    """`broken` is what the plan would break if that crew drove the trip."""
    facts = listed(msg("{subject} {breach}", each.subject, each.message) for each in broken)
    return msg("If {crew} drove it, then {facts}.", crew, facts)


def no_room(crew: str, broken: Sequence[Violation]) -> Reason:
    example = would_break(crew, broken)
    if all(each.rule == "beds" for each in broken):
        return Reason(Cause.BEDS_FULL, sentences(msg("No bed is left for its crew."), example))
    return Reason(
        Cause.TOTAL, sentences(msg("A depot's hard limit leaves no room for it."), example)
    )


def _entangled(workforce: Workforce, duty: Duty) -> Reason:
    trips = review_duty(workforce.case, duty).trips
    rivals = [name for name, work in workforce.work.items() if not work.isdisjoint(trips)]
    text = msg(
        "A free crew, such as {crew}, could drive it only by taking over a trip from another "
        "duty{example}.",
        _crew(workforce, duty),
        msg(", such as {duties}", listed(rivals[:_MOST_NAMES], OR)) if rivals else "",
    )
    return Reason(Cause.ENTANGLED, text)


def _capped(workforce: Workforce, duty: Duty, day: Date) -> Reason:
    rule = limit(workforce.case.depot(duty.depot, day).rules, "max_working_days")
    text = msg(
        "The crews have run out: {crew} could drive it, but depot {depot} has used {days} "
        "of its {rule}.",
        _crew(workforce, duty),
        dated(duty.depot, day),
        workforce.days[duty.depot, day],
        rule,
    )
    return Reason(Cause.CAP, text)


def _busy(workforce: Workforce, duty: Duty) -> Reason:
    case = workforce.case
    takers = islice(workforce.takers(case, duty), _MOST_NAMES) if case.basic_duties else ()
    names = [taker.key for taker in takers if taker.key in workforce.work] or [duty.key]
    locked = any(lock.duty in names and lock.action != "forbid" for lock in case.locks)
    text = msg(
        "The crews have run out: every available crew that could drive it, such as {duties}, "
        "has other work{remark}.",
        listed(names, OR),
        msg(", some of it locked") if locked else "",
    )
    return Reason(Cause.BUSY, text)

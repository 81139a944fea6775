"""Why a plan leaves out a trip that some legal duty could drive."""

import math
from collections.abc import Iterator, Mapping
from itertools import islice

from solver.crew.checking.duty import review_duty
from solver.crew.explain.findings import Advice, Cause, Finding, Reason
from solver.crew.explain.fixes import AssignTrip, SetRule
from solver.crew.explain.trials import Trials
from solver.crew.explain.workforce import Workforce
from solver.crew.plan import Duty
from solver.crew.rules import MAX_COST, RULES, limit
from solver.messages import OR, listed, msg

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
    case, left = workforce.case, set(duties)
    for trip, duty in duties.items():
        trials.clock.check()
        taker = next(workforce.takers(case, duty), None)
        if taker and workforce.fits(case, taker):
            left.remove(trip)
            yield trip, _passed_over(workforce, trip, taker)
    spare, idle = workforce.spare(case), workforce.idle(case)
    for trip, duty in trials.run(spare, sorted(left), workforce.driven).items():
        left.remove(trip)
        yield trip, _passed_over(workforce, trip, duty)
    for trip, duty in trials.run(spare, sorted(left), workforce.settled(case)).items():
        left.remove(trip)
        yield trip, Finding(_entangled(workforce, duty))
    if any(workforce.room(depot) < 2 for depot in case.depots.values()):
        for trip, duty in trials.run(idle, sorted(left), workforce.settled(case)).items():
            left.remove(trip)
            yield trip, Finding(_capped(workforce, duty))
    for trip in sorted(left):
        trials.clock.check()
        yield trip, Finding(_busy(workforce, duties[trip]))


def _crew(workforce: Workforce, duty: Duty) -> str:
    if workforce.case.basic_duties:
        return msg("suspended basic duty {duty}", duty.name)
    return msg("one more crew at depot {depot}", duty.depot)


def _passed_over(workforce: Workforce, trip: int, duty: Duty) -> Finding:
    """The duty could join the plan, so either it is too dear or the search did not come to it."""
    case = workforce.case
    review = review_duty(case, duty)
    weight = sum(case.trips[driven].importance for driven in review.trips)
    saving = weight * case.rules.cost_uncovered
    crew, rule = _crew(workforce, duty), RULES["cost_uncovered"].mention
    if review.cost < saving - 1e-9:
        text = msg("The search ended before it placed this trip: {crew} could drive it.", crew)
        lock = Advice(AssignTrip(duty.name, trip), duty, fits=True) if case.basic_duties else None
        return Finding(Reason(Cause.UNPLACED, text), lock)
    text = msg(
        "Covering it does not pay: the duty found for it, by {crew}, costs {cost:.6g} and "
        "saves {saving:.6g} in {rule}.",
        crew,
        review.cost,
        saving,
        rule,
    )
    price = math.floor(review.cost / weight + 1e-9) + 1 if weight else math.inf
    advice = Advice(SetRule("cost_uncovered", price), duty, fits=True)
    return Finding(Reason(Cause.COST, text), advice if price <= MAX_COST else None)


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


def _capped(workforce: Workforce, duty: Duty) -> Reason:
    rule = limit(workforce.case.depots[duty.depot].rules, "max_working_days")
    text = msg(
        "The crews have run out: {crew} could drive it, but depot {depot} has used {days} "
        "of its {rule}.",
        _crew(workforce, duty),
        duty.depot,
        workforce.days[duty.depot],
        rule,
    )
    return Reason(Cause.CAP, text)


def _busy(workforce: Workforce, duty: Duty) -> Reason:
    case = workforce.case
    takers = islice(workforce.takers(case, duty), _MOST_NAMES) if case.basic_duties else ()
    names = [taker.name for taker in takers if taker.name in workforce.work] or [duty.name]
    locked = any(lock.duty in names and lock.action != "forbid" for lock in case.locks)
    text = msg(
        "The crews have run out: every available crew that could drive it, such as {duties}, "
        "has other work{remark}.",
        listed(names, OR),
        msg(", some of it locked") if locked else "",
    )
    return Reason(Cause.BUSY, text)

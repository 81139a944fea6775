"""The four goals of a run, each as one search or a few."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from solver.crew.case import Case
from solver.crew.changes import changed_duties
from solver.crew.check import check
from solver.crew.checking.duty import days_by_depot, review_duty
from solver.crew.plan import Duty, Plan
from solver.crew.rules import Goal
from solver.crew.search.job import Job, Result
from solver.crew.search.objective import Objective
from solver.engine.clock import Clock
from solver.messages import msg

# Rounds of column generation without a gain, after which a search ends by itself: one for the
# fewest crews, and one that starts from a plan.
_PATIENCE, _LATER_PATIENCE = 2800, 200
# A day is cheapest at this share of the mean labour. At the mean, an hour more costs `_HOUR_COST`
# units. Were short days free, the last days offered would go to duties of a trip or two.
_COMFORT = 0.85
_HOUR_COST = 0.3
_SMALL = 300


def fewest_crews(job: Job) -> Plan:
    objective = Objective(job.case.rules.cost_working_day)
    return job.plan(job.optimise(objective, job.locked, job.clock, _PATIENCE).duties)


def lighter_duties(job: Job) -> Plan:
    fewest = _fewest_days(job, job.clock.share(0.5))
    offered = _offer(job, fewest.duties, job.case.rules.spare_days_percent, use_caps=True)
    return _lighten(job, fewest, offered, job.clock, _LATER_PATIENCE)


def trade_offs(job: Job) -> Plan:
    fewest = _fewest_days(job, job.clock.share(0.3))
    spare = job.case.rules.spare_days_percent
    offers: list[dict[str, int]] = []
    for percent in (0, spare / 2, spare, 2 * spare):
        if (offer := _offer(job, fewest.duties, percent, use_caps=False)) not in offers:
            offers.append(offer)
    first, others = replace(job.plan(fewest.duties), label=msg("Fewest crews")), list[Plan]()
    for number, offer in enumerate(offers):
        if job.clock.left:
            clock = job.clock.share(1 / (len(offers) - number))
            plan = _lighten(job, fewest, offer, clock, _LATER_PATIENCE)
            if all(changed_duties(plan.duties, other.duties) for other in (first, *others)):
                extra = days_by_depot(plan.duties).total() - days_by_depot(fewest.duties).total()
                more = msg("1 more working day") if extra == 1 else msg("Evened out")
                more = msg("{days} more working days", extra) if extra > 1 else more
                others.append(replace(plan, label=more))
    cut_short = not job.clock.left and len(others) < len(offers)
    notes = (
        (msg("The search was cut short; a longer run may find more trade-offs."),)
        if cut_short
        else ()
    )
    return replace(first, alternatives=tuple(others), notes=notes)


def least_change(job: Job) -> Plan:
    """Where the case prices a change, that is the least cost."""
    case = job.case
    if case.rules.cost_changed_duty:
        objective = Objective(case.rules.cost_working_day)
        return job.plan(job.optimise(objective, job.locked, job.clock, _LATER_PATIENCE).duties)
    plan, hopeless = job.plan(case.previous), (job.scope.open & ~job.scope.needed)[list(case.due)]
    if not check(case, plan).violations and len(plan.uncovered) == hopeless.sum():
        plan = replace(plan, notes=(msg("The previous plan still holds, so nothing changes."),))
        job.announce(msg("bounding"), plan)
    else:
        objective = Objective(case.rules.cost_working_day, stay_close=True)
        locked = {duty.key for duty in job.locked.duties if duty != case.worked.get(duty.key)}
        start = [*job.locked.duties, *(duty for duty in case.previous if duty.key not in locked)]
        plan = job.plan(job.optimise(objective, Result(start), job.clock, _LATER_PATIENCE).duties)
    # A bound takes several times as long as a local repair, unless the case is small.
    if job.searched_widely or len(case.due) <= _SMALL:
        job.prove(Result(plan.duties))
    return plan


GOALS: dict[Goal, Callable[[Job], Plan]] = {
    "fewest_crews": fewest_crews,
    "lighter_duties": lighter_duties,
    "least_change": least_change,
    "trade_offs": trade_offs,
}


def _fewest_days(job: Job, clock: Clock) -> Result:
    """A case that puts no price on a working day still has a minimum of them."""
    objective = Objective(job.case.rules.cost_working_day or 2 * job.scope.unit)
    return job.optimise(objective, job.locked, clock, _PATIENCE)


def _offer(job: Job, fewest: Sequence[Duty], percent: float, use_caps: bool) -> dict[str, int]:
    """Share the spare days out in proportion, as far as each depot has crews to work them."""
    case, least = job.case, days_by_depot(fewest)
    offered, most, caps = {}, {}, {name: _most_days(case, name) for name in case.depots}
    for name in case.depots:
        cap, crews = caps[name], job.scope.staff.most_days(name)
        most[name] = min(n for n in (cap, crews, 2 * len(case.trips)) if n is not None)
        offered[name] = most[name] if use_caps and cap is not None else least[name]
    free = [name for name, cap in caps.items() if not use_caps or cap is None]
    spare = round(sum(least[name] for name in free) * percent / 100)
    crews_by_day = {crew.depot.name for crew in job.scope.staff.crews() if crew.kind == "day"}
    # A depot that has only overnight duties can use days only in pairs.
    steps = {name: 1 if name in crews_by_day else 2 for name in free if least[name]}
    while room := [n for n, s in steps.items() if s <= spare and offered[n] + s <= most[n]]:
        name = min(room, key=lambda name: (offered[name] + steps[name]) / least[name])
        offered[name] += steps[name]
        spare -= steps[name]
    return {name: days for name, days in offered.items() if case.depots[name].available}


def _most_days(case: Case, name: str) -> int | None:
    """A depot's cap. One that holds for each date is no offer, but stays a limit."""
    return None if case.dates else case.depots[name].rules.max_working_days


def _lighten(
    job: Job, fewest: Result, offered: dict[str, int], clock: Clock, patience: int
) -> Plan:
    labour = sum(review_duty(job.case, duty).labour for duty in fewest.duties)
    mean = max(3600.0, labour / max(1, sum(offered.values())))
    slope = _HOUR_COST * job.scope.unit / 3600
    comfort = _COMFORT * mean
    objective = Objective(0.0, offered, comfort, strain=slope / (2 * (mean - comfort)))
    duties = job.optimise(objective, fewest, clock, patience).duties
    least, used = days_by_depot(fewest.duties), days_by_depot(duties)
    notes = tuple(
        msg(
            "Depot {depot} uses {used} of the {days} working days offered; the plan with the "
            "fewest crews gives it {least}.",
            name,
            used[name],
            days,
            least[name],
        )
        for name, days in offered.items()
        if days
    )
    return replace(job.plan(duties), notes=notes)

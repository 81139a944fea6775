"""The way into the search."""

from dataclasses import replace

from solver.crew.case import Case
from solver.crew.check import check
from solver.crew.explain import explain
from solver.crew.plan import Plan
from solver.crew.search.goals import GOALS
from solver.crew.search.job import Job
from solver.crew.search.warm_up import warm_up
from solver.crew.tidying import tidy
from solver.engine.clock import Clock
from solver.engine.progress import Listener, passed, start_clock
from solver.planner import Stop

# Seconds past a time limit or a stop, or the share of the limit if that is more. It is about half
# of what a run may be late by, since a step that has begun is finished.
_OVERTIME, _OVERTIME_SHARE = 0.6, 0.025
# Seconds to write an uncovered trip's row, or to check a trip again, which no clock interrupts.
_A_ROW, _A_CHECK = 8e-6, 4e-6


def solve(case: Case, seed: int, stop: Stop, on_progress: Listener[Plan]) -> Plan:
    clock = start_clock(stop, on_progress, warm_up)
    with clock.unpaused():
        return _solved(case, Job(case, seed, clock, on_progress), stop)


def _solved(case: Case, job: Job, stop: Stop) -> Plan:
    plan = GOALS[case.rules.goal](job)
    plans, clock = 1 + len(plan.alternatives), _overtime(job.deadline)
    _check(case, plan)
    if not stop.requested.is_set():
        # The rest of what time there is stays for explaining.
        share = 0.2 if plan.uncovered else 0.5
        tidied = tidy(case, plan, _less(clock, _A_CHECK * len(case.trips) * plans).share(share))
        plan = plan if tidied == plan else _check(case, tidied)
        clock = _overtime(job.deadline)
    clock = _less(clock, _A_ROW * len(plan.uncovered) * plans)
    plan = explain(job.scope, replace(plan, cut_short=job.cut_short), clock)
    first, *others = (
        replace(one, lower_bound=job.bound, seconds=job.clock.seconds, cut_short=job.cut_short)
        for one in (plan, *plan.alternatives)
    )
    return replace(first, alternatives=tuple(others))


def _check(case: Case, plan: Plan) -> Plan:
    for one in (plan, *plan.alternatives):
        passed(check(case, one))
    return plan


def _overtime(clock: Clock) -> Clock:
    """A search that was cut short still has a moment to tidy and explain its plan."""
    if clock.stop.requested.is_set():
        return Clock.start(Stop(time_limit=_OVERTIME))
    extra = max(_OVERTIME, _OVERTIME_SHARE * (clock.stop.time_limit or 0.0))
    return replace(clock, ends=clock.ends + extra)


def _less(clock: Clock, seconds: float) -> Clock:
    return replace(clock, ends=clock.ends - seconds)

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

# Seconds, and the share of a time limit if that is more.
_OVERTIME, _OVERTIME_SHARE = 1.0, 0.025


def solve(case: Case, seed: int, stop: Stop, on_progress: Listener[Plan]) -> Plan:
    job = Job(case, seed, start_clock(stop, on_progress, warm_up), on_progress)
    plan = _checked(case, GOALS[case.rules.goal](job))
    if not stop.requested.is_set():
        # The rest of what time there is stays for explaining.
        share = 0.2 if plan.uncovered else 0.5
        plan = _checked(case, tidy(case, plan, _overtime(job.deadline).share(share)))
    plan = explain(job.scope, replace(plan, cut_short=job.cut_short), _overtime(job.deadline))
    first, *others = (
        replace(one, lower_bound=job.bound, seconds=job.clock.seconds, cut_short=job.cut_short)
        for one in (plan, *plan.alternatives)
    )
    return replace(first, alternatives=tuple(others))


def _checked(case: Case, plan: Plan) -> Plan:
    for one in (plan, *plan.alternatives):
        passed(check(case, one))
    return plan


def _overtime(clock: Clock) -> Clock:
    """A search that was cut short still has a moment to tidy and explain its plan."""
    extra = max(_OVERTIME, _OVERTIME_SHARE * (clock.stop.time_limit or 0.0))
    if clock.stop.requested.is_set():
        return Clock.start(Stop(time_limit=_OVERTIME))
    return replace(clock, ends=clock.ends + extra)

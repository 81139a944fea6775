"""The way into the search."""

from collections.abc import Callable
from dataclasses import replace

from solver.crew.case import Case
from solver.crew.plan import Plan
from solver.crew.search.goals import GOALS
from solver.crew.search.job import Job, checked
from solver.crew.search.rehearsal import warm_up
from solver.engine.clock import Clock
from solver.planner import Progress, Stop


def solve(
    case: Case, seed: int, stop: Stop, on_progress: Callable[[Progress[Plan]], None] | None
) -> Plan:
    if on_progress:
        on_progress(Progress("compiling", 0.0))
    # Before the clock starts, so that a first run on a machine does not spend its limit on this.
    warm_up()
    job = Job(case, seed, Clock.start(stop), on_progress)
    plan = GOALS[case.rules.goal](job)
    plans = [_finished(job, one) for one in (plan, *plan.alternatives)]
    first, *others = (replace(one, seconds=job.clock.seconds) for one in plans)
    return replace(first, alternatives=tuple(others))


def _finished(job: Job, plan: Plan) -> Plan:
    checked(job.case, plan)
    return replace(plan, lower_bound=job.bound)

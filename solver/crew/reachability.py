"""The due trips that no duty can drive, whatever the rest of the plan. It searches for none."""

from contextlib import suppress
from dataclasses import dataclass

from solver.crew.case import Case
from solver.crew.explain.obstacles import NO_DUTY, obstacles
from solver.crew.explain.plain import plain_obstacle
from solver.crew.explain.standby_words import worded_for
from solver.crew.explain.trials import Trials
from solver.crew.plan import Uncovered
from solver.crew.search.scope import Scope
from solver.crew.trips import uncovered_row
from solver.engine.clock import Clock, TimeUpError
from solver.planner import Stop


@dataclass(frozen=True)
class Unreachable:
    """Unless `complete`, time ran out and there may be more."""

    trips: tuple[Uncovered, ...]
    complete: bool


def unreachable_trips(case: Case, time_limit: float | None = None) -> Unreachable:
    clock, complete = Clock.start(Stop(time_limit)), False
    due = sorted(case.due)
    plain = ((number, plain_obstacle(case, number)) for number in due)
    reasons = {number: reason for number, reason in plain if reason}
    with suppress(TimeUpError):
        trials = Trials(Scope(case, clock), clock)
        doubtful = [number for number in due if number not in reasons]
        shown = trials.as_given(doubtful)
        hopeless = [number for number in doubtful if number not in shown]
        reasons |= dict.fromkeys(hopeless, NO_DUTY)
        complete = True
        for number, reason in obstacles(trials, hopeless):
            reasons[number] = reason
    texts = ((case.trips[number], reasons[number].text) for number in sorted(reasons))
    rows = (uncovered_row(case, trip, worded_for(trip, text)) for trip, text in texts)
    return Unreachable(tuple(rows), complete)

"""Whether a crew could add a trip to its duty, but for a limit, a bed or a penalty.

The trials know only whole new duties, so they would just say that the crews have run out.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import groupby, islice
from typing import NamedTuple

from solver.crew.case import DAY, Case
from solver.crew.check import check, standings
from solver.crew.checking.duty import review_duty
from solver.crew.checking.measures import MEASURES
from solver.crew.editing import Editor, Move, Network, Outcome
from solver.crew.editing.misses import badness
from solver.crew.explain.agreement_fixes import EaseLimit, SetBeds
from solver.crew.explain.findings import Advice, Cause, Finding, Reason
from solver.crew.explain.sharing import binds
from solver.crew.explain.shortage import no_room, too_dear, would_break
from solver.crew.explain.workforce import Workforce
from solver.crew.limits import ROUNDING
from solver.crew.plan import Duty, Plan
from solver.engine.clock import Clock
from solver.messages import msg
from solver.planner import Violation

# The trips of one plan that are tried, and the duties that are compared for each.
_MOST_TRIPS, _MOST_DUTIES = 40, 4
# A hard limit's penalty in an edit, which then misses it only if it must, and by the least.
_STEEP = 1e6
# Seconds for each trip of the case, which no clock interrupts.
_SETTING_UP = 5e-5


class _Addition(NamedTuple):
    """`plan` has `duty` with the trip added, and so breaks what is `broken`."""

    duty: Duty
    plan: Plan
    broken: tuple[Violation, ...]
    outcome: Outcome


def extensions(
    workforce: Workforce, trips: Iterable[int], clock: Clock
) -> Iterator[tuple[int, Finding]]:
    case = workforce.case
    hard = binds(case) or any(limit.hard for limit in case.limits)
    trips = list(islice((t for t in trips if hard or _may_be_too_dear(case, t)), _MOST_TRIPS))
    if not trips or clock.left < _SETTING_UP * len(case.trips):
        return
    soft = tuple(replace(one, penalty=_STEEP) if one.hard else one for one in case.limits)
    editor = Editor(Network(replace(case, limits=soft)), workforce.plan)
    for trip in trips:
        ways = islice(_additions(workforce, editor, trip, clock), _MOST_DUTIES)
        best = min(ways, key=lambda way: (badness(way.broken), way.outcome.cost), default=None)
        if found := best and (_barred(case, best) if best.broken else _too_dear(case, trip, best)):
            yield trip, found


def _may_be_too_dear(case: Case, trip: int) -> bool:
    """A trip seldom moves a measure by more units than a day has minutes."""
    most = sum(limit.penalty or 0 for limit in case.limits) * DAY / 60
    return most > 0 and most >= case.rules.cost_uncovered * case.trips[trip].importance


def _additions(
    workforce: Workforce, editor: Editor, trip: int, clock: Clock
) -> Iterator[_Addition]:
    case = workforce.case
    for name in case.basic_duties or (*workforce.work, *workforce.resting):
        clock.check()
        if not editor.crews[name].days_for(case.trips[trip]):
            continue
        outcome = editor.outcome(Move(trip, None, name))
        duty = outcome.duties.get(name)
        if (
            duty
            and _a_run_could_find(case, duty)
            and all(v.rule == "beds" for v in outcome.refusals)
        ):
            plan = editor.applied(outcome.duties)
            yield _Addition(duty, plan, check(case, plan).violations, outcome)


def _a_run_could_find(case: Case, duty: Duty) -> bool:
    """Unlike an edit, the search makes no day of transfers alone, unless the duty has begun."""
    days = groupby(duty.legs, lambda leg: leg.day) if duty.key not in case.worked else ()
    return not any(all(leg.activity == "transfer" for leg in legs) for _, legs in days)


def _too_dear(case: Case, trip: int, way: _Addition) -> Finding | None:
    weight, name, outcome = case.trips[trip].importance, way.duty.key, way.outcome
    if outcome.cost < weight * case.rules.cost_uncovered:
        return None
    crew = msg("an addition to duty {duty}", name)
    found = too_dear(case, crew, way.duty, outcome.cost, weight, outcome.penalties)
    if found.reason.cause is not Cause.PENALTY:
        return None
    return replace(found, advice=found.advice and replace(found.advice, extends=name))


def _barred(case: Case, way: _Addition) -> Finding:
    fix, name = _least_fix(case, way), way.duty.key
    works = fix and not check(fix.apply(case), way.plan).violations
    advice = Advice(fix, way.duty, fits=True, extends=name) if fix and works else None
    crew = msg("duty {name}", name)
    if any(each.subject == crew for each in way.broken):
        return Finding(Reason(Cause.LIMIT, would_break(crew, way.broken)), advice)
    return Finding(no_room(crew, way.broken), advice)


def _least_fix(case: Case, way: _Addition) -> EaseLimit | SetBeds | None:
    """For the first thing that is broken."""
    for standing in standings(case, way.plan.duties):
        if standing.broken:
            size = MEASURES[standing.limit.measure].unit.size
            number, units = case.limits.index(standing.limit), (standing.value or 0) / size
            if standing.excess > 0:
                return EaseLimit(number, "most", size * math.ceil(units - ROUNDING))
            return EaseLimit(number, "least", size * math.floor(units + ROUNDING))
    bed = review_duty(case, way.duty).bed
    return SetBeds(bed, (case.beds(bed, way.duty.date) or 0) + 1) if bed else None

"""Proposals beside the limits that a case has already."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Literal, get_args

from solver.crew.case import Case
from solver.crew.check import standings
from solver.crew.checking.limits import Standing
from solver.crew.learning.proposal import Proposal
from solver.crew.learning.samples import Sample, Spread, proposal, round_off
from solver.crew.learning.settings import LimitEnd, RuleValue
from solver.crew.limits import Limit, built_in
from solver.crew.plan import Duty, Kind
from solver.crew.reading.limit_conflicts import opposes
from solver.messages import msg

_ENDS: tuple[Literal["least"], Literal["most"]] = ("least", "most")


def end_of(case: Case, limit: Limit, ceiling: bool) -> tuple[LimitEnd, float | None]:
    """That end of the case's like limit, with its value, or else of a new limit."""
    end = _ENDS[ceiling]
    for place, other in enumerate(case.limits):
        bare = replace(other, least=None, most=None, name="", penalty=limit.penalty)
        if bare == limit and other.hard == limit.hard and getattr(other, end) is not None:
            return LimitEnd(other, end, place), getattr(other, end)
    return LimitEnd(limit, end), None


def easings(case: Case, duties: Sequence[Duty]) -> Iterator[Proposal]:
    """For each end of a hard limit that the plan breaks, the value that it would keep."""
    every, named = standings(case, duties), {duty.name: duty for duty in duties}
    for place, limit in enumerate(case.limits):
        own = [one for one in every if one.limit is limit and one.value is not None]
        for ceiling in {one.excess > 0 for one in own if one.broken}:
            setting = LimitEnd(limit, _ENDS[ceiling], place)
            present = getattr(limit, setting.end)
            if limit.scope == "duty":
                samples = [Sample(one.value or 0, named[one.duty]) for one in own]
                yield Spread(samples, ceiling).propose(setting, present)
            else:
                yield _together(setting, own, ceiling, present)


def _together(setting: LimitEnd, own: Sequence[Standing], ceiling: bool, now: float) -> Proposal:
    worst = (max if ceiling else min)(own, key=lambda one: one.value or 0)
    parts = 100 if setting.unit.size == 1 and setting.limit.scope != "total" else 1
    exact = (math.ceil if ceiling else math.floor)(round((worst.value or 0) * parts, 9)) / parts
    evidence = msg("Depot {depot} sets it, with {amount}.", worst.depot, setting.amount(exact))
    return proposal(setting, evidence, exact, round_off(exact, setting.unit, ceiling), now, ceiling)


def reconciled(case: Case, found: Proposal, proposals: Sequence[Proposal]) -> Proposal | None:
    """A proposal that contradicts a present limit brings its easing. None if it has no easing."""
    brings = []
    for place, limit in enumerate(case.limits):
        for end in {opposes(limit, new) for new in _as_limits(case, found) if limit.hard} - {""}:
            setting = LimitEnd(limit, _ENDS[end == "max"], place)
            easing = [other for other in proposals if other.setting == setting and other.needed]
            if not easing:
                return None
            brings += easing
    return replace(found, brings=(*found.brings, *brings))


def _as_limits(case: Case, found: Proposal) -> Iterator[Limit]:
    """What the proposal demands at its tightest, if it is hard."""
    setting = found.setting
    if isinstance(setting, LimitEnd) and setting.limit.hard:
        yield setting.at(found.exact, replace(setting.limit, least=None, most=None))
    elif isinstance(setting, RuleValue):
        rules = next(iter(case.depots.values())).rules
        for limit in (one for kind in get_args(Kind) for one in built_in(rules, kind)):
            if limit.rule == setting.rule:
                end = LimitEnd(replace(limit, depot=setting.depot), _ENDS[found.ceiling])
                yield end.at(found.exact)

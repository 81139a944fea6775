"""What has changed in the people since a plan was made is for Staffed to judge, and not Legal."""

from collections.abc import Container
from dataclasses import replace

from app.services.publishing.input_parts import place_in_roster
from app.services.rosters.presence import Presence
from app.services.rosters.staffed import Staffing
from solver import crew
from solver.messages import msg
from solver.planner import Violation

_ALL_THERE = Presence()


def people_aside(
    then: crew.Case, now: crew.Case, was: Presence = _ALL_THERE, is_now: Presence = _ALL_THERE
) -> crew.Case:
    """Today's case, with no rest or absence that the plan could not know of."""
    basics, altered = dict(now.basic_duties), was.altered | is_now.altered
    for key, old in then.basic_duties.items():
        basic = basics.get(key)
        if key in altered and old.date in now.dates:
            basic = replace(old, available=key in is_now.vacant or (basic or old).available)
        elif basic is None or place_in_roster(old) == place_in_roster(basic):
            continue
        basics[key] = replace(basic, follows=(), precedes=(), day_off=None)
    return now if basics == now.basic_duties else replace(now, basic_duties=basics)


def without_duties(case: crew.Case, keys: Container[str]) -> crew.Case:
    return replace(case, basic_duties={k: b for k, b in case.basic_duties.items() if k not in keys})


def is_unskilled_holder(violation: Violation, staffing: Staffing) -> bool:
    """Whether Staffed tells of it already, with the person's name or the lack of one."""
    if violation.rule != "knowledge":
        return False
    told = [key for each in staffing.skills for key in (each.key, each.duty)]
    told += (key for gap in staffing.gaps for key in (gap.key, gap.duty))
    return any(violation.subject == msg("duty {name}", key) for key in told)

"""The last step of a run: fewer moved trips and vehicle changes, more slack, and no more cost."""

from collections.abc import Sequence
from dataclasses import replace

from solver.crew.case import Case
from solver.crew.changes import changed_duties
from solver.crew.plan import Duty, Plan
from solver.crew.tidying.descent import Descent
from solver.crew.tidying.echo import echoed
from solver.crew.tidying.judge import repeated
from solver.engine.clock import Clock, TimeUpError

__all__ = ["tidy"]


def tidy(case: Case, plan: Plan, clock: Clock) -> Plan:
    """A legal plan and its alternatives, tidied. Those that come out alike are listed once."""
    plans, tidied = (plan, *plan.alternatives), list[Plan]()
    for number, one in enumerate(plans):
        own = clock.share(1 / (len(plans) - number))
        duties = _tidied(case, one.duties, own.share(0.5) if case.dates else own)
        duties = echoed(case, replace(one, duties=duties), own).duties
        if all(changed_duties(duties, other.duties) for other in tidied):
            tidied.append(replace(one, duties=duties))
    return replace(tidied[0], alternatives=tuple(tidied[1:]))


def _tidied(case: Case, duties: tuple[Duty, ...], clock: Clock) -> tuple[Duty, ...]:
    try:
        found = Descent(case, duties, clock).run()
    except TimeUpError:
        return duties
    if set(found) == set(duties):
        return duties
    keys = dict.fromkeys((*case.basic_duties, *(duty.key for duty in duties)))
    by_key = {duty.key: duty for duty in _renumbered(case, duties, found)}
    return tuple(by_key[key] for key in keys if key in by_key)


def _renumbered(case: Case, before: Sequence[Duty], after: Sequence[Duty]) -> list[Duty]:
    """From scratch, the names that the search made up go by date, depot, kind and clock-in."""
    given = {*case.basic_duties, *case.previous_by_key, *case.worked, *repeated(before)}
    given.update(lock.duty for lock in case.locks if lock.duty)
    old, new = (
        sorted((d for d in duties if d.key not in given), key=_place) for duties in (before, after)
    )
    renamed = (replace(duty, name=was.name) for was, duty in zip(old, new, strict=True))
    return [*(duty for duty in after if duty.key in given), *renamed]


def _place(duty: Duty) -> tuple[str, str, str, int, str]:
    return str(duty.date), duty.depot, duty.kind, duty.clock_in, duty.name

"""The last step of a run: fewer vehicle changes and more slack, at no more cost."""

from collections.abc import Sequence
from dataclasses import replace

from solver.crew.case import Case
from solver.crew.changes import changed_duties
from solver.crew.plan import Duty, Plan
from solver.crew.tidying.descent import Descent
from solver.engine.clock import Clock, TimeUpError

__all__ = ["tidy"]


def tidy(case: Case, plan: Plan, clock: Clock) -> Plan:
    """A legal plan and its alternatives, tidied. Those that come out alike are listed once."""
    plans, tidied = (plan, *plan.alternatives), list[Plan]()
    for number, one in enumerate(plans):
        duties = _tidied(case, one.duties, clock.share(1 / (len(plans) - number)))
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
    names = list(case.basic_duties) or [duty.name for duty in duties]
    by_name = {duty.name: duty for duty in _renumbered(case, duties, found)}
    return tuple(by_name[name] for name in names if name in by_name)


def _renumbered(case: Case, before: Sequence[Duty], after: Sequence[Duty]) -> list[Duty]:
    """From scratch, the names that the search made up go by depot, kind and clock-in."""
    given = {*case.basic_duties, *(d.name for d in case.previous), *(k.duty for k in case.locks)}
    old, new = (
        sorted((d for d in duties if d.name not in given), key=_place) for duties in (before, after)
    )
    renamed = (replace(duty, name=was.name) for was, duty in zip(old, new, strict=True))
    return [*(duty for duty in after if duty.name in given), *renamed]


def _place(duty: Duty) -> tuple[str, str, int, str]:
    return duty.depot, duty.kind, duty.clock_in, duty.name

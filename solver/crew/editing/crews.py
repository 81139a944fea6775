"""Who can be given work by hand."""

from dataclasses import dataclass
from itertools import count

from solver.crew.case import Case, Depot
from solver.crew.plan import Kind, Plan


@dataclass(frozen=True)
class Crew:
    """A duty's name and depot, and the kinds of duty that it may work."""

    name: str
    depot: Depot
    kinds: tuple[Kind, ...]

    @property
    def days(self) -> tuple[int, ...]:
        return (1, 2) if "overnight" in self.kinds or self.depot.rules.cross_midnight else (1,)


def crews_of(case: Case, plan: Plan) -> dict[str, Crew]:
    """The basic duties, or else the plan's duties and a new one for each depot."""
    crews = {
        duty.name: Crew(duty.name, case.depots[duty.depot], _kinds(duty.kind, True))
        for duty in plan.duties
        if duty.depot in case.depots
    }
    for basic in case.basic_duties.values():
        depot = case.depots[basic.depot]
        kinds = _kinds(basic.kind, depot.rules.overnight_may_become_day)
        crews[basic.name] = Crew(basic.name, depot, kinds)
    taken = {duty.name for duty in plan.duties}
    for depot in () if case.basic_duties else case.depots.values():
        names = (f"{depot.name}{number:03}" for number in count(1))
        name = next(n for n in names if n not in crews and n not in taken)
        crews[name] = Crew(name, depot, ("day", "overnight"))
    return crews


def _kinds(kind: Kind, may_become_day: bool) -> tuple[Kind, ...]:
    return (kind, "day") if kind == "overnight" and may_become_day else (kind,)

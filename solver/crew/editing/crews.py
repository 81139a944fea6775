"""Who can be given work by hand."""

from dataclasses import dataclass, replace
from itertools import count, product

from solver.crew.case import Case, Depot, Trip
from solver.crew.dates import Date, dated, later
from solver.crew.plan import Duty, Kind, Plan


@dataclass(frozen=True)
class Crew:
    """A duty's name, depot and date, and the kinds of duty that it may work."""

    name: str
    depot: Depot
    kinds: tuple[Kind, ...]
    date: Date = None

    @property
    def key(self) -> str:
        return dated(self.name, self.date)

    @property
    def days(self) -> tuple[int, ...]:
        return (1, 2) if "overnight" in self.kinds or self.depot.rules.cross_midnight else (1,)

    def days_for(self, trip: Trip) -> list[int]:
        """Those on which the trip runs."""
        return [day for day in self.days if later(self.date, day - 1) == trip.date]


def crews_of(case: Case, plan: Plan) -> dict[str, Crew]:
    """By key: the basic duties, or else the plan's and a new one for each depot and date."""
    listed = (*plan.duties, *case.worked.values())
    known = (duty for duty in listed if duty.depot in case.depots and duty.date in case.days)
    crews = {duty.key: _of_duty(case, duty) for duty in known}
    for key, basic in case.basic_duties.items():
        depot = case.depot_of(basic)
        kinds = _kinds(basic.kind, depot.rules.overnight_may_become_day)
        crews[key] = Crew(basic.name, depot, kinds, basic.date)
    for key, worked in case.worked.items():
        if worked.legs[-1].day == 2:
            crews[key] = replace(crews[key], kinds=(worked.kind,))
    taken = {duty.key for duty in listed}
    for day, home in product(case.days, () if case.basic_duties else case.depots):
        each = (f"{home}{number:03}" for number in count(1))
        name = next(n for n in each if (key := dated(n, day)) not in crews and key not in taken)
        crews[dated(name, day)] = Crew(name, case.depot(home, day), ("day", "overnight"), day)
    return crews


def _of_duty(case: Case, duty: Duty) -> Crew:
    """A crew that is out on the line may need a night to get home."""
    kinds = _kinds("overnight" if duty.key in case.worked else duty.kind, True)
    return Crew(duty.name, case.depot_of(duty), kinds, duty.date)


def _kinds(kind: Kind, may_become_day: bool) -> tuple[Kind, ...]:
    return (kind, "day") if kind == "overnight" and may_become_day else (kind,)

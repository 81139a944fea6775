"""A case's depots across its dates."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from solver.crew.case import Case, Depot, Trip
from solver.crew.dates import Date, later


def holds(depot: Depot, trip: Trip) -> bool:
    return not depot.zone or trip.stations <= depot.zone


def duty_dates(case: Case, day: Date) -> list[Date]:
    """Those of the duties that may drive a trip of this date: its own, and then its eve."""
    return [own for own in dict.fromkeys((day, later(day, -1))) if own in case.days]


def every_depot(case: Case) -> list[Depot]:
    """Each as it is on any date."""
    return [*case.depots.values(), *case.depots_on.values()]


def with_rules(depot: Depot, **values: Any) -> Depot:
    return replace(depot, rules=replace(depot.rules, **values))


def with_depots(
    case: Case,
    change: Callable[[Depot], Depot],
    name: str | None = None,
    dates: Iterable[Date] = (),
) -> Case:
    """The case with a change to one depot or to all, on some dates or on all."""
    names = [name] if name else list(case.depots)
    if own := {(n, day): change(case.depot(n, day)) for day in dates if day for n in names}:
        return replace(case, depots_on=case.depots_on | own)
    depots = case.depots | {n: change(case.depots[n]) for n in names}
    by_date = {key: change(d) if d.name in names else d for key, d in case.depots_on.items()}
    return replace(case, depots=depots, depots_on=by_date)

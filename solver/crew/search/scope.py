"""What is settled before a search: the kept duties, and the trips that are in question."""

from collections import Counter
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cached_property

import numpy as np

from solver.crew.case import Case
from solver.crew.checking.duty import review_duty
from solver.crew.plan import Duty
from solver.crew.search.column_generation.columns import Column
from solver.crew.search.pricing.context import PricingContext
from solver.crew.search.pricing.reach import Reach
from solver.crew.search.pricing.routes import route_duty
from solver.crew.search.pricing.subgraphs import GraphCache
from solver.crew.search.staff import Staff
from solver.crew.trips import describe_trip
from solver.engine.clock import Clock, TimeUpError
from solver.engine.compiled import Flags
from solver.errors import NoPlanError
from solver.messages import AND, msg


class Scope:
    """`unit` is about what one more duty would cost.

    A run needs its scope however late it is. Building an `optional` one ends with the clock.
    """

    def __init__(self, case: Case, clock: Clock, optional: bool = False) -> None:
        self.case, self.clock = case, clock
        self.graphs, self.staff = GraphCache(case), Staff(case)
        rules = case.rules
        costs = rules.cost_working_day, 5 * rules.cost_ride, rules.cost_transfer
        self.unit = max(*costs, rules.cost_early_hour) or 1.0
        self.open = np.ones(len(case.trips), np.bool_)
        for duty in self.staff.kept:
            self.open[list(review_duty(case, duty).trips)] = False
        self._witnesses: dict[int, Column] = {}
        rides = np.full(len(self.graphs.network.rides), rules.cost_ride)
        crews = list(self.staff.crews())
        for crew in crews if optional else ():
            clock.check()
            self.graphs.subgraphs(crew)
        self._context = PricingContext(self.graphs, crews, rides, self.unit)

    @cached_property
    def needed(self) -> Flags:
        """The open trips, less those that it is proven no duty can drive."""
        needed = self.open.copy()
        with suppress(TimeUpError):
            reach = self._reach(self.open, self.clock.share(0.3))
            found, proven = reach.cover(np.flatnonzero(needed).tolist())
            self._witnesses = found
            if proven:
                needed[:] = False
                needed[list(found)] = True
        return needed

    def witnesses(self) -> Iterator[tuple[Duty, list[int]]]:
        """The duties that showed which trips are `needed`, each with the trips that it showed."""
        shown: dict[Column, list[int]] = {}
        for trip in np.flatnonzero(self.needed).tolist():
            if trip in self._witnesses:
                shown.setdefault(self._witnesses[trip], []).append(trip)
        return ((self._duty(column), trips) for column, trips in shown.items())

    def duties_for(self, trips: Iterable[int]) -> dict[int, Duty]:
        """A legal duty for each of these trips that has one. The duties need not go together."""
        found, _ = self._reach(self.open, self.clock).cover(trips)
        once = {t: c for t, c in found.items() if len(set(c.tasks)) == len(c.tasks)}
        duties = {column: self._duty(column) for column in set(once.values())}
        return {trip: duties[column] for trip, column in once.items()}

    def locked_duties(self) -> list[Duty]:
        """A duty for each that has trips assigned to it, such that they all go together."""
        names = [basic.name for basic in self.staff.slots]
        free, duties = self.open.copy(), list[Duty]()
        for name, trips in self.staff.assigned.items():
            # These must be found even when time is up, for no plan is legal without them.
            column = self._reach(free, Clock(), duties).together(trips, names.index(name))
            if column is None:
                alone = self._reach(self.open, Clock()).together(trips, names.index(name))
                raise NoPlanError(self._refusal(name, [d.name for d in duties] if alone else []))
            free[list(column.tasks)] = False
            duties.append(self._duty(column))
        return duties

    def beds_left(self, others: Iterable[Duty] = ()) -> dict[str, int]:
        """At each station that has few, once the kept duties and these others have theirs."""
        stations = list(self.case.stations.values())
        few = (stations[number] for number in self.graphs.network.few_beds)
        sleeps = (review_duty(self.case, duty).sleep for duty in (*self.staff.kept, *others))
        taken = Counter(sleep.station for sleep in sleeps if sleep)
        return {station.id: max(0, (station.beds or 0) - taken[station.id]) for station in few}

    def _reach(self, open_trips: Flags, clock: Clock, others: Iterable[Duty] = ()) -> Reach:
        beds = np.array(list(self.beds_left(others).values()), np.float64)
        return Reach(self._context, open_trips, len(self.staff.slots), beds, clock)

    def _duty(self, column: Column) -> Duty:
        crew = self._context.crews[column.route[0]]
        name = self.staff.slots[column.slot].name if column.slots else crew.depot.name
        return route_duty(self.case, self.graphs.network, crew, column.route[1:], name)

    def _refusal(self, name: str, rivals: list[str]) -> str:
        locks = [lock for lock in self.case.locks if lock.duty == name and lock.action == "assign"]
        demands = AND.join(
            msg("{trip} (locks row {row})", describe_trip(self.case, lock.trip), lock.row)
            for lock in locks
            if lock.trip is not None
        )
        if rivals:
            return msg(
                "Duty {duty} can drive {trips} only with a trip that the locks on {rivals} "
                "need too. Remove one of these locks.",
                name,
                demands,
                ", ".join(rivals),
            )
        return msg(
            "No legal duty in the hours of {duty} can drive {trips}. Remove a lock, or "
            "relax a rule.",
            name,
            demands,
        )

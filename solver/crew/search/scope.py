"""What is settled before a search: the kept duties, and the trips that are in question."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.crew.case import Case
from solver.crew.checking.duty import review_duty
from solver.crew.dates import Date
from solver.crew.plan import Duty
from solver.crew.search.column_generation.columns import Column
from solver.crew.search.graph.network import few_beds
from solver.crew.search.past import Tasks
from solver.crew.search.pricing.context import PricingContext
from solver.crew.search.pricing.crews import Crew
from solver.crew.search.pricing.reach import Reach
from solver.crew.search.pricing.routes import route_duty
from solver.crew.search.pricing.subgraphs import GraphCache
from solver.crew.search.staff import Staff
from solver.crew.trips import describe_trip
from solver.engine.clock import Clock, TimeUpError
from solver.engine.compiled import Flags, Floats
from solver.errors import NoPlanError
from solver.messages import AND, msg


@dataclass
class _Built:
    """What a scope and its copies have had the time to build."""

    graphs: GraphCache | None = None
    context: PricingContext | None = None


class Scope:
    """`unit` is about what one more duty would cost. Its flags are for the `tasks`, trips first.

    Its graphs are built at once, if the clock allows. If not, whatever needs them goes on with the
    work, and raises `TimeUpError` when the clock ends.
    """

    def __init__(self, case: Case, clock: Clock) -> None:
        self.case, self.clock = case, clock
        self.tasks, self._built = Tasks(case), _Built()
        self.staff = Staff(case, self.tasks)
        rules = case.rules
        costs = rules.cost_working_day, 5 * rules.cost_ride, rules.cost_transfer
        self.unit = max(*costs, rules.cost_early_hour, rules.cost_changed_duty / 3) or 1.0
        self.open = np.ones(self.tasks.count, np.bool_)
        self.open[: len(case.trips)] = [not case.is_past(trip) for trip in case.trips]
        for duty in self.staff.kept:
            self.open[list(review_duty(case, duty).trips)] = False
        # Trips that some plan has driven, and so need no witness.
        self.driven = np.zeros_like(self.open)
        self._witnesses: dict[int, Column] = {}
        with suppress(TimeUpError):
            self._context()

    @property
    def graphs(self) -> GraphCache:
        return self._graphs(self.clock)

    def context_for(self, crews: Sequence[Crew], ride_costs: Floats) -> PricingContext:
        return PricingContext(self.graphs, crews, ride_costs, self.unit, self.clock)

    @cached_property
    def needed(self) -> Flags:
        """The open tasks, less the due trips and stranded crews that surely have no duty."""
        needed, doubted = self.open.copy(), np.zeros_like(self.open)
        stranded = (past.task for past in self.tasks.pasts.values() if past.review.stranded)
        doubted[[*self.case.due, *stranded]] = True
        doubted &= needed & ~self.driven
        with suppress(TimeUpError):
            reach = self._reach(self._context(), self.open, self.clock.share(0.3))
            proven = reach.cover(np.flatnonzero(doubted).tolist(), self._witnesses)
            if proven and all(layout.whole for layout in self.graphs.layouts):
                needed &= ~doubted
                needed[list(self._witnesses)] = True
        return needed

    def witnesses(self) -> Iterator[tuple[Duty, list[int]]]:
        """The duties that showed which trips are `needed`, each with the trips that it showed."""
        shown: dict[Column, list[int]] = {}
        for trip in np.flatnonzero(self.needed).tolist():
            if trip in self._witnesses:
                shown.setdefault(self._witnesses[trip], []).append(trip)
        return ((self._duty(self._context(), column), trips) for column, trips in shown.items())

    def duties_for(self, trips: Iterable[int]) -> dict[int, Duty]:
        """A legal duty for each of these trips that has one. The duties need not go together."""
        context, found = self._context(), dict[int, Column]()
        self._reach(context, self.open, self.clock).cover(trips, found)
        once = {t: c for t, c in found.items() if len(set(c.tasks)) == len(c.tasks)}
        duties = {column: self._duty(context, column) for column in set(once.values())}
        return {trip: duties[column] for trip, column in once.items()}

    def locked_duties(self) -> list[Duty]:
        """A duty for each that has trips assigned to it, such that they all go together."""
        if not self.staff.assigned:
            return []
        # These must be found even when time is up, for no plan is legal without them.
        context = self._free_context(self.staff.crews(only=self.staff.assigned), Clock())
        free, duties = self.open.copy(), list[Duty]()
        for name, trips in self.staff.assigned.items():
            column = self._reach(context, free, Clock(), duties).together(trips, name)
            if column is None:
                alone = self._reach(context, self.open, Clock()).together(trips, name)
                raise NoPlanError(self._refusal(name, [d.key for d in duties] if alone else []))
            free[list(column.tasks)] = False
            duties.append(self._duty(context, column))
        return duties

    def beds_left(self, others: Iterable[Duty] = ()) -> dict[tuple[str, Date], int]:
        """By station and night, once the kept duties and these others have theirs."""
        duties = (*self.staff.kept, *others)
        taken = Counter((review_duty(self.case, duty).bed, duty.date) for duty in duties)
        return {name: max(0, beds - taken[name]) for name, beds in few_beds(self.case).items()}

    def _graphs(self, clock: Clock) -> GraphCache:
        self._built.graphs = self._built.graphs or GraphCache(self.case, self.tasks, clock)
        return self._built.graphs

    def _context(self) -> PricingContext:
        if not self._built.context:
            self._built.context = self._free_context(self.staff.crews(), self.clock)
        return self._built.context

    def _free_context(self, crews: Iterable[Crew], clock: Clock) -> PricingContext:
        graphs = self._graphs(clock)
        rides = np.full(graphs.rides, self.case.rules.cost_ride)
        return PricingContext(graphs, list(clock.heeding(crews)), rides, self.unit, clock)

    def _reach(
        self, context: PricingContext, open_trips: Flags, clock: Clock, others: Iterable[Duty] = ()
    ) -> Reach:
        beds = np.array(list(self.beds_left(others).values()), np.float64)
        return Reach(context, open_trips, len(self.staff.slots), beds, clock)

    def _duty(self, context: PricingContext, column: Column) -> Duty:
        crew = context.crews[column.route[0]]
        name = self.staff.slots[column.slot].name if column.slots else crew.depot.name
        return route_duty(self.graphs, crew, column.route[1:], name)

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

"""A case and an objective as a master problem, and its columns as duties."""

import math
from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from itertools import count, pairwise

import numpy as np

from solver.crew.case import Case, Section
from solver.crew.checking.duty import review_duty, working_days
from solver.crew.plan import Duty
from solver.crew.search.closeness import Closeness
from solver.crew.search.column_generation.columns import Column
from solver.crew.search.column_generation.problem import Problem, Restriction
from solver.crew.search.column_generation.solution import Solution
from solver.crew.search.graph.shapes import allowed, left_to_labels
from solver.crew.search.objective import Objective, day_caps, granularity
from solver.crew.search.pricing.pricer import CrewPricing
from solver.crew.search.pricing.routes import route_duty
from solver.crew.search.pricing.subgraphs import Crew, slots_for
from solver.crew.search.pricing.sums import Sums
from solver.crew.search.scope import Scope
from solver.crew.search.staff import Staff
from solver.engine.compiled import Floats

# A route that starts with this names a duty that was given, not one that pricing found.
_GIVEN = -1


class Model:
    def __init__(self, scope: Scope, objective: Objective, guess: Floats | None = None) -> None:
        self.scope, self.objective, self.case = scope, objective, scope.case
        self.staff = Staff(scope.case, personal=True) if objective.stay_close else scope.staff
        self._closeness = Closeness(scope.case, scope.unit) if objective.stay_close else None
        self._caps = day_caps(scope.case, objective, self.staff.kept)
        self._beds, self._sums = scope.beds_left(), Sums(scope.case, self.staff.kept)
        self._families = list(dict.fromkeys((c.depot.name, c.kind) for c in self.staff.crews()))
        least = min((trip.importance for trip in self.case.trips), default=1.0)
        # Dear enough to go a long way round, but not to give up a trip.
        self._detour = min(5 * scope.unit, least * self.case.rules.cost_uncovered / 10)
        self._given: list[Duty] = []
        self._drawn: dict[tuple[tuple[int, ...], str], Duty] = {}
        self._crews = [self._priced(crew) for crew in self.staff.crews()]
        self._ride_costs = self._price_rides()
        context = scope.context_for(self._crews, self._ride_costs)
        self.whole = self._problem(context.durations, guess)
        follower = np.full(self.whole.tasks, -1, np.int32)
        self.pricing = CrewPricing(context, Restriction(scope.open, follower, self.whole.limits))

    @cached_property
    def problem(self) -> Problem:
        """The `whole` problem less the hopeless trips, which take a while to find."""
        for duty, trips in self.scope.witnesses():
            if crew := self._crew_of(duty):
                number = next(n for n, other in enumerate(self._crews) if other is crew)
                self.pricing.suggest(trips, self.pricing.context.window_of(number, duty.clock_in))
        return replace(self.whole, needed=self.scope.needed)

    def settled_cost(self, problem: Problem) -> float:
        """What the plan costs beyond a master problem: kept duties and hopeless trips."""
        return self._kept_cost + float(problem.uncovered[self.scope.open & ~problem.needed].sum())

    @cached_property
    def _kept_cost(self) -> float:
        return sum(review_duty(self.case, duty).cost for duty in self.staff.kept)

    def duties(self, solution: Solution) -> list[Duty]:
        named, nameless = list(self.staff.kept), list[Duty]()
        known, self._drawn = self._drawn, {}
        for column in solution.columns:
            name = self.staff.slots[column.slot].name if column.slots else ""
            key = column.route, name
            duty = self._drawn[key] = known.get(key) or self._duty(*key)
            (named if name else nameless).append(duty)
        order = {name: place for place, name in enumerate(self.case.basic_duties)}
        duties = named + _numbered(self.case, nameless)
        return sorted(duties, key=lambda d: (order.get(d.name, 0), d.depot, d.name))

    def columns(self, duties: Iterable[Duty]) -> list[Column]:
        """The duties that are legal here, as columns. They need not be ones that pricing finds."""
        kept = {duty.name for duty in self.staff.kept}
        found = (self._column(duty) for duty in duties if duty.name not in kept)
        return [column for column in found if column]

    def _duty(self, route: tuple[int, ...], name: str) -> Duty:
        if route[0] == _GIVEN:
            return replace(self._given[route[1]], name=name)
        crew, network = self._crews[route[0]], self.scope.graphs.network
        return route_duty(self.case, network, crew, route[1:], name)

    def _column(self, duty: Duty) -> Column | None:
        review, crew = review_duty(self.case, duty), self._crew_of(duty)
        trips = list(review.trips)
        if crew is None or review.violations or len(set(trips)) < len(trips):
            return None
        extra, days = crew.trip_costs[trips].sum(), working_days(duty)
        if not math.isfinite(extra) or not self.scope.open[trips].all() or not trips:
            return None
        cost = review.cost - self.case.rules.cost_working_day * days + crew.base_cost + extra
        cost += days * crew.strain * (review.labour / days - crew.comfort) ** 2
        cost += sum(self._surcharge(s.ridden) for s in review.steps if s.ridden)
        cost -= self._closeness.reward(duty) if self._closeness else 0.0
        bed = [
            row for row, at in enumerate(self._beds) if review.sleep and review.sleep.station == at
        ]
        straight = tuple(
            int(before.trip is not None and before.day == step.day)
            for before, step in pairwise(review.steps)
            if step.trip is not None
        )
        self._given.append(duty)
        return Column(
            cost=float(cost),
            tasks=review.trips,
            straight=(0,) * (len(trips) - len(straight)) + straight,
            limits=(*crew.limits, *bed),
            slots=slots_for(self.case, crew, duty),
            route=(_GIVEN, len(self._given) - 1),
            slot=next((n for n, basic in crew.slots.items() if basic.name == duty.name), -1),
            amounts=self._sums.amounts(duty, review.measures),
        )

    def _crew_of(self, duty: Duty) -> Crew | None:
        alike = [c for c in self._crews if (c.depot.name, c.kind) == (duty.depot, duty.kind)]
        own = [c for c in alike if any(basic.name == duty.name for basic in c.slots.values())]
        return next(iter(own or [crew for crew in alike if not crew.slots]), None)

    def _priced(self, crew: Crew) -> Crew:
        days, objective = 1 if crew.kind == "day" else 2, self.objective
        # The master's limits are the beds, the caps on working days, and then the families.
        first = len(self._beds)
        limits = [row for row, depot in enumerate(self._caps, first) if depot == crew.depot.name]
        own = left_to_labels(self.case, crew.depot, crew.kind)
        crew = replace(
            crew,
            base_cost=days * objective.day_cost,
            limits=(
                *limits * days,
                first + len(self._caps) + self._families.index((crew.depot.name, crew.kind)),
            ),
            comfort=objective.comfort,
            strain=objective.strain,
            judged=tuple(limit for limit in own if limit.scope == "duty"),
            sums=self._sums.of(crew.depot.name, crew.kind),
        )
        return self._closeness.priced(crew) if self._closeness else crew

    def _price_rides(self) -> Floats:
        network = self.scope.graphs.network
        costs = np.full(len(network.rides), self.case.rules.cost_ride)
        if self.objective.undriven:
            costs += [self._surcharge(network.ride_section(n)) for n in range(len(costs))]
        return costs

    def _surcharge(self, ride: Section) -> float:
        undriven = any(
            trip in self.objective.undriven and part.first < ride.last and ride.first < part.last
            for trip, part in self.case.trips_of_train.get(ride.train, ())
        )
        return undriven * self._detour

    def _problem(self, durations: Floats, guess: Floats | None) -> Problem:
        case, unit = self.case, self.scope.unit
        uncovered = case.rules.cost_uncovered * np.array([trip.importance for trip in case.trips])
        dear = max(1000 * unit, 50 * uncovered.max(initial=0))
        # The price steers the LP to keep a lock; `required` refuses any plan that does not.
        locked = sorted(trip for trips in self.staff.assigned.values() for trip in trips)
        uncovered[locked] = dear
        # A second crew can usually ride a trip instead of driving it.
        ride = max(1.2 * case.rules.cost_ride, 0.1 * unit)
        sections = np.array([len(trip.sections) for trip in case.trips], np.float64)
        labour = max(
            3600, *(allowed(case, one, "day", "labour")[1] for one in case.depots.values())
        )
        offered = self.objective.offered
        return Problem(
            needed=self.scope.open,
            uncovered=uncovered,
            overlap=ride * sections + _worth_driving(case, durations, dear),
            guess=1.4 * unit * durations / labour if guess is None else guess,
            unit=unit,
            granularity=granularity(case, self.objective, uncovered),
            slots=len(self.staff.slots),
            limits=np.array(
                [*self._beds.values(), *self._caps.values(), *[np.inf] * len(self._families)],
                np.float64,
            ),
            shortfall=np.array(
                [0.0] * len(self._beds)
                + [3 * unit * (depot in offered) for depot in self._caps]
                + [0.0] * len(self._families)
            ),
            required=frozenset(locked),
            pool=tuple(self.columns(case.previous)) if self._closeness else (),
            sums=self._sums.records(dear),
        )


def _worth_driving(case: Case, durations: Floats, dear: float) -> Floats:
    """What limits could lose if a second crew had to ride a trip, rather than drive it too."""
    worth = np.where([trip.standby for trip in case.trips], dear, 0.0)
    for limit in case.limits:
        price = dear if limit.penalty is None else limit.penalty
        if limit.measure == "rides" and limit.most is not None:
            worth += price
        elif limit.measure == "driving" and limit.least:
            worth += price * durations / 60
        elif limit.measure == "km" and limit.least:
            worth += price * np.array([metres or 0 for metres in case.metres]) / 1000
    return np.minimum(worth, dear)


def _numbered(case: Case, duties: list[Duty]) -> list[Duty]:
    """Number the duties by depot and clock-in, with names that no previous duty had."""
    taken, named = {duty.name for duty in case.previous}, []
    numbers = count(1)
    for duty in sorted(duties, key=lambda duty: (duty.depot, duty.kind, duty.clock_in)):
        name = next(n for number in numbers if (n := f"{duty.depot}{number:03}") not in taken)
        taken.add(name)
        named.append(replace(duty, name=name))
    return named

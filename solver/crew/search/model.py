"""A case and an objective as a master problem, and its columns as duties."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np

from solver.crew.case import Section
from solver.crew.checking.duty import review_duty, working_days
from solver.crew.plan import Duty
from solver.crew.search.closeness import Closeness
from solver.crew.search.column_generation.columns import NO_SLOT, Column
from solver.crew.search.column_generation.problem import Problem, Restriction
from solver.crew.search.column_generation.solution import Solution
from solver.crew.search.graph.shapes import Family, allowed, left_to_labels
from solver.crew.search.homecoming import homecomings
from solver.crew.search.limit_rows import LimitRows
from solver.crew.search.naming import in_order, numbered
from solver.crew.search.objective import Objective, granularity
from solver.crew.search.past import Past
from solver.crew.search.pricing.crews import Crew, slots_for
from solver.crew.search.pricing.pricer import CrewPricing
from solver.crew.search.pricing.routes import route_duty
from solver.crew.search.retiming import is_legal
from solver.crew.search.scope import Scope
from solver.crew.search.staff import Staff
from solver.crew.search.task_prices import twice, undone
from solver.engine.compiled import Floats

# A route that starts with this names a duty that was given, not one that pricing found.
_GIVEN = -1


class Model:
    """A column of a duty that has begun costs only what it adds to that duty, closed."""

    def __init__(self, scope: Scope, objective: Objective, guess: Floats | None = None) -> None:
        self.scope, self.objective, self.case = scope, objective, scope.case
        case, tasks, close = scope.case, scope.tasks, objective.stay_close
        self.staff = Staff(case, tasks, personal=True) if close else scope.staff
        self._closeness = Closeness(case, tasks, scope.unit, close)
        self._rows = LimitRows(scope, objective, self.staff)
        least = min((trip.importance for trip in case.trips), default=1.0)
        # Dear enough to go a long way round, but not to give up a trip.
        self._detour = min(5 * scope.unit, least * case.rules.cost_uncovered / 10)
        self._given: dict[Duty, int] = {}
        self._drawn: dict[tuple[tuple[int, ...], str], Duty] = {}
        self._crews = [self._priced(crew) for crew in self.staff.crews()]
        self._numbers: dict[tuple[object, str], int] = {}
        for number, crew in enumerate(self._crews):
            for key in crew.keys or [""]:
                self._numbers.setdefault((crew.family.key, key), number)
        context = scope.context_for(self._crews, self._price_rides())
        self.whole = self._problem(context.durations, guess)
        follower = np.full(self.whole.tasks, -1, np.int32)
        self.pricing = CrewPricing(context, Restriction(scope.open, follower, self.whole.limits))

    @cached_property
    def problem(self) -> Problem:
        """The `whole` problem less the hopeless tasks, which take a while to find."""
        for duty, trips in self.scope.witnesses():
            if (number := self._crew_of(duty)) is not None:
                self.pricing.suggest(trips, self.pricing.context.window_of(number, duty.clock_in))
        needed, context = self.scope.needed.copy(), self.pricing.context
        priced = [sub.opening.task for sub in context.subproblems]
        needed[list(set(self.scope.tasks.own.values()).difference(priced))] = False
        needed[[task for column in self.whole.pool for task in column.tasks]] = True
        return replace(self.whole, needed=needed)

    def settled_cost(self, problem: Problem) -> float:
        """What the plan costs beyond a master problem: the past, kept duties and hopeless tasks."""
        hopeless = problem.uncovered[self.scope.open & ~problem.needed].sum()
        return self._sunk_cost + float(hopeless)

    @cached_property
    def _sunk_cost(self) -> float:
        kept = sum(review_duty(self.case, duty).cost for duty in self.staff.kept)
        begun = sum(self._worked_cost(past) for past in self.scope.tasks.pasts.values())
        return kept + begun + self._closeness.taken_for_granted(self.staff.kept)

    def _worked_cost(self, past: Past) -> float:
        return past.review.cost - self.case.rules.cost_stranded * past.review.stranded

    def duties(self, solution: Solution) -> list[Duty]:
        named = {key: past.duty for key, past in self.scope.tasks.pasts.items()}
        named |= {duty.key: duty for duty in self.staff.kept}
        known, self._drawn, nameless = self._drawn, {}, list[Duty]()
        given = list(self._given)
        for column in solution.columns:
            route, name = column.route, self.staff.slots[column.slot].name if column.slots else ""
            duty = self._drawn[route, name] = known.get((route, name)) or self._duty(
                given, route, name
            )
            if duty.name:
                named[duty.key] = duty
            else:
                nameless.append(duty)
        return in_order(self.case, [*named.values(), *numbered(self.case, nameless)])

    def columns(self, duties: Iterable[Duty]) -> list[Column]:
        """The duties that are legal here, as columns. They need not be ones that pricing finds."""
        kept = {duty.key for duty in self.staff.kept}
        found = (self._column(duty) for duty in duties if duty.key not in kept)
        return [column for column in found if column]

    def _duty(self, given: Sequence[Duty], route: tuple[int, ...], name: str) -> Duty:
        if route[0] != _GIVEN:
            return route_duty(self.scope.graphs, self._crews[route[0]], route[1:], name)
        duty = given[route[1]]
        return duty if duty.key in self.case.worked else replace(duty, name=name)

    def _column(self, duty: Duty) -> Column | None:
        review, number = review_duty(self.case, duty), self._crew_of(duty)
        if number is None or review.closed or not is_legal(self.case, duty):
            return None
        crew, steps, keeps = (
            self._crews[number],
            review.steps[review.begun :],
            self._closeness.keeps(duty),
        )
        trips = [step.trip for step in steps if step.trip is not None]
        own = (
            [self.scope.tasks.own[duty.key]]
            if duty.key in self.scope.tasks.own and (crew.past or keeps)
            else []
        )
        extra, days = crew.trip_costs[trips].sum(), working_days(duty)
        if not (trips or own) or len(set(trips)) < len(trips):
            return None
        if not math.isfinite(extra) or not self.scope.open[trips].all():
            return None
        cost = review.cost - self.case.rules.cost_working_day * days + crew.base_cost + extra
        cost += days * crew.strain * (review.labour / days - crew.comfort) ** 2
        cost += sum(self._surcharge(s.ridden) for s in steps if s.ridden)
        cost -= sum(step.cost for step in review.steps[: review.begun])
        cost -= self._closeness.reward(duty) * keeps
        straight = tuple(
            int(before.trip is not None and before.day == step.day)
            for before, step in pairwise(steps)
            if step.trip is not None
        )
        slot = next((n for n, basic in crew.slots.items() if basic.key == duty.key), NO_SLOT)
        slots = slots_for(self.case, crew, duty)
        return Column(
            cost=float(cost),
            tasks=(*own, *trips),
            straight=(0,) * (len(own) + len(trips) - len(straight)) + straight,
            limits=(*crew.limits, *self._rows.bed(review.bed, duty.date)),
            slots=(slot,) if keeps and slot != NO_SLOT else slots,
            route=(_GIVEN, self._given.setdefault(duty, len(self._given))),
            slot=slot,
            amounts=self._rows.sums.amounts(duty, review.measures),
        )

    def _crew_of(self, duty: Duty) -> int | None:
        family = duty.depot, duty.kind, duty.date
        nameless = None if duty.key in self.case.worked else self._numbers.get((family, ""))
        return self._numbers.get((family, duty.key), nameless)

    def _priced(self, crew: Crew) -> Crew:
        objective, rules = self.objective, self.case.rules
        days = crew.family.working_days[working_days(crew.past.duty) if crew.past else 0 :]
        # Pricing charges every duty for its early hours.
        paid = max(0, rules.early_before - crew.past.review.clock_in) / 3600 if crew.past else 0.0
        own = left_to_labels(self.case, crew.family)
        crew = replace(
            crew,
            base_cost=len(days) * objective.day_cost - paid * rules.cost_early_hour,
            limits=self._rows.of(crew.family, days),
            comfort=objective.comfort,
            strain=objective.strain,
            judged=tuple(limit for limit in own if limit.scope == "duty"),
            sums=self._rows.sums.of(*crew.family.key),
        )
        return self._closeness.priced(crew)

    def _price_rides(self) -> Floats:
        graphs = self.scope.graphs
        costs = np.full(graphs.rides, self.case.rules.cost_ride)
        if self.objective.undriven:
            costs += [self._surcharge(graphs.ride_section(n)) for n in range(len(costs))]
        return costs

    def _surcharge(self, ride: Section) -> float:
        undriven = any(
            trip in self.objective.undriven and part.first < ride.last and ride.first < part.last
            for trip, part in self.case.trips_of_train.get(ride.train, ())
        )
        return undriven * self._detour

    def _problem(self, durations: Floats, guess: Floats | None) -> Problem:
        case, unit, tasks = self.case, self.scope.unit, self.scope.tasks
        uncovered = undone(case, tasks, self._closeness)
        dear = max(1000 * unit, 50 * uncovered.max(initial=0))
        # The price steers the LP to keep a lock; `required` refuses any plan that does not.
        locked = sorted(trip for trips in self.staff.assigned.values() for trip in trips)
        uncovered[locked] = dear
        days = (Family(depot, "day", case.days[0]) for depot in case.depots.values())
        labour = max(3600, *(allowed(case, family, "labour")[1] for family in days))
        free = np.flatnonzero(uncovered == 0).tolist()
        ways_home = (d for past in tasks.pasts.values() for d in homecomings(case, past))
        return Problem(
            needed=self.scope.open,
            uncovered=uncovered,
            overlap=twice(case, tasks, unit, dear),
            guess=1.4 * unit * durations / labour if guess is None else guess,
            unit=unit,
            granularity=granularity(case, self.objective, uncovered),
            slots=len(self.staff.slots),
            limits=self._rows.most,
            shortfall=np.where(self._rows.offered, 3 * unit, 0.0),
            required=frozenset(locked),
            pool=tuple(self.columns([*self._closeness.unchanged(), *ways_home])),
            sums=self._rows.sums.records(dear),
            spare=np.array([task for task in free if task not in case.due], np.int32),
        )

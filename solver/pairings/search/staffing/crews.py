"""Stage two for all depots, which have nothing in common and so are solved side by side."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial

import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.engine.threads import cores, together
from solver.pairings.case import Case, Crew
from solver.pairings.plan import Assignment, Leg, Plan
from solver.pairings.search.staffing.assign import Staffing
from solver.pairings.search.staffing.depot import NOBODY, Depot
from solver.pairings.search.staffing.ties import TASTES, Taste, rejoined
from solver.pairings.timing import Tour, tours_of

_Search = Callable[[Staffing], None]
# Efforts, as multiples of the usual. At the last, a longer proof takes a turn.
_QUICK, _LONGER, _THEN_PROVE = 0.125, 4, 32


class Crews:
    """It has an assignment from the start, and `run` improves that."""

    def __init__(self, case: Case, plan: Plan, seed: int, report: Callable[[], None]) -> None:
        self._case, self.pairings, self._clock = case, plan, Clock()
        self._seed, self._report = seed, report
        self.cut_short, self._hurried = False, set[Staffing]()
        self._tours: dict[str, list[Tour]] = {}
        for tour in sorted(tours_of(case, plan).values(), key=lambda tour: tour.start):
            self._tours.setdefault(tour.depot, []).append(tour)
        self._listed: dict[str, list[Crew]] = {depot: [] for depot in case.depots}
        for crew in case.crews.values():
            self._listed[crew.depot].append(crew)
        self.depots = {
            name: self._staffing(name, own, Clock()) for name, own in self._tours.items()
        }

    @property
    def cost(self) -> float:
        return sum(one.cost for one in self.depots.values())

    def run(self, clock: Clock, rejoin: bool = True) -> None:
        """Every depot gets its quick search before any gets more. A gap uses up a time limit.

        With `rejoin`, `pairings` may be changed for others of the same cost.
        """
        self._clock = clock
        self._round([partial(Staffing.anneal, effort=_QUICK)])
        if rejoin:
            self._break_ties()
        self._round([Staffing.weigh], share=0.2)
        self._round([Staffing.anneal])
        self._round([Staffing.prove], share=0.5)
        effort = _LONGER
        while clock.left and (left := [one for one in self.depots.values() if one.is_open]):
            endless = clock.ends == math.inf
            chains = range(1 if endless else max(1, cores() // len(left)))
            searches = [partial(Staffing.anneal, effort=effort, chain=chain) for chain in chains]
            if effort == _THEN_PROVE:
                self._round([partial(Staffing.prove, effort=_LONGER), *searches[1:]], left, 0.4)
            else:
                self._round(searches, left)
            if endless:
                break
            effort *= 2
        unproven = [one for one in self.depots.values() if not one.proven]
        self.cut_short = any(one in self._hurried or not clock.left for one in unproven)

    def plan(self) -> Plan:
        parts = self.depots.values()
        bound = sum(one.cost if one.proven else one.bound for one in parts)
        crews = dict(pair for depot in self.depots for pair in self._assigned(depot))
        return replace(
            self.pairings,
            pairings=_worked_by_crews(self.pairings.pairings, crews),
            assignments=tuple(Assignment(name, crews[name]) for name in self.pairings.pairings),
            crews_lower_bound=sum(one.crews_bound for one in parts),
            assignment_lower_bound=round(bound, 2),
            cut_short=self.pairings.cut_short or self.cut_short,
        )

    def _break_ties(self) -> None:
        """Only where workloads cost something: the busiest moment is the same either way."""
        clock, names = self._clock.share(0.25), [n for n, d in self.depots.items() if d.is_packed]

        def trial(name: str, taste: Taste) -> tuple[str, list[Tour], Staffing] | None:
            with suppress(TimeUpError):
                tours = rejoined(self._tours[name], self._case.rules, taste, clock)
                if tours != self._tours[name]:
                    staffing = self._staffing(name, tours, clock)
                    staffing.anneal(_QUICK)
                    return name, tours, staffing
            return None

        trials = [partial(trial, name, taste) for name in names for taste in TASTES]
        legs = dict(self.pairings.pairings)
        for name, tours, staffing in filter(None, together(trials, cores())):
            if staffing.cost < self.depots[name].cost:
                self._tours[name], self.depots[name] = tours, staffing
                legs |= {one.name: tuple([Leg(*trip.key) for trip in one.trips]) for one in tours}
        self.pairings = replace(self.pairings, pairings=legs)

    def _staffing(self, depot: str, tours: list[Tour], clock: Clock) -> Staffing:
        return Staffing(
            Depot.of(self._case, tours, self._listed[depot]), self._seed, clock, self._report
        )

    def _round(
        self,
        searches: Sequence[_Search],
        depots: Sequence[Staffing] | None = None,
        share: float = 1,
    ) -> None:
        """The largest depot first. Each gets a part of a `share` of the time, by its size."""
        clock, pool = self._clock.share(share), self.depots.values() if depots is None else depots
        queue = sorted((one for one in pool if not one.proven), key=lambda one: -one.depot.count)
        behind = np.cumsum([one.depot.count for one in queue][::-1])[::-1].tolist()

        def work(search: _Search, one: Staffing, sizes: int) -> None:
            one.clock = clock.share(min(1.0, cores() * one.depot.count / sizes / len(searches)))
            try:
                search(one)
            except TimeUpError:
                self._hurried.add(one)

        pairs = zip(queue, behind, strict=True)
        together([partial(work, search, *pair) for pair in pairs for search in searches], cores())

    def _assigned(self, depot: str) -> Iterable[tuple[str, str]]:
        owners = self.depots[depot].owners.tolist()
        names = {number: crew.name for number, crew in enumerate(self._listed[depot])}
        if not self._case.crews:
            names = {crew: f"{depot} {n}" for n, crew in enumerate(dict.fromkeys(owners), 1)}
        names[NOBODY] = ""
        given = zip(self._tours[depot], owners, strict=True)
        return ((tour.name, names[crew]) for tour, crew in given)


def _worked_by_crews(
    pairings: Mapping[str, tuple[Leg, ...]], crews: Mapping[str, str]
) -> dict[str, tuple[Leg, ...]]:
    """A trip is worked by the first pairing that has it and a crew, or else by the first."""
    worked, found = set[Leg](), dict(pairings)
    for name in sorted(pairings, key=lambda name: not crews[name]):
        if not worked.isdisjoint(legs := pairings[name]):
            found[name] = tuple(Leg(leg.train, leg.day, leg not in worked) for leg in legs)
        worked.update(legs)
    return found

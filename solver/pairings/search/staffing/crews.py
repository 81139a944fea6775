"""Stage two for all depots, which have nothing in common and so are solved side by side."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from solver.engine.clock import Clock, TimeUpError
from solver.engine.threads import cores, together
from solver.pairings.case import Case, Crew
from solver.pairings.plan import Assignment, Leg, Plan
from solver.pairings.search.staffing.assign import Staffing
from solver.pairings.search.staffing.depot import NOBODY, Depot
from solver.pairings.timing import Tour, tours_of

_Search = Callable[[Staffing], None]
# Efforts, as multiples of the usual.
_QUICK, _LONGER = 0.125, 4


class Crews:
    """It has an assignment from the start, and `run` improves that."""

    def __init__(self, case: Case, plan: Plan, seed: int, report: Callable[[], None]) -> None:
        self._case, self._plan, self._clock = case, plan, Clock()
        self.cut_short, self._hurried = False, set[Staffing]()
        self._tours: dict[str, list[Tour]] = {}
        for tour in sorted(tours_of(case, plan).values(), key=lambda tour: tour.start):
            self._tours.setdefault(tour.depot, []).append(tour)
        self._listed: dict[str, list[Crew]] = {depot: [] for depot in case.depots}
        for crew in case.crews.values():
            self._listed[crew.depot].append(crew)
        self.depots = {
            name: Staffing(Depot.of(case, tours, self._listed[name]), seed, Clock(), report)
            for name, tours in self._tours.items()
        }

    @property
    def cost(self) -> float:
        return sum(one.cost for one in self.depots.values())

    def run(self, clock: Clock) -> None:
        """Every depot gets its quick search before any gets more. A time limit is used up."""
        self._clock = clock
        self._round([partial(Staffing.anneal, effort=_QUICK)])
        self._round([Staffing.weigh], share=0.2)
        self._round([Staffing.anneal])
        self._round([Staffing.prove], share=0.5)
        effort = _LONGER
        while (left := [one for one in self.depots.values() if one.is_open]) and clock.left:
            if clock.ends == math.inf:
                self._round([partial(Staffing.anneal, effort=effort)], left)
                break
            chains = range(max(1, cores() // len(left)))
            searches: list[_Search] = [
                partial(Staffing.anneal, effort=effort, chain=n) for n in chains
            ]
            self._round(searches, left)
            if effort == _LONGER:
                searches = [partial(Staffing.anneal, effort=2 * effort, chain=n) for n in chains]
                left = [one for one in left if one.is_open]
                self._round([partial(Staffing.prove, effort=_LONGER), *searches[1:]], left, 0.5)
            effort *= 2
        unproven = [one for one in self.depots.values() if not one.proven]
        self.cut_short = any(one in self._hurried or not clock.left for one in unproven)

    def plan(self) -> Plan:
        parts = self.depots.values()
        bound = sum(one.cost if one.proven else one.bound for one in parts)
        crews = dict(pair for depot in self.depots for pair in self._assigned(depot))
        return replace(
            self._plan,
            pairings=_worked_by_crews(self._plan.pairings, crews),
            assignments=tuple(Assignment(name, crews[name]) for name in self._plan.pairings),
            crews_lower_bound=sum(one.crews_bound for one in parts),
            assignment_lower_bound=round(bound, 2),
            cut_short=self._plan.cut_short or self.cut_short,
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

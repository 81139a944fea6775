"""Stage two for all depots, which have nothing in common and so are solved side by side."""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from functools import partial

from solver.engine.clock import Clock, TimeUpError
from solver.engine.threads import cores, together
from solver.pairings.case import Case
from solver.pairings.plan import Assignment, Leg, Plan
from solver.pairings.search.staffing.assign import Staffing
from solver.pairings.search.staffing.depot import NOBODY, Depot
from solver.pairings.timing import Tour, tours_of


class Crews:
    """It has an assignment from the start, and `run` improves that."""

    def __init__(
        self, case: Case, plan: Plan, seed: int, clock: Clock, report: Callable[[], None]
    ) -> None:
        self._case, self._plan, self._clock = case, plan, clock
        self._tours: dict[str, list[Tour]] = {}
        for tour in sorted(tours_of(case, plan).values(), key=lambda tour: tour.start):
            self._tours.setdefault(tour.depot, []).append(tour)
        self._listed = {
            depot: [crew for crew in case.crews.values() if crew.depot == depot]
            for depot in self._tours
        }
        self.depots = {
            name: Staffing(Depot.of(case, tours, self._listed[name]), seed, clock, report)
            for name, tours in self._tours.items()
        }

    def run(self) -> None:
        """Every depot gets its quick search before any gets its proof."""
        largest_first = sorted(self.depots.values(), key=lambda one: -one.depot.count)
        for stage in (Staffing.anneal, Staffing.prove):
            jobs = [
                partial(self._work, stage, largest_first[n:]) for n in range(len(largest_first))
            ]
            together(jobs, cores())

    def plan(self) -> Plan:
        crews = dict(pair for depot in self.depots for pair in self._assigned(depot))
        parts = self.depots.values()
        bound = sum(one.cost if one.proven else one.bound for one in parts)
        return replace(
            self._plan,
            pairings=_worked_by_crews(self._plan.pairings, crews),
            assignments=tuple(Assignment(name, crews[name]) for name in self._plan.pairings),
            crews_lower_bound=sum(one.crews_bound for one in parts),
            assignment_lower_bound=round(bound, 2),
        )

    def _work(self, stage: Callable[[Staffing], None], left: list[Staffing]) -> None:
        """The first of the depots `left` gets its share of the time, by its size."""
        share = cores() * left[0].depot.count / sum(one.depot.count for one in left)
        left[0].clock = self._clock.share(min(1.0, share))
        with suppress(TimeUpError):
            stage(left[0])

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
    workers: dict[tuple[str, int], str] = {}
    for name in sorted(pairings, key=lambda name: not crews[name]):
        for leg in pairings[name]:
            workers.setdefault(leg[:2], name)
    return {
        name: tuple(leg._replace(worked=workers[leg[:2]] == name) for leg in legs)
        for name, legs in pairings.items()
    }

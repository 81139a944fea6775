"""A plan laid out in time: what the check judges, and what the pages draw."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from solver.pairings.case import Case, Crew, Trip
from solver.pairings.plan import Leg, Plan


@dataclass(frozen=True, slots=True)
class Tour:
    """A pairing with its times. If the horizon is cyclic, it starts in the first cycle."""

    name: str
    trips: tuple[Trip, ...]
    worked: tuple[bool, ...]

    @property
    def depot(self) -> str:
        return self.trips[0].origin

    @property
    def start(self) -> int:
        return self.trips[0].start

    @property
    def end(self) -> int:
        return self.trips[-1].end

    @property
    def duration(self) -> int:
        return self.trips[-1].end - self.trips[0].start

    @property
    def waiting(self) -> int:
        return self.duration - sum(trip.end - trip.start for trip in self.trips)

    @property
    def transitions(self) -> int:
        return self.worked.count(False)


@dataclass(frozen=True)
class Roster:
    """A crew's pairings, in order of time."""

    crew: Crew
    tours: tuple[Tour, ...]

    @cached_property
    def workload(self) -> int:
        return sum(tour.duration for tour in self.tours)

    def rests(self, period: int) -> Iterator[tuple[Tour, Tour, int]]:
        """Each pairing, the one that follows it, and the time between them."""
        for before, after in pairwise(self.tours):
            yield before, after, after.start - before.end
        if period:
            yield self.tours[-1], self.tours[0], self.tours[0].start + period - self.tours[-1].end

    def cost(self, min_workload: int) -> float:
        crew = self.crew
        tours = self.tours if crew.train_costs else ()
        trains = sum(crew.train_costs.get(t.train, 0) for tour in tours for t in tour.trips)
        short = crew.short_penalty if self.workload < min_workload else 0
        return crew.crew_cost + short + crew.pairing_cost * len(self.tours) + trains


def tours_of(case: Case, plan: Plan) -> dict[str, Tour]:
    """Legs that are no trip of the case are left out."""
    period = case.rules.period
    tours = (_tour(case, name, legs, period) for name, legs in plan.pairings.items())
    return {tour.name: tour for tour in tours if tour.trips}


def _tour(case: Case, name: str, legs: Sequence[Leg], period: int) -> Tour:
    trips, worked, ready = list[Trip](), list[bool](), 0
    for train, day, works in legs:
        if trip := case.trips.get((train, day)):
            if period and not ready <= trip.start < ready + period:
                trip = trip.later(ready + (trip.start - ready) % period - trip.start)
            ready = trip.end + case.rules.min_gap
            trips.append(trip)
            worked.append(works)
    return Tour(name, tuple(trips), tuple(worked))


def rosters_of(case: Case, plan: Plan, tours: dict[str, Tour]) -> dict[str, Roster]:
    work: dict[str, list[Tour]] = {}
    for pairing, crew in dict.fromkeys(plan.assignments):
        if crew and pairing in tours:
            work.setdefault(crew, []).append(tours[pairing])
    return {
        name: Roster(case.crew(name, own[0].depot), tuple(sorted(own, key=lambda t: t.start)))
        for name, own in work.items()
    }

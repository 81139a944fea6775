"""Who may drive what: a case's depots, basic duties, skills and locks, as crews to price."""

from collections.abc import Container, Iterator
from dataclasses import replace
from functools import cache, cached_property, partial

import numpy as np

from solver.crew.case import DAY, BasicDuty, Case, Depot
from solver.crew.plan import Duty, Kind
from solver.crew.search.graph.shapes import left_to_labels
from solver.crew.search.pricing.subgraphs import Crew
from solver.engine.compiled import Floats

_KINDS: tuple[Kind, ...] = ("day", "overnight")
# From scratch, a previous duty that moves by more than this counts as another duty.
_DRIFT = 2 * 3600


class Staff:
    """Each basic duty is a slot. From scratch, so is each previous duty that must keep its name.

    `personal` asks for every slot to have a crew of its own, so that each can have its own costs.
    """

    def __init__(self, case: Case, personal: bool = False) -> None:
        self.case = case
        keep = {lock.duty for lock in case.locks if lock.action == "keep"}
        self.kept = tuple(duty for duty in case.previous if duty.name in keep)
        self.assigned: dict[str, set[int]] = {}
        for lock in case.locks:
            if lock.action == "assign" and lock.duty not in keep:
                assert lock.duty is not None
                assert lock.trip is not None
                self.assigned.setdefault(lock.duty, set()).add(lock.trip)
        self._locked = {lock.duty for lock in case.locks if lock.duty}
        self._personal = personal
        self._needs = frozenset().union(*(trip.needs for trip in case.trips if case.knowledge))
        named = [duty for duty in case.previous if personal or duty.name in self.assigned]
        self.slots = [
            basic
            for basic in case.basic_duties.values() or map(self._as_basic, named)
            if basic.available and basic.name not in keep and basic.depot in case.depots
            if case.depots[basic.depot].available
        ]

    def crews(self, only: Container[str] | None = None) -> Iterator[Crew]:
        """Crews that cost nothing, but keep the hard limits and drive only what is theirs to.

        `only` asks for just those of some locked duties.
        """
        at_depot: dict[str, dict[int, BasicDuty]] = {name: {} for name in self.case.depots}
        for number, basic in enumerate(self.slots):
            if only is None or basic.name in only:
                at_depot[basic.depot][number] = basic
        for depot in self.case.depots.values():
            if not depot.available:
                continue
            barred = cache(partial(self._barred, depot))
            for kind in _KINDS:
                limits = left_to_labels(self.case, depot, kind)
                hard = tuple(limit for limit in limits if limit.hard and limit.scope == "duty")
                slots = {n: b for n, b in at_depot[depot.name].items() if self._suits(b, kind)}
                alone = {n for n, b in slots.items() if self._personal or b.name in self._locked}
                shared = {n: basic for n, basic in slots.items() if n not in alone}
                by_end = any("overtime" in limit.measures for limit in limits)
                for skills, group in self._groups(depot, shared, by_end) if only is None else ():
                    yield Crew(depot, kind, group, barred(skills), 0.0, judged=hard)
                for number in sorted(alone):
                    name = slots[number].name
                    own = self._own_costs(barred(self._skills(depot, name)), name)
                    yield Crew(depot, kind, {number: slots[number]}, own, 0.0, judged=hard)

    def _groups(
        self, depot: Depot, slots: dict[int, BasicDuty], by_end: bool
    ) -> Iterator[tuple[frozenset[str], dict[int, BasicDuty]]]:
        """For each set of skills, the largest first, the slots that have them all.

        `by_end` also parts those that end at different times, whose overtime would differ.
        """
        if not self.case.basic_duties:
            yield self._skills(depot, ""), slots
            return
        own = {n: (self._skills(depot, b.name), b.end * by_end) for n, b in slots.items()}
        for skills, end in sorted(dict.fromkeys(own.values()), key=lambda key: -len(key[0])):
            yield (
                skills,
                {n: slots[n] for n, key in own.items() if key[0] >= skills and key[1] == end},
            )

    def _skills(self, depot: Depot, duty: str) -> frozenset[str]:
        """Those that some trip needs."""
        return self.case.skills(depot.name, duty) & self._needs

    def most_days(self, depot: str) -> int | None:
        """The working days that a depot's available basic duties add up to."""
        if not self.case.basic_duties:
            return None
        kinds = [basic.kind for basic in self.slots if basic.depot == depot]
        kinds += [duty.kind for duty in self.kept if duty.depot == depot]
        return len(kinds) + kinds.count("overnight")

    def _suits(self, basic: BasicDuty, kind: Kind) -> bool:
        free = not self.case.basic_duties and basic.name in self.assigned
        shortened = kind == "day" and self.case.depots[basic.depot].rules.overnight_may_become_day
        return basic.kind == kind or shortened or free

    def _as_basic(self, duty: Duty) -> BasicDuty:
        hours = duty.clock_in - _DRIFT, duty.clock_out + _DRIFT
        basic = BasicDuty(duty.name, duty.depot, duty.kind, *hours)
        return (
            replace(basic, clock_in=0, clock_out=9 * DAY) if duty.name in self.assigned else basic
        )

    @cached_property
    def _alike(self) -> dict[str | None, dict[tuple[frozenset[str], frozenset[str]], list[int]]]:
        """The trips by the first of their stations, and then by all their stations and needs."""
        found: dict[str | None, dict[tuple[frozenset[str], frozenset[str]], list[int]]] = {}
        for number, trip in enumerate(self.case.trips):
            group = found.setdefault(min(trip.stations, default=None), {})
            group.setdefault((trip.stations, trip.needs & self._needs), []).append(number)
        return found

    def _barred(self, depot: Depot, skills: frozenset[str]) -> Floats:
        costs = np.full(len(self.case.trips), np.inf)
        for station in (None, *depot.zone) if depot.zone else self._alike:
            for (stations, needs), trips in self._alike.get(station, {}).items():
                if needs <= skills and (not depot.zone or stations <= depot.zone):
                    costs[trips] = 0.0
        for lock in self.case.locks:
            if lock.action == "assign" or (lock.action == "forbid" and lock.depot == depot.name):
                costs[lock.trip] = np.inf
        return costs

    def _own_costs(self, shared: Floats, name: str) -> Floats:
        costs = shared.copy()
        for lock in self.case.locks:
            if lock.duty == name and lock.trip is not None:
                costs[lock.trip] = 0.0 if lock.action == "assign" else np.inf
        return costs

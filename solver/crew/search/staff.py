"""Who may drive what: a case's depots, basic duties, skills and locks, as crews to price."""

from collections.abc import Container, Iterator
from functools import cache, cached_property
from itertools import product

import numpy as np

from solver.crew.case import DAY, BasicDuty, Case
from solver.crew.dates import Date
from solver.crew.plan import Duty, Kind
from solver.crew.search.graph.shapes import Family, always_holds, left_to_labels
from solver.crew.search.past import Past, Tasks
from solver.crew.search.pricing.crews import Crew
from solver.engine.compiled import Floats

KINDS: tuple[Kind, ...] = ("day", "overnight")
# From scratch, a previous duty that moves by more than this counts as another duty.
_DRIFT = 2 * 3600


class Staff:
    """Each basic duty is a slot. From scratch, so is each previous duty that may keep its name.

    `personal` asks for every slot to have a crew of its own, so that each can have its own costs.
    A duty that has begun has no slot, and a crew of its own. If it cannot go on, it is `kept`.
    """

    def __init__(self, case: Case, tasks: Tasks, personal: bool = False) -> None:
        self.case, self.tasks = case, tasks
        keep = {lock.duty for lock in case.locks if lock.action == "keep"}
        ended = (d for key, d in case.worked.items() if key not in keep and key not in tasks.pasts)
        self.kept = (*(duty for duty in case.previous if duty.key in keep), *ended)
        self.assigned: dict[str, set[int]] = {}
        for lock in case.locks:
            if lock.action == "assign" and lock.duty not in keep:
                assert lock.duty is not None
                assert lock.trip is not None
                if not case.is_past(case.trips[lock.trip]):
                    self.assigned.setdefault(lock.duty, set()).add(lock.trip)
        self._locked = {lock.duty for lock in case.locks if lock.duty}
        self._personal, priced = personal, bool(case.rules.cost_changed_duty)
        self._before = {duty.key for duty in case.previous if priced}
        self._needs = frozenset().union(*(trip.needs for trip in case.trips if case.knowledge))
        named = [d for d in case.previous if personal or priced or d.key in self.assigned]
        self.slots = [
            basic
            for basic in case.basic_duties.values() or map(self._as_basic, named)
            if basic.available and basic.key not in keep and basic.key not in case.worked
            if basic.depot in case.depots and basic.date in case.days
            if case.depot_of(basic).available or not case.basic_duties
        ]

    def crews(self, only: Container[str] | None = None) -> Iterator[Crew]:
        """Crews that cost nothing, but keep the hard limits and drive only what is theirs to.

        `only` asks for just those of some locked duties.
        """
        places: dict[tuple[str, Date], dict[int, BasicDuty]] = {}
        for number, basic in enumerate(self.slots):
            # From scratch, a name that only saves a change may go to any depot.
            roams = not self.case.basic_duties and not self._is_alone(basic)
            for depot in self.case.depots if roams else [basic.depot]:
                if only is None or basic.key in only:
                    places.setdefault((depot, basic.date), {})[number] = basic
        barred = cache(self._barred)
        for date, name, kind in product(self.case.days, self.case.depots, KINDS):
            family = Family(self.case.depot(name, date), kind, date)
            if not family.depot.available:
                continue
            limits = left_to_labels(self.case, family)
            hard = tuple(limit for limit in limits if limit.hard and limit.scope == "duty")
            slots = {n: b for n, b in places.get((name, date), {}).items() if self._suits(b, kind)}
            shared = {n: basic for n, basic in slots.items() if not self._is_alone(basic)}
            by_end = any("overtime" in limit.measures for limit in limits)
            for skills, group in self._groups(family, shared, by_end) if only is None else ():
                yield Crew(family, group, barred(name, skills), 0.0, judged=hard)
            for number, basic in slots.items():
                if number not in shared:
                    own = self._own_costs(
                        barred(name, self._skills(name, basic.name, date)), basic.key
                    )
                    yield Crew(family, {number: basic}, own, 0.0, judged=hard)
            for key, past in self.tasks.pasts.items():
                if (only is None or key in only) and self._goes_on_in(past, family):
                    own = self._own_costs(
                        barred(name, self._skills(name, past.duty.name, date)), key
                    )
                    yield Crew(family, {}, own, 0.0, judged=hard, past=past)

    def _is_alone(self, basic: BasicDuty) -> bool:
        skilled = not self.case.basic_duties and basic.name in self.case.skilled_duties
        return self._personal or skilled or basic.key in self._locked

    def _goes_on_in(self, past: Past, family: Family) -> bool:
        duty, review = past.duty, past.review
        if (duty.depot, duty.date) != (family.depot.name, family.date):
            return False
        if past.last.day == 2 and duty.kind != family.kind:
            return False
        # No graph asks after a clock-in or a sleep that is over, but a hard limit does.
        over = {"clock_in": review.clock_in} | (
            {"sleep": review.sleep.length} if review.sleep else {}
        )
        return (past.basic is None or self._suits(past.basic, family.kind)) and not any(
            limit.excess(over[limit.measure])
            for limit in self.case.limits_on(duty.date)
            if limit.measure in over and always_holds(limit)
            if limit.concerns(duty.depot, family.kind)
        )

    def _groups(
        self, family: Family, slots: dict[int, BasicDuty], by_end: bool
    ) -> Iterator[tuple[frozenset[str], dict[int, BasicDuty]]]:
        """For each set of skills, the largest first, the slots that have them all.

        `by_end` also parts those that end at different times, whose overtime would differ. Where a
        change has a price, those that had a duty before are apart from those that had none.
        """
        if not self.case.basic_duties:
            yield from (
                (self._skills(family.depot.name, "", family.date), own)
                for own in ([{}, slots] if slots else [{}])
            )
            return
        own = {
            n: (self._skills(b.depot, b.name, b.date), (b.end * by_end, b.key in self._before))
            for n, b in slots.items()
        }
        for skills, rest in sorted(dict.fromkeys(own.values()), key=lambda key: -len(key[0])):
            yield (
                skills,
                {n: slots[n] for n, key in own.items() if key[0] >= skills and key[1] == rest},
            )

    def _skills(self, depot: str, duty: str, day: Date) -> frozenset[str]:
        """Those that some trip needs."""
        return self.case.skills(depot, duty, day) & self._needs

    def most_days(self, depot: str) -> int | None:
        """The working days that a depot's available basic duties add up to."""
        if not self.case.basic_duties:
            return None
        kinds = [basic.kind for basic in self.slots if basic.depot == depot]
        kinds += [duty.kind for duty in self.kept if duty.depot == depot]
        kinds += [
            p.basic.kind for p in self.tasks.pasts.values() if p.basic and p.basic.depot == depot
        ]
        return len(kinds) + kinds.count("overnight")

    def _suits(self, basic: BasicDuty, kind: Kind) -> bool:
        free = not self.case.basic_duties and self._is_free(basic.key)
        shortened = kind == "day" and self.case.depot_of(basic).rules.overnight_may_become_day
        return basic.kind == kind or shortened or free

    def _is_free(self, key: str) -> bool:
        """From scratch, whether a name may go to a duty of any kind and hours."""
        return key in self.assigned or key in self._before

    def _as_basic(self, duty: Duty) -> BasicDuty:
        near = duty.clock_in - _DRIFT, duty.clock_out + _DRIFT
        opens, closes = (0, 9 * DAY) if self._is_free(duty.key) else near
        return BasicDuty(duty.name, duty.depot, duty.kind, opens, closes, date=duty.date)

    @cached_property
    def _alike(self) -> dict[str | None, dict[tuple[frozenset[str], frozenset[str]], list[int]]]:
        """The trips by the first of their stations, and then by all their stations and needs."""
        found: dict[str | None, dict[tuple[frozenset[str], frozenset[str]], list[int]]] = {}
        for number, trip in enumerate(self.case.trips):
            group = found.setdefault(min(trip.stations, default=None), {})
            group.setdefault((trip.stations, trip.needs & self._needs), []).append(number)
        return found

    def _barred(self, name: str, skills: frozenset[str]) -> Floats:
        depot, costs = self.case.depots[name], np.full(self.tasks.count, np.inf)
        for station in (None, *depot.zone) if depot.zone else self._alike:
            for (stations, needs), trips in self._alike.get(station, {}).items():
                if needs <= skills and (not depot.zone or stations <= depot.zone):
                    costs[trips] = 0.0
        for lock in self.case.locks:
            if lock.action == "assign" or (lock.action == "forbid" and lock.depot == depot.name):
                costs[lock.trip] = np.inf
        return costs

    def _own_costs(self, shared: Floats, key: str) -> Floats:
        costs = shared.copy() if key in self._locked else shared
        for lock in self.case.locks:
            if lock.duty == key and lock.trip is not None:
                costs[lock.trip] = 0.0 if lock.action == "assign" else np.inf
        return costs

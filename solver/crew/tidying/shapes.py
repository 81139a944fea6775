"""How good a duty's shape is, and a quick guess at whether it is legal."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from solver.crew.case import DAY, Case
from solver.crew.checking.measures import MEASURES, Unit
from solver.crew.checking.steps import Step
from solver.crew.limits import Limit, built_in
from solver.crew.plan import Kind
from solver.crew.rules import MEALS

Days = tuple[tuple[Step, ...], ...]
"""A duty's steps, day by day, each on its own day's clock."""
# A connection is tight with less than this to spare.
NEAR = 5 * 60
# Minutes or kilometres under a limit, beyond which more room is worth nothing.
_ROOM = 30


class Shape(NamedTuple):
    """Less is better, in this order. `squeeze` adds up the squares of the room that is lacking."""

    changes: int
    tight: int
    squeeze: int


def total(shapes: Iterable[Shape]) -> Shape:
    return Shape(*map(sum, zip(*shapes, strict=True)))


class Sketch(NamedTuple):
    """`shape` leaves out the room under limits, and `measures` those that are slow to work out."""

    shape: Shape
    measures: dict[str, int]
    trips: list[int]
    promising: bool


class Frame:
    """What a duty must fit: the rules of its depot and kind, and its basic duty's hours."""

    def __init__(self, case: Case, name: str, depot: str, kind: Kind) -> None:
        self.name, self.depot, self.kind = name, case.depots[depot], kind
        self.days = 2 if kind == "overnight" else 1
        self._case, self._basic = case, case.basic_duties.get(name)
        rules = self.depot.rules
        self._opens, self._closes = -9 * DAY, 9 * DAY
        if self._basic:
            self._opens = self._basic.clock_in - rules.max_early_clock_in
            self._closes = self._basic.end + rules.max_late_clock_out
        limits = (*built_in(rules, kind), *case.limits)
        self._limits = [
            (limit, frozenset(limit.measures), _size(limit))
            for limit in limits
            if limit.scope == "duty" and limit.concerns(depot, kind)
        ]
        self._limits_km = any("km" in needs for _, needs, _ in self._limits)
        self._meals = [
            (getattr(rules, f"{meal}_from"), getattr(rules, f"{meal}_until"), owed)
            for meal in MEALS
            if (owed := getattr(rules, f"{meal}_minutes_{kind}"))
        ]

    def hours(self, days: Days) -> tuple[int, int]:
        """Clock-in and clock-out, on the first day's clock."""
        first, last = days[0][0], days[-1][-1]
        end = last.end + DAY * (len(days) - 1) + self.depot.sign_off(last.destination)
        return first.start - self.depot.sign_on(first.origin), end

    def is_home(self, days: Days) -> bool:
        homes = self.depot.homes
        return days[0][0].origin in homes and days[-1][-1].destination in homes

    def fits(self, start: int, end: int) -> bool:
        return self._opens <= start and end <= self._closes

    def overhang(self, start: int, end: int) -> int:
        """The squeeze of a start before the basic duty's, and of an end near or after its end."""
        if not (basic := self._basic):
            return 0
        return _lack(basic.end - end, 60) + (max(basic.clock_in - start, 0) // 60) ** 2

    def for_kind(self, kind: Kind) -> "Frame | None":
        """The same basic duty's, if it could hold either kind."""
        either = self._basic and self._basic.kind == "overnight"
        if either and self.depot.rules.overnight_may_become_day:
            return Frame(self._case, self.name, self.depot.name, kind)
        return None

    def may_drive(self, trips: Sequence[int]) -> bool:
        """No duty is left with nothing but rides."""
        case, depot = self._case, self.depot
        return bool(trips) and not any(
            (depot.zone and not trip.stations <= depot.zone)
            or case.lacking(trip, depot.name, self.name)
            for trip in map(case.trips.__getitem__, trips)
        )

    def spare(self, before: Step | None, after: Step | None, days: int = 0) -> int:
        """The time to spare between two steps. Only a change from train to train can be tight."""
        if not (before and after):
            return NEAR
        gap = after.start + days * DAY - before.end
        if before.activity == "transfer":
            gap -= self.depot.rules.transfer_margin
        elif before.vehicle and (days or before.vehicle != after.vehicle):
            if after.activity != "standby":
                gap -= self._case.connection(self.depot.rules, after.origin)
            if after.vehicle:
                return gap
        return NEAR if gap >= 0 else gap

    def sketch(self, days: Days) -> Sketch:
        case, rules = self._case, self.depot.rules
        changes = tight = squeeze = driving = unbroken = longest = sleep = 0
        rests, promising = list[tuple[int, int]](), True
        before, free, vehicle = None, 0, None
        for day, steps in enumerate(days):
            midnight = day * DAY
            if day and self.kind == "overnight":
                rests.append((free + rules.sign_off, steps[0].start + DAY - rules.sign_on))
                before, vehicle, unbroken, sleep = None, None, 0, rests[-1][1] - rests[-1][0]
            for step in steps:
                if before:
                    gap = step.start + midnight - free
                    left = self.spare(before, step, step is steps[0])
                    if left < NEAR:
                        tight, squeeze = tight + 1, squeeze + ((NEAR - left) // 60) ** 2
                    if left < 0 or gap > rules.max_gap:
                        promising = False
                    if gap >= rules.min_break and case.stations[step.origin].rest:
                        rests.append((free, free + gap))
                        unbroken = 0
                if step.activity == "drive":
                    changes += vehicle is not None and vehicle != (step.vehicle, day)
                    vehicle, length = (step.vehicle, day), step.end - step.start
                    driving, unbroken = driving + length, unbroken + length
                    longest = max(longest, unbroken)
                before, free = step, step.end + midnight
        start, end = self.hours(days)
        rested = sum(until - since for since, until in rests)
        measures = {
            "clock_in": start,
            "clock_out": end - DAY * (self.kind == "overnight"),
            "duty_time": end - start,
            "labour": end - start - rested,
            "break_time": rested - sleep,
            "sleep": sleep,
            "driving": driving,
            "changes": changes,
        }
        trips = [step.trip for steps in days for step in steps if step.trip is not None]
        if self._limits_km:
            measures["km"] = sum(case.metres[trip] or 0 for trip in trips)
        squeeze += _lack(rules.max_continuous - longest, 60) + self.overhang(start, end)
        promising = promising and longest <= rules.max_continuous
        free_times = [(-DAY, start), *rests, (end, 4 * DAY)]
        promising = promising and self._eats(len(days), free_times)
        return Sketch(Shape(changes, tight, squeeze), measures, trips, promising)

    def within_limits(self, sketch: Sketch) -> bool:
        bounded = self._bounded(sketch.measures)
        return not any(limit.hard and limit.excess(value) for limit, value, _ in bounded)

    def shape(self, sketch: Sketch, measures: Mapping[str, int]) -> Shape:
        """With the room under each limit that these measures tell of."""
        changes, tight, squeeze = sketch.shape
        for limit, value, size in self._bounded(measures):
            if size and limit.most is not None:
                squeeze += _lack(limit.most - value, size)
            if size and limit.least:
                squeeze += _lack(value - limit.least, size)
        return Shape(changes, tight, squeeze)

    def _bounded(self, measures: Mapping[str, int]) -> Iterator[tuple[Limit, int, int]]:
        known = measures.keys()
        for limit, needs, size in self._limits:
            if known >= needs and (not limit.when or limit.holds_for(measures)):
                yield limit, measures[limit.measure], size

    def _eats(self, days: int, free: Sequence[tuple[int, int]]) -> bool:
        for midnight in range(0, days * DAY, DAY):
            for opens, closes, owed in self._meals:
                first, last = midnight + opens + owed, midnight + closes - owed
                if not any(a <= last and first <= b and b - a >= owed for a, b in free):
                    return False
        return True


def _size(limit: Limit) -> int:
    """The unit of room under a limit, or 0 if no delay or diversion could use room up."""
    unit = MEASURES[limit.measure].unit
    return 0 if unit is Unit.COUNT or limit.measure == "clock_in" else unit.size


def _lack(room: float, size: int) -> int:
    lacking = _ROOM - int(room // size)
    return lacking * lacking if lacking > 0 else 0

"""What a duty must fit, and a quick guess at whether some steps do."""

from collections.abc import Iterator, Mapping, Sequence

from solver.crew.case import DAY, LONG_AGO, Case
from solver.crew.changes import trips_like
from solver.crew.checking.duty import review_duty
from solver.crew.checking.steps import Step
from solver.crew.dates import Date, dated
from solver.crew.limits import Limit, built_in
from solver.crew.plan import Kind
from solver.crew.rules import MEALS
from solver.crew.tidying.shapes import NEAR, Days, Shape, Sketch, lack, unit_of_room


def stays_close(case: Case) -> bool:
    return case.rules.goal == "least_change" or case.rules.cost_changed_duty > 0


class Frame:
    """The rules of a duty's depot, date and kind, its basic duty's hours, and its past.

    Its first `begun` steps are `worked`. `had` are its previous trips, if it is to stay close.
    """

    def __init__(self, case: Case, name: str, depot: str, kind: Kind, date: Date) -> None:
        self.name, self.depot, self.kind = name, case.depot(depot, date), kind
        self.date, self.key = date, dated(name, date)
        self.days = 2 if kind == "overnight" else 1
        self._case, self._basic = case, case.basic_duties.get(self.key)
        before = case.previous_by_key.get(self.key) if stays_close(case) else None
        self.had = trips_like(case, before) if before else frozenset[int]()
        self.worked, self._now = case.worked.get(self.key), case.now_on(date)
        past = review_duty(case, self.worked).steps if self.worked else ()
        self.begun, self._driven = len(past), sum(step.trip is not None for step in past)
        rules = self.depot.rules
        self._opens, self._closes = -9 * DAY, 9 * DAY
        if self._basic:
            self._opens = LONG_AGO if past else self._basic.clock_in - rules.max_early_clock_in
            self._closes = self._basic.end + rules.max_late_clock_out
        over = {"clock_in": bool(past), "sleep": bool(past) and past[-1].day == 2}
        limits = [limit for limit in built_in(rules, kind) if not over.get(limit.measure)]
        limits += case.limits_on(date)
        self._limits = [
            (limit, frozenset(limit.measures), unit_of_room(limit))
            for limit in limits
            if limit.scope == "duty" and limit.concerns(depot, kind)
        ]
        self._limits_km = any("km" in needs for _, needs, _ in self._limits)
        self._settled = max(self._now, past[-1].end) if past else LONG_AGO
        self._meals = [
            (getattr(rules, f"{meal}_from"), getattr(rules, f"{meal}_until"), owed)
            for meal in MEALS
            if (owed := getattr(rules, f"{meal}_minutes_{kind}"))
        ]

    def hours(self, days: Days) -> tuple[int, int]:
        """Clock-in and clock-out, on the first day's clock."""
        first, last = days[0][0], days[-1][-1]
        end = last.end + DAY * (len(days) - 1) + self.depot.sign_off(last.destination)
        if self.worked:
            return self.worked.clock_in, end
        return first.start - self.depot.sign_on(first.origin), end

    def is_home(self, days: Days) -> bool:
        homes = self.depot.homes
        return (self.begun > 0 or days[0][0].origin in homes) and days[-1][-1].destination in homes

    def fits(self, start: int, end: int) -> bool:
        return self._opens <= start and end <= self._closes

    def overhang(self, start: int, end: int) -> int:
        """The squeeze of a start before the basic duty's, and of an end near or after its end."""
        if not (basic := self._basic):
            return 0
        return lack(basic.end - end, 60) + (max(basic.clock_in - start, 0) // 60) ** 2

    def for_kind(self, kind: Kind) -> "Frame | None":
        """The same basic duty's, if it could hold either kind."""
        either = self._basic and self._basic.kind == "overnight" and not self.begun
        if either and self.depot.rules.overnight_may_become_day:
            return Frame(self._case, self.name, self.depot.name, kind, self.date)
        return None

    def may_drive(self, trips: Sequence[int]) -> bool:
        """No duty is left with nothing but rides, unless it has begun."""
        case, depot = self._case, self.depot
        return bool(trips or self.begun) and not any(
            (depot.zone and not trip.stations <= depot.zone)
            or case.lacking(trip, depot.name, self.name, self.date)
            for trip in map(case.trips.__getitem__, trips[self._driven :])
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
        before, free, vehicle, past = None, 0, None, self.begun
        for day, steps in enumerate(days):
            midnight = day * DAY
            if day and self.kind == "overnight":
                rests.append((free + rules.sign_off, steps[0].start + DAY - rules.sign_on))
                before, vehicle, unbroken, sleep = None, None, 0, rests[-1][1] - rests[-1][0]
            for step in steps:
                past -= 1
                if before:
                    gap = step.start + midnight - free
                    left = self.spare(before, step, step is steps[0])
                    if left < NEAR:
                        tight, squeeze = tight + 1, squeeze + ((NEAR - left) // 60) ** 2
                    if (left < 0 or gap > rules.max_gap) and past < 0:
                        promising &= left >= 0 and free + gap - self._now <= rules.max_gap
                    if gap >= rules.min_break and case.stations[step.origin].rest:
                        rests.append((free, free + gap))
                        unbroken = 0
                if step.activity == "drive":
                    changes += vehicle is not None and vehicle != (step.vehicle, day)
                    vehicle, length = (step.vehicle, day), step.end - step.start
                    driving, unbroken = driving + length, unbroken + length
                    longest = max(longest, unbroken) if past < 0 else 0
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
        squeeze += lack(rules.max_continuous - longest, 60) + self.overhang(start, end)
        promising = promising and longest <= rules.max_continuous
        free_times = [(-DAY, start), *rests, (end, 4 * DAY)]
        promising = promising and self._eats(len(days), free_times)
        new = sum(trip not in self.had for trip in trips) if case.rules.cost_changed_duty else 0
        return Sketch(Shape(new, changes, tight, squeeze), measures, trips, promising)

    def within_limits(self, sketch: Sketch) -> bool:
        bounded = self._bounded(sketch.measures)
        return not any(limit.hard and limit.excess(value) for limit, value, _ in bounded)

    def shape(self, sketch: Sketch, measures: Mapping[str, int]) -> Shape:
        """With the room under each limit that these measures tell of."""
        new, changes, tight, squeeze = sketch.shape
        for limit, value, size in self._bounded(measures):
            if size and limit.most is not None:
                squeeze += lack(limit.most - value, size)
            if size and limit.least:
                squeeze += lack(value - limit.least, size)
        return Shape(new, changes, tight, squeeze)

    def _bounded(self, measures: Mapping[str, int]) -> Iterator[tuple[Limit, int, int]]:
        known = measures.keys()
        for limit, needs, size in self._limits:
            if known >= needs and (not limit.when or limit.holds_for(measures)):
                yield limit, measures[limit.measure], size

    def _eats(self, days: int, free: Sequence[tuple[int, int]]) -> bool:
        for midnight in range(0, days * DAY, DAY):
            for opens, closes, owed in self._meals:
                first, last = midnight + opens + owed, midnight + closes - owed
                if last < self._settled:
                    continue
                if not any(a <= last and first <= b and b - a >= owed for a, b in free):
                    return False
        return True

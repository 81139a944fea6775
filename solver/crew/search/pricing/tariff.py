"""A crew's limits as the gauges that its labels carry, and the terms that they pay."""

import math
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from solver.crew.case import DAY, Case
from solver.crew.checking.measures import MEASURES
from solver.crew.limits import Condition, Limit
from solver.crew.search.graph.records import NEVER
from solver.crew.search.graph.shapes import allowed, whole_ends
from solver.crew.search.pricing import measures
from solver.crew.search.pricing.crews import Crew
from solver.crew.search.pricing.measures import TRACKS, hangs_on_hours, recipe
from solver.crew.search.pricing.records import (
    AT_BEDS,
    AT_ENDS,
    AT_LABELS,
    BARRED,
    CHANGES,
    CONDITION,
    GAUGE,
    IN_RATES,
    LABOUR,
    OWN,
    PRICED,
    SHARED,
    TERM,
    Tariff,
)
from solver.engine.compiled import Ints, Records, Singles
from solver.engine.simd import WIDTH

# Beyond any count of legs, and any time on a duty's clock.
_MANY, _LATEST = 1000, 5 * DAY
# In units, the price of a count that must stay at 0.
_FORBIDDING = 30


class Tariffs:
    """Crews that differ in nothing that limits look at share a tariff."""

    def __init__(self, case: Case, has_beds: bool, unit: float) -> None:
        self._case, self._has_beds, self._unit = case, has_beds, unit
        self._made: dict[object, Tariff] = {}

    def of(self, crew: Crew) -> Tariff:
        limits = (*crew.judged, *(row.limit for _, row in crew.sums))
        names = list(dict.fromkeys(name for limit in limits for name in limit.measures))
        # Where overtime counts, a crew's basic duties all end at one time.
        late = "overtime" in names and self._case.basic_duties
        due = crew.basics[0].end if late else NEVER
        key = crew.family.key, due, crew.judged, crew.sums
        if key not in self._made:
            self._made[key] = self._tariff(crew, names, due)
        return self._made[key]

    def _tariff(self, crew: Crew, names: list[str], due: int) -> Tariff:
        rules, terms = crew.depot.rules, _Terms(names)
        for limit in crew.judged:
            terms.add_own(limit)
        for number, row in crew.sums:
            terms.add_shared(row.limit, number, row.weight, row.base)
        dawn = rules.night_until + DAY * (rules.night_until < rules.night_from)
        gauges = np.array([self._gauge(crew, name) for name in names], GAUGE)
        priced = np.array([names.index(n) if n in names else -1 for n in PRICED], np.int32)
        table = np.array(terms.terms, TERM)
        return Tariff(
            active=bool(names) or (self._has_beds and crew.kind == "overnight"),
            rows=-(-len(names) // WIDTH),
            recipe=recipe(names),
            gauges=gauges,
            terms=table,
            conditions=np.array(terms.conditions, CONDITION),
            priced=priced,
            tried=self._tried(gauges, table, priced),
            meal_break=rules.min_meal_break,
            dusk=rules.night_from,
            dawn=dawn if "night" in names else rules.night_from,
            due=due,
        )

    def _tried(self, gauges: Records, terms: Records, priced: Ints) -> Singles:
        """A price beyond what all of a measure's bends add up to would only weaken a bound."""
        ends = np.zeros((2, len(PRICED)), np.float32)
        bends = terms[terms["bent"] & (terms["stages"] & IN_RATES > 0)]
        for row in np.flatnonzero(priced >= 0):
            own, slopes = gauges[priced[row]], bends[bends["gauge"] == priced[row]]
            slopes = slopes["weight"] * slopes["slope"]
            ends[0, row] = -math.inf if own["least"] else slopes[slopes < 0].sum()
            ends[1, row] = math.inf if own["capped"] else slopes[slopes > 0].sum()
            # Bounds let a crew off some changes, so a high price on those would be a prize.
            if own["most"] == 0 and row > CHANGES:
                ends[:, row] = _FORBIDDING * self._unit
        ends[:, LABOUR] = 0, math.inf
        return ends

    def _gauge(self, crew: Crew, name: str) -> tuple[float | bool, ...]:
        track, (least, cap) = TRACKS[name], allowed(self._case, crew.family, name)
        growth, slack = 0.0, 0.0
        if track.quantity in (measures.SECONDS, measures.NIGHT):
            # Night hours that are set longer than a day overlap the next night's.
            rules = crew.depot.rules
            nights = math.ceil((rules.night_until - rules.night_from) / DAY)
            growth = max(1, nights) if track.quantity == measures.NIGHT else 1
        elif track.quantity == measures.AMOUNT and measures.DRIVE in track.pieces:
            growth, slack = self._speed
        elif track.pieces != {measures.CLOCK_IN}:
            slack = _MANY if track.quantity == measures.ONE else _LATEST
        longest = allowed(self._case, crew.family, "labour")[1]
        most = min(cap, growth * longest + slack) if name in PRICED else cap
        slept = track.pieces == {measures.SLEEP}
        steady = not track.ends and track.pieces >= measures.SPANS - {measures.SLEEP}
        return least, most, growth, slack, bool(track.ends), cap < NEVER, slept, steady

    @cached_property
    def _speed(self) -> tuple[float, float]:
        """The most metres in a second, and those of all trips that take no time."""
        trips = [
            (metres or 0, trip.end - trip.start)
            for metres, trip in zip(self._case.metres, self._case.trips, strict=True)
        ]
        fastest = max((metres / seconds for metres, seconds in trips if seconds), default=0.0)
        return 1.001 * fastest, 2 * sum(metres for metres, seconds in trips if not seconds)


class _Terms:
    def __init__(self, names: list[str]) -> None:
        self._names = names
        self.terms: list[tuple[float | bool, ...]] = []
        self.conditions: list[tuple[int, float, float]] = []

    def add_own(self, limit: Limit) -> None:
        weight = (limit.penalty or 0.0) / MEASURES[limit.measure].unit.size
        least, most = whole_ends(limit) if limit.hard else (limit.least, limit.most)
        for slope, end, given in ((1.0, most, limit.most), (-1.0, least, limit.least)):
            if given is not None and end is not None:
                # No measure is below 0, so a price from there on has no bend.
                bent = limit.hard or slope < 0 or end > 0
                line = slope, -slope * end, 0.0, BARRED if limit.hard else weight
                self._add(limit, line, -1, bent)

    def add_shared(self, limit: Limit, row: int, weight: float, base: float) -> None:
        otherwise = -weight * base if limit.scope == "share" else 0.0
        self._add(limit, (weight, -weight * base, otherwise, 0.0), row, bent=False)

    def _add(self, limit: Limit, line: tuple[float, ...], row: int, bent: bool) -> None:
        first = len(self.conditions)
        self.conditions += ((self._names.index(c.measure), *_interval(c)) for c in limit.when)
        stages = sum(_stages(limit, barring=limit.hard and row < 0)) + (OWN if row < 0 else SHARED)
        if limit.measure == "sleep" and bent and line[0] < 0:
            stages = AT_BEDS | OWN
        gauge, counts = self._names.index(limit.measure), limit.scope == "share"
        self.terms.append((*line, gauge, row, first, len(self.conditions), stages, bent, counts))


def _stages(limit: Limit, barring: bool) -> Iterator[int]:
    """A price may be in one bound only, but a bar can be in any number."""
    by_hours = all(map(hangs_on_hours, limit.measures))
    if by_hours:
        yield AT_ENDS
    elif limit.measure in PRICED and not limit.when and not barring:
        yield IN_RATES
        return
    if barring or not by_hours:
        yield AT_LABELS


def _interval(condition: Condition) -> tuple[float, float]:
    """The whole values that meet it."""
    amount = condition.amount
    return {
        "<": (-math.inf, math.ceil(amount) - 1),
        "<=": (-math.inf, math.floor(amount)),
        ">": (math.floor(amount) + 1, math.inf),
        ">=": (math.ceil(amount), math.inf),
    }[condition.sign]

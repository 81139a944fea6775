"""How well standby covers a depot's day, and what one more crew would add."""

from collections import Counter
from collections.abc import Iterable

from solver.crew.case import DAY, BasicDuty, Case, Trip
from solver.crew.dates import Date, later
from solver.crew.plan import Plan
from solver.crew.standby.shapes import Stretch
from solver.crew.standby.spares import Spare, Wait

_SLOT = 15 * 60
# A crew is suggested if, for so long, trains run and its depot has nobody else on standby.
_WORTH_A_CREW = 2 * 3600


class Cover:
    """How many of a depot's crews are on standby in each quarter of an hour of each day."""

    def __init__(self, case: Case, plan: Plan, depot: str) -> None:
        zone, driven = case.depots[depot].zone, [trip for trip in case.trips if not trip.standby]
        trips: list[Trip] = [t for t in driven if not zone or t.stations <= zone] or driven
        self._case, self._services = case, dict[Date, Stretch]()
        for trip in trips:
            first, last = self._services.get(trip.date, (trip.start, trip.end))
            self._services[trip.date] = min(first, trip.start), max(last, trip.end)
        self._running = {
            slot for day, hours in self._services.items() for slot in _slots(day, [Wait(1, *hours)])
        }
        self._departures = Counter(trip.origin for trip in trips)
        self._served = frozenset().union(*(trip.stations for trip in trips))
        self._in_depot, self._at_station = Counter[int](), Counter[tuple[str, int]]()
        self._known: dict[Spare, set[int]] = {}
        for duty in (duty for duty in plan.duties if duty.depot == depot):
            for leg in (leg for leg in duty.legs if leg.activity == "standby"):
                self.add(leg.origin, duty.date, [Wait(leg.day, leg.start, leg.end)])

    def service(self, basic: BasicDuty) -> Stretch:
        """The first train and the last. An overnight duty has the first of its second day."""
        days = later(basic.date, basic.kind == "overnight"), basic.date
        morning, evening = (self._services.get(day, (0, DAY)) for day in days)
        return morning[0], evening[1]

    def add(self, station: str, day: Date, waits: Iterable[Wait]) -> None:
        slots = _slots(day, waits)
        self._in_depot.update(slots)
        self._at_station.update((station, slot) for slot in slots)

    def gain(self, spare: Spare) -> float:
        """For each working day. A second crew is worth far less, and a busy place a little more.

        Of two that cover as much, the one with fewer turns is better.
        """
        at = spare.station
        busy = self._departures[at] / max(self._departures.total(), 1)
        worth = sum(
            (1 + self._in_depot[slot]) ** -3
            + busy * (1 + self._at_station[spare.station, slot]) ** -3
            for slot in self._useful(spare)
        )
        return float(worth) / spare.waits[-1].day - len(spare.waits) / 2

    def is_wanted(self, spare: Spare) -> bool:
        alone = sum(not self._in_depot[slot] for slot in self._useful(spare))
        return alone * _SLOT >= _WORTH_A_CREW

    def _useful(self, spare: Spare) -> set[int]:
        if spare not in self._known:
            waits = spare.waits if spare.station in self._served else ()
            day = self._case.basic_duties[spare.duty].date
            self._known[spare] = _slots(day, waits) & self._running
        return self._known[spare]


def _slots(day: Date, waits: Iterable[Wait]) -> set[int]:
    """For a duty of that date. Where every day is the same, the day goes round."""
    daily, slots = DAY // _SLOT, set[int]()
    for wait in waits:
        midnight = daily * (day.toordinal() + wait.day) if day else 0
        span = range(round(wait.start / _SLOT), round(wait.end / _SLOT))
        slots.update(midnight + slot if day else slot % daily for slot in span)
    return slots

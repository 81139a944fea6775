"""Standby for a plan's suspended crews: who could wait, where and when.

Crews are placed one at a time, each where it adds most to the cover of its depot's day.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from solver.crew.case import DAY, BasicDuty, Case, Trip
from solver.crew.plan import Plan
from solver.crew.standby.fitting import fit
from solver.crew.standby.shapes import Stretch
from solver.crew.standby.spares import Spare, Trial
from solver.messages import msg
from solver.planner import Violation

_SLOT = 15 * 60
# A crew is suggested if, for so long, trains run and its depot has nobody else on standby.
_WORTH_A_CREW = 2 * 3600


@dataclass(frozen=True)
class Offers:
    """The check passes the plan with the `suggested` spares, and with the `others` as well.

    `left_out` says, by basic duty, why an available crew has no offer.
    """

    suggested: Sequence[Spare]
    others: Sequence[Spare]
    left_out: dict[str, str]


def suspended(case: Case, plan: Plan) -> list[BasicDuty]:
    """The basic duties that have a crew, and no work in the plan."""
    working = {duty.name for duty in plan.duties}
    idle = (basic for name, basic in case.basic_duties.items() if name not in working)
    return [basic for basic in idle if basic.available and case.depots[basic.depot].available]


def offers(case: Case, plan: Plan, *also: Case) -> Offers:
    """They are held to the rules of each case in `also` too."""
    suggested: list[Spare] = []
    others: list[Spare] = []
    left_out: dict[str, str] = {}
    idle = suspended(case, plan)
    for depot in dict.fromkeys(basic.depot for basic in idle):
        cover, choices = _Cover(case, plan, depot), list[Spare]()
        for basic in (basic for basic in idle if basic.depot == depot):
            fits = [fit(case, basic, place, cover.service) for place in case.depots[depot].homes]
            choices += (spare for each in fits for spare in each.spares)
            if not any(each.spares for each in fits):
                left_out[basic.name] = _why(fits[0].obstacle)
        while choices:
            best = max(choices, key=cover.gain)
            (suggested if cover.is_wanted(best) else others).append(best)
            cover.add(best.station, (wait[1:] for wait in best.waits))
            choices = [spare for spare in choices if spare.duty != best.duty]
    for each in (case, *also):
        refused = _refused(Trial(each, plan, [*suggested, *others]), suggested, others)
        left_out |= {name: _why(violation) for name, violation in refused.items()}
        suggested, others = (
            [s for s in own if s.duty not in refused] for own in (suggested, others)
        )
    return Offers(suggested, others, {b.name: left_out[b.name] for b in idle if b.name in left_out})


def _refused(trial: Trial, suggested: list[Spare], others: list[Spare]) -> dict[str, Violation]:
    """Working days, beds and a depot's totals go to the spares that were placed first."""
    refused: dict[str, Violation] = {}
    kept: list[Spare] = []
    for group in (suggested, others):
        if not trial.objections([*kept, *group]):
            kept += group
            continue
        for spare in group:
            if objections := trial.objections([*kept, spare]):
                refused[spare.duty] = objections[0]
            else:
                kept.append(spare)
    return refused


def _why(obstacle: Violation | None) -> str:
    if obstacle is None:
        return msg("Its hours leave no room for an hour’s wait on each of its days.")
    return msg("With it on standby, {who} {breach}.", obstacle.subject, obstacle.message)


class _Cover:
    """How many of a depot's crews are on standby in each quarter of an hour of the day."""

    def __init__(self, case: Case, plan: Plan, depot: str) -> None:
        zone, driven = case.depots[depot].zone, [trip for trip in case.trips if not trip.standby]
        trips: list[Trip] = [t for t in driven if not zone or t.stations <= zone] or driven
        self.service: Stretch = (
            min((trip.start for trip in trips), default=0),
            max((trip.end for trip in trips), default=DAY),
        )
        self._running = _slots([self.service])
        self._departures = Counter(trip.origin for trip in trips)
        self._served = frozenset().union(*(trip.stations for trip in trips))
        self._in_depot, self._at_station = Counter[int](), Counter[tuple[str, int]]()
        self._known: dict[Spare, set[int]] = {}
        for leg in (leg for duty in plan.duties if duty.depot == depot for leg in duty.legs):
            if leg.activity == "standby":
                self.add(leg.origin, [(leg.start, leg.end)])

    def add(self, station: str, waits: Iterable[Stretch]) -> None:
        slots = _slots(waits)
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
            waits = (wait[1:] for wait in spare.waits if spare.station in self._served)
            self._known[spare] = _slots(waits) & self._running
        return self._known[spare]


def _slots(stretches: Iterable[Stretch]) -> set[int]:
    """The timetable is the same every day, so the day goes round."""
    spans = (range(round(start / _SLOT), round(end / _SLOT)) for start, end in stretches)
    return {slot % (DAY // _SLOT) for span in spans for slot in span}

"""What each crew has done by now, worked out from the plan that was in force."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from solver.crew.case import DAY, LONG_AGO, Case, Section, Train
from solver.crew.checking.steps import match_day
from solver.crew.checking.timeline import lay_out
from solver.crew.dates import Date, later
from solver.crew.plan import Duty, Kind, Leg
from solver.crew.trips import drive_legs, train_key


def work_out(case: Case) -> dict[str, Duty]:
    """Each previous duty that has begun, closed at what it has done on today's timetable."""
    duties = [d for d in case.previous if d.date in case.dates and d.depot in case.depots]
    drivers: dict[int, str] = {}
    # A trip is its first driver's. Only one that nobody began goes to a crew that joins it later.
    for duty in duties:
        _Past(case, duty, drivers, joins=False).legs()
    pasts = ((duty, _Past(case, duty, drivers, joins=True).legs()) for duty in duties)
    return {d.key: closed(case, d.name, d.date, d.depot, legs, d) for d, legs in pasts if legs}


def closed(
    case: Case, name: str, day: Date, depot: str, legs: Sequence[Leg], planned: Duty | None = None
) -> Duty:
    """A duty of just these worked legs, with their hours. Raise `MismatchError` for a false leg.

    It keeps the `planned` duty's wider hours, as far as it has worked them and the rules allow.
    """
    duty = Duty(name, depot, "day", -LONG_AGO, LONG_AGO, tuple(legs), day)
    known = planned or case.basic_duties.get(duty.key)
    through = known and known.kind == "day" and case.depot_of(duty).rules.cross_midnight
    kind: Kind = "overnight" if legs[-1].day == 2 and not through else "day"
    duty = replace(duty, kind=kind)
    if planned and planned.legs:
        whole = (planned.kind, planned.legs[-1].end) == (kind, legs[-1].end)
        clock_out = planned.clock_out if whole else LONG_AGO
        duty = replace(duty, clock_in=planned.clock_in, clock_out=clock_out)
    by_day = ([leg for leg in legs if leg.day == n] for n in range(1, legs[-1].day + 1))
    line = lay_out(case, duty, [match_day(case, own, day, legs) for own in by_day])
    return replace(duty, clock_in=line.start, clock_out=line.clock_out)


class _Past:
    """Follows one previous duty until now, or until it could not go on."""

    def __init__(self, case: Case, duty: Duty, drivers: dict[int, str], joins: bool) -> None:
        self.case, self.duty, self.drivers, self.joins = case, duty, drivers, joins
        self.done: list[Leg] = []
        self.driven: set[int] = set()
        # Where the plan has the crew before the leg in hand.
        self.meant = ""

    def legs(self) -> list[Leg]:
        for leg in sorted(self.duty.legs, key=lambda leg: leg.day):
            follow = self._transfer if leg.activity == "transfer" else self._on_train
            if (leg.day == 2 and not self.done) or not follow(leg):
                break
            self.meant = leg.destination
        return self.done

    def _free(self, day: int) -> int:
        """When its last leg ends, on that day's clock."""
        return self.done[-1].end - DAY * (day - self.done[-1].day) if self.done else LONG_AGO

    def _add(self, legs: list[Leg], start: int) -> bool:
        """Unless they are still to come, or the crew was elsewhere. `start` has any pull-out."""
        first = legs[0]
        astray = self.done and self.done[-1].destination not in (first.origin, self.meant)
        now = self.case.now_on(later(self.duty.date, first.day - 1))
        if start >= now or astray or first.start < self._free(first.day):
            return False
        self.done += legs
        self.meant = ""
        return True

    def _transfer(self, leg: Leg) -> bool:
        """A taxi waits for a late train."""
        start = max(leg.start, self._free(leg.day))
        known = {leg.origin, leg.destination} <= self.case.stations.keys()
        return known and self._add(
            [replace(leg, start=start, end=leg.end + start - leg.start)], start
        )

    def _on_train(self, leg: Leg) -> bool:
        train = self.case.trains.get(train_key(leg, self.duty.date))
        if not train or (train.type == "standby") != (leg.activity == "standby"):
            return False
        if not (run := _as_it_runs(train, leg)):
            return False
        if leg.activity == "ride" or train.type == "ride":
            return self._ride(run, leg.day)
        return all(self._drive(trip, part, leg.day) for trip, part in self._parts(run))

    def _parts(self, run: Section) -> Iterator[tuple[int, Section]]:
        """Each trip that the run touches, with what they share."""
        for trip, part in sorted(self.case.trips_of_train[run.train], key=lambda p: p[1].first):
            first, last = max(part.first, run.first), min(part.last, run.last)
            if first < last:
                yield trip, Section(run.train, first, last)

    def _drive(self, index: int, part: Section, day: int) -> bool:
        if index in self.driven:
            return True
        trip, key = self.case.trips[index], self.duty.key
        legs = drive_legs(self.case, trip, day)
        begins = (part.train, part.first) == (trip.sections[0].train, trip.sections[0].first)
        aboard = self.case.trains[part.train].calls[part.first].departure
        joins = self.joins and self._free(day) <= legs[0].start
        joins = joins and aboard < self.case.now_on(trip.date)
        if self.drivers.get(index, key) != key or not (begins or joins):
            return self._ride(part, day)
        if not self._add(legs, trip.start):
            return False
        self.drivers[index] = key
        self.driven.add(index)
        return True

    def _ride(self, run: Section, day: int) -> bool:
        train = self.case.trains[run.train]
        first, last = train.calls[run.first], train.calls[run.last]
        ends = first.station, last.station, first.departure, last.arrival
        leg = Leg(day, "ride", train.name, *ends)
        return train.type in ("train", "ride") and self._add([leg], leg.start)


def _as_it_runs(train: Train, leg: Leg) -> Section | None:
    """The leg on a train that may have been retimed or cut short."""
    calls = train.calls
    boards = [n for n, call in enumerate(calls[:-1]) if call.station == leg.origin]
    if not boards:
        return None
    first = min(boards, key=lambda n: abs(calls[n].departure - leg.start))
    due, onward = leg.end + calls[first].departure - leg.start, range(first + 1, len(calls))
    if alights := [n for n in onward if calls[n].station == leg.destination]:
        return Section(train.key, first, min(alights, key=lambda n: abs(calls[n].arrival - due)))
    return Section(
        train.key, first, next((n for n in onward if calls[n].arrival >= due), onward[-1])
    )

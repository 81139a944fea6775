"""Locks that cannot all hold, as far as that shows without a search."""

from collections import Counter

from solver.crew.case import DAY, BasicDuty, Case, Lock, Trip
from solver.crew.checking.duty import review_duty, working_days
from solver.crew.reading.locks import depot_of
from solver.crew.reading.unavailable import Unavailable
from solver.crew.rostering.hours import allowed_hours
from solver.crew.rules import RULES
from solver.crew.trips import describe_trip
from solver.messages import msg
from solver.tables import format_clock
from solver.tables.reader import Row


def report_contradictions(case: Case, rows: dict[int, Row], unavailable: Unavailable) -> None:
    """Give each row at fault one fault, which names the row that it contradicts."""
    ledger = _Ledger(case, unavailable)
    entries = {"keep": ledger.keep, "assign": ledger.assign, "forbid": ledger.forbid}
    for action, enter in entries.items():
        for lock in case.locks:
            if lock.action == action and rows[lock.row].ok and (problem := enter(lock)):
                rows[lock.row].fault("duty" if lock.duty else "depot", problem)


class _Ledger:
    """What the locks so far have settled. Each method enters one, or says why it cannot."""

    def __init__(self, case: Case, unavailable: Unavailable) -> None:
        self.case = case
        self.unavailable = unavailable
        self.previous = {duty.name: duty for duty in case.previous}
        self.kept: dict[str, Lock] = {}
        self.drivers: dict[int, Lock] = {}
        self.assigned: dict[str, list[int]] = {}
        self.days: Counter[str] = Counter()

    def keep(self, lock: Lock) -> str | None:
        duty = self.previous[lock.duty or ""]
        if duty.name in self.kept:
            return None
        if problem := self._absent(duty.name):
            return problem
        review = review_duty(self.case, duty)
        if review.violations:
            reasons = msg("; ").join(violation.message for violation in review.violations)
            return msg("cannot be kept, as it is no longer legal: it {reasons}", reasons)
        for trip in review.trips:
            if problem := self._taken(trip, duty.name):
                return problem
        days = self.days[duty.depot] + working_days(duty)
        cap = self.case.depots[duty.depot].rules.max_working_days
        if cap is not None and days > cap:
            rule = RULES["max_working_days"].at(cap)
            return msg("cannot be kept: it takes depot {depot} over {rule}", duty.depot, rule)
        self.days[duty.depot] = days
        self.kept[duty.name] = lock
        self.drivers.update(dict.fromkeys(review.trips, lock))
        return None

    def assign(self, lock: Lock) -> str | None:
        assert lock.duty is not None
        assert lock.trip is not None
        duty, trip = lock.duty, lock.trip
        problem = self._absent(duty) or self._taken(trip, duty)
        if problem or trip in self.drivers:
            return problem
        if reason := self._obstacle(duty, trip):
            return msg("cannot drive {trip}: {reason}", describe_trip(self.case, trip), reason)
        self.drivers[trip] = lock
        self.assigned.setdefault(duty, []).append(trip)
        return None

    def forbid(self, lock: Lock) -> str | None:
        assert lock.trip is not None
        driver = self.drivers.get(lock.trip)
        if driver is None or driver.duty is None:
            return None
        if lock.duty != driver.duty and lock.depot != depot_of(self.case, driver.duty):
            return None
        trip = describe_trip(self.case, lock.trip)
        return msg("is forbidden {trip}, but {lock}", trip, _says(driver))

    def _absent(self, duty: str) -> str | None:
        depot = depot_of(self.case, duty)
        row = self.unavailable.duties.get(duty) or self.unavailable.depots.get(depot)
        if row is None:
            return None
        place = msg("{table} row {row}", row.source, row.number) if row.number else row.source
        if duty in self.unavailable.duties:
            return msg("is locked, but {place} makes it unavailable", place)
        return msg("is locked, but {place} makes its depot, {depot}, unavailable", place, depot)

    def _taken(self, trip: int, duty: str) -> str | None:
        driver = self.drivers.get(trip)
        if driver is None or driver.duty == duty:
            return None
        return msg("cannot have {trip}: {lock}", describe_trip(self.case, trip), _says(driver))

    def _obstacle(self, duty: str, index: int) -> str | None:
        trip = self.case.trips[index]
        depot = self.case.depots.get(depot_of(self.case, duty))
        if duty in self.kept:
            return msg("row {row} keeps the duty as it was, without that trip", self.kept[duty].row)
        if depot is None:
            return msg("its depot is no longer in the depots table")
        if depot.zone and (outside := trip.stations - depot.zone):
            return msg("{station} is outside the zone of depot {depot}", min(outside), depot.name)
        if lacking := self.case.lacking(trip, depot.name, duty):
            return msg("its crew lacks the skill {skill}", min(lacking))
        if not trip.standby and trip.end - trip.start > depot.rules.max_continuous:
            return msg("the trip is longer than {rule}", RULES["max_continuous"].mention)
        return self._outside_hours(duty, trip) or self._clash(duty, trip)

    def _outside_hours(self, duty: str, trip: Trip) -> str | None:
        basic = self.case.basic_duties.get(duty)
        if basic is None:
            return None
        depot = self.case.depots[basic.depot]
        nights = (0, DAY) if self._has_two_days(basic) else (0,)
        earliest, latest = allowed_hours(basic, depot.rules)
        opens = earliest + min(map(depot.sign_on, depot.homes))
        closes = latest - min(map(depot.sign_off, depot.homes))
        if any(opens <= trip.start + night and trip.end + night <= closes for night in nights):
            return None
        hours = msg("{start} to {end}", format_clock(basic.clock_in), format_clock(basic.clock_out))
        if basic.follows or basic.precedes or basic.day_off:
            return msg(
                "the trip does not fit the basic duty's hours, {hours}, and its rests at home",
                hours,
            )
        return msg("the trip does not fit the basic duty's hours, {hours}", hours)

    def _has_two_days(self, basic: BasicDuty) -> bool:
        return basic.kind == "overnight" or self.case.depots[basic.depot].rules.cross_midnight

    def _clash(self, duty: str, trip: Trip) -> str | None:
        """A duty with two days could drive one on each."""
        basic = self.case.basic_duties.get(duty)
        if basic is None or self._has_two_days(basic):
            return None
        for index in self.assigned.get(duty, ()):
            other = self.case.trips[index]
            if other.start < trip.end and trip.start < other.end:
                row, what = self.drivers[index].row, describe_trip(self.case, index)
                return msg("row {row} gives it {trip} at the same time", row, what)
        return None


def _says(lock: Lock) -> str:
    if lock.action == "keep":
        return msg("row {row} keeps duty {duty}, which drives it", lock.row, lock.duty)
    return msg("row {row} assigns it to duty {duty}", lock.row, lock.duty)

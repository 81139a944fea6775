"""Locks that cannot all hold, as far as that shows without a search."""

from collections import Counter

from solver.crew.case import DAY, BasicDuty, Case, Lock, Trip
from solver.crew.checking.duty import days_by_date, review_duty
from solver.crew.dates import Date, dated
from solver.crew.plan import Duty
from solver.crew.reading.locks import duty_named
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
        self.previous = {duty.key: duty for duty in case.previous}
        self.kept: dict[str, Lock] = {}
        self.drivers: dict[int, Lock] = {}
        self.assigned: dict[str, list[int]] = {}
        self.days: Counter[tuple[str, Date]] = days_by_date(case.worked.values())

    def _duty(self, key: str) -> BasicDuty | Duty:
        duty = duty_named(self.case, key)
        assert duty
        return duty

    def keep(self, lock: Lock) -> str | None:
        duty = self.previous[lock.duty or ""]
        if duty.key in self.kept:
            return None
        review = review_duty(self.case, duty)
        if not review.closed and (problem := self._absent(duty.key)):
            return problem
        if review.violations:
            reasons = msg("; ").join(violation.message for violation in review.violations)
            return msg("cannot be kept, as it is no longer legal: it {reasons}", reasons)
        for trip in review.trips:
            if problem := self._taken(trip, duty.key):
                return problem
        # The days that have been worked are counted already.
        worked = self.case.worked.get(duty.key)
        more = days_by_date([duty]) - days_by_date([worked] if worked else [])
        for (depot, day), days in more.items():
            cap = self.case.depot(depot, day).rules.max_working_days
            if cap is not None and self.days[depot, day] + days > cap:
                rule = RULES["max_working_days"].at(cap)
                return msg(
                    "cannot be kept: it takes depot {depot} over {rule}", dated(depot, day), rule
                )
        self.days += more
        self.kept[duty.key] = lock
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
        if lock.duty != driver.duty and lock.depot != self._duty(driver.duty).depot:
            return None
        trip = describe_trip(self.case, lock.trip)
        return msg("is forbidden {trip}, but {lock}", trip, _says(driver))

    def _absent(self, duty: str) -> str | None:
        depot = dated(self._duty(duty).depot, self._duty(duty).date)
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
        own = self._duty(duty)
        depot = self.case.depot_of(own) if own.depot in self.case.depots else None
        if duty in self.kept:
            return msg("row {row} keeps the duty as it was, without that trip", self.kept[duty].row)
        if depot is None:
            return msg("its depot is no longer in the depots table")
        if depot.zone and (outside := trip.stations - depot.zone):
            return msg("{station} is outside the zone of depot {depot}", min(outside), depot.name)
        if lacking := self.case.lacking(trip, depot.name, own.name, own.date):
            return msg("its crew lacks the skill {skill}", min(lacking))
        if not trip.standby and trip.end - trip.start > depot.rules.max_continuous:
            return msg("the trip is longer than {rule}", RULES["max_continuous"].mention)
        return self._outside_hours(duty, trip) or self._clash(duty, trip)

    def _outside_hours(self, duty: str, trip: Trip) -> str | None:
        basic = self.case.basic_duties.get(duty)
        if basic is None:
            return None
        depot = self.case.depot_of(basic)
        nights: tuple[int, ...] = (0, DAY) if self._has_two_days(basic) else (0,)
        if trip.date:
            nights = tuple(night for night in nights if bool(night) == (trip.date != basic.date))
        earliest, latest = allowed_hours(basic, depot.rules)
        opens = earliest + min(map(depot.sign_on, depot.homes))
        if worked := self.case.worked.get(duty):
            opens = worked.legs[-1].end + DAY * (worked.legs[-1].day - 1)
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
        return basic.kind == "overnight" or self.case.depot_of(basic).rules.cross_midnight

    def _clash(self, duty: str, trip: Trip) -> str | None:
        """A duty with two days could drive one on each."""
        basic = self.case.basic_duties.get(duty)
        if not trip.date and (basic is None or self._has_two_days(basic)):
            return None
        for index in self.assigned.get(duty, ()):
            other = self.case.trips[index]
            if other.date == trip.date and other.start < trip.end and trip.start < other.end:
                row, what = self.drivers[index].row, describe_trip(self.case, index)
                return msg("row {row} gives it {trip} at the same time", row, what)
        return None


def _says(lock: Lock) -> str:
    if lock.action == "keep":
        return msg("row {row} keeps duty {duty}, which drives it", lock.row, lock.duty)
    return msg("row {row} assigns it to duty {duty}", lock.row, lock.duty)

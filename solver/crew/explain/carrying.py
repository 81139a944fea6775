"""Advice for a trip, from that for the same trip on an earlier date. It takes no trial."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from solver.crew.dates import Date, later
from solver.crew.explain.findings import Advice
from solver.crew.explain.fixes import AddBasicDuty, AllOf
from solver.crew.explain.workforce import Workforce
from solver.crew.plan import Uncovered
from solver.crew.trips import uncovered_row
from solver.engine.clock import Clock


class Precedents:
    """Several changes together are not carried over, as one of them might then be needless."""

    def __init__(self, workforce: Workforce) -> None:
        self._case, self._workforce = workforce.case, workforce
        self._known: dict[Uncovered, tuple[Date, Advice]] = {}

    def add(self, advice: Mapping[int, Advice]) -> None:
        for trip, own in advice.items() if self._case.dates else ():
            if not isinstance(own.fix, AllOf) and own.witness.key not in self._case.worked:
                self._known[self._looks(trip)] = self._case.trips[trip].date, own

    def advice(self, trips: Iterable[int], clock: Clock) -> dict[int, Advice]:
        """For those where the check accepts the same duty, and it fits as well as it did."""
        found = {}
        for trip in clock.heeding(sorted(trips) if self._known else ()):
            then, old = self._known.get(self._looks(trip), (None, None))
            if old and then and (day := self._case.trips[trip].date):
                duty = replace(old.witness, date=later(old.witness.date, (day - then).days))
                fix = old.fix
                if isinstance(fix, AddBasicDuty):
                    fix = AddBasicDuty(replace(fix.basic, date=duty.date))
                new = duty.date in self._case.dates and self._workforce.advice(fix, duty)
                if new and new.fits >= old.fits and self._workforce.needs(new, trip):
                    found[trip] = new
        return found

    def _looks(self, trip: int) -> Uncovered:
        return replace(uncovered_row(self._case, self._case.trips[trip]), date=None)

"""Which services run on which dates, from either calendar file or both."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date

from solver.crew.gtfs.values import parse_whole
from solver.messages import msg
from solver.tables.cells import CellError, parse_date, parse_flag
from solver.tables.reader import Layout, Reader

_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_CALENDAR = Layout("calendar", ("service_id", *_WEEK, "start_date", "end_date"))
_DATES = Layout("calendar_dates", ("service_id", "date", "exception_type"))
_DAYS_SEARCHED = 35


@dataclass(frozen=True)
class _Period:
    service: str
    weekdays: tuple[bool, ...]
    first: date
    last: date

    def holds(self, day: date) -> bool:
        return self.first <= day <= self.last and self.weekdays[day.weekday()]

    def days_near(self, day: date) -> Iterator[date]:
        first, last = self.first.toordinal(), self.last.toordinal()
        middle = min(max(day.toordinal(), first), last)
        ends = max(first, middle - _DAYS_SEARCHED), min(last, middle + _DAYS_SEARCHED)
        return filter(self.holds, map(date.fromordinal, range(ends[0], ends[1] + 1)))


class Calendar:
    def __init__(self, reader: Reader) -> None:
        self._periods: list[_Period] = []
        self._exceptions: dict[tuple[str, date], bool] = {}
        for row in reader.rows(_CALENDAR) or ():
            service = row.name("service_id")
            weekdays = tuple(row.need(name, parse_flag, False) for name in _WEEK)
            first, last = (row.need(c, parse_date, None) for c in ("start_date", "end_date"))
            if first and last and last < first:
                row.fault("end_date", msg("is before the start_date"))
            elif first and last:
                self._periods.append(_Period(service, weekdays, first, last))
        for row in reader.rows(_DATES) or ():
            service, day = row.name("service_id"), row.need("date", parse_date, None)
            added = row.need("exception_type", _parse_added, True)
            if day and row.ok and self._exceptions.setdefault((service, day), added) != added:
                row.fault("exception_type", msg("contradicts an earlier row for the same date"))

    @property
    def services(self) -> set[str]:
        return {period.service for period in self._periods} | {s for s, _ in self._exceptions}

    def services_on(self, day: date) -> set[str]:
        usual = {period.service for period in self._periods if period.holds(day)}
        changed = {s: added for (s, when), added in self._exceptions.items() if when == day}
        return {service for service in usual | changed.keys() if changed.get(service, True)}

    def dates_near(self, day: date, services: Collection[str]) -> list[date]:
        """Dates on which one of these services runs, the nearest first."""
        dates = {when for (s, when), added in self._exceptions.items() if added and s in services}
        for period in self._periods:
            if period.service in services:
                usual = period.days_near(day)
                dates.update(d for d in usual if self._exceptions.get((period.service, d), True))
        return sorted(dates, key=lambda when: (abs(when - day), when))


def _parse_added(text: str) -> bool:
    if (kind := parse_whole(text)) not in (1, 2):
        raise CellError(msg("is not 1 (the service is added) or 2 (it is removed)"))
    return kind == 1

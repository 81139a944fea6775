"""Rows that each hold on some dates, gathered into the tables of a dated case."""

from collections import Counter
from collections.abc import Container, Iterable, Mapping, Sequence
from datetime import date

from app.core.tables import table_of
from solver.crew.reading.calendar import DATES
from solver.tables import Tables
from solver.tables.reader import Layout

# The service of the dates that are being planned.
OWN = "planned"
_Cells = Mapping[str, str]


class DatedRows:
    """What several dates share is written once, under a service that runs on just those."""

    def __init__(self, dates: Sequence[date], own: Container[date]) -> None:
        self._dates, self._own = dates, own
        self._layouts: dict[str, Layout] = {}
        self._groups: dict[str, dict[object, tuple[Sequence[_Cells], list[date]]]] = {}

    def add(self, layout: Layout, rows: Iterable[_Cells], day: date) -> None:
        seen: Counter[object] = Counter()
        for row in rows:
            seen[cells := tuple(row.items())] += 1
            self.add_together(layout, (cells, seen[cells]), [row], day)

    def add_together(self, layout: Layout, key: object, rows: Sequence[_Cells], day: date) -> None:
        """For rows that mean something only as a whole. `key` stands for them."""
        self._layouts[layout.name] = layout
        self._groups.setdefault(layout.name, {}).setdefault(key, (rows, []))[1].append(day)

    def tables(self) -> Tables:
        tables, running = {}, {day: [OWN] * (day in self._own) for day in self._dates}
        for name, groups in self._groups.items():
            services: dict[tuple[date, ...], str] = {}
            dated: list[_Cells] = []
            for rows, days in groups.values():
                when = {"date": days[0].isoformat()}
                if len(days) > 1:
                    fresh = f"{name} {len(services) + 1}"
                    when = {"service": services.setdefault(tuple(days), fresh)}
                dated += ({**row, **when} for row in rows)
            for dates, service in services.items():
                for day in dates:
                    running[day].append(service)
            tables[name] = table_of(self._layouts[name], dated)
        calendar = (
            {"date": day.isoformat(), "service": service}
            for day, own in running.items()
            for service in own or [""]
        )
        return tables | {DATES.name: table_of(DATES, calendar)}

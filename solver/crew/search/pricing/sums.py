"""Totals, means and shares as rows of the master: one for each depot, date and end of a limit."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from solver.crew.case import Case
from solver.crew.checking.duty import review_duty
from solver.crew.checking.measures import MEASURES, Unit
from solver.crew.dates import Date
from solver.crew.limits import Limit
from solver.crew.plan import Duty
from solver.crew.search.column_generation.problem import SUM
from solver.engine.compiled import Records

# The LP moves all rows at one pace, so a duty should add about 1 to each. These are about what a
# duty has of a measure, and a quarter of that is about how far it lies from a mean.
_USUAL = {Unit.MINUTES: 4 * 3600, Unit.CLOCK: 8 * 3600, Unit.KM: 200_000, Unit.COUNT: 1}


@dataclass(frozen=True)
class Sum:
    """Over a depot's duties, `weight` times each amount less `base` adds up to at most `target`."""

    limit: Limit
    depot: str
    date: Date
    weight: float
    base: float
    target: float

    @property
    def price(self) -> float:
        """The penalty for passing the target by 1."""
        size = MEASURES[self.limit.measure].unit.size
        return (self.limit.penalty or 0.0) / size / abs(self.weight)


class Sums:
    """A case's sums. The `kept` duties are in no column, so they count against the targets."""

    def __init__(self, case: Case, kept: Iterable[Duty]) -> None:
        self._rows = list(_sums_of(case))
        reviews = ((duty, review_duty(case, duty)) for duty in kept)
        self._kept = [self.amounts(duty, one.measures) for duty, one in reviews if not one.closed]

    def of(self, depot: str, kind: str, date: Date) -> tuple[tuple[int, Sum], ...]:
        """Those that such duties may add to, by number."""
        rows = enumerate(self._rows)
        return tuple(
            (n, row)
            for n, row in rows
            if (row.depot, row.date) == (depot, date) and row.limit.concerns(depot, kind)
        )

    def amounts(self, duty: Duty, measures: Mapping[str, int]) -> tuple[int, ...]:
        """As a column lists them. A duty counts in a share whether or not its conditions hold."""
        found: list[int] = []
        for number, row in self.of(duty.depot, duty.kind, duty.date):
            if (holds := row.limit.holds_for(measures)) or row.limit.scope == "share":
                found += number, holds * measures[row.limit.measure]
        return tuple(found)

    def records(self, dear: float) -> Records:
        """The master's rows. Its relaxation may pass a hard one at the price `dear`."""
        rows = np.array(
            [(r.weight, r.base, r.target, r.price or dear, r.limit.hard) for r in self._rows], SUM
        )
        for amounts in self._kept:
            for number, amount in zip(amounts[::2], amounts[1::2], strict=True):
                rows["target"][number] -= rows["weight"][number] * (amount - rows["base"][number])
        return rows


def _sums_of(case: Case) -> Iterator[Sum]:
    for date, limit in ((day, one) for day in case.days for one in case.limits_on(day)):
        if limit.scope == "duty" or limit.penalty == 0:
            continue
        unit = MEASURES[limit.measure].unit
        usual = _USUAL[unit] / (4 if limit.scope == "mean" and unit is not Unit.COUNT else 1)
        for depot in [limit.depot] if limit.depot else case.depots:
            for end, weight in ((limit.most, 1 / usual), (limit.least, -1 / usual)):
                if end is None:
                    continue
                if limit.scope == "total":
                    yield Sum(limit, depot, date, weight, 0.0, weight * end)
                else:
                    yield Sum(
                        limit,
                        depot,
                        date,
                        weight,
                        end / (100 if limit.scope == "share" else 1),
                        0.0,
                    )

"""The master's limits: the beds, the caps on working days, and then the families."""

from collections.abc import Iterable
from itertools import product

import numpy as np

from solver.crew.dates import Date
from solver.crew.search.graph.shapes import Family
from solver.crew.search.objective import Objective, day_caps
from solver.crew.search.pricing.sums import Sums
from solver.crew.search.scope import Scope
from solver.crew.search.staff import KINDS, Staff


class LimitRows:
    """`most` is what each allows, and those that are `offered` should be used to the full."""

    def __init__(self, scope: Scope, objective: Objective, staff: Staff) -> None:
        case, begun = scope.case, (past.duty for past in scope.tasks.pasts.values())
        beds, caps = scope.beds_left(), day_caps(case, objective, (*staff.kept, *begun))
        families = [(name, kind, day) for day, name, kind in product(case.days, case.depots, KINDS)]
        self._beds = {key: row for row, key in enumerate(beds)}
        self._caps = {key: row for row, key in enumerate(caps, len(beds))}
        self._families = {key: row for row, key in enumerate(families, len(beds) + len(caps))}
        self.most = np.array(
            [*beds.values(), *caps.values(), *[np.inf] * len(families)], np.float64
        )
        self.offered = np.zeros(len(self.most), np.bool_)
        self.offered[[self._caps[name, None] for name in objective.offered]] = True
        self.sums = Sums(case, staff.kept)

    def of(self, family: Family, days: Iterable[Date]) -> tuple[int, ...]:
        """The rows of a duty that takes these working days, once for each unit that it uses."""
        keys = ((family.depot.name, date) for day in days for date in dict.fromkeys((day, None)))
        return *(self._caps[key] for key in keys if key in self._caps), self._families[family.key]

    def bed(self, station: str, night: Date) -> list[int]:
        return [self._beds[station, night]] if (station, night) in self._beds else []

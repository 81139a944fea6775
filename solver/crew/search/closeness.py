"""The price of departing from the previous plan."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from solver.crew.case import Case
from solver.crew.changes import same_course, same_work, trips_like
from solver.crew.plan import Duty
from solver.crew.search.past import Tasks
from solver.crew.search.pricing.crews import Crew
from solver.crew.search.retiming import retimed

# In units. Changing a duty costs more than the two working days that doing so could save.
_CHANGED_DUTY = 3.0
_MOVED_TRIP = 0.1


class Closeness:
    """A duty that is added, dropped or altered has a price, which is the case's own as a rule.

    To `stay_close` it is set here, and a trip that is new to its duty has one too.

    Dropping a duty has no column to charge. So that is `taken_for_granted` and keeping it earns the
    price back, unless the duty has a task of its own, which then costs that much to leave.
    """

    def __init__(self, case: Case, tasks: Tasks, unit: float, stay_close: bool) -> None:
        self._case, self._tasks, self._stay_close = case, tasks, stay_close
        self.price = _CHANGED_DUTY * unit if stay_close else case.rules.cost_changed_duty
        self._moved = _MOVED_TRIP * unit
        self._previous = {duty.key: duty for duty in case.previous if self.price}

    def priced(self, crew: Crew) -> Crew:
        """With these prices added to its own. Either all its slots had a duty before, or none."""
        before = next((self._previous.get(key) for key in crew.keys), None)
        added = 0.0 if before and not crew.past else self.price
        crew = replace(crew, base_cost=crew.base_cost + added)
        if not self._stay_close:
            return crew
        moved = np.full(len(crew.trip_costs), self._moved)
        if before:
            moved[list(trips_like(self._case, before))] = 0.0
        return replace(crew, trip_costs=crew.trip_costs + moved)

    def keeps(self, duty: Duty) -> bool:
        if (before := self._previous.get(duty.key)) is None:
            return False
        return (
            same_work(before, duty) if self._stay_close else same_course(self._case, before, duty)
        )

    def reward(self, duty: Duty) -> float:
        """What a column that `keeps` its duty costs less than pricing would make it."""
        return self.price * (duty.key in self._tasks.pasts or duty.key not in self._tasks.own)

    def taken_for_granted(self, kept: tuple[Duty, ...]) -> float:
        """The price of the changes that neither a column nor a task left undone is charged."""
        settled = self._previous.keys() - self._tasks.own.keys() - {duty.key for duty in kept}
        return self.price * (len(settled) + sum(not self.keeps(duty) for duty in kept))

    def unchanged(self) -> Iterator[Duty]:
        """The duties that would be no change. They may not be legal."""
        case, locked = self._case, {lock.duty for lock in self._case.locks}
        if self._stay_close:
            yield from self._previous.values()
            return
        for key, duty in self._previous.items():
            # From scratch, another depot may take a duty over as it is.
            fixed = case.basic_duties or key in case.worked or key in locked
            for depot in [duty.depot] if fixed or duty.name in case.skilled_duties else case.depots:
                yield from filter(self.keeps, retimed(case, replace(duty, depot=depot)))

"""The price of departing from the previous plan."""

from dataclasses import replace

import numpy as np

from solver.crew.case import Case
from solver.crew.changes import same_work, trips_like
from solver.crew.plan import Duty
from solver.crew.search.pricing.subgraphs import Crew

# In units. Changing a duty costs more than the two working days that doing so could save.
_CHANGED_DUTY = 3.0
_MOVED_TRIP = 0.1


class Closeness:
    """A duty that is added, dropped or altered has a price, and so has a trip that is new to it.

    Dropping a duty has no column to charge, so keeping one earns that price instead.
    """

    def __init__(self, case: Case, unit: float) -> None:
        self._case, self._unit = case, unit
        self._previous = {duty.name: duty for duty in case.previous}

    def priced(self, crew: Crew) -> Crew:
        """The crew, which has at most one slot, with these prices added to its own."""
        before = next((self._previous.get(basic.name) for basic in crew.slots.values()), None)
        moved = np.full(len(crew.trip_costs), _MOVED_TRIP * self._unit)
        if before:
            moved[list(trips_like(self._case, before))] = 0.0
        added = 0.0 if before else _CHANGED_DUTY * self._unit
        return replace(crew, trip_costs=crew.trip_costs + moved, base_cost=crew.base_cost + added)

    def reward(self, duty: Duty) -> float:
        before = self._previous.get(duty.name)
        return _CHANGED_DUTY * self._unit if before and same_work(before, duty) else 0.0

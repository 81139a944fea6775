"""What it costs the master to leave a task, and to do one twice."""

import numpy as np

from solver.crew.case import Case
from solver.crew.search.closeness import Closeness
from solver.crew.search.past import Tasks
from solver.engine.compiled import Floats


def undone(case: Case, tasks: Tasks, closeness: Closeness) -> Floats:
    """The price of leaving each task."""
    prices, due, change = np.zeros(tasks.count), sorted(case.due), closeness.price
    prices[due] = [case.rules.cost_uncovered * case.trips[trip].importance for trip in due]
    prices[list(tasks.own.values())] = change
    for past in tasks.pasts.values():
        stranded = case.rules.cost_stranded * past.review.stranded
        prices[past.task] = stranded + change * (not closeness.keeps(past.duty))
    return prices


def twice(case: Case, tasks: Tasks, unit: float, dear: float) -> Floats:
    """A second crew can usually ride a trip instead of driving it."""
    ride, prices = max(1.2 * case.rules.cost_ride, 0.1 * unit), np.full(tasks.count, dear)
    rides = np.array([ride * len(trip.sections) for trip in case.trips])
    prices[: len(case.trips)] = rides + _worth_driving(case, dear)
    return prices


def _worth_driving(case: Case, dear: float) -> Floats:
    """What limits could lose if a second crew had to ride a trip, rather than drive it too."""
    worth = np.where([trip.standby for trip in case.trips], dear, 0.0)
    for limit in case.limits:
        price = dear if limit.penalty is None else limit.penalty
        if limit.measure == "rides" and limit.most is not None:
            worth += price
        elif limit.measure == "driving" and limit.least:
            worth += price * np.array([trip.end - trip.start for trip in case.trips]) / 60
        elif limit.measure == "km" and limit.least:
            worth += price * np.array([metres or 0 for metres in case.metres]) / 1000
    return np.minimum(worth, dear)

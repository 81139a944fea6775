"""Times within the horizon, and legs, as people read them."""

from app.core.i18n import _
from app.core.i18n.formats import clock
from solver.pairings import Trip
from solver.pairings.rules import DAY, Rules


def when(time: int, rules: Rules) -> str:
    """In a cyclic horizon, day 1 follows the last."""
    day, rest = divmod(time % rules.period if rules.period else time, DAY)
    return _("Day %(day)s %(time)s", day=day + 1, time=clock(rest))


def journey(trip: Trip, rules: Rules) -> str:
    leaves, arrives = when(trip.start, rules), when(trip.end, rules)
    return f"{trip.train} {trip.origin} {leaves} → {trip.destination} {arrives}"

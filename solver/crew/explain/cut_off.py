"""The reason for a trip that no crew can get to, or home from."""

from solver.crew.case import Trip
from solver.crew.explain.access import Access, loosest
from solver.crew.explain.agreement_fixes import place
from solver.crew.explain.depots import holds
from solver.crew.explain.findings import Cause, Reason
from solver.crew.explain.plain import whose_zone
from solver.crew.rules import RULES
from solver.messages import msg
from solver.tables import format_clock
from solver.tables.cells import format_minutes


def out_of_reach(access: Access, trip: Trip) -> Reason | None:
    case = access.case
    depots = [loosest(case, name, trip.date) for name, d in case.depots.items() if holds(d, trip)]
    # Each depot takes a scan of the whole timetable, so the first that will do ends it.
    if any(access.there(depot, trip) and access.back(depot, trip) for depot in depots):
        return None
    ways = [(access.there(depot, trip), access.back(depot, trip)) for depot in depots]
    crew = msg("No crew{zone}", whose_zone(case, depots))
    there = msg("get to {place} by {time}", place(case, trip.origin), _start(trip))
    end, time = place(case, trip.destination), format_clock(trip.end)
    back = msg("get back to its depot from {place} after {time}", end, time)
    no_way_there, no_way_back = (not any(way) for way in zip(*ways, strict=True))
    if no_way_there and case.rules.now and any(access.before_now.there(d, trip) for d in depots):
        now = RULES["now"].at(case.rules.now)
        text = msg("{crew} can {there} from where it is at {now}.", crew, there, now)
        return Reason(Cause.TOO_LATE, text)
    if no_way_there:
        time = format_clock(min(depot.rules.earliest_clock_in for depot in depots))
        text = msg("{crew} can {there}, even if it clocks in at {time}.", crew, there, time)
        if no_way_back:
            text = msg("{crew} can {there}, or {back}.", crew, there, back)
        return Reason(Cause.NO_WAY_THERE, text)
    if no_way_back:
        last = max(depot.rules.latest_clock_out for depot in depots)
        text = msg("{crew} can {back}.", crew, back)
        if last < RULES["latest_clock_out"].parse(RULES["latest_clock_out"].default):
            time = format_clock(last)
            text = msg("{crew} can {back} and clock out by {time}.", crew, back, time)
        return Reason(Cause.NO_WAY_BACK, text)
    text = msg("{crew} can both {there} and {back}.", crew, there, back)
    return Reason(Cause.NO_ROUND_TRIP, text)


def _start(trip: Trip) -> str:
    """A pull-out can begin before midnight."""
    if trip.start < 0:
        return msg("{minutes} min before 0:00", format_minutes(-trip.start))
    return format_clock(trip.start)

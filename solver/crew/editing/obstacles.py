"""Why a duty cannot drive some trips, where no choice of rides would help.

These spare the search most duties, and say more plainly than the check could what is in the way.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from solver.crew.case import DAY, Case, Depot
from solver.crew.checking.labour import Breach
from solver.crew.editing.builder import Stranded
from solver.crew.editing.journeys import Journeys
from solver.crew.editing.network import Hop
from solver.crew.editing.work import Task
from solver.crew.rules import limit
from solver.crew.trips import describe_trip
from solver.messages import msg
from solver.tables.cells import format_clock, format_minutes


def obstacles(
    case: Case, name: str, depot: Depot, tasks: Sequence[Task], had: Sequence[Task]
) -> Iterator[Breach]:
    """Those that come of what `tasks` adds to `had`."""
    added = [task for task in tasks if task not in had]
    for task in added:
        if depot.zone and (outside := case.trips[task.trip].stations - depot.zone):
            trip, stations = describe_trip(case, task.trip), ", ".join(sorted(outside))
            message = msg(
                "would drive {trip} through {stations}, outside its depot's zone", trip, stations
            )
            yield "zone", message
    if added and name in case.basic_duties:
        yield from _hours(case, name, depot, added[0], added[-1])
    for before, after in pairwise(tasks):
        overlap = case.trips[before.trip].end - case.trips[after.trip].start
        if before.day == after.day and overlap > 0 and (before in added or after in added):
            one, other = describe_trip(case, before.trip), describe_trip(case, after.trip)
            miss = format_minutes(overlap)
            message = msg(
                "would drive both {one} and {other}, which overlap by {miss} min", one, other, miss
            )
            yield "overlap", message


def _hours(case: Case, name: str, depot: Depot, first: Task, last: Task) -> Iterator[Breach]:
    basic, rules = case.basic_duties[name], depot.rules
    clock_in = case.trips[first.trip].start - rules.sign_on + DAY * (first.day - 1)
    clock_out = case.trips[last.trip].end + rules.sign_off + DAY * (last.day - 1)
    if (over := basic.clock_in - clock_in - rules.max_early_clock_in) > 0:
        time, miss = format_clock(clock_in % DAY), format_minutes(over)
        rule = limit(rules, "max_early_clock_in")
        message = msg("would clock in by {time}, at least {miss} min over {rule}", time, miss, rule)
        yield "max_early_clock_in", message
    due = basic.clock_out + DAY * (basic.kind == "overnight")
    if (over := clock_out - due - rules.max_late_clock_out) > 0:
        time, miss = format_clock(clock_out - DAY * (last.day - 1)), format_minutes(over)
        rule = limit(rules, "max_late_clock_out")
        message = msg("would work until {time}, at least {miss} min over {rule}", time, miss, rule)
        yield "max_late_clock_out", message


def stranding(case: Case, depot: Depot, journeys: Journeys, gap: Stranded) -> Breach:
    before, after = gap.before, gap.after
    origin = case.trips[before.trip].destination if before else depot.station
    destination = case.trips[after.trip].origin if after else depot.station
    ends = origin, destination
    if gap.overnight:
        no_bed = msg("finds no way from {origin} to {destination} with a sleep between", *ends)
        return "sleep_station", no_bed
    no_way = msg("finds no ride or transfer in time from {origin} to {destination}", *ends)
    if not before or not after:
        return "depot_station", no_way
    leaves, joins = (Hop.driving(case.trips[task.trip]) for task in (before, after))
    ready = [
        way.edge.end + journeys.connection(way.edge, joins)
        for way in journeys.after(leaves).get(destination, ())
    ]
    if not ready:
        return "continuity", no_way
    trip, miss = describe_trip(case, after.trip), format_minutes(min(ready) - joins.start)
    if origin == destination:
        rule = limit(depot.rules, "min_connection")
        hurry = msg(
            "would change to {trip} too quickly, {miss} min short of {rule}", trip, miss, rule
        )
        return "min_connection", hurry
    late = msg(
        "would come from {origin} to {trip} {miss} min too late to connect", origin, trip, miss
    )
    return "continuity", late

"""Why a duty cannot drive some trips, where no choice of rides would help.

These spare the search most duties, and say more plainly than the check could what is in the way.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from solver.crew.case import DAY, Case
from solver.crew.checking.labour import Breach
from solver.crew.editing.builder import Stranded
from solver.crew.editing.passages import Passages
from solver.crew.editing.work import Task
from solver.crew.plan import Duty
from solver.crew.rules import limit
from solver.crew.trips import describe_trip
from solver.messages import OR, listed, msg
from solver.tables.cells import format_clock, format_minutes


def obstacles(
    case: Case, blank: Duty, tasks: Sequence[Task], had: Sequence[Task]
) -> Iterator[Breach]:
    """Those that come of what `tasks` adds to `had`."""
    depot = case.depot_of(blank)
    added = [task for task in tasks if task not in had]
    for task in added:
        if depot.zone and (outside := case.trips[task.trip].stations - depot.zone):
            trip, stations = describe_trip(case, task.trip), ", ".join(sorted(outside))
            message = msg(
                "would drive {trip} through {stations}, outside its depot's zone", trip, stations
            )
            yield "zone", message
        if lacking := case.lacking(case.trips[task.trip], depot.name, blank.name, blank.date):
            needs = describe_trip(case, task.trip), listed(sorted(lacking))
            yield "knowledge", msg("would drive {trip} without the skill {skill}", *needs)
    if added and blank.key in case.basic_duties:
        yield from _hours(case, blank, added[0], added[-1])
    for before, after in pairwise(tasks):
        awake = before.day == after.day or blank.kind == "day"
        if awake and (before in added or after in added):
            yield from _overlap(case, before, after)
    if added and blank.kind == "day" and tasks[0].day < tasks[-1].day:
        clock_in, clock_out = _least_hours(case, blank, tasks[0], tasks[-1])
        if (over := clock_out - clock_in - depot.rules.max_duty_day) > 0:
            miss, rule = format_minutes(over), limit(depot.rules, "max_duty_day")
            message = msg(
                "would work through the night, at least {miss} min over {rule}", miss, rule
            )
            yield "max_duty_day", message


def _overlap(case: Case, before: Task, after: Task) -> Iterator[Breach]:
    first, second = case.trips[before.trip], case.trips[after.trip]
    if (overlap := first.end - second.start - DAY * (after.day - before.day)) > 0:
        one, other = describe_trip(case, before.trip), describe_trip(case, after.trip)
        facts = one, other, format_minutes(overlap)
        message = msg("would drive both {one} and {other}, which overlap by {miss} min", *facts)
        if first.standby or second.standby:
            message = msg("would have both {one} and {other}, which overlap by {miss} min", *facts)
        yield "overlap", message


def _least_hours(case: Case, blank: Duty, first: Task, last: Task) -> tuple[int, int]:
    """On day 1's clock, at whichever place is the quickest to sign on and off."""
    depot = case.depot_of(blank)
    start = case.trips[first.trip].start + DAY * (first.day - 1)
    end = case.trips[last.trip].end + DAY * (last.day - 1)
    return start - min(map(depot.sign_on, depot.homes)), end + min(map(depot.sign_off, depot.homes))


def _hours(case: Case, blank: Duty, first: Task, last: Task) -> Iterator[Breach]:
    basic, rules = case.basic_duties[blank.key], case.depot_of(blank).rules
    clock_in, clock_out = _least_hours(case, blank, first, last)
    over = basic.clock_in - clock_in - rules.max_early_clock_in
    if over > 0 and blank.key not in case.worked:
        time, miss = format_clock(clock_in % DAY), format_minutes(over)
        rule = limit(rules, "max_early_clock_in")
        message = msg("would clock in by {time}, at least {miss} min over {rule}", time, miss, rule)
        yield "max_early_clock_in", message
    if (over := clock_out - basic.end - rules.max_late_clock_out) > 0:
        slept = blank.kind == "overnight" and last.day == 2
        time, miss = format_clock(clock_out - DAY * slept), format_minutes(over)
        rule = limit(rules, "max_late_clock_out")
        message = msg("would work until {time}, at least {miss} min over {rule}", time, miss, rule)
        yield "max_late_clock_out", message


def stranding(case: Case, passages: Passages, gap: Stranded) -> Breach:
    before, after, home = gap.before, gap.after, listed(passages.homes, OR)
    origin = case.trips[before.trip].destination if before else listed(passages.origins, OR)
    destination = case.trips[after.trip].origin if after else home
    ends = origin, destination
    if gap.overnight:
        no_bed = msg("finds no way from {origin} to {destination} with a sleep between", *ends)
        return "sleep_station", no_bed
    no_way = msg("finds no ride or transfer in time from {origin} to {destination}", *ends)
    if not (after and (leaves := passages.leaving(before))):
        return "depot_station", no_way
    joins, journeys = passages.hop(after), passages.on[after.day]
    ready = [
        way.edge.end + journeys.connection(way.edge, joins)
        for way in journeys.after(leaves).get(destination, ())
    ]
    if not ready:
        return "continuity", no_way
    trip, miss = describe_trip(case, after.trip), format_minutes(min(ready) - joins.start)
    if origin == destination:
        rule = limit(journeys.rules, "min_connection")
        if (own := case.stations[origin].connection) is not None:
            rule = msg("the station’s connection time ({minutes})", format_minutes(own))
        hurry = msg(
            "would change to {trip} too quickly, {miss} min short of {rule}", trip, miss, rule
        )
        return "min_connection", hurry
    late = msg(
        "would come from {origin} to {trip} {miss} min too late to connect", origin, trip, miss
    )
    return "continuity", late

"""A route through the graph, written out as a duty."""

from collections.abc import Sequence
from dataclasses import replace

from solver.crew.case import DAY, Case
from solver.crew.plan import Duty, Leg, LegActivity
from solver.crew.search.graph.records import DRIVE, EARLY, LATE, RIDE, decode
from solver.crew.search.pricing.crews import Crew
from solver.crew.search.pricing.subgraphs import GraphCache
from solver.crew.trips import drive_legs

# Where a step starts and ends, and when on the first day's clock.
_Ends = tuple[str, str, int, int]


def route_duty(graphs: GraphCache, crew: Crew, steps: Sequence[int], name: str) -> Duty:
    case, past, depot, decoded = (
        graphs.case,
        crew.past,
        crew.depot,
        [decode(code) for code in steps],
    )
    ends = {at: _on_rails(graphs, *one) for at, one in enumerate(decoded) if one[1] <= RIDE}
    for at, (index, what, _) in reversed(list(enumerate(decoded))):
        if what == LATE:
            ends[at] = _before(case, crew, index, ends[at + 1])
    legs = list(past.duty.legs) if past else []
    if past:
        ends[-1] = past.last.origin, past.last.destination, past.last.start, past.last.end
    for at, (index, what, day) in enumerate(decoded):
        if what == DRIVE:
            legs += drive_legs(case, case.trips[index], day + 1)
            continue
        activity: LegActivity = "ride" if what == RIDE else "transfer"
        if what == RIDE:
            train = case.trains[graphs.ride_section(index).train].name
        else:
            train = case.transfers[index].mode
            if what == EARLY:
                ends[at] = _after(case, crew, index, ends[at - 1], legs[-1])
        origin, destination, start, end = ends[at]
        legs.append(
            Leg(day + 1, activity, train, origin, destination, start - day * DAY, end - day * DAY)
        )
    (origin, _, start, _), (_, destination, _, end) = ends[0], ends[len(steps) - 1]
    clock_out = end + depot.sign_off(destination) - DAY * (crew.kind == "overnight")
    if past:
        return replace(past.duty, kind=crew.kind, clock_out=clock_out, legs=tuple(legs))
    hours = start - depot.sign_on(origin), clock_out
    return Duty(name, depot.name, crew.kind, *hours, tuple(legs), crew.family.date)


def _on_rails(graphs: GraphCache, index: int, what: int, day: int) -> _Ends:
    case = graphs.case
    if what == DRIVE:
        trip = case.trips[index]
        return trip.origin, trip.destination, trip.start + day * DAY, trip.end + day * DAY
    ride = graphs.ride_section(index)
    first, last = (case.trains[ride.train].calls[call] for call in (ride.first, ride.last))
    return first.station, last.station, first.departure + day * DAY, last.arrival + day * DAY


def _after(case: Case, crew: Crew, index: int, before: _Ends, last: Leg) -> _Ends:
    """A transfer that leaves as early as it may."""
    transfer, (_, here, _, start) = case.transfers[index], before
    if last.activity == "transfer":
        start += crew.depot.rules.transfer_margin
    elif last.activity != "standby":
        start += case.connection(crew.depot.rules, here)
    start = max(start, case.now_on(crew.family.date))
    there = transfer.destination if here == transfer.origin else transfer.origin
    return here, there, start, start + transfer.duration


def _before(case: Case, crew: Crew, index: int, after: _Ends) -> _Ends:
    """A transfer that leaves as late as it may."""
    transfer, (there, _, end, _) = case.transfers[index], after
    end -= crew.depot.rules.transfer_margin
    here = transfer.destination if there == transfer.origin else transfer.origin
    return here, there, end - transfer.duration, end

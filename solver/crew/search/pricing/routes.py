"""A route through the graph, written out as a duty."""

from collections.abc import Sequence

from solver.crew.case import Case
from solver.crew.plan import Duty, Leg
from solver.crew.search.graph.network import Network
from solver.crew.search.graph.records import DRIVE, EARLY, RIDE, decode
from solver.crew.search.pricing.subgraphs import Crew
from solver.crew.trips import drive_legs


def route_duty(case: Case, network: Network, crew: Crew, steps: Sequence[int], name: str) -> Duty:
    rules, decoded = crew.depot.rules, [decode(code) for code in steps]
    hours = [_hours(case, network, index, what) for index, what, _ in decoded]
    legs: list[Leg] = []
    for at, (index, what, day) in enumerate(decoded):
        if what == DRIVE:
            legs += drive_legs(case, case.trips[index], day + 1)
        elif what == RIDE:
            ride = network.ride_sections[index]
            calls = case.trains[ride.train].calls
            ends = calls[ride.first].station, calls[ride.last].station
            legs.append(Leg(day + 1, "ride", ride.train, *ends, *hours[at]))
        else:
            transfer = case.transfers[index]
            start = (
                hours[at - 1][1] + rules.min_connection
                if what == EARLY
                else hours[at + 1][0] - rules.transfer_margin - transfer.duration
            )
            hours[at] = start, start + transfer.duration
            here = legs[-1].destination if legs else crew.depot.station
            there = transfer.destination if here == transfer.origin else transfer.origin
            legs.append(Leg(day + 1, "transfer", transfer.mode, here, there, *hours[at]))
    clock_in, clock_out = hours[0][0] - rules.sign_on, hours[-1][1] + rules.sign_off
    return Duty(name, crew.depot.name, crew.kind, clock_in, clock_out, tuple(legs))


def _hours(case: Case, network: Network, index: int, what: int) -> tuple[int, int]:
    """A transfer's hours depend on its neighbours, and are filled in later."""
    if what == DRIVE:
        return case.trips[index].start, case.trips[index].end
    if what == RIDE:
        ride = network.ride_sections[index]
        calls = case.trains[ride.train].calls
        return calls[ride.first].departure, calls[ride.last].arrival
    return 0, 0

"""Which duties can be learned from, and what must change before their legs match the timetable."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from solver.crew.case import DAY, Case, Trip
from solver.crew.checking.duty import timeline_of
from solver.crew.checking.steps import MismatchError, locate
from solver.crew.checking.timeline import Timeline
from solver.crew.learning.proposal import Proposal
from solver.crew.learning.samples import Sample, Spread, rule_proposals, shown_by
from solver.crew.learning.settings import RuleValue, StationCell
from solver.crew.plan import Duty
from solver.crew.trips import cut_trips
from solver.messages import msg
from solver.planner import Violation
from solver.tables.cells import format_clock, format_minutes


def sort_out(case: Case, duties: Sequence[Duty]) -> tuple[list[Duty], list[Violation]]:
    """Those that some rules would allow, and why each of the others is left out."""
    lenient = _lenient(case, [stop for duty in duties for stop in _reliefs(case, duty)])
    names = Counter(duty.name for duty in duties)
    kept, left_out = [], dict[Violation, None]()
    for duty in duties:
        try:
            if (count := names[duty.name]) > 1:
                raise MismatchError("listed_twice", msg("is listed {count} times", count))
            _refuse_impossible(duty, timeline_of(lenient, duty))
            kept.append(duty)
        except MismatchError as error:
            left_out[Violation(error.rule, str(error), msg("duty {name}", duty.name))] = None
    return kept, list(left_out)


def matching_proposals(case: Case, duties: Sequence[Duty]) -> Iterator[Proposal]:
    reliefs = Spread([stop for duty in duties for stop in _reliefs(case, duty)], ceiling=False)
    for station, own in reliefs.by(lambda stop: stop.station).items():
        if not case.stations[station].relief:
            evidence = shown_by((stop.duty for stop in own.samples), len(duties))
            yield Proposal(StationCell(station, "relief"), evidence, needed=True)
    if reliefs.samples and reliefs.worst.value < case.rules.min_relief_stop:
        found = reliefs.propose(RuleValue("min_relief_stop"), case.rules.min_relief_stop)
        # Another value would cut other trips, and so change what every duty drives.
        yield replace(found, rounded=found.exact)
    days = [duty for duty in duties if duty.kind == "day"]
    nights = [Sample(any(leg.day == 2 for leg in duty.legs), duty) for duty in days]
    yield from rule_proposals(case, "cross_midnight", Spread(nights, ceiling=True))


def _lenient(case: Case, reliefs: Sequence[Sample]) -> Case:
    depots = {
        name: replace(depot, rules=replace(depot.rules, cross_midnight=True))
        for name, depot in case.depots.items()
    }
    if not reliefs:
        return replace(case, depots=depots)
    flagged = {s.station: replace(case.stations[s.station], relief=True) for s in reliefs}
    shortest = min(case.rules.min_relief_stop, *(int(stop.value) for stop in reliefs))
    rules = replace(case.rules, min_relief_stop=shortest)
    trips = cut_trips(case.trains, case.stations | flagged, rules)
    return replace(case, depots=depots, trips=trips)


def _reliefs(case: Case, duty: Duty) -> Iterator[Sample]:
    """Each stop within a trip at which the duty takes over or hands over, with its length."""
    for day in (1, 2):
        try:
            legs = [leg for leg in duty.legs if (leg.day, leg.activity) == (day, "drive")]
            runs = [locate(case, leg) for leg in legs]
        except MismatchError:
            return
        driven = {(run.train, call) for run in runs for call in range(run.first, run.last)}
        trips = {trip for run in runs for trip, _ in case.trips_of_train.get(run.train, ())}
        for trip in sorted(trips):
            for before, after in pairwise(_hops(case.trips[trip])):
                if (before in driven) != (after in driven):
                    arrives = case.trains[before[0]].calls[before[1] + 1]
                    leaves = case.trains[after[0]].calls[after[1]]
                    yield Sample(leaves.departure - arrives.arrival, duty, leaves.station)


def _hops(trip: Trip) -> list[tuple[str, int]]:
    return [(part.train, call) for part in trip.sections for call in range(part.first, part.last)]


def _refuse_impossible(duty: Duty, line: Timeline) -> None:
    steps = line.steps
    for before, after in pairwise(steps):
        if (here := before.destination) != (there := after.origin):
            message = msg("arrives at {station} but goes on from {other}", here, there)
            raise MismatchError("continuity", message)
        if after.start < before.end:
            miss = format_minutes(before.end - after.start)
            message = msg("leaves {station} {miss} min before it is free to", there, miss)
            raise MismatchError("min_connection", message)
    if duty.clock_in > steps[0].start:
        times = map(format_clock, (duty.clock_in, steps[0].start))
        raise MismatchError("sign_on", msg("clocks in at {time}, but starts work at {due}", *times))
    if duty.clock_out < (end := steps[-1].end - DAY * len(line.sleeps)):
        times = map(format_clock, (duty.clock_out, end))
        raise MismatchError("sign_off", msg("clocks out at {time}, but works until {due}", *times))

"""Where duties sign on, sleep, rest and drive, and how long they take to sign on and off."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from solver.crew.case import DAY, Case
from solver.crew.checking.duty import review_duty
from solver.crew.checking.measures import Unit
from solver.crew.checking.timeline import Timeline
from solver.crew.learning.proposal import Proposal
from solver.crew.learning.samples import Sample, Spread, round_off, rule_proposals, shown_by
from solver.crew.learning.settings import PlaceMinutes, Places, StationCell, WiderZone
from solver.crew.plan import Duty
from solver.messages import COMMA, listed, msg, sentences

Lines = Mapping[Duty, Timeline]
_OWED = ("min_rest_", "max_continuous", "breakfast_", "lunch_", "dinner_")


def place_proposals(case: Case, lines: Lines) -> Iterator[Proposal]:
    moving = []
    for name, depot in case.depots.items():
        own = {duty: line.steps for duty, line in lines.items() if duty.depot == name}
        ends = {duty: (steps[0].origin, steps[-1].destination) for duty, steps in own.items()}
        used = Counter(station for pair in ends.values() for station in dict.fromkeys(pair))
        if used and used.keys() != depot.homes.keys():
            new = [station for station, _ in used.most_common() if station not in depot.homes]
            stations = (*(station for station in depot.homes if station in used), *new)
            counts = COMMA.join(msg("{count} at {station}", used[s], s) for s in stations)
            evidence = sentences(
                msg("Its duties begin or end: {counts}.", counts),
                msg("The depots table has {stations}.", listed(depot.homes)),
            )
            yield Proposal(Places(name, stations), evidence, needed=bool(new))
        if len(used) > 1:
            moving += [Sample(first == last, duty) for duty, (first, last) in ends.items()]
        yield from _zone(case, name, {duty: lines[duty] for duty in own})
    yield from rule_proposals(case, "return_to_sign_on", Spread(moving, ceiling=False))
    yield from _sleeps(case, lines)
    yield from _rests(case, lines)


def _zone(case: Case, depot: str, lines: Lines) -> Iterator[Proposal]:
    zone = case.depots[depot].zone
    strays = [
        (station, duty)
        for duty, line in lines.items()
        for step in line.steps
        if zone and step.trip is not None
        for station in case.trips[step.trip].stations - zone
    ]
    if strays:
        stations = tuple(s for s in case.stations if s in dict(strays))
        evidence = shown_by((duty for _, duty in strays), len(lines))
        yield Proposal(WiderZone(depot, stations), evidence, needed=True)


def _sleeps(case: Case, lines: Lines) -> Iterator[Proposal]:
    sleeps = [Sample(1, duty, line.sleep.station) for duty, line in lines.items() if line.sleep]
    for name, own in Spread(sleeps, True).by(lambda sample: sample.station).items():
        station, count = case.stations[name], len(own.samples)
        evidence = shown_by((sample.duty for sample in own.samples), len(lines))
        if not station.sleep:
            yield Proposal(StationCell(name, "sleep"), evidence, needed=True)
        if station.beds is not None and count > station.beds:
            beds = StationCell(name, "beds")
            yield Proposal(beds, evidence, count, count, station.beds, needed=True)


def _rests(case: Case, lines: Lines) -> Iterator[Proposal]:
    """A long wait is taken for a break only if its duty has no other, and is owed one."""
    waits = []
    for duty, line in lines.items():
        pairs = [pair for shift in line.shifts for pair in pairwise(shift)]
        if line.breaks or not pairs:
            continue
        length, station = max((after.start - before.end, after.origin) for before, after in pairs)
        owed = any(v.rule.startswith(_OWED) for v in review_duty(case, duty).violations)
        if owed and length >= case.depots[duty.depot].rules.min_break:
            waits.append(Sample(length, duty, station))
    for station, own in Spread(waits, True).by(lambda sample: sample.station).items():
        evidence = sentences(
            shown_by((sample.duty for sample in own.samples), len(lines)),
            msg("Otherwise there would be no break at all."),
        )
        yield Proposal(StationCell(station, "rest"), evidence)


def signing_times(lines: Lines, rule: str) -> Spread:
    """From each clock-in to the first leg, or from the last leg to the clock-out."""
    samples = []
    for duty, line in lines.items():
        first, last = line.days[0][0], line.days[-1][-1]
        after = duty.clock_out + DAY * len(line.sleeps) - last.end
        before = Sample(first.start - duty.clock_in, duty, first.origin)
        samples.append(before if rule == "sign_on" else Sample(after, duty, last.destination))
    return Spread(samples, ceiling=False)


def signing_proposals(case: Case, lines: Lines, places: Sequence[Proposal]) -> Iterator[Proposal]:
    """`places` are the proposals that give depots their places."""
    for rule in ("sign_on", "sign_off"):
        spread = signing_times(lines, rule)
        steady = all(
            len(set(place.values)) == 1
            for depot in spread.by(lambda sample: sample.duty.depot).values()
            for place in depot.by(lambda sample: sample.station).values()
        )
        for found in _signing(case, rule, spread, places, steady):
            # A plan made under it takes just this time, so only stray seconds are dropped.
            yield replace(found, rounded=found.exact if steady else found.exact // 60 * 60)


def _signing(
    case: Case, rule: str, spread: Spread, places: Sequence[Proposal], steady: bool
) -> Iterator[Proposal]:
    def own_minutes(sample: Sample) -> int | None:
        return getattr(case.depots[sample.duty.depot].homes.get(sample.station), rule, None)

    shared = spread.where(lambda sample: own_minutes(sample) is None)
    yield from rule_proposals(case, rule, shared, steady=steady)
    for depot, whole in spread.by(lambda sample: sample.duty.depot).items():
        rest = whole.where(lambda sample: own_minutes(sample) is None)
        adding = [p for p in places if isinstance(p.setting, Places) and p.setting.depot == depot]
        for station, own in whole.by(lambda sample: sample.station).items():
            found = own.propose(PlaceMinutes(rule, depot, station), own_minutes(own.worst))
            if found.present is not None and found.present != found.exact:
                yield found
            elif found.present is None and own.is_tighter(rest, Unit.MINUTES, steady):
                new = station not in case.depots[depot].homes
                yield replace(found, brings=tuple(adding) if new else ())


def extra_proposals(case: Case, lines: Lines) -> Iterator[Proposal]:
    """`case` has the times to sign on and off that were learned."""
    for rule in ("sign_on", "sign_off"):
        times = signing_times(lines, rule).samples
        due = [getattr(case.depots[s.duty.depot], rule)(s.station) for s in times]
        extras = [s._replace(value=s.value - time) for s, time in zip(times, due, strict=True)]
        dropped = max((time % 60 for time in due), default=0) * any(s.value for s in extras)
        for found in rule_proposals(case, f"max_extra_{rule}", Spread(extras, ceiling=True)):
            roomy = round_off(found.exact + dropped, Unit.MINUTES, up=True)
            yield replace(found, rounded=max(found.rounded, roomy)) if dropped else found

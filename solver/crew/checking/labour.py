"""The rules that one duty must keep. Each function yields what is broken, and by how much."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise

from solver.crew.case import DAY, Case, Depot
from solver.crew.checking.home_rest import home_breaches
from solver.crew.checking.steps import Step
from solver.crew.checking.timeline import Span, Timeline
from solver.crew.plan import Duty
from solver.crew.rules import MEALS, RULES, DepotRules, limit
from solver.crew.trips import describe_trip
from solver.messages import msg
from solver.tables.cells import format_clock, format_minutes

Breach = tuple[str, str]
"""A rule's name, and a sentence about the duty that lacks only its subject."""
# What a duty does, given the minutes. It is worded only if a rule is broken.
_Fact = Callable[[str], str]


def breaches(case: Case, duty: Duty, line: Timeline) -> Iterator[Breach]:
    depot = case.depots[duty.depot]
    yield from _route(case, depot, line)
    yield from _gaps(depot.rules, line)
    yield from _driving(case, depot, line)
    yield from _hours(depot.rules, duty, line)
    yield from _rest(depot.rules, line)
    yield from _meals(depot.rules, duty, line)
    yield from _basic_duty(case, depot.rules, duty, line)


def _at_most(rules: DepotRules, name: str, value: int, says: _Fact) -> Iterator[Breach]:
    if (over := value - getattr(rules, name)) > 0:
        fact, miss, rule = says(format_minutes(value)), format_minutes(over), limit(rules, name)
        yield name, msg("{fact}, {miss} min over {rule}", fact, miss, rule)


def _at_least(rules: DepotRules, name: str, value: int, says: _Fact) -> Iterator[Breach]:
    if (short := getattr(rules, name) - value) > 0:
        fact, miss, rule = says(format_minutes(value)), format_minutes(short), limit(rules, name)
        yield name, msg("{fact}, {miss} min short of {rule}", fact, miss, rule)


def _route(case: Case, depot: Depot, line: Timeline) -> Iterator[Breach]:
    steps = [step for day in line.days for step in day]
    home = depot.station
    if (station := steps[0].origin) != home:
        message = msg("starts at {station}, not at its depot's station {home}", station, home)
        yield "depot_station", message
    if (station := steps[-1].destination) != home:
        message = msg("ends at {station}, not at its depot's station {home}", station, home)
        yield "depot_station", message
    for before, after in pairwise(steps):
        if (here := before.destination) != (there := after.origin):
            yield "continuity", msg("arrives at {station} but goes on from {other}", here, there)
    if line.sleep and not case.stations[line.sleep.station].sleep:
        message = msg("sleeps at {station}, which is not a sleep station", line.sleep.station)
        yield "sleep_station", message


def _waits(after: Step, day: int, minutes: str) -> str:
    time = format_clock(after.start - day * DAY)
    when = msg("{time} on day 2", time) if day else time
    return msg("has {minutes} min at {station} before {when}", minutes, after.origin, when)


def _gaps(rules: DepotRules, line: Timeline) -> Iterator[Breach]:
    for day, steps in enumerate(line.days):
        for before, after in pairwise(steps):
            gap, fact = after.start - before.end, partial(_waits, after, day)
            if before.activity == "transfer":
                yield from _at_least(rules, "transfer_margin", gap, fact)
            elif before.vehicle != after.vehicle:
                yield from _at_least(rules, "min_connection", gap, fact)
            elif gap < 0:
                miss = format_minutes(-gap)
                message = msg(
                    "leaves {station} {miss} min before it is free to", after.origin, miss
                )
                yield "min_connection", message
            yield from _at_most(rules, "max_gap", gap, fact)


def _drives(case: Case, last: int, minutes: str) -> str:
    trip = describe_trip(case, last)
    return msg("drives {minutes} min with no break, up to {trip}", minutes, trip)


def _driving(case: Case, depot: Depot, line: Timeline) -> Iterator[Breach]:
    for stint in line.stints:
        trips = [step.trip for step in stint if step.trip is not None]
        driven = sum(case.trips[trip].end - case.trips[trip].start for trip in trips)
        if driven > depot.rules.max_continuous:
            fact = partial(_drives, case, trips[-1])
            yield from _at_most(depot.rules, "max_continuous", driven, fact)
        for trip in trips:
            if depot.zone and (outside := case.trips[trip].stations - depot.zone):
                facts = describe_trip(case, trip), ", ".join(sorted(outside)), depot.name
                message = msg(
                    "drives {trip} through {stations}, outside the zone of depot {depot}", *facts
                )
                yield "zone", message


def _hours(rules: DepotRules, duty: Duty, line: Timeline) -> Iterator[Breach]:
    for name, says, stated, due in (
        ("sign_on", _clocks_in, duty.clock_in, line.start),
        ("sign_off", _clocks_out, duty.clock_out, line.clock_out),
    ):
        if stated != due:
            fact, rule, time = says(stated), limit(rules, name), format_clock(due)
            yield name, msg("{fact}, but {rule} gives {due}", fact, rule, time)
    if (early := rules.earliest_clock_in - line.start) > 0:
        name, fact, miss = "earliest_clock_in", _clocks_in(line.start), format_minutes(early)
        yield name, msg("{fact}, {miss} min before {rule}", fact, miss, limit(rules, name))
    if (late := line.clock_out - rules.latest_clock_out) > 0:
        name, fact, miss = "latest_clock_out", _clocks_out(line.clock_out), format_minutes(late)
        yield name, msg("{fact}, {miss} min after {rule}", fact, miss, limit(rules, name))
    name, length = f"max_duty_{duty.kind}", line.end - line.start
    yield from _at_most(rules, name, length, lambda m: msg("lasts {minutes} min", m))
    name, labour = f"max_labour_{duty.kind}", line.labour
    yield from _at_most(rules, name, labour, lambda m: msg("has {minutes} min of labour", m))


def _clocks_in(time: int) -> str:
    return msg("clocks in at {time}", format_clock(time))


def _clocks_out(time: int) -> str:
    return msg("clocks out at {time}", format_clock(time))


def _rest(rules: DepotRules, line: Timeline) -> Iterator[Breach]:
    def fact(minutes: str) -> str:
        if line.sleep:
            return msg("sleeps {minutes} min", minutes)
        labour = format_minutes(line.labour)
        return msg("has {minutes} min of breaks for {labour} min of labour", minutes, labour)

    if line.sleep:
        yield from _at_least(rules, "min_sleep", line.sleep.length, fact)
        return
    rest = sum(span.length for span in line.breaks)
    for hours in (6, 8):
        if line.labour > hours * 3600:
            yield from _at_least(rules, f"min_rest_over_{hours}h", rest, fact)


def meal_windows(rules: DepotRules, duty: Duty, line: Timeline) -> Iterator[tuple[Span, int, int]]:
    """Each meal that the duty is owed: its window, the time owed and its day, counted from 0."""
    for day in range(len(line.days)):
        for meal in MEALS:
            if owed := getattr(rules, f"{meal}_minutes_{duty.kind}"):
                opens, closes = getattr(rules, f"{meal}_from"), getattr(rules, f"{meal}_until")
                yield Span(opens + day * DAY, closes + day * DAY, "", meal), owed, day


def longest_rest(line: Timeline, window: Span) -> Span:
    """The longest part of one break, or of the sleep, inside a window. It may be empty."""
    parts = [
        Span(max(rest.start, window.start), min(rest.end, window.end), rest.station, window.name)
        for rest in line.rests
    ]
    return max([Span(0, 0, ""), *parts], key=lambda part: part.length)


def _eats(window: Span, day: int, minutes: str) -> str:
    opens, closes = (format_clock(time - day * DAY) for time in (window.start, window.end))
    values = minutes, window.name, opens, closes
    if day:
        return msg("has {minutes} min for {meal} between {opens} and {closes} on day 2", *values)
    return msg("has {minutes} min for {meal} between {opens} and {closes}", *values)


def _meals(rules: DepotRules, duty: Duty, line: Timeline) -> Iterator[Breach]:
    for window, owed, day in meal_windows(rules, duty, line):
        before = min(line.start, window.end) - window.start
        after = window.end - max(line.end, window.start)
        free = max(before, after, longest_rest(line, window).length)
        if free < owed:
            fact = partial(_eats, window, day)
            yield from _at_least(rules, f"{window.name}_minutes_{duty.kind}", free, fact)


def _basic_duty(case: Case, rules: DepotRules, duty: Duty, line: Timeline) -> Iterator[Breach]:
    if not case.basic_duties:
        return
    basic = case.basic_duties.get(duty.name)
    if basic is None:
        yield "basic_duty", msg("is not the name of a basic duty")
        return
    if basic.depot != duty.depot:
        depots = duty.depot, basic.depot
        yield "basic_duty", msg("is at depot {depot}, but its basic duty is at {basic}", *depots)
    if (basic.kind, duty.kind) == ("day", "overnight"):
        yield "basic_duty", msg("is overnight, but its basic duty is a day duty")
        return
    if basic.kind != duty.kind and not rules.overnight_may_become_day:
        rule = RULES["overnight_may_become_day"].mention
        message = msg("is a day duty in place of an overnight one, but {rule} is no", rule)
        yield "overnight_may_become_day", message
    early = basic.clock_in - line.start
    late = line.end - basic.clock_out - DAY * (basic.kind == "overnight")
    for name, value, says in (
        ("max_early_clock_in", early, lambda m: msg("clocks in {n} min before its basic duty", m)),
        ("max_late_clock_out", late, lambda m: msg("clocks out {n} min after its basic duty", m)),
    ):
        yield from _at_most(rules, name, value, says)
    yield from home_breaches(rules, basic, line)


def rejections(case: Case, depot: str, steps: Iterable[Step]) -> Iterator[Breach]:
    """Whether the duty is one that was rejected, under whatever name."""
    own = [rejected for rejected in case.rejected if rejected.depot == depot]
    driven = {case.trips[step.trip] for step in steps if step.trip is not None} if own else set()
    for rejected in own:
        if rejected.trips == driven or (rejected.with_more and rejected.trips < driven):
            yield "rejected", msg("drives every trip of the rejected duty {duty}", rejected.name)

"""The rules that one duty must keep. Each function yields what is broken, and by how much."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise

from solver.crew.case import DAY, Case, Depot, Station
from solver.crew.checking import limit_words
from solver.crew.checking.home_rest import home_breaches
from solver.crew.checking.limits import Measures, rule_breaches
from solver.crew.checking.steps import Step
from solver.crew.checking.timeline import Span, Timeline
from solver.crew.limits import built_in
from solver.crew.plan import Duty
from solver.crew.rules import MEALS, RULES, DepotRules, limit
from solver.crew.trips import describe_trip
from solver.messages import OR, listed, msg
from solver.tables.cells import format_clock, format_minutes

Breach = tuple[str, str]
"""A rule's name, and a sentence about the duty that lacks only its subject."""
# What a duty does, given the minutes. It is worded only if a rule is broken.
_Fact = Callable[[str], str]
_NO_REST = Span(0, 0, "")


def breaches(case: Case, duty: Duty, line: Timeline, measures: Measures) -> Iterator[Breach]:
    """The past breaks no rule, and a closed duty is all past."""
    depot = case.depot_of(duty)
    if line.closed:
        yield from _stated_hours(depot, duty, line)
        return
    yield from _route(case, depot, line)
    yield from _gaps(case, depot.rules, line)
    yield from _driving(case, depot, duty, line)
    yield from _stated_hours(depot, duty, line)
    past = {"clock_in": line.begun > 0, "sleep": line.has_slept}
    limits = (one for one in built_in(depot.rules, duty.kind) if not past.get(one.measure))
    yield from rule_breaches(limits, measures)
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
    steps, home = line.steps, listed(depot.homes, OR)
    first, last = steps[0].origin, steps[-1].destination
    if first not in depot.homes and not line.begun:
        message = msg("starts at {station}, not at its depot's station {home}", first, home)
        yield "depot_station", message
    if last not in depot.homes:
        message = msg("ends at {station}, not at its depot's station {home}", last, home)
        yield "depot_station", message
    elif first in depot.homes and first != last and depot.rules.return_to_sign_on:
        rule = RULES["return_to_sign_on"].mention
        message = msg("starts at {first} and ends at {last}, but {rule} is yes", first, last, rule)
        yield "return_to_sign_on", message
    for before, after in pairwise(steps[max(0, line.begun - 1) :]):
        if (here := before.destination) != (there := after.origin):
            yield "continuity", msg("arrives at {station} but goes on from {other}", here, there)
    if line.sleep and not line.has_slept and not case.stations[line.sleep.station].sleep:
        message = msg("sleeps at {station}, which is not a sleep station", line.sleep.station)
        yield "sleep_station", message


def _waits(after: Step, minutes: str) -> str:
    time = format_clock(after.start - (after.day - 1) * DAY)
    when = msg("{time} on day 2", time) if after.day == 2 else time
    return msg("has {minutes} min at {station} before {when}", minutes, after.origin, when)


def _gaps(case: Case, rules: DepotRules, line: Timeline) -> Iterator[Breach]:
    if (early := line.now - min(step.start for step in line.to_come)) > 0:
        miss, rule = format_minutes(early), RULES["now"].at(case.rules.now)
        yield "now", msg("has a leg {miss} min before {rule} that was not worked", miss, rule)
    for steps, worked in zip(
        line.shifts, (line.begun, line.begun - len(line.shifts[0])), strict=False
    ):
        for before, after in pairwise(steps[max(0, worked - 1) :]):
            gap, fact = after.start - before.end, partial(_waits, after)
            stays = before.shares_vehicle(after) or "standby" in (before.activity, after.activity)
            if before.activity == "transfer":
                yield from _at_least(rules, "transfer_margin", gap, fact)
            elif not stays:
                yield from _connection(case.stations[after.origin], rules, gap, fact)
            elif gap < 0:
                miss = format_minutes(-gap)
                message = msg(
                    "leaves {station} {miss} min before it is free to", after.origin, miss
                )
                yield "min_connection", message
            yield from _at_most(rules, "max_gap", after.start - max(before.end, line.now), fact)


def _connection(station: Station, rules: DepotRules, gap: int, says: _Fact) -> Iterator[Breach]:
    if station.connection is None:
        yield from _at_least(rules, "min_connection", gap, says)
    elif gap < station.connection:
        own = msg("the station’s connection time ({minutes})", format_minutes(station.connection))
        fact, miss = says(format_minutes(gap)), format_minutes(station.connection - gap)
        yield "min_connection", msg("{fact}, {miss} min short of {rule}", fact, miss, own)


def _drives(case: Case, last: int, minutes: str) -> str:
    trip = describe_trip(case, last)
    return msg("drives {minutes} min with no break, up to {trip}", minutes, trip)


def _driving(case: Case, depot: Depot, duty: Duty, line: Timeline) -> Iterator[Breach]:
    worked = line.steps[: line.begun]
    for stint in line.stints:
        drives = [step for step in stint if step.activity == "drive"]
        driven = sum(step.end - step.start for step in drives)
        trips = [step.trip for step in drives if step.trip is not None and step not in worked]
        if trips and driven > depot.rules.max_continuous:
            fact = partial(_drives, case, trips[-1])
            yield from _at_most(depot.rules, "max_continuous", driven, fact)
        for trip in trips:
            if depot.zone and (outside := case.trips[trip].stations - depot.zone):
                facts = describe_trip(case, trip), ", ".join(sorted(outside)), depot.name
                message = msg(
                    "drives {trip} through {stations}, outside the zone of depot {depot}", *facts
                )
                yield "zone", message
            if lacking := case.lacking(case.trips[trip], depot.name, duty.name, duty.date):
                needs = describe_trip(case, trip), listed(sorted(lacking))
                yield "knowledge", msg("drives {trip} without the skill {skill}", *needs)


def _stated_hours(depot: Depot, duty: Duty, line: Timeline) -> Iterator[Breach]:
    first, last = line.days[0][0].origin, line.days[-1][-1].destination
    for name, measure, minutes, stated, due in (
        ("sign_on", "clock_in", depot.sign_on(first), duty.clock_in, line.start),
        ("sign_off", "clock_out", depot.sign_off(last), duty.clock_out, line.clock_out),
    ):
        if stated != due:
            values = limit_words.fact(measure, stated), RULES[name].at(minutes), format_clock(due)
            yield name, msg("{fact}, but {rule} gives {due}", *values)


def meal_windows(rules: DepotRules, duty: Duty, line: Timeline) -> Iterator[tuple[Span, int, int]]:
    """Each meal that the duty is owed: its window, the time owed and its day, counted from 0."""
    for day in range(len(line.days)):
        for meal in MEALS:
            if owed := getattr(rules, f"{meal}_minutes_{duty.kind}"):
                opens, closes = getattr(rules, f"{meal}_from"), getattr(rules, f"{meal}_until")
                yield Span(opens + day * DAY, closes + day * DAY, "", meal), owed, day


def longest_rest(line: Timeline, window: Span) -> Span:
    """The longest part of one break, or of the sleep, inside a window. It may be empty."""
    longest = _NO_REST
    for rest in line.rests:
        if rest.start < window.end and window.start < rest.end:
            start, end = max(rest.start, window.start), min(rest.end, window.end)
            if end - start > longest.length:
                longest = Span(start, end, rest.station, window.name)
    return longest


def off_duty(line: Timeline, window: Span) -> int:
    """The longer of the parts of a window before clock-in and after clock-out."""
    return max(min(line.start, window.end) - window.start, window.end - max(line.end, window.start))


def _eats(window: Span, day: int, minutes: str) -> str:
    opens, closes = (format_clock(time - day * DAY) for time in (window.start, window.end))
    values = minutes, window.name, opens, closes
    if day:
        return msg("has {minutes} min for {meal} between {opens} and {closes} on day 2", *values)
    return msg("has {minutes} min for {meal} between {opens} and {closes}", *values)


def _meals(rules: DepotRules, duty: Duty, line: Timeline) -> Iterator[Breach]:
    for window, owed, day in meal_windows(rules, duty, line):
        free = max(off_duty(line, window), longest_rest(line, window).length)
        missed = line.begun and window.end - max(window.start, line.settled) < owed
        if free < owed and not missed:
            fact = partial(_eats, window, day)
            yield from _at_least(rules, f"{window.name}_minutes_{duty.kind}", free, fact)


def _basic_duty(case: Case, rules: DepotRules, duty: Duty, line: Timeline) -> Iterator[Breach]:
    if not case.basic_duties:
        return
    basic = case.basic_duties.get(duty.key)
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
    early = 0 if line.begun else basic.clock_in - line.start
    late = line.end - basic.end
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

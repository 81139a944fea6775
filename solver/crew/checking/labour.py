"""The rules that one duty must keep. Each function yields what is broken, and by how much."""

from collections.abc import Iterator
from itertools import pairwise

from solver.crew.case import DAY, Case, Depot
from solver.crew.checking.home_rest import home_breaches
from solver.crew.checking.timeline import Span, Timeline
from solver.crew.plan import Duty
from solver.crew.rules import MEALS, RULES, DepotRules
from solver.crew.trips import describe_trip
from solver.tables.cells import format_clock, format_minutes

Breach = tuple[str, str]
"""A rule's name, and a sentence about the duty that lacks only its subject."""


def breaches(case: Case, duty: Duty, line: Timeline) -> Iterator[Breach]:
    depot = case.depots[duty.depot]
    yield from _route(case, depot, line)
    yield from _gaps(depot.rules, line)
    yield from _driving(case, depot, line)
    yield from _hours(depot.rules, duty, line)
    yield from _rest(depot.rules, line)
    yield from _meals(depot.rules, duty, line)
    yield from _basic_duty(case, depot.rules, duty, line)


def _breach(rules: DepotRules, name: str, fact: str, miss: int, side: str) -> Breach:
    limit = RULES[name].show(getattr(rules, name))
    return name, f"{fact}, {format_minutes(miss)} min {side} {name} ({limit})"


def _at_most(rules: DepotRules, name: str, value: int, fact: str) -> Iterator[Breach]:
    if (miss := value - getattr(rules, name)) > 0:
        yield _breach(rules, name, fact.replace("{}", format_minutes(value), 1), miss, "over")


def _at_least(rules: DepotRules, name: str, value: int, fact: str) -> Iterator[Breach]:
    if (miss := getattr(rules, name) - value) > 0:
        yield _breach(rules, name, fact.replace("{}", format_minutes(value), 1), miss, "short of")


def _when(time: int, day: int) -> str:
    return format_clock(time - day * DAY) + (" on day 2" if day else "")


def _route(case: Case, depot: Depot, line: Timeline) -> Iterator[Breach]:
    steps = [step for day in line.days for step in day]
    for verb, station in (("starts", steps[0].origin), ("ends", steps[-1].destination)):
        if station != depot.station:
            yield (
                "depot_station",
                f"{verb} at {station}, not at its depot's station {depot.station}",
            )
    for before, after in pairwise(steps):
        if before.destination != after.origin:
            yield "continuity", f"arrives at {before.destination} but goes on from {after.origin}"
    if line.sleep and not case.stations[line.sleep.station].sleep:
        yield "sleep_station", f"sleeps at {line.sleep.station}, which is not a sleep station"


def _gaps(rules: DepotRules, line: Timeline) -> Iterator[Breach]:
    for day, steps in enumerate(line.days):
        for before, after in pairwise(steps):
            gap = after.start - before.end
            fact = f"has {{}} min at {after.origin} before {_when(after.start, day)}"
            if before.activity == "transfer":
                yield from _at_least(rules, "transfer_margin", gap, fact)
            elif before.vehicle != after.vehicle:
                yield from _at_least(rules, "min_connection", gap, fact)
            elif gap < 0:
                early = format_minutes(-gap)
                yield "min_connection", f"leaves {after.origin} {early} min before it is free to"
            yield from _at_most(rules, "max_gap", gap, fact)


def _driving(case: Case, depot: Depot, line: Timeline) -> Iterator[Breach]:
    for stint in line.stints:
        trips = [step.trip for step in stint if step.trip is not None]
        driven = sum(case.trips[trip].end - case.trips[trip].start for trip in trips)
        if driven > depot.rules.max_continuous:
            fact = f"drives {{}} min with no break, up to {describe_trip(case, trips[-1])}"
            yield from _at_most(depot.rules, "max_continuous", driven, fact)
        for trip in trips:
            if depot.zone and (outside := case.trips[trip].stations - depot.zone):
                where = f"{', '.join(sorted(outside))}, outside the zone of depot {depot.name}"
                yield "zone", f"drives {describe_trip(case, trip)} through {where}"


def _hours(rules: DepotRules, duty: Duty, line: Timeline) -> Iterator[Breach]:
    for name, verb, stated, due in (
        ("sign_on", "clocks in", duty.clock_in, line.start),
        ("sign_off", "clocks out", duty.clock_out, line.clock_out),
    ):
        if stated != due:
            rule = f"{name} ({RULES[name].show(getattr(rules, name))})"
            yield name, f"{verb} at {format_clock(stated)}, but {rule} gives {format_clock(due)}"
    if (miss := rules.earliest_clock_in - line.start) > 0:
        fact = f"clocks in at {format_clock(line.start)}"
        yield _breach(rules, "earliest_clock_in", fact, miss, "before")
    if (miss := line.clock_out - rules.latest_clock_out) > 0:
        fact = f"clocks out at {format_clock(line.clock_out)}"
        yield _breach(rules, "latest_clock_out", fact, miss, "after")
    yield from _at_most(rules, f"max_duty_{duty.kind}", line.end - line.start, "lasts {} min")
    yield from _at_most(rules, f"max_labour_{duty.kind}", line.labour, "has {} min of labour")


def _rest(rules: DepotRules, line: Timeline) -> Iterator[Breach]:
    if line.sleep:
        yield from _at_least(rules, "min_sleep", line.sleep.length, "sleeps {} min")
        return
    rest = sum(span.length for span in line.breaks)
    for hours in (6, 8):
        if line.labour > hours * 3600:
            fact = f"has {{}} min of breaks for {format_minutes(line.labour)} min of labour"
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


def _meals(rules: DepotRules, duty: Duty, line: Timeline) -> Iterator[Breach]:
    for window, owed, day in meal_windows(rules, duty, line):
        before = min(line.start, window.end) - window.start
        after = window.end - max(line.end, window.start)
        free = max(before, after, longest_rest(line, window).length)
        if free < owed:
            hours = f"{format_clock(window.start - day * DAY)} and {_when(window.end, day)}"
            fact = f"has {{}} min for {window.name} between {hours}"
            yield from _at_least(rules, f"{window.name}_minutes_{duty.kind}", free, fact)


def _basic_duty(case: Case, rules: DepotRules, duty: Duty, line: Timeline) -> Iterator[Breach]:
    if not case.basic_duties:
        return
    basic = case.basic_duties.get(duty.name)
    if basic is None:
        yield "basic_duty", "is not the name of a basic duty"
        return
    if basic.depot != duty.depot:
        yield "basic_duty", f"is at depot {duty.depot}, but its basic duty is at {basic.depot}"
    if (basic.kind, duty.kind) == ("day", "overnight"):
        yield "basic_duty", "is overnight, but its basic duty is a day duty"
        return
    if basic.kind != duty.kind and not rules.overnight_may_become_day:
        fact = "is a day duty in place of an overnight one"
        yield "overnight_may_become_day", f"{fact}, but overnight_may_become_day is no"
    early = basic.clock_in - line.start
    late = line.end - basic.clock_out - DAY * (basic.kind == "overnight")
    yield from _at_most(
        rules, "max_early_clock_in", early, "clocks in {} min before its basic duty"
    )
    yield from _at_most(rules, "max_late_clock_out", late, "clocks out {} min after its basic duty")
    yield from home_breaches(rules, basic, line)

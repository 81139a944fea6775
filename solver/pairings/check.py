"""A plan's figures and broken rules, from its tables alone. It shares no code with the search."""

from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from itertools import pairwise

from solver.messages import msg
from solver.pairings.case import Case, trip_name
from solver.pairings.plan import Plan
from solver.pairings.reach import Reach
from solver.pairings.rules import PARTITIONING, RULES, Rules
from solver.pairings.sweeps import case_of
from solver.pairings.timing import Roster, Tour, rosters_of, tours_of
from solver.pairings.unassigned import unassigned_reasons, warning_of
from solver.planner import Figures, Verdict, Violation, ending
from solver.tables.cells import format_minutes, hint
from solver.tables.look_alikes import look_alike_stations

Uses = Counter[tuple[str, int]]
# Broken rules by name, each with a sentence that lacks only its subject.
_Breaches = Iterator[tuple[str, str]]


def check(case: Case, plan: Plan) -> Verdict:
    given, case = case, case_of(case, plan)
    tours = tours_of(case, plan)
    rosters = rosters_of(case, plan, tours).values()
    warnings = list(_warnings(case))
    if case.crews:
        reasons = unassigned_reasons(case, plan, tours, rosters)
        warnings += (warning_of(*pair) for pair in reasons.items())
    if plan.variant and case is given:
        message = msg("The plan is from a sweep, but was checked against the case's own rules.")
        warnings.append(message)
    return replace(_verdict(case, plan, tours, rosters), warnings=tuple(warnings))


def judge(case: Case, plan: Plan) -> Verdict:
    """As `check`, without the warnings, whose reasons can take longer than all the rest."""
    case = case_of(case, plan)
    tours = tours_of(case, plan)
    return _verdict(case, plan, tours, rosters_of(case, plan, tours).values())


def _verdict(
    case: Case, plan: Plan, tours: dict[str, Tour], rosters: Collection[Roster]
) -> Verdict:
    uses = Counter(trip.key for tour in tours.values() for trip in tour.trips)
    violations = (
        *_unknown_trips(case, plan, uses),
        *(Violation(*found, name) for name in tours for found in _pairing(case, tours[name])),
        *_cover(case, tours.values(), uses),
        *_listing(case, plan, uses),
        *_assignments(case, plan),
        *(Violation(*found, one.crew.name) for one in rosters for found in _crew(case, one)),
    )
    figures = _stage_one(case, tours.values(), uses) | _stage_two(case, plan, rosters)
    return Verdict(figures, violations)


def summary(case: Case, plan: Plan) -> Figures:
    """The content of summary.json."""
    return judge(case, plan).figures | {
        "lower_bound": plan.lower_bound,
        "crews_lower_bound": plan.crews_lower_bound,
        "assignment_lower_bound": plan.assignment_lower_bound,
        **ending(plan.seconds, plan.cut_short),
    }


def _stage_one(case: Case, tours: Collection[Tour], uses: Uses) -> Figures:
    repeated = {key: count - 1 for key, count in uses.items() if count > 1}
    repeats = sum(case.trips[key].cost * count for key, count in repeated.items())
    legs, waiting, riders = 0.0, 0, 0
    for tour in tours:
        waiting, rides = waiting + tour.duration, False
        for trip in tour.trips:
            legs, waiting = legs + trip.cost, waiting - (trip.end - trip.start)
            rides = rides or trip.key in repeated
        riders += rides
    plain = legs + case.rules.wait_cost * waiting / 60
    return {
        "cost": round(plain + case.rules.penalty * repeats, 2),
        "cost_before_penalty": round(plain, 2),
        "pairings": len(tours),
        "transitions": uses.total() - len(uses),
        "repeated_trips": len(repeated),
        "pairings_with_repeated_trips": riders,
        "uncovered": len(case.trips) - len(uses),
    }


def _stage_two(case: Case, plan: Plan, rosters: Collection[Roster]) -> Figures:
    least = case.rules.min_workload
    unassigned = sum(not crew and name in plan.pairings for name, crew in plan.assignments)
    cost = sum(one.cost(least) for one in rosters) + unassigned * case.rules.unassigned_penalty
    return {
        "assignment_cost": round(cost, 2),
        "crews": len(rosters),
        "short_crews": sum(one.workload < least for one in rosters),
        "unassigned": unassigned,
    }


def _unknown_trips(case: Case, plan: Plan, uses: Uses) -> Iterator[Violation]:
    if uses.total() == sum(map(len, plan.pairings.values())):
        return
    for name, legs in plan.pairings.items():
        for train, day, _ in legs:
            if (train, day) not in case.trips:
                message = msg("train {train} does not run on day {day}", train, day)
                yield Violation("trip", message, name)


def _beyond(rules: Rules, name: str, seconds: int) -> tuple[str, str, str]:
    """What a sentence says of a limit that is passed: the minutes, the rule, and its value."""
    return format_minutes(seconds), RULES[name].mention, format_minutes(getattr(rules, name))


def _pairing(case: Case, tour: Tour) -> _Breaches:
    rules, home = case.rules, tour.depot
    if home not in case.depots:
        yield "depot", msg("starts at {station}, which is not a depot", home)
    if (last := tour.trips[-1].destination) != home:
        yield "return", msg("starts at {station}, but ends at {last}", home, last)
    for before, after in pairwise(tour.trips):
        here, train, there = before.destination, after.train, after.origin
        if here == home:
            yield "first_return", msg("goes on after its return to {station}", home)
        if here != there:
            says = msg("is at {here}, but train {train} leaves from {there}", here, train, there)
            yield "connection", says
        if after.start - before.end < rules.min_gap:
            gap, *limit = _beyond(rules, "min_gap", after.start - before.end)
            says = msg(
                "has {gap} min before train {train}, and {rule} is {least}", gap, train, *limit
            )
            yield "min_gap", says
    if tour.duration > rules.max_pairing:
        excess = _beyond(rules, "max_pairing", tour.duration)
        yield "max_pairing", msg("lasts {lasts} min, and {rule} is {most}", *excess)


def _cover(case: Case, tours: Collection[Tour], uses: Uses) -> Iterator[Violation]:
    worked = Counter(
        trip.key for t in tours for trip, works in zip(t.trips, t.worked, strict=True) if works
    )
    for key, count in uses.items():
        if worked[key] != 1:
            message = msg("must be worked by one pairing, but is worked by {count}", worked[key])
            yield Violation("worked", message, trip_name(*key))
        if count > 1 and case.rules.model == PARTITIONING:
            message = msg("is in {count} pairings, which partitioning forbids", count)
            yield Violation("partitioning", message, trip_name(*key))


def _listing(case: Case, plan: Plan, uses: Uses) -> Iterator[Violation]:
    listed = Counter((row.train, row.day) for row in plan.uncovered)
    left = [trip for key, trip in case.trips.items() if key not in uses]
    for trip, fits in zip(left, Reach(case).fit(left), strict=True):
        if fits:
            message = msg("is in no pairing, though one can contain it")
            yield Violation("cover", message, trip_name(*trip.key))
        elif trip.key not in listed:
            message = msg("is in no pairing, but is not listed")
            yield Violation("uncovered", message, trip_name(*trip.key))
    for key, count in listed.items():
        if key in uses or key not in case.trips:
            yield Violation("uncovered", msg("is listed as uncovered, but is not"), trip_name(*key))
        elif count > 1:
            message = msg("is listed as uncovered more than once")
            yield Violation("uncovered", message, trip_name(*key))


def _assignments(case: Case, plan: Plan) -> Iterator[Violation]:
    rows = Counter(row.pairing for row in plan.assignments)
    for name in plan.pairings:
        if rows[name] != 1:
            message = msg("must have one row in assignments, but has {count}", rows[name])
            yield Violation("assignment", message, name)
    for name, crew in plan.assignments:
        if name not in plan.pairings:
            yield Violation("assignment", msg("is assigned, but is not among the pairings"), name)
        elif not crew and not case.crews:
            yield Violation("unassigned", msg("has no crew, though crews are unlimited"), name)


def _crew(case: Case, roster: Roster) -> _Breaches:
    rules, home = case.rules, roster.crew.depot
    if case.crews and roster.crew.name not in case.crews:
        yield "crew", msg("is not in the list of crews")
    for tour in roster.tours:
        if (start := tour.depot) != home:
            says = msg("lives at {home}, but {pairing} starts at {station}", home, tour.name, start)
            yield "crew_depot", says
    for before, after, rest in roster.rests(rules.period):
        if rest < rules.home_rest:
            has, *limit = _beyond(rules, "home_rest", rest)
            facts = has, before.name, after.name, *limit
            says = msg("rests {has} min from {before} to {after}, and {rule} is {least}", *facts)
            yield "home_rest", says
    if roster.workload > rules.max_workload:
        excess = _beyond(rules, "max_workload", roster.workload)
        yield "max_workload", msg("works {has} min, and {rule} is {most}", *excess)


def _warnings(case: Case) -> Iterator[str]:
    stations = {end for trip in case.trips.values() for end in (trip.origin, trip.destination)}
    yield from look_alike_stations(stations)
    for depot in case.depots:
        if depot not in stations:
            close = hint(depot, stations) or msg(".")
            yield msg("No train starts or ends at the depot {depot}", depot) + close
    if case.rules.min_workload > case.rules.max_workload:
        low, high = RULES["min_workload"].mention, RULES["max_workload"].mention
        yield msg("{low} is above {high}, so every crew is short.", low, high)

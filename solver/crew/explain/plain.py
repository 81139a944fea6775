"""Why no duty can drive a trip, where the trip alone shows it."""

from collections.abc import Iterator
from functools import reduce

from solver.crew.case import Case, Depot, Trip
from solver.crew.checking.limit_words import amount, mention
from solver.crew.dates import later
from solver.crew.explain.agreement_fixes import place, the_skills
from solver.crew.explain.depots import duty_dates, holds
from solver.crew.explain.findings import Cause, Reason
from solver.crew.rules import MEALS, RULES, limit
from solver.messages import OR, listed, msg, sentences
from solver.tables.cells import format_minutes

# The measures of a duty that are no shorter than any of its trips or standby turns.
_SPANS = ("duty_time", "labour", "stint", "meal_stint")


def plain_obstacle(case: Case, number: int) -> Reason | None:
    """It has the cause of the first that is found, and the words of all."""
    found = list(_obstacles(case, number))
    if not found:
        return None
    return Reason(found[0].cause, reduce(sentences, (one.text for one in found)))


def _obstacles(case: Case, number: int) -> Iterator[Reason]:
    trip = case.trips[number]
    dates = duty_dates(case, trip.date)
    every = [case.depot(name, day) for day in dates for name in case.depots]
    depots = [depot for depot in every if holds(depot, trip)]
    if not depots:
        yield Reason(Cause.ZONE, _outside_zones(case, trip))
        depots = every
    if unskilled := _unskilled(case, depots, trip):
        yield Reason(Cause.SKILL, unskilled)
    metres = case.metres[number] or 0 if case.limits else 0
    if limits := _hard_limits_passed(case, trip, depots, {"km": metres}):
        values = amount("km", metres), listed(limits, OR)
        text: str = msg("It runs {distance} with no change of crew, too far for {limits}.", *values)
        yield Reason(Cause.TOO_LONG, text)
    if text := _too_long(case, depots, trip):
        yield Reason(Cause.TOO_LONG, text)
    if reason := _missed_meal(depots, trip, bool(case.worked)):
        yield reason


def _too_long(case: Case, depots: list[Depot], trip: Trip) -> str:
    limits = [_limit_passed(depot, trip) for depot in depots]
    if not all(limits):
        times = _SPANS if trip.standby else (*_SPANS, "driving")
        limits = _hard_limits_passed(
            case, trip, depots, dict.fromkeys(times, trip.end - trip.start)
        )
    if not limits:
        return ""
    length, allow = format_minutes(trip.end - trip.start), listed(dict.fromkeys(limits), OR)
    if trip.standby:
        return msg("It lasts {minutes} min, too long for {limits}.", length, allow)
    return msg(
        "It takes {minutes} min with no change of crew, too long for {limits}.", length, allow
    )


def _unskilled(case: Case, depots: list[Depot], trip: Trip) -> str:
    """Blank if some crew of these depots has all that the trip needs."""
    if not (trip.needs and case.knowledge):
        return ""
    days = {trip.date, later(trip.date, -1)}
    crews = ((d.name, name, day) for d in depots for name in _names(case, d) for day in days)
    lacks = [case.lacking(trip, *crew) for crew in crews]
    if not all(lacks):
        return ""
    crew, nobody = msg("No crew{zone}", whose_zone(case, depots)), frozenset.intersection(*lacks)
    if len(nobody) == 1:
        return msg("{crew} has {skills}.", crew, the_skills(nobody))
    return msg("{crew} has all of {skills}.", crew, the_skills(nobody or trip.needs))


def _names(case: Case, depot: Depot) -> set[str]:
    """Those under which a depot's crews may have skills."""
    if not case.basic_duties:
        return {"", *(row.duty for row in case.knowledge)}
    return {"", *(basic.name for basic in case.basic_duties.values() if basic.depot == depot.name)}


def whose_zone(case: Case, depots: list[Depot]) -> str:
    names = dict.fromkeys(depot.name for depot in depots)
    if len(names) == len(case.depots):
        return ""
    return msg(" of depot {depots}, whose zone it is in,", listed(names, OR))


def _outside_zones(case: Case, trip: Trip) -> str:
    depots = case.depots.values()
    if nowhere := sorted(trip.stations.difference(*(depot.zone for depot in depots))):
        stations = listed((place(case, station) for station in nowhere), OR)
        return msg("No depot's zone holds {stations}.", stations)
    firsts = ((d.name, place(case, min(trip.stations - d.zone))) for d in depots)
    lacks = (msg("depot {depot} lacks {station}", depot, station) for depot, station in firsts)
    return msg("No depot's zone holds all its stations: {lacks}.", listed(lacks))


def _limit_passed(depot: Depot, trip: Trip) -> str:
    rules, length = depot.rules, trip.end - trip.start
    if length > rules.max_continuous and not trip.standby:
        return limit(rules, "max_continuous")
    passed = [
        min((f"max_labour_{kind}", f"max_duty_{kind}"), key=lambda name: getattr(rules, name))
        for kind in ("day", "overnight")
    ]
    signing = min(map(depot.sign_on, depot.homes)) + min(map(depot.sign_off, depot.homes))
    if all(length + signing > getattr(rules, name) for name in passed):
        limits = listed(limit(rules, name) for name in passed)
        return msg("{rules} once signing on and off is counted", limits)
    return ""


def _hard_limits_passed(
    case: Case, trip: Trip, depots: list[Depot], least: dict[str, int]
) -> list[str]:
    """Limits that between them bar every duty with `least` of these measures, or else none."""
    passed = [
        one
        for one in case.limits
        if one.hard and one.scope == "duty" and not one.when
        if one.dates is None or one.dates.issuperset(duty_dates(case, trip.date))
        if one.excess(least.get(one.measure, 0)) > 0
    ]
    firsts = [
        next((mention(one) for one in passed if one.concerns(depot.name, kind)), "")
        for depot in depots
        for kind in ("day", "overnight")
    ]
    return list(dict.fromkeys(firsts)) if all(firsts) else []


def _missed_meal(depots: list[Depot], trip: Trip, begun: bool) -> Reason | None:
    for meal in MEALS:
        names = f"{meal}_minutes_day", f"{meal}_minutes_overnight"
        left = [_beside(depot, meal, trip) for depot in depots]
        owed = [min(getattr(depot.rules, name) for name in names) for depot in depots]
        # A duty that has begun is owed no meal for which too little of the window is left.
        ends = (getattr(depot.rules, f"{meal}_until") for depot in depots)
        if begun and min(ends) - trip.start < max(
            getattr(d.rules, n) for d in depots for n in names
        ):
            continue
        if all(time < need for time, need in zip(left, owed, strict=True)):
            rules = listed(RULES[name].mention for name in names)
            text = msg("It leaves its crew less time for {meal} than {rules} ask for.", meal, rules)
            if max(left) < min(owed):
                most, least = format_minutes(max(left)), format_minutes(min(owed))
                text = msg(
                    "It leaves its crew at most {most} min for {meal}, and {rules} ask for at "
                    "least {least}.",
                    most,
                    meal,
                    rules,
                    least,
                )
            return Reason(Cause.MEAL, text)
    return None


def _beside(depot: Depot, meal: str, trip: Trip) -> int:
    """The longest part of a meal's window that the trip leaves free."""
    opens: int = getattr(depot.rules, f"{meal}_from")
    closes: int = getattr(depot.rules, f"{meal}_until")
    return max(0, min(trip.start, closes) - opens, closes - max(trip.end, opens))

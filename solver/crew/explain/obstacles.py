"""Why no duty at all can drive a trip. None of this depends on the plan."""

from collections.abc import Iterator
from dataclasses import replace

from solver.crew.case import Case, Depot, Trip
from solver.crew.explain.access import Access
from solver.crew.explain.findings import Cause, Reason
from solver.crew.explain.fixes import all_available, place
from solver.crew.explain.trials import Trials, holds
from solver.crew.explain.workforce import breaches, rows_against
from solver.crew.plan import Duty
from solver.crew.rostering.hours import unrostered
from solver.crew.rules import MEALS, RULES, limit
from solver.messages import OR, listed, msg, sentences
from solver.tables import format_clock
from solver.tables.cells import format_minutes

NO_DUTY = Reason(
    Cause.NO_DUTY, msg("No legal duty can drive it. Time ran out before the cause was found.")
)
RULED_OUT = Reason(Cause.RULES, msg("No duty that drives it can keep all the labour rules."))


def plain_obstacle(case: Case, trip: Trip) -> Reason | None:
    """What shows from the trip alone."""
    depots = [depot for depot in case.depots.values() if holds(depot, trip)]
    if not depots:
        return Reason(Cause.ZONE, _outside_zones(case, trip))
    limits = [_limit_passed(depot, trip) for depot in depots]
    if not all(limits):
        return _missed_meal(depots, trip)
    length, allow = format_minutes(trip.end - trip.start), listed(dict.fromkeys(limits), OR)
    text = msg(
        "It takes {minutes} min with no change of crew, too long for {limits}.", length, allow
    )
    return Reason(Cause.TOO_LONG, text)


def obstacles(trials: Trials, trips: list[int]) -> Iterator[tuple[int, Reason]]:
    """The reason for each of these trips, which no duty can drive, the quickest found first."""
    case, access, left = trials.case, Access(trials.case, trials.clock), set(trips)
    for trip in trips:
        trials.clock.check()
        if reason := _out_of_reach(access, case.trips[trip]):
            left.remove(trip)
            yield trip, reason
    everyone = all_available(case)
    unlocked = replace(everyone, locks=())
    off_roster = unrostered(unlocked)
    for changed, before, word in (
        (everyone, case, _unavailable),
        (unlocked, everyone, _locked),
        (off_roster, unlocked, _home_rest),
        (replace(unlocked, basic_duties={}), off_roster, _hours),
    ):
        if changed != before:
            for trip, duty in trials.run(changed, sorted(left)).items():
                left.remove(trip)
                yield trip, word(case, duty)
    yield from ((trip, RULED_OUT) for trip in sorted(left))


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
    if length > rules.max_continuous:
        return limit(rules, "max_continuous")
    passed = [
        min((f"max_labour_{kind}", f"max_duty_{kind}"), key=lambda name: getattr(rules, name))
        for kind in ("day", "overnight")
    ]
    if all(rules.sign_on + length + rules.sign_off > getattr(rules, name) for name in passed):
        limits = listed(limit(rules, name) for name in passed)
        return msg("{rules} once signing on and off is counted", limits)
    return ""


def _missed_meal(depots: list[Depot], trip: Trip) -> Reason | None:
    for meal in MEALS:
        names = f"{meal}_minutes_day", f"{meal}_minutes_overnight"
        left = [_beside(depot, meal, trip) for depot in depots]
        owed = [min(getattr(depot.rules, name) for name in names) for depot in depots]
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


def _out_of_reach(access: Access, trip: Trip) -> Reason | None:
    case = access.case
    depots = [depot for depot in case.depots.values() if holds(depot, trip)]
    # Each depot takes a scan of the whole timetable, so the first that will do ends it.
    if any(access.there(depot, trip) and access.back(depot, trip) for depot in depots):
        return None
    ways = [(access.there(depot, trip), access.back(depot, trip)) for depot in depots]
    zone = ""
    if len(depots) < len(case.depots):
        names = listed((depot.name for depot in depots), OR)
        zone = msg(" of depot {depots}, whose zone it is in,", names)
    crew = msg("No crew{zone}", zone)
    there = msg("get to {place} by {time}", place(case, trip.origin), _start(trip))
    end, time = place(case, trip.destination), format_clock(trip.end)
    back = msg("get back to its depot from {place} after {time}", end, time)
    no_way_there, no_way_back = (not any(way) for way in zip(*ways, strict=True))
    if no_way_there:
        time = format_clock(min(depot.rules.earliest_clock_in for depot in depots))
        text = msg("{crew} can {there}, even if it clocks in at {time}.", crew, there, time)
        if no_way_back:
            text = msg("{crew} can {there}, or {back}.", crew, there, back)
        return Reason(Cause.NO_WAY_THERE, text)
    if no_way_back:
        last = max(depot.rules.latest_clock_out for depot in depots)
        text = msg("{crew} can {back}.", crew, back)
        if last < RULES["latest_clock_out"].parse(RULES["latest_clock_out"].default):
            time = format_clock(last)
            text = msg("{crew} can {back} and clock out by {time}.", crew, back, time)
        return Reason(Cause.NO_WAY_BACK, text)
    text = msg("{crew} can both {there} and {back}.", crew, there, back)
    return Reason(Cause.NO_ROUND_TRIP, text)


def _start(trip: Trip) -> str:
    """A pull-out can begin before midnight."""
    if trip.start < 0:
        return msg("{minutes} min before 0:00", format_minutes(-trip.start))
    return format_clock(trip.start)


def _crew(duty: Duty, by_name: bool) -> str:
    return msg("basic duty {duty}", duty.name) if by_name else msg("depot {depot}", duty.depot)


def _unavailable(case: Case, duty: Duty) -> Reason:
    away = _crew(duty, case.depots[duty.depot].available)
    text = msg(
        "The crews have run out: only unavailable ones could drive it, such as {crew}.", away
    )
    return Reason(Cause.UNAVAILABLE, text)


def _locked(case: Case, duty: Duty) -> Reason:
    rows, see = [str(row) for row in rows_against(case, duty)], ""
    if len(rows) == 1:
        see = msg(": see row {row} of the locks", rows[0])
    elif rows:
        see = msg(": see rows {rows} of the locks", listed(rows))
    crew = _crew(duty, bool(case.basic_duties))
    text = msg("Locks hold back every crew that could drive it, such as {crew}{see}.", crew, see)
    return Reason(Cause.LOCKED, text)


def _home_rest(case: Case, duty: Duty) -> Reason:
    rule = RULES["min_home_rest"].mention
    example = msg("Basic duty {duty} could drive it, but for {rule}.", duty.name, rule)
    if any(violation.rule == "day_off" for violation in breaches(case, duty)):
        example = msg("Basic duty {duty} would have to work into a day off.", duty.name)
    message = msg("The roster leaves no crew free for it.")
    return Reason(Cause.HOME_REST, sentences(message, example))


def _hours(case: Case, duty: Duty) -> Reason:
    start, end = format_clock(duty.clock_in), format_clock(duty.clock_out)
    if duty.kind == "overnight":
        end = msg("{time} the next day", end)
    example = msg(
        "A duty at depot {depot} from {start} to {end} could drive it.", duty.depot, start, end
    )
    return Reason(Cause.HOURS, sentences(msg("No basic duty's hours fit."), example))

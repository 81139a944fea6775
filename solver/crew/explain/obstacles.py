"""Why no duty at all can drive a trip. None of this depends on the plan."""

from collections.abc import Iterator
from dataclasses import replace

from solver.crew.case import Case, Depot, Trip
from solver.crew.explain.access import Access
from solver.crew.explain.findings import Cause, Reason
from solver.crew.explain.fixes import all_available
from solver.crew.explain.trials import Trials, holds
from solver.crew.explain.wording import listed, place
from solver.crew.explain.workforce import breaches, rows_against
from solver.crew.plan import Duty
from solver.crew.rostering.hours import unrostered
from solver.crew.rules import MEALS, RULES
from solver.tables import format_clock
from solver.tables.cells import format_minutes

NO_DUTY = Reason(
    Cause.NO_DUTY, "No legal duty can drive it. Time ran out before the cause was found."
)
RULED_OUT = Reason(Cause.RULES, "No duty that drives it can keep all the labour rules.")


def plain_obstacle(case: Case, trip: Trip) -> Reason | None:
    """What shows from the trip alone."""
    depots = [depot for depot in case.depots.values() if holds(depot, trip)]
    if not depots:
        return Reason(Cause.ZONE, _outside_zones(case, trip))
    limits = [_limit_passed(depot, trip) for depot in depots]
    if not all(limits):
        return _missed_meal(depots, trip)
    length = format_minutes(trip.end - trip.start)
    allow = listed(dict.fromkeys(limits), "or")
    return Reason(
        Cause.TOO_LONG, f"It takes {length} min with no change of crew, too long for {allow}."
    )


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
        return f"No depot's zone holds {listed((place(case, s) for s in nowhere), 'or')}."
    lacks = (f"depot {d.name} lacks {place(case, min(trip.stations - d.zone))}" for d in depots)
    return f"No depot's zone holds all its stations: {listed(lacks)}."


def _limit_passed(depot: Depot, trip: Trip) -> str:
    rules, length = depot.rules, trip.end - trip.start

    def shown(*names: str) -> str:
        return listed(f"{name} ({RULES[name].show(getattr(rules, name))})" for name in names)

    if length > rules.max_continuous:
        return shown("max_continuous")
    passed = [
        min((f"max_labour_{kind}", f"max_duty_{kind}"), key=lambda name: getattr(rules, name))
        for kind in ("day", "overnight")
    ]
    if all(rules.sign_on + length + rules.sign_off > getattr(rules, name) for name in passed):
        return f"{shown(*passed)} once signing on and off is counted"
    return ""


def _missed_meal(depots: list[Depot], trip: Trip) -> Reason | None:
    for meal in MEALS:
        names = f"{meal}_minutes_day", f"{meal}_minutes_overnight"
        left = [_beside(depot, meal, trip) for depot in depots]
        owed = [min(getattr(depot.rules, name) for name in names) for depot in depots]
        if all(time < need for time, need in zip(left, owed, strict=True)):
            return Reason(
                Cause.MEAL,
                f"It leaves its crew at most {format_minutes(max(left))} min for {meal}, and "
                f"{listed(names)} ask for at least {format_minutes(min(owed))}."
                if max(left) < min(owed)
                else f"It leaves its crew less time for {meal} than {listed(names)} ask for.",
            )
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
    crew = "No crew"
    if len(depots) < len(case.depots):
        crew += f" of depot {listed((d.name for d in depots), 'or')}, whose zone it is in,"
    there = f"get to {place(case, trip.origin)} by {_start(trip)}"
    back = (
        f"get back to its depot from {place(case, trip.destination)} after {format_clock(trip.end)}"
    )
    no_way_there, no_way_back = (not any(way) for way in zip(*ways, strict=True))
    if no_way_there:
        first = format_clock(min(depot.rules.earliest_clock_in for depot in depots))
        also = f", or {back}" if no_way_back else f", even if it clocks in at {first}"
        return Reason(Cause.NO_WAY_THERE, f"{crew} can {there}{also}.")
    if no_way_back:
        last = max(depot.rules.latest_clock_out for depot in depots)
        usual = RULES["latest_clock_out"].parse(RULES["latest_clock_out"].default)
        limit = f" and clock out by {format_clock(last)}" if last < usual else ""
        return Reason(Cause.NO_WAY_BACK, f"{crew} can {back}{limit}.")
    return Reason(Cause.NO_ROUND_TRIP, f"{crew} can both {there} and {back}.")


def _start(trip: Trip) -> str:
    """A pull-out can begin before midnight."""
    if trip.start < 0:
        return f"{format_minutes(-trip.start)} min before 0:00"
    return format_clock(trip.start)


def _unavailable(case: Case, duty: Duty) -> Reason:
    away = f"basic duty {duty.name}" if case.depots[duty.depot].available else f"depot {duty.depot}"
    text = f"The crews have run out: only unavailable ones could drive it, such as {away}."
    return Reason(Cause.UNAVAILABLE, text)


def _locked(case: Case, duty: Duty) -> Reason:
    crew = f"basic duty {duty.name}" if case.basic_duties else f"depot {duty.depot}"
    rows = [str(row) for row in rows_against(case, duty)]
    which = (
        f": see {'row' if len(rows) == 1 else 'rows'} {listed(rows)} of the locks" if rows else ""
    )
    return Reason(
        Cause.LOCKED, f"Locks hold back every crew that could drive it, such as {crew}{which}."
    )


def _home_rest(case: Case, duty: Duty) -> Reason:
    example = f"Basic duty {duty.name} could drive it, but for min_home_rest."
    if any(violation.rule == "day_off" for violation in breaches(case, duty)):
        example = f"Basic duty {duty.name} would have to work into a day off."
    return Reason(Cause.HOME_REST, f"The roster leaves no crew free for it. {example}")


def _hours(case: Case, duty: Duty) -> Reason:
    night = " the next day" if duty.kind == "overnight" else ""
    hours = f"{format_clock(duty.clock_in)} to {format_clock(duty.clock_out)}{night}"
    example = f"A duty at depot {duty.depot} from {hours} could drive it"
    return Reason(Cause.HOURS, f"No basic duty's hours fit. {example}.")

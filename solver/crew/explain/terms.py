"""The terms of a case's own agreement that can shut a trip out, each as a graded fix."""

import math
from collections.abc import Iterable

from solver.crew.case import DAY, Case
from solver.crew.checking.measures import MEASURES
from solver.crew.explain.agreement_fixes import EaseLimit, GiveSkills, SetBeds, SetConnection
from solver.crew.explain.depots import every_depot
from solver.crew.explain.graded_fixes import GradedFix, rule_fixes
from solver.crew.limits import Limit
from solver.crew.reading.limits import MOST_AMOUNT
from solver.crew.rostering.hours import allowed_hours


def limit_fixes(case: Case, of_depots: bool = False) -> list[GradedFix]:
    """For each end of each hard limit on single duties, or else on a depot's together.

    A step is a whole minute, kilometre, count or percent, and the last lifts that end.
    """
    return [
        graded
        for number, limit in enumerate(case.limits)
        if limit.hard and (limit.scope != "duty") == of_depots
        for graded in _ends(number, limit)
        if graded.steps > 0
    ]


def _ends(number: int, limit: Limit) -> Iterable[GradedFix]:
    size = MEASURES[limit.measure].unit.size
    if limit.most is not None:
        most = math.floor(limit.most / size)
        steps = (100 if limit.scope == "share" else MOST_AMOUNT) - most
        yield GradedFix(steps, lambda n: EaseLimit(number, "most", size * (most + n)))
    if limit.least is not None:
        least = math.ceil(limit.least / size)
        yield GradedFix(least, lambda n: EaseLimit(number, "least", size * (least - n)))


def bed_fixes(case: Case, stations: Iterable[str] | None = None) -> list[GradedFix]:
    """One more bed at each of these stations, or else at each that has none."""
    closed = (name for name, s in case.stations.items() if s.sleep and case.fewest_beds(name) == 0)
    names = closed if stations is None else stations
    return [GradedFix.of(SetBeds(name, (case.fewest_beds(name) or 0) + 1)) for name in names]


def connection_fixes(case: Case) -> list[GradedFix]:
    def graded(station: str, minutes: int) -> GradedFix:
        return GradedFix(minutes, lambda n: SetConnection(station, 60 * (minutes - n)))

    stations = case.stations.values()
    return [graded(s.id, math.ceil(s.connection / 60)) for s in stations if s.connection]


def skill_fixes(case: Case, trips: Iterable[int]) -> list[GradedFix]:
    """What each of these trips needs, given to everyone, and last every skill that there is."""
    scarce = _scarce_skills(case)
    needs = {tuple(sorted(case.trips[trip].needs & scarce)) for trip in trips}
    ordered = *sorted(needs, key=lambda skills: (len(skills), skills)), tuple(sorted(scarce))
    return [GradedFix.of(GiveSkills(skills)) for skills in dict.fromkeys(ordered) if skills]


def single_skill_fixes(case: Case) -> list[GradedFix]:
    return [GradedFix.of(GiveSkills((skill,))) for skill in sorted(_scarce_skills(case))]


def _scarce_skills(case: Case) -> frozenset[str]:
    """Those that a trip needs, and that not every depot has."""
    lacks = (case.lacking(trip, depot) for trip in case.trips for depot in case.depots)
    return frozenset[str]().union(*lacks) if case.knowledge else frozenset()


def return_fixes(case: Case) -> list[GradedFix]:
    several = any(len(depot.homes) > 1 for depot in case.depots.values())
    return rule_fixes(case, ["return_to_sign_on"]) if several else []


def night_fixes(case: Case) -> list[GradedFix]:
    """`cross_midnight`, if any crew's hours and waits could reach the next day's trains."""
    trains = case.trains.values()
    first = DAY + min((train.calls[0].departure for train in trains), default=0)
    first -= case.rules.pull_out
    last = max((train.calls[-1].arrival for train in trains), default=0) + case.rules.pull_in
    depots = {d.name for d in every_depot(case) if first - last <= d.rules.max_gap}
    basics = (basic for basic in case.basic_duties.values() if basic.depot in depots)
    late = any(
        allowed_hours(basic, rules).latest > first
        for basic in basics
        for rules in [case.depot_of(basic).rules]
        if basic.kind == "day" or rules.overnight_may_become_day
    )
    reaches = late if case.basic_duties else bool(depots)
    return rule_fixes(case, ["cross_midnight"]) if reaches else []

"""Every change that may be part of covering a trip, for one that no single change covers."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import product

from solver.crew.case import DAY, BasicDuty, Case, Depot
from solver.crew.checking.limit_words import mention
from solver.crew.dates import Date
from solver.crew.explain import graded_fixes as graded
from solver.crew.explain import terms
from solver.crew.explain.agreement_fixes import (
    EaseLimit,
    GiveSkills,
    SetBeds,
    SetConnection,
    place,
)
from solver.crew.explain.depots import duty_dates, holds
from solver.crew.explain.fixes import (
    AddBasicDuty,
    AddTransfer,
    Fix,
    RecallDepot,
    RecallDuty,
    RemoveLock,
    SetRule,
    WidenZone,
    extra_name,
)
from solver.crew.explain.graded_fixes import GradedFix
from solver.crew.explain.hindrances import slow_connection, without_beds, without_skills
from solver.crew.plan import Duty, Kind
from solver.crew.rules import limit
from solver.engine.clock import Clock
from solver.messages import msg

# The depots that a trip may be brought to, where it is in no depot's zone.
_MOST_DEPOTS = 3


def remedies(case: Case, number: int, clock: Clock) -> list[list[GradedFix]]:
    """In groups, the first of which is the smallest thing to ask for."""
    trip, everywhere = case.trips[number], case.depots.values()
    depots = [depot for depot in everywhere if holds(depot, trip)]
    depots = depots or sorted(everywhere, key=lambda d: len(trip.stations - d.zone))[:_MOST_DEPOTS]
    own = replace(case, depots={d.name: replace(d, available=True) for d in depots})
    rules = [name for name in graded.LABOUR_RULES if name not in graded.MOVING_RULES]
    hours = graded.HOURS_RULES if case.basic_duties else ()
    kinds: tuple[Kind, ...] = ("day", "overnight") if case.basic_duties else ()
    dates = duty_dates(case, trip.date)
    groups = [
        [*graded.zone_fixes(own, [trip]), *terms.single_skill_fixes(case)],
        [GradedFix.of(fix) for fix in _recalls(case, depots, dates)],
        [GradedFix.of(RemoveLock(row)) for row in sorted({lock.row for lock in case.locks})],
        [*graded.rule_fixes(case, hours, graded.MODEST), *graded.cap_fixes(own)],
        [GradedFix.of(_any_hours(case, d, kind, trip.date)) for d in depots for kind in kinds[:1]],
        graded.transfer_fixes(_without_zones(own), [trip], clock),
        [*terms.limit_fixes(case), *terms.bed_fixes(case), *terms.connection_fixes(case)],
        [*graded.rule_fixes(case, rules), *terms.return_fixes(case)],
        [GradedFix.of(_any_hours(case, *each)) for each in product(depots, kinds[1:], dates)],
        terms.night_fixes(case),
    ]
    groups = [[fix for fix in group if fix.bears_on([trip.date])] for group in groups]
    return [group for group in groups if group]


def _without_zones(case: Case) -> Case:
    return replace(case, depots={n: replace(d, zone=frozenset()) for n, d in case.depots.items()})


def _recalls(case: Case, depots: list[Depot], dates: list[Date]) -> Iterable[Fix]:
    for name, day in product((depot.name for depot in depots), dates):
        basics = {k: b for k, b in case.basic_duties.items() if (b.depot, b.date) == (name, day)}
        if case.depot(name, day).available:
            yield from (RecallDuty(key) for key, basic in basics.items() if not basic.available)
        else:
            yield from [RecallDepot(name, key, day) for key in basics] or [
                RecallDepot(name, date=day)
            ]


def _any_hours(case: Case, depot: Depot, kind: Kind, day: Date) -> AddBasicDuty:
    name = extra_name(case, f"{depot.name} {kind}")
    return AddBasicDuty(BasicDuty(name, depot.name, kind, 0, 2 * DAY, date=day))


def for_duty(case: Case, fix: Fix, duty: Duty) -> Fix:
    """A fix that was tried for every crew or any hours, cut down to those of one duty."""
    if isinstance(fix, AddBasicDuty):
        return AddBasicDuty.to_hold(fix.basic.name, duty)
    if isinstance(fix, GiveSkills):
        return replace(fix, depot=duty.depot, duty=duty.name * (duty.key in case.basic_duties))
    return fix


def what_it_removes(case: Case, fix: Fix, duty: Duty) -> str:
    """What stands in the duty's way until the fix is made."""
    match fix:
        case SetRule(rule):
            words = limit(case.depot_of(duty).rules, rule)
        case WidenZone(depot):
            words = msg("the bounds of the zone of depot {depot}", depot)
        case GiveSkills(skills):
            words = without_skills(skills)
        case EaseLimit(number):
            words = mention(case.limits[number])
        case SetBeds(station):
            words = without_beds(case, station)
        case SetConnection(station):
            words = slow_connection(case, station)
        case AddTransfer(one, other):
            ends = place(case, one), place(case, other)
            words = msg("the lack of a way between {one} and {other}", *ends)
        case RemoveLock(row):
            words = msg("the lock in row {row}", row)
        case _:
            words = msg("the lack of a free crew at those hours")
    return words

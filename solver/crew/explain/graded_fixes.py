"""The fixes that come by degrees, each as a scale from the mildest to the boldest."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import product
from typing import Any

from solver.crew.case import Case, Trip
from solver.crew.dates import Date, later
from solver.crew.explain.agreement_fixes import EaseLimit, SetBeds, SetConnection
from solver.crew.explain.depots import duty_dates, holds
from solver.crew.explain.fixes import AddTransfer, Fix, SetRule, WidenZone
from solver.crew.rules import MEALS, RULES
from solver.engine.clock import Clock
from solver.rules import Unit
from solver.tables.cells import LAST_HOUR

HOURS_RULES = ("max_late_clock_out", "max_early_clock_in", "overnight_may_become_day")
MEAL_RULES = tuple(f"{meal}_minutes_{kind}" for meal in MEALS for kind in ("day", "overnight"))
# In the order tried. Those that shorten a crew's rest or its preparation come last.
LABOUR_RULES = (
    *("latest_clock_out", "earliest_clock_in", "max_continuous", "max_gap"),
    *("max_duty_day", "max_duty_overnight", "max_labour_day", "max_labour_overnight"),
    *("min_connection", "transfer_margin"),
    *MEAL_RULES,
    *("min_rest_over_6h", "min_rest_over_8h", "min_break", "min_sleep", "sign_on", "sign_off"),
)
# Easing these moves a duty's measures, which may then break a limit.
MOVING_RULES = ("min_break", "sign_on", "sign_off")
# Beyond this many minutes, moving a basic duty's hours is tried only after adding one.
MODEST = 120
# Minutes: how far a rule may move, and how long a new transfer may be.
_REACH = 360
_LONGEST_TRANSFER, _SHORTEST_TRANSFER = 180, 5


@dataclass(frozen=True)
class GradedFix:
    """`at` gives the fix for each step from 1 to `steps`."""

    steps: int
    at: Callable[[int], Fix]

    @property
    def subject(self) -> object:
        """What it changes, as a `Hindrance` names it."""
        match fix := self.at(1):
            case SetRule(rule):
                return rule
            case AddTransfer(origin, destination):
                return frozenset((origin, destination))
            case EaseLimit(number, end):
                return number, end
            case SetBeds(station) | SetConnection(station):
                return type(fix), station
        return fix

    def bears_on(self, days: Iterable[Date]) -> bool:
        """Whether it could matter to a duty that drives a trip on one of these dates."""
        fix = self.at(1)
        if not (isinstance(fix, SetRule) and fix.dates):
            return True
        return any(later(day, near) in fix.dates for day in days for near in (-1, 0, 1))

    @classmethod
    def of(cls, fix: Fix) -> "GradedFix":
        return cls(1, lambda _: fix)


def boldest(case: Case, fixes: Iterable[GradedFix]) -> Case:
    for graded in fixes:
        case = graded.at(graded.steps).apply(case)
    return case


def rule_fixes(case: Case, names: Iterable[str], reach: int = _REACH) -> list[GradedFix]:
    """A fix for each rule, or one for each depot and set of dates where those differ on it."""
    fixes = []
    for name in names:
        # A kept or a begun duty states its clock-in and clock-out, which these would move.
        if name.startswith("sign_") and (
            case.worked or any(k.action == "keep" for k in case.locks)
        ):
            continue
        own = {depot: _values(case, name, depot) for depot in case.depots}
        first = next(iter(own.values()))
        alike = all(values == first for values in own.values())
        for depot, values in [(None, first)] if alike else own.items():
            for now, dates in values:
                fixes.append(
                    _rule_fix(name, now, partial(SetRule, name, depot=depot, dates=dates), reach)
                )
    return [graded for graded in fixes if graded.steps > 0]


def _values(case: Case, name: str, depot: str) -> list[tuple[Any, tuple[Date, ...]]]:
    """Each value that a rule has at a depot, with its dates unless that is all of them."""
    found: dict[Any, list[Date]] = {}
    for day in case.days:
        found.setdefault(getattr(case.depot(depot, day).rules, name), []).append(day)
    return [(value, tuple(days) if len(found) > 1 else ()) for value, days in found.items()]


def _rule_fix(name: str, now: Any, set_to: Callable[[Any], SetRule], reach: int) -> GradedFix:
    rule = RULES[name]
    if rule.unit is Unit.FLAG:
        eased = rule.eases != "down"
        return GradedFix(int(now != eased), lambda _: set_to(eased))
    if name.startswith(("max_", "latest_")):
        most, minutes = 60 * LAST_HOUR if rule.unit is Unit.CLOCK else rule.most, now // 60
        return GradedFix(min(reach, most - minutes), lambda n: set_to(60 * (minutes + n)))
    minutes = -(-now // 60)
    return GradedFix(min(reach, minutes), lambda n: set_to(60 * (minutes - n)))


def cap_fixes(case: Case) -> list[GradedFix]:
    def graded(depot: str, cap: int, dates: tuple[Date, ...]) -> GradedFix:
        return GradedFix(2, lambda days: SetRule("max_working_days", cap + days, depot, dates))

    caps = ((name, *own) for name in case.depots for own in _values(case, "max_working_days", name))
    return [graded(name, cap, dates) for name, cap, dates in caps if cap is not None]


def transfer_fixes(case: Case, trips: Sequence[Trip], clock: Clock) -> list[GradedFix]:
    """Transfers between a depot's places and either end of a trip in its zone, or those ends.

    Last come those to a trip from wherever a crew is out on the line.
    """

    def graded(a: str, b: str) -> GradedFix:
        steps = _LONGEST_TRANSFER - _SHORTEST_TRANSFER + 1
        return GradedFix(steps, lambda n: AddTransfer(a, b, 60 * (_LONGEST_TRANSFER + 1 - n)))

    pairs: dict[frozenset[str], tuple[str, str]] = {}
    for pair in clock.heeding(_links(case, trips)):
        if pair[0] != pair[1]:
            pairs.setdefault(frozenset(pair), pair)
    return [graded(*pair) for pair in pairs.values()]


def _links(case: Case, trips: Sequence[Trip]) -> Iterator[tuple[str, str]]:
    for trip in trips:
        for depot in case.depots.values():
            if depot.available and holds(depot, trip):
                yield from product(depot.homes, (trip.origin, trip.destination))
    yield from ((trip.origin, trip.destination) for trip in trips)
    for trip in trips if case.worked else ():
        dates = duty_dates(case, trip.date)
        for duty in case.worked.values():
            if duty.date in dates and (own := case.depots.get(duty.depot)) and holds(own, trip):
                yield duty.legs[-1].destination, trip.origin


def zone_fixes(case: Case, trips: Iterable[Trip]) -> list[GradedFix]:
    """The stations that a depot's zone lacks for a trip, the fewest first."""
    fixes = dict.fromkeys(
        WidenZone(depot.name, tuple(sorted(trip.stations - depot.zone)))
        for trip in trips
        for depot in case.depots.values()
        if depot.available and not holds(depot, trip)
    )
    return [GradedFix.of(fix) for fix in sorted(fixes, key=lambda fix: len(fix.stations))]

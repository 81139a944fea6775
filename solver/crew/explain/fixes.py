"""The changes to a case that advice can ask for. `words` gives the order."""

from dataclasses import dataclass, replace
from functools import reduce
from itertools import count
from typing import Any

from solver.crew.case import BasicDuty, Case, Depot, Lock, Transfer
from solver.crew.explain.agreement_fixes import EaseLimit, GiveSkills, SetBeds, SetConnection, place
from solver.crew.plan import Duty
from solver.crew.rules import RULES
from solver.messages import listed, msg, sentences
from solver.tables import format_clock
from solver.tables.cells import format_minutes


@dataclass(frozen=True)
class SetRule:
    """`value` is as a case holds it. With no `depot`, the rule is the same everywhere."""

    rule: str
    value: Any
    depot: str | None = None

    def apply(self, case: Case) -> Case:
        change = {self.rule: self.value}
        if not RULES[self.rule].per_depot:
            return replace(case, rules=replace(case.rules, **change))
        depots = (d for d in case.depots.values() if self.depot in (None, d.name))
        return with_depots(case, *(replace(d, rules=replace(d.rules, **change)) for d in depots))

    def words(self, case: Case) -> str:
        rule, depot = RULES[self.rule], case.depots[self.depot or next(iter(case.depots))]
        now = rule.show(getattr(depot.rules if rule.per_depot else case.rules, self.rule))
        values = rule.mention, rule.show(self.value), now
        if not self.depot:
            return msg("Set {rule} to {value} instead of {now}.", *values)
        return msg("Set {rule} to {value} instead of {now} at depot {depot}.", *values, self.depot)


@dataclass(frozen=True)
class AddTransfer:
    origin: str
    destination: str
    duration: int
    mode: str = "taxi"

    def apply(self, case: Case) -> Case:
        way = self.origin, self.destination, self.mode, self.duration, case.rules.cost_transfer
        return replace(case, transfers=(*case.transfers, Transfer(*way)))

    def words(self, case: Case) -> str:
        way = place(case, self.origin), place(case, self.destination), format_minutes(self.duration)
        return msg(
            "Add a transfer between {one} and {other} that takes {minutes} min or less.", *way
        )


@dataclass(frozen=True)
class WidenZone:
    depot: str
    stations: tuple[str, ...]

    def apply(self, case: Case) -> Case:
        depot = case.depots[self.depot]
        return with_depots(case, replace(depot, zone=depot.zone.union(self.stations)))

    def words(self, case: Case) -> str:
        stations = listed(place(case, station) for station in self.stations)
        return msg("Add {stations} to the zone of depot {depot}.", stations, self.depot)


@dataclass(frozen=True)
class RecallDuty:
    duty: str

    def apply(self, case: Case) -> Case:
        return _with_basic(case, replace(case.basic_duties[self.duty], available=True))

    def words(self, case: Case) -> str:
        return msg("Make basic duty {duty} available again.", self.duty)


@dataclass(frozen=True)
class RecallDepot:
    """A case does not say whether `duty` is also unavailable in its own right, so it is named."""

    depot: str
    duty: str | None = None

    def apply(self, case: Case) -> Case:
        case = RecallDuty(self.duty).apply(case) if self.duty else case
        return with_depots(case, replace(case.depots[self.depot], available=True))

    def words(self, case: Case) -> str:
        depot, duty = self.depot, self.duty
        if not duty:
            return msg("Make depot {depot} available again.", depot)
        return msg("Make depot {depot} available again, with its basic duty {duty}.", depot, duty)


@dataclass(frozen=True)
class RemoveLock:
    row: int

    def apply(self, case: Case) -> Case:
        return replace(case, locks=tuple(lock for lock in case.locks if lock.row != self.row))

    def words(self, case: Case) -> str:
        return msg("Remove the lock in row {row}.", self.row)


@dataclass(frozen=True)
class AssignTrip:
    duty: str
    trip: int

    def apply(self, case: Case) -> Case:
        return replace(case, locks=(*case.locks, Lock("assign", 0, self.duty, trip=self.trip)))

    def words(self, case: Case) -> str:
        return msg("Add a lock that assigns it to duty {duty}.", self.duty)


@dataclass(frozen=True)
class AddBasicDuty:
    basic: BasicDuty

    @classmethod
    def to_hold(cls, name: str, duty: Duty) -> "AddBasicDuty":
        hours = duty.clock_in // 60 * 60, -(-duty.clock_out // 60) * 60
        return cls(BasicDuty(name, duty.depot, duty.kind, *hours))

    def apply(self, case: Case) -> Case:
        return _with_basic(case, self.basic)

    def words(self, case: Case) -> str:
        basic = self.basic
        facts = basic.depot, format_clock(basic.clock_in), format_clock(basic.clock_out)
        if basic.kind == "overnight":
            return msg(
                "Add an overnight basic duty at depot {depot}, from {start} to {end} the next day.",
                *facts,
            )
        return msg("Add a basic duty at depot {depot}, from {start} to {end}.", *facts)


@dataclass(frozen=True)
class AllOf:
    fixes: tuple["Fix", ...]

    def apply(self, case: Case) -> Case:
        return reduce(lambda changed, fix: fix.apply(changed), self.fixes, case)

    def words(self, case: Case) -> str:
        lead: str = msg("Make {count} changes together.", len(self.fixes))
        return reduce(sentences, (fix.words(case) for fix in self.fixes), lead)


Fix = (
    AllOf
    | SetRule
    | AddTransfer
    | WidenZone
    | RecallDuty
    | RecallDepot
    | RemoveLock
    | AssignTrip
    | AddBasicDuty
    | EaseLimit
    | GiveSkills
    | SetBeds
    | SetConnection
)


def extra_name(case: Case, stem: str = "extra") -> str:
    """For a new basic duty."""
    return next(name for k in count(1) if (name := f"{stem} {k}") not in case.basic_duties)


def with_depots(case: Case, *depots: Depot) -> Case:
    return replace(case, depots=case.depots | {depot.name: depot for depot in depots})


def all_available(case: Case) -> Case:
    basics = {name: replace(basic, available=True) for name, basic in case.basic_duties.items()}
    depots = {name: replace(depot, available=True) for name, depot in case.depots.items()}
    return replace(case, basic_duties=basics, depots=depots)


def _with_basic(case: Case, basic: BasicDuty) -> Case:
    return replace(case, basic_duties=case.basic_duties | {basic.name: basic})

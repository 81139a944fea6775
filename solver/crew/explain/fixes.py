"""The changes to a case that advice can ask for. `words` gives the order."""

from dataclasses import dataclass, replace
from functools import reduce
from itertools import count
from typing import Any

from solver.crew.case import BasicDuty, Case, Lock, Transfer
from solver.crew.dates import Date, dated
from solver.crew.explain.agreement_fixes import EaseLimit, GiveSkills, SetBeds, SetConnection, place
from solver.crew.explain.depots import with_depots, with_rules
from solver.crew.plan import Duty
from solver.crew.rules import RULES
from solver.messages import listed, msg, sentences
from solver.tables import format_clock
from solver.tables.cells import format_minutes


@dataclass(frozen=True)
class SetRule:
    """`value` is as a case holds it. With no `depot` or `dates`, it is for all of them."""

    rule: str
    value: Any
    depot: str | None = None
    dates: tuple[Date, ...] = ()

    def apply(self, case: Case) -> Case:
        change = {self.rule: self.value}
        if not RULES[self.rule].per_depot:
            return replace(case, rules=replace(case.rules, **change))
        return with_depots(case, lambda d: with_rules(d, **change), self.depot, self.dates)

    def words(self, case: Case) -> str:
        rule, day = RULES[self.rule], (self.dates or case.days)[0]
        depot = case.depot(self.depot or next(iter(case.depots)), day)
        now = rule.show(getattr(depot.rules if rule.per_depot else case.rules, self.rule))
        values = rule.mention, rule.show(self.value), now
        order = msg("Set {rule} to {value} instead of {now}.", *values)
        if self.depot:
            order = msg(
                "Set {rule} to {value} instead of {now} at depot {depot}.", *values, self.depot
            )
        return _on_dates(order, *self.dates)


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
        return with_depots(case, lambda d: replace(d, zone=d.zone.union(self.stations)), self.depot)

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
    date: Date = None

    def apply(self, case: Case) -> Case:
        case = RecallDuty(self.duty).apply(case) if self.duty else case
        return with_depots(case, lambda d: replace(d, available=True), self.depot, [self.date])

    def words(self, case: Case) -> str:
        depot, duty = dated(self.depot, self.date), self.duty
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
        return cls(BasicDuty(name, duty.depot, duty.kind, *hours, date=duty.date))

    def apply(self, case: Case) -> Case:
        return _with_basic(case, self.basic)

    def words(self, case: Case) -> str:
        basic = self.basic
        facts = basic.depot, format_clock(basic.clock_in), format_clock(basic.clock_out)
        order = msg("Add a basic duty at depot {depot}, from {start} to {end}.", *facts)
        if basic.kind == "overnight":
            order = msg(
                "Add an overnight basic duty at depot {depot}, from {start} to {end} the next day.",
                *facts,
            )
        return _on_dates(order, basic.date)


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
    taken = {b.name for b in case.basic_duties.values()} | {d.name for d in case.worked.values()}
    return next(name for k in count(1) if (name := f"{stem} {k}") not in taken)


def all_available(case: Case) -> Case:
    basics = {name: replace(basic, available=True) for name, basic in case.basic_duties.items()}
    return with_depots(replace(case, basic_duties=basics), lambda d: replace(d, available=True))


def _on_dates(order: str, *dates: Date) -> str:
    if not any(dates):
        return order
    return sentences(order, msg("This is for {dates}.", listed(map(str, dates))))


def _with_basic(case: Case, basic: BasicDuty) -> Case:
    return replace(case, basic_duties=case.basic_duties | {basic.key: basic})

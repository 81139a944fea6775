"""The single changes to a case that advice can ask for. `words` is an order with no full stop."""

from dataclasses import dataclass, replace
from typing import Any

from solver.crew.case import BasicDuty, Case, Depot, Lock, Transfer
from solver.crew.explain.wording import listed, place
from solver.crew.rules import RULES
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
        where = f" at depot {self.depot}" if self.depot else ""
        return f"Set {self.rule} to {rule.show(self.value)} instead of {now}{where}"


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
        ends = f"{place(case, self.origin)} and {place(case, self.destination)}"
        return (
            f"Add a transfer between {ends} that takes {format_minutes(self.duration)} min or less"
        )


@dataclass(frozen=True)
class WidenZone:
    depot: str
    stations: tuple[str, ...]

    def apply(self, case: Case) -> Case:
        depot = case.depots[self.depot]
        return with_depots(case, replace(depot, zone=depot.zone.union(self.stations)))

    def words(self, case: Case) -> str:
        return (
            f"Add {listed(place(case, s) for s in self.stations)} to the zone of depot {self.depot}"
        )


@dataclass(frozen=True)
class RecallDuty:
    duty: str

    def apply(self, case: Case) -> Case:
        return _with_basic(case, replace(case.basic_duties[self.duty], available=True))

    def words(self, case: Case) -> str:
        return f"Make basic duty {self.duty} available again"


@dataclass(frozen=True)
class RecallDepot:
    """A case does not say whether `duty` is also unavailable in its own right, so it is named."""

    depot: str
    duty: str | None = None

    def apply(self, case: Case) -> Case:
        case = RecallDuty(self.duty).apply(case) if self.duty else case
        return with_depots(case, replace(case.depots[self.depot], available=True))

    def words(self, case: Case) -> str:
        crew = f", with its basic duty {self.duty}" if self.duty else ""
        return f"Make depot {self.depot} available again{crew}"


@dataclass(frozen=True)
class RemoveLock:
    row: int

    def apply(self, case: Case) -> Case:
        return replace(case, locks=tuple(lock for lock in case.locks if lock.row != self.row))

    def words(self, case: Case) -> str:
        return f"Remove the lock in row {self.row}"


@dataclass(frozen=True)
class AssignTrip:
    duty: str
    trip: int

    def apply(self, case: Case) -> Case:
        return replace(case, locks=(*case.locks, Lock("assign", 0, self.duty, trip=self.trip)))

    def words(self, case: Case) -> str:
        return f"Add a lock that assigns it to duty {self.duty}"


@dataclass(frozen=True)
class AddBasicDuty:
    basic: BasicDuty

    def apply(self, case: Case) -> Case:
        return _with_basic(case, self.basic)

    def words(self, case: Case) -> str:
        basic = self.basic
        hours = f"from {format_clock(basic.clock_in)} to {format_clock(basic.clock_out)}"
        if basic.kind == "overnight":
            return f"Add an overnight basic duty at depot {basic.depot}, {hours} the next day"
        return f"Add a basic duty at depot {basic.depot}, {hours}"


Fix = (
    SetRule
    | AddTransfer
    | WidenZone
    | RecallDuty
    | RecallDepot
    | RemoveLock
    | AssignTrip
    | AddBasicDuty
)


def with_depots(case: Case, *depots: Depot) -> Case:
    return replace(case, depots=case.depots | {depot.name: depot for depot in depots})


def all_available(case: Case) -> Case:
    basics = {name: replace(basic, available=True) for name, basic in case.basic_duties.items()}
    depots = {name: replace(depot, available=True) for name, depot in case.depots.items()}
    return replace(case, basic_duties=basics, depots=depots)


def _with_basic(case: Case, basic: BasicDuty) -> Case:
    return replace(case, basic_duties=case.basic_duties | {basic.name: basic})

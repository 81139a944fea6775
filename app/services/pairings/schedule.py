"""A stored plan laid out in time and by depot, for its pages and its workbook."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

from app.core.cache import Recent
from app.models import StoredPlan
from app.services.plans.store import plan_key, read_frozen_case, read_stored_plan
from solver.messages import Message
from solver.pairings import Case, Plan, Trip, Uncovered
from solver.pairings.reach import Reach
from solver.pairings.rules import Rules
from solver.pairings.sweeps import case_of
from solver.pairings.timing import Roster, Tour, rosters_of, tours_of
from solver.pairings.unassigned import note_of, unassigned_reasons, warning_of


@dataclass(frozen=True)
class Line:
    """A crew's pairings, or one pairing that has no `crew`."""

    depot: str
    crew: str
    tours: tuple[Tour, ...]
    workload: int
    short: bool = False

    @property
    def transitions(self) -> int:
        return sum(tour.transitions for tour in self.tours)

    def has(self, text: str) -> bool:
        """Part of the crew's name, or the whole of a pairing's or a train's."""
        names = (n for t in self.tours for n in (t.name, *(trip.train for trip in t.trips)))
        text = text.casefold()
        return text in self.crew.casefold() or text in map(str.casefold, names)


@dataclass(frozen=True)
class DepotTotals:
    crews: int
    pairings: int
    transitions: int
    short: int
    unassigned: int
    mean_workload: float

    @classmethod
    def of(cls, lines: list[Line]) -> "DepotTotals":
        loads = [line.workload for line in lines if line.crew]
        return cls(
            len(loads),
            sum(len(line.tours) for line in lines),
            sum(line.transitions for line in lines),
            sum(line.short for line in lines),
            len(lines) - len(loads),
            sum(loads) / max(1, len(loads)),
        )


@dataclass(frozen=True)
class Missed:
    """A train's uncovered trips that have the same reason."""

    trip: Trip
    days: list[int]
    reason: str


class Schedule:
    """`rules` are the plan's own, which in a sweep differ from its run's."""

    def __init__(self, case: Case, plan: Plan) -> None:
        self.case, self.plan = case_of(case, plan), plan
        self.rules: Rules = self.case.rules
        self.tours = tours_of(self.case, plan)
        self.rosters: dict[str, Roster] = rosters_of(self.case, plan, self.tours)
        self.crew_of = dict(plan.assignments)

    @cached_property
    def lines(self) -> list[Line]:
        """By depot. Pairings with no crew come first, then crews as listed or as they start."""
        least, places = self.rules.min_workload, _places(self.case.crews)
        lines = [
            *(
                Line(tour.depot, "", (tour,), tour.duration)
                for tour in self.tours.values()
                if not self.crew_of[tour.name]
            ),
            *(
                Line(one.crew.depot, name, one.tours, one.workload, one.workload < least)
                for name, one in self.rosters.items()
            ),
        ]
        depots = _places(self.case.depots)
        return sorted(
            lines,
            key=lambda n: (depots[n.depot], bool(n.crew), places.get(n.crew, 0), n.tours[0].start),
        )

    @cached_property
    def depots(self) -> dict[str, DepotTotals]:
        lines: dict[str, list[Line]] = {}
        for line in self.lines:
            lines.setdefault(line.depot, []).append(line)
        return {depot: DepotTotals.of(own) for depot, own in lines.items()}

    @cached_property
    def workers(self) -> dict[tuple[str, int], Tour]:
        """The pairing that works each trip."""
        return {
            trip.key: tour
            for tour in self.tours.values()
            for trip, worked in zip(tour.trips, tour.worked, strict=True)
            if worked
        }

    @cached_property
    def unassigned(self) -> dict[str, str]:
        """The pairings with no crew, each with its reason."""
        return unassigned_reasons(self.case, self.plan, self.tours, self.rosters.values())

    def other_warnings(self, warnings: Iterable[str]) -> list[str]:
        """Without those that repeat `unassigned`."""
        told = {warning_of(*pair) for pair in self.unassigned.items()}
        told.add(note_of(len(self.unassigned)))
        return [text for text in warnings if text not in told]

    @cached_property
    def uncovered(self) -> list[Uncovered]:
        """A reason stored as plain text has its rules by name, so it is worked out again."""
        plain = [row[:2] for row in self.plan.uncovered if not isinstance(row.reason, Message)]
        reasons = Reach(self.case).reasons([self.case.trips[key] for key in plain])
        anew = {key: Uncovered(*key, why) for key, why in zip(plain, reasons, strict=True)}
        return [anew.get(row[:2], row) for row in self.plan.uncovered]

    @cached_property
    def missed(self) -> list[Missed]:
        found: dict[tuple[str, str], Missed] = {}
        for train, day, reason in self.uncovered:
            first = Missed(self.case.trips[train, day], [], reason)
            found.setdefault((train, reason), first).days.append(day)
        return list(found.values())


_recent: Recent[Schedule] = Recent(8)


def schedule_of(stored: StoredPlan) -> Schedule:
    """Never change what this gives."""

    def laid_out() -> Schedule:
        plan = replace(read_stored_plan(stored), cut_short=bool(stored.summary.get("cut_short")))
        return Schedule(read_frozen_case(stored), plan)

    return _recent.get(plan_key(stored), laid_out)


def _places(names: Iterable[str]) -> dict[str, int]:
    return {name: place for place, name in enumerate(names)}

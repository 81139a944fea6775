"""Duties that pay the same for each trip, and the hours that they may take."""

from dataclasses import dataclass
from functools import partial

import numpy as np

from solver.crew.case import DAY, BasicDuty, Case, Depot
from solver.crew.limits import Limit
from solver.crew.plan import Duty, Kind
from solver.crew.rostering.hours import allowed_hours
from solver.crew.search.column_generation.columns import NO_SLOT
from solver.crew.search.graph.records import NEVER
from solver.crew.search.graph.shapes import Family, allowed
from solver.crew.search.past import Past
from solver.crew.search.pricing.records import SLOT
from solver.crew.search.pricing.sums import Sum
from solver.engine.compiled import Floats, Records


@dataclass(frozen=True)
class Crew:
    """Duties of one family that pay the same for each trip, or the ways to go on from one `past`.

    `slots` holds the basic duties that they may replace, by row, and is empty from scratch.
    `trip_costs` is infinite for a trip that they may not drive. For `comfort` and `strain`, see
    `Subproblem`. `limits` are the master's rows that count them. `judged` are the limits that
    their labels keep or pay for, and `sums` the master's rows that they add to, by number.
    """

    family: Family
    slots: dict[int, BasicDuty]
    trip_costs: Floats
    base_cost: float
    limits: tuple[int, ...] = ()
    comfort: float = 0.0
    strain: float = 0.0
    judged: tuple[Limit, ...] = ()
    sums: tuple[tuple[int, Sum], ...] = ()
    past: Past | None = None

    @property
    def depot(self) -> Depot:
        return self.family.depot

    @property
    def kind(self) -> Kind:
        return self.family.kind

    @property
    def basics(self) -> list[BasicDuty]:
        return list(filter(None, [self.past.basic]) if self.past else self.slots.values())

    @property
    def keys(self) -> list[str]:
        """Those of the duties that it has by name."""
        return [self.past.duty.key] if self.past else [one.key for one in self.slots.values()]


def slots_for(case: Case, crew: Crew, duty: Duty) -> tuple[int, ...]:
    """The crew's slots whose hours hold the duty."""
    slots, end = slot_table(case, crew), duty.clock_out + DAY * (duty.kind != "day")
    fits = (slots["earliest"] <= duty.clock_in) & (end <= slots["latest"]) & (slots["index"] >= 0)
    return tuple(slots["index"][fits].tolist())


def slot_table(case: Case, crew: Crew) -> Records:
    own = partial(allowed, case, crew.family)
    first, last = own("clock_in")[0], own("clock_out")[1] + DAY * (crew.kind != "day")
    overtime = own("overtime")[1] if case.basic_duties else NEVER
    slots = []
    for number, basic in zip(crew.slots or [NO_SLOT], crew.basics, strict=False):
        earliest, latest = allowed_hours(basic, crew.depot.rules)
        slots.append((number, max(first, earliest), min(last, latest, basic.end + overtime)))
    table = np.array(sorted(slots or [(NO_SLOT, first, last)], key=lambda slot: -slot[2]), SLOT)
    if crew.past:
        table["earliest"] = -NEVER
    return table

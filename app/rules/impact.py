"""Which duties of a railway's current plans a set of rules would break."""

import re
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Self

from sqlalchemy.orm import Session

from app.incidents.models import Phase
from app.incidents.service import latest_plans, phases_of
from app.plans.models import StoredPlan
from app.plans.service import read_stored_plan
from app.publishing.service import published_plans
from app.railways.models import Railway
from app.railways.service import basic_plans_of, stored_plan_of
from app.rosters.service import roster_tables
from app.rules.values import Values, as_table, for_depots, with_relaxed
from solver import crew
from solver.crew.reading.network import read_depots
from solver.errors import BadInputError, Fault
from solver.planner import Violation
from solver.rules import RULES_TABLE
from solver.tables import Tables, from_json
from solver.tables.reader import Names, Reader

_MISS = re.compile(r", ([0-9.]+) min (?:over|short of|before|after) [a-z_0-9]+ ")


@dataclass(frozen=True)
class Current:
    """A basic plan's duties, or a phase's published plan, or else its latest."""

    name: str
    stored: StoredPlan
    phase: Phase | None = None
    published: bool = False

    def under(self, values: Values) -> Values:
        return with_relaxed(values, self.phase.relaxed_rules) if self.phase else values


@dataclass(frozen=True)
class Breach:
    """`miss` is in minutes, and 0 where the rule is not about time."""

    rule: str
    message: str
    duty: str
    depot: str
    miss: float

    @classmethod
    def of(cls, violation: Violation) -> Self:
        kind, _, name = (violation.subject or "").partition(" ")
        miss = _MISS.search(violation.message)
        duty, depot = (name if kind == wanted else "" for wanted in ("duty", "depot"))
        return cls(violation.rule, violation.message, duty, depot, float(miss[1]) if miss else 0)


@dataclass(frozen=True)
class Impact:
    """`broken` has, by rule, what is new, worst first. `faults` say why there was no check.

    `already` counts the duties that break only what they broke before, and `mended` those that
    no longer break anything.
    """

    plan: Current
    broken: dict[str, list[Breach]] = field(default_factory=dict)
    already: int = 0
    mended: int = 0
    faults: Sequence[Fault] = ()

    @property
    def duties(self) -> int:
        return len(_duties([breach for own in self.broken.values() for breach in own]))


def current_plans(session: Session, railway: Railway) -> Iterator[Current]:
    for basic in basic_plans_of(session, railway):
        if stored := stored_plan_of(session, basic):
            yield Current(basic.name, stored)
    yield from current_of_phases(session, phases_of(session, railway))


def current_of_phases(session: Session, phases: Sequence[Phase]) -> Iterator[Current]:
    published = published_plans(session, [phase.id for phase in phases])
    plans = latest_plans(session, phases) | published
    for phase in phases:
        if phase.id in plans:
            name = f"{phase.incident.name} · {phase.name}"
            yield Current(name, plans[phase.id], phase, phase.id in published)


def impacts(session: Session, railway: Railway, old: Values | None, new: Values) -> list[Impact]:
    """Without `old`, all that the plans break is listed. A phase keeps what it relaxes."""
    return [
        impact(session, plan, None if old is None else plan.under(old), plan.under(new))
        for plan in current_plans(session, railway)
    ]


def impact(session: Session, plan: Current, old: Values | None, new: Values) -> Impact:
    tables = from_json(plan.stored.case.tables)
    if plan.phase:
        # The attendance table may have come since the plan was made.
        tables |= roster_tables(session, plan.phase)
    try:
        after = _breaches(tables, plan.stored, new)
    except BadInputError as error:
        return Impact(plan, faults=error.faults)
    try:
        before = set() if old is None else set(_breaches(tables, plan.stored, old))
    except BadInputError:
        before = set()
    fresh = [breach for breach in after if breach not in before]
    broken: dict[str, list[Breach]] = {}
    for breach in sorted(fresh, key=lambda breach: -breach.miss):
        broken.setdefault(breach.rule, []).append(breach)
    already, mended = _duties(after) - _duties(fresh), _duties(before) - _duties(after)
    return Impact(plan, broken, len(already), len(mended))


def _breaches(tables: Tables, stored: StoredPlan, values: Values) -> list[Breach]:
    depots = read_depots(Reader(tables), Names("", None))[0]
    case = crew.read_case(tables | {RULES_TABLE.name: as_table(for_depots(values, depots))})
    return list(map(Breach.of, crew.check(case, read_stored_plan(stored)).violations))


def _duties(breaches: Collection[Breach]) -> set[str]:
    return {breach.duty for breach in breaches if breach.duty}

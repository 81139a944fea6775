"""Which duties of a railway's current plans a set of rules would break."""

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Self

from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.tables import digest_of
from app.models import Phase, Railway, StoredPlan
from app.services.incidents.assembly import phase_tables
from app.services.plans.of_phases import newest_plans
from app.services.plans.renamed import case_as_named_today, plan_as_named_today
from app.services.plans.states import published_plans
from app.services.railways.lookup import basic_plans_of, phases_of, stored_plan_of
from app.services.rosters.lookup import roster_tables
from app.services.rules.reading import depot_rules
from app.services.rules.values import Values, as_table, split_key, with_relaxed
from app.services.upkeep.impact import broken_rules
from solver import crew
from solver.crew.editing.misses import miss, worsened
from solver.errors import BadInputError, Fault
from solver.planner import Verdict, Violation
from solver.tables import Tables, from_json

_cases: Recent[crew.Case] = Recent(8)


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
        duty, depot = (name if kind == wanted else "" for wanted in ("duty", "depot"))
        return cls(violation.rule, violation.message, duty, depot, miss(violation) if duty else 0)


@dataclass(frozen=True)
class Impact:
    """`broken` has, by rule, what is new or worse, worst first. `faults` stopped the check.

    `already` counts the duties that break only what they broke before, and `mended` those that
    no longer break anything. `warnings` are new too, as of a roster that leaves too little rest.
    `outdated` is true if the plan breaks nothing but its phase's input of today.
    """

    plan: Current
    broken: dict[str, list[Breach]] = field(default_factory=dict)
    already: int = 0
    mended: int = 0
    warnings: Sequence[str] = ()
    faults: Sequence[Fault] = ()
    outdated: bool = False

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
    plans = newest_plans(session, phases) | published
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
    # The attendance table may have come since the plan was made.
    rosters = roster_tables(session, plan.phase) if plan.phase else {}
    try:
        after = _check(plan.stored, rosters, new)
    except BadInputError as error:
        return Impact(plan, faults=error.faults)
    before = Verdict({})
    with suppress(BadInputError):
        before = before if old is None else _check(plan.stored, rosters, old)
    were, are = (list(map(Breach.of, verdict.violations)) for verdict in (before, after))
    fresh = list(map(Breach.of, worsened(before.violations, after.violations)))
    broken: dict[str, list[Breach]] = {}
    for breach in fresh:
        broken.setdefault(breach.rule, []).append(breach)
    already, mended = _duties(are) - _duties(fresh), _duties(were) - _duties(are)
    warned = {*before.warnings, *plan.stored.warnings}
    warnings = [warning for warning in dict.fromkeys(after.warnings) if warning not in warned]
    outdated = not after.violations and _outdated(session, plan, new)
    return Impact(plan, broken, len(already), len(mended), warnings, outdated=outdated)


def _outdated(session: Session, plan: Current, values: Values) -> bool:
    """As when a train that it drives has been retimed, or a crew has become unavailable."""
    if plan.phase is None:
        return False
    tables = phase_tables(session, plan.phase)
    if digest_of(tables) == plan.stored.case.digest:
        return False
    try:
        case = _under(values, digest_of(tables), lambda: tables)
    except BadInputError:
        return True
    return bool(broken_rules(case, plan_as_named_today(plan.stored).duties))


def _check(stored: StoredPlan, rosters: Tables, values: Values) -> Verdict:
    source = stored.case
    key = source.id, source.created_at, frozenset(rosters.items())
    case = _under(values, key, lambda: from_json(source.tables) | rosters, stored)
    return crew.check(case, plan_as_named_today(stored))


def _under(
    values: Values, key: Hashable, tables: Callable[[], Tables], frozen: StoredPlan | None = None
) -> crew.Case:
    """A preview follows each keystroke, so a case is read again only for rules that cut trips."""
    whole = {k: text for k, text in values.items() if not crew.RULES[split_key(k)[0]].per_depot}
    case = _cases.get(
        (key, frozenset(whole.items())),
        lambda: crew.read_case(tables() | {"rules": as_table(whole)}),
    )
    case = case_as_named_today(frozen, case) if frozen else case
    rules = depot_rules(values, case.depots)
    depots = {name: replace(depot, rules=rules[name]) for name, depot in case.depots.items()}
    return replace(case, depots=depots)


def _duties(breaches: Collection[Breach]) -> set[str]:
    return {breach.duty for breach in breaches if breach.duty}

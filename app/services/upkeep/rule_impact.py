"""Which duties of a railway's current plans an agreement would break, and at what penalty."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

from sqlalchemy.orm import Session

from app.core.tables import digest_of
from app.models import Railway
from app.services.incidents.assembly import phase_tables
from app.services.incidents.span_assembly import span_tables
from app.services.incidents.spans import span_of_case
from app.services.plans.plan_dates import date_of
from app.services.plans.renamed import plan_as_named_today
from app.services.plans.stated_hours import case_to_judge
from app.services.rosters.lookup import roster_tables
from app.services.rules.agreement import Agreement
from app.services.upkeep.current_plans import Current, case_of, case_under, current_plans
from app.services.upkeep.impact import broken_rules
from solver import crew
from solver.crew.editing.misses import miss, worsened
from solver.errors import BadInputError, Fault
from solver.planner import Verdict, Violation
from solver.tables import Tables


@dataclass(frozen=True)
class Breach:
    """`miss` is in the rule's or the limit's own unit, and 0 where it has none."""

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


class Penalty(NamedTuple):
    limit: crew.Limit
    before: float
    after: float


@dataclass(frozen=True)
class Impact:
    """`broken` has, by rule, what is new or worse, worst first. `faults` stopped the check.

    `already` counts the duties that break only what they broke before, and `mended` those that
    no longer break anything. `warnings` are new too, as of a roster that leaves too little rest.
    `outdated` is true if the plan breaks nothing but its phase's input of today.
    `limits` has the hard limit that a key of `broken` stands for, if any.
    """

    plan: Current
    broken: dict[str, list[Breach]] = field(default_factory=dict)
    already: int = 0
    mended: int = 0
    warnings: Sequence[str] = ()
    faults: Sequence[Fault] = ()
    outdated: bool = False
    limits: dict[str, crew.Limit] = field(default_factory=dict)
    penalties: Sequence[Penalty] = ()

    @property
    def duties(self) -> int:
        return len(_duties([breach for own in self.broken.values() for breach in own]))


class _Checked(NamedTuple):
    """`paid` is by the id of each soft limit."""

    verdict: Verdict
    paid: dict[str, float]


def impacts(
    session: Session, railway: Railway, old: Agreement | None, new: Agreement
) -> list[Impact]:
    """Without `old`, all that the plans break is listed. A phase keeps what it relaxes."""
    return [
        impact(session, plan, None if old is None else plan.under(old), plan.under(new))
        for plan in current_plans(session, railway)
    ]


def impact(
    session: Session,
    plan: Current,
    old: Agreement | None,
    new: Agreement,
    network: Tables | None = None,
) -> Impact:
    """`network` has the railway's tables that would change along with the agreement."""
    # The attendance table may have come since the plan was made.
    rosters = _attendance(session, plan)
    try:
        after, pays = _check(plan, rosters | (network or {}), new)
    except BadInputError as error:
        return Impact(plan, faults=error.faults)
    before, paid = Verdict({}), dict[str, float]()
    if old:
        with suppress(BadInputError):
            before, paid = _check(plan, rosters, old)
    were, are = (list(map(Breach.of, verdict.violations)) for verdict in (before, after))
    fresh = list(map(Breach.of, worsened(before.violations, after.violations)))
    broken: dict[str, list[Breach]] = {}
    for breach in fresh:
        broken.setdefault(breach.rule, []).append(breach)
    warned = {*before.warnings, *plan.stored.warnings}
    return Impact(
        plan,
        broken,
        already=len(_duties(are) - _duties(fresh)),
        mended=len(_duties(were) - _duties(are)),
        warnings=[warning for warning in dict.fromkeys(after.warnings) if warning not in warned],
        outdated=not after.violations and _outdated(session, plan, new),
        limits={_rule(key, limit): limit for key, limit in new.limits.items() if limit.hard},
        penalties=[
            Penalty(limit, paid.get(key, 0.0), pays.get(key, 0.0))
            for key, limit in {**(old or new).limits, **new.limits}.items()
            if paid.get(key) or pays.get(key)
        ],
    )


def _attendance(session: Session, plan: Current) -> Tables:
    """A span's case keeps that of its own day, as today's may name duties that it lacks."""
    return roster_tables(session, plan.phase) if plan.phase and not plan.dates else {}


def _rule(key: str, limit: crew.Limit) -> str:
    """A breach is known by its limit's id, as a name may change, be shared or be blank."""
    return f"limit:{key}:{limit.measure}:{limit.scope}"


def _outdated(session: Session, plan: Current, agreement: Agreement) -> bool:
    """As when a train that it drives has been retimed, or a crew has become unavailable."""
    if plan.phase is None:
        return False
    span = span_of_case(plan.stored.case)
    try:
        tables = span_tables(session, span) if span else phase_tables(session, plan.phase)
        if digest_of(tables) == plan.stored.case.digest:
            return False
        case = case_under(agreement, digest_of(tables), lambda: tables)
    except BadInputError:
        return True
    duties = plan_as_named_today(plan.stored).duties
    broken = broken_rules(case_to_judge(plan.stored, case), duties)
    return any(plan.has(date_of(violation)) for violation in broken)


def _check(current: Current, newer: Tables, agreement: Agreement) -> _Checked:
    stored = current.stored
    # Two limits may be equal, so each is told by its row.
    keys = list(agreement.limits)
    numbered = {key: replace(agreement.limits[key], row=row) for row, key in enumerate(keys)}
    case = case_of(stored, replace(agreement, limits=numbered), newer)
    plan = plan_as_named_today(stored)
    paid: dict[str, float] = defaultdict(float)
    rules: dict[Violation, str] = {}
    standings = crew.standings(case, plan.duties) if keys else ()
    for standing in (one for one in standings if current.has(date_of(one.violation))):
        key = keys[standing.limit.row]
        paid[key] += standing.penalty
        if standing.broken:
            rules[standing.violation] = _rule(key, standing.limit)
    verdict = crew.check(case, plan)
    own = (one for one in verdict.violations if current.has(date_of(one)))
    violations = tuple(replace(one, rule=rules.get(one, one.rule)) for one in own)
    verdict = replace(verdict, violations=violations)
    return _Checked(verdict, {key: round(x, 4) for key, x in paid.items()})


def _duties(breaches: Collection[Breach]) -> set[str]:
    return {breach.duty for breach in breaches if breach.duty}

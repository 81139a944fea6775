"""Learning a railway's rules, limits and places from one of its basic plans."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.tables import digest_of, only, records
from app.models import BasicPlan, Railway, RuleVersion, User
from app.services.railways.assembly import basic_tables
from app.services.railways.lookup import basic_plans_of, depots_of, legs_of, stored_plan_of
from app.services.rules import store
from app.services.rules.agreement import Agreement
from app.services.rules.changes import Differences, differences
from app.services.rules.limits import identified, read_rows
from app.services.rules.reading import read_values
from app.services.upkeep.basic_plans import broken_by_legs, store_again
from app.services.upkeep.current_plans import current_plans
from app.services.upkeep.limit_checks import limit_faults, named_faults
from app.services.upkeep.network import NETWORK, save_network
from app.services.upkeep.rule_impact import Impact, impact
from solver import crew
from solver.crew.learning import Lessons, learn
from solver.crew.reading.limits import LIMITS
from solver.errors import BadInputError
from solver.planner import Violation
from solver.rules import RULES_TABLE
from solver.tables import Tables, from_json

_lessons: Recent[Lessons] = Recent(4)


@dataclass(frozen=True)
class Trial:
    """What taking some proposals would do. `network` has the railway's tables that change.

    `broken` is what the duties that were learned from would still break.
    """

    old: Agreement
    new: Agreement
    network: Tables
    broken: Sequence[Violation]

    @property
    def changes(self) -> Differences:
        return differences(self.old, self.new)


def teachers(session: Session, railway: Railway) -> list[BasicPlan]:
    """The basic plans that can be learned from."""
    return [basic for basic in basic_plans_of(session, railway) if basic.counts.get("legs")]


def lessons_of(session: Session, basic: BasicPlan) -> tuple[Lessons, str]:
    """With a digest of all that they rest on. Raise `BadInputError` if that cannot be read."""
    tables = basic_tables(session, basic)
    digest = digest_of(from_json(basic.tables) | tables)
    return _lessons.get(digest, lambda: learn(tables, legs_of(basic))), digest


def try_lessons(
    session: Session, basic: BasicPlan, lessons: Lessons, values: Mapping[str, float]
) -> Trial:
    """Raise `BadInputError` if the values contradict each other, or what is in force."""
    railway, changed = basic.railway, lessons.changed_tables(values)
    depots, network = depots_of(railway), only(changed, *NETWORK)
    old = new = store.agreement_of(store.current_version(session, railway.id)).for_depots(depots)
    if RULES_TABLE.name in changed:
        new = replace(new, values=read_values(changed[RULES_TABLE.name], depots))
    if LIMITS.name in changed:
        new = replace(new, limits=identified(read_rows(records(changed, LIMITS)), old.limits))
    if faults := limit_faults(session, railway, new, network):
        raise BadInputError(named_faults(new.limits, faults))
    case = crew.read_case(lessons.tables | changed)
    return Trial(old, new, network, broken_by_legs(case, lessons.duties))


def other_impacts(session: Session, basic: BasicPlan, trial: Trial) -> list[Impact]:
    return [
        impact(session, plan, plan.under(trial.old), plan.under(trial.new), trial.network)
        for plan in current_plans(session, basic.railway)
        if plan.stored.id != basic.plan_id
    ]


def save_lessons(
    session: Session, user: User, basic: BasicPlan, trial: Trial, reason: str
) -> RuleVersion | None:
    """The new version, unless only the railway's tables change."""
    railway, version = basic.railway, None
    if trial.network:
        save_network(session, user, railway, trial.network)
    if trial.changes:
        values, limits = trial.new.values, trial.new.limits
        version = store.save_version(session, railway.id, values, user, reason, limits=limits)
    # A duty chart shows its plan under the rules of the day when it was stored.
    for other in teachers(session, railway):
        stored = stored_plan_of(session, other)
        if stored and stored.run is None and (other is basic or not stored.legal):
            store_again(session, user, other)
    return version

"""A railway's current plans, and their cases under rules and limits that are only proposed."""

from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.i18n.formats import short_days
from app.core.tables import only, rules_in
from app.models import Phase, Railway, StoredPlan
from app.services.plans.of_phases import newest_plans
from app.services.plans.renamed import case_as_named_today
from app.services.plans.stated_hours import case_to_judge
from app.services.plans.states import published_plans
from app.services.railways.lookup import basic_plans_of, phases_of, stored_plan_of
from app.services.rosters.almanac import almanac_of
from app.services.rules.agreement import Agreement
from app.services.rules.limits import Limits
from app.services.rules.reading import depot_rules
from app.services.rules.values import split_key
from solver import crew
from solver.crew.dates import Date
from solver.crew.reading.limits import LIMITS
from solver.crew.reading.locks import LOCKS
from solver.crew.reading.network import DISTANCES, STATIONS
from solver.tables import Tables, from_json

# A case with this limit can be read only if all its distances are known.
ANY_DISTANCE = {"km": crew.Limit("km", least=0)}
_cases: Recent[crew.Case] = Recent(8)


@dataclass(frozen=True)
class Current:
    """A basic plan's duties, or a phase's published plan, or else its latest.

    Of a plan for a span, only the duties that begin on `dates` are this phase's.
    """

    name: str
    stored: StoredPlan
    phase: Phase | None = None
    published: bool = False
    dates: tuple[date, ...] = ()

    def has(self, day: Date) -> bool:
        return not self.dates or day in self.dates

    def under(self, normal: Agreement) -> Agreement:
        phase = self.phase
        return normal.relaxed(phase.relaxed_rules, phase.relaxed_limits) if phase else normal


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
            if plans[phase.id].case.first_date:
                yield from _of_dates(session, name, phase, plans[phase.id])
            else:
                yield Current(name, plans[phase.id], phase, phase.id in published)


def _of_dates(session: Session, name: str, phase: Phase, newest: StoredPlan) -> Iterator[Current]:
    almanac = almanac_of(session, phase.basic_plan)
    own = [day for day in phase.dates if almanac.phase_on(day) is phase]
    held = {p.plan: [day for day in almanac.held_duties(p) if day in own] for p in almanac.live}
    in_force = {plan: dates for plan, dates in held.items() if dates}
    for plan, dates in (
        in_force or {newest: [d for d in newest.case.own_dates if d in own]}
    ).items():
        if dates:
            dated = tuple(dates) if plan.case.first_date else ()
            yield Current(f"{name} · {short_days(dates)}", plan, phase, bool(in_force), dated)


def needs_distances(limits: Limits) -> bool:
    return any("km" in limit.measures for limit in limits.values())


def distances_of(stored: StoredPlan) -> Tables:
    """Today's, since they may have been added for the sake of a limit."""
    railway = stored.case.railway
    return only(from_json(railway.tables), STATIONS, DISTANCES) if railway else {}


def case_of(stored: StoredPlan, agreement: Agreement, newer: Tables) -> crew.Case:
    """The one that the plan was made for, but for `agreement` and the `newer` tables."""
    source = stored.case
    newer = (distances_of(stored) if needs_distances(agreement.limits) else {}) | newer
    key = source.id, source.created_at, frozenset(newer.items())
    case = case_under(agreement, key, lambda: from_json(source.tables) | newer, stored)
    return case_to_judge(stored, case)


def case_under(
    agreement: Agreement,
    key: Hashable,
    tables: Callable[[], Tables],
    frozen: StoredPlan | None = None,
) -> crew.Case:
    """A preview follows each keystroke, so a case is read again only for rules that cut trips."""
    values, probe = agreement.values, ANY_DISTANCE if needs_distances(agreement.limits) else {}
    whole = {k: text for k, text in values.items() if not crew.RULES[split_key(k)[0]].per_depot}

    def read() -> crew.Case:
        given = tables()
        # Locks on a span's last date may hold duties that the default rules would refuse.
        moments = {rule: text for rule, text in rules_in(given).items() if rule in ("now", "until")}
        others = {name: t for name, t in given.items() if name not in (LIMITS.name, LOCKS.name)}
        return crew.read_case(others | Agreement(whole | moments, probe).tables)

    case = _cases.get((key, frozenset(whole.items()), bool(probe)), read)
    case = case_as_named_today(frozen, case) if frozen else case
    rules = depot_rules(values, case.depots)
    depots = {name: replace(depot, rules=rules[name]) for name, depot in case.depots.items()}
    depots_on = {key: replace(d, rules=rules[d.name]) for key, d in case.depots_on.items()}
    return replace(
        case, depots=depots, depots_on=depots_on, limits=tuple(agreement.limits.values())
    )

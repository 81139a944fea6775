"""A stored plan, checked again against the input that it would be given today."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.errors import found
from app.core.i18n import language
from app.core.tables import digest_of
from app.models import Phase, StoredCase, StoredPlan
from app.services.cases.versions import latest_versions
from app.services.incidents.assembly import tables_of_phases
from app.services.incidents.spans import LONGEST_SPAN
from app.services.incidents.stamps import stamps
from app.services.plans.crew_plan import crew_plan
from app.services.plans.renamed import case_as_named_today, plan_as_named_today
from app.services.plans.stated_hours import case_to_judge
from app.services.plans.store import plan_key, read_stored_plan
from app.services.publishing.dated_recheck import (
    Assembled,
    Today,
    borders_moved,
    judge,
    narrowed,
    today_for,
)
from app.services.publishing.input_parts import ATTENDANCE, BORDERS, TABLES, changed_parts
from app.services.publishing.people import people_aside, without_duties
from app.services.railways.assembly import basic_tables
from app.services.rosters.presence import presence_of
from solver import crew
from solver.crew.editing import with_uncovered
from solver.crew.stated_hours import EXTRA_RULES
from solver.errors import BadInputError, Fault
from solver.messages import msg
from solver.planner import Figures, Violation
from solver.registry import get_planner
from solver.tables import Tables, from_json

# A run may set these for itself and still have been checked under the rules in force.
_AIMS = ("goal", "spare_days_percent", "early_before", "cost_", *EXTRA_RULES)
OTHER_INPUT = msg("The plan was made for other input.")

_rechecks: Recent["Recheck"] = Recent(512)
_cases: Recent[Any] = Recent(6)
_inputs: Recent["Input"] = Recent(12)


@dataclass(frozen=True)
class Recheck:
    """`changed` names the parts of the input that are not as they were for the plan.

    With `faults` in today's tables, nothing else could be checked. `rides` counts those on a train
    that nobody drives. `trips` are the uncovered ones, if the plan was checked afresh.
    """

    changed: tuple[str, ...] = ()
    faults: Sequence[Fault] = ()
    violations: Sequence[Violation] = ()
    uncovered: int = 0
    rides: int = 0
    trips: Sequence[crew.Uncovered] = ()
    stranded: int = 0


@dataclass(frozen=True)
class Input:
    """`load` gives its tables, which only a plan for other input needs."""

    digest: str
    load: Callable[[], Tables]

    @classmethod
    def of(cls, source: Tables | StoredCase) -> "Input":
        if isinstance(source, StoredCase):
            return cls(source.digest, lambda: from_json(source.tables))
        return cls(digest_of(source), lambda: source)


def rechecks(session: Session, plans: Sequence[StoredPlan]) -> dict[int, Recheck]:
    """By plan. Plans of one phase, basic plan or case share one look at its input."""
    spans = _of_spans(session, [plan for plan in plans if plan.case.first_date])
    plans = [plan for plan in plans if plan.id not in spans]
    cases = {plan.case for plan in plans}
    phases = {case.phase for case in cases if case.phase}
    basics = {case.basic_plan for case in cases if case.basic_plan and not case.phase}
    uploaded = {case.root_id or case.id for case in cases if not case.basic_plan_id}
    inputs = (
        _of_phases(session, phases)
        | {basic.path: Input.of(basic_tables(session, basic)) for basic in basics}
        | {last.path: Input.of(last) for last in latest_versions(session, uploaded).values()}
    )
    return spans | {plan.id: _recheck(plan, inputs[plan.case.path]) for plan in plans}


def _of_spans(session: Session, plans: Sequence[StoredPlan]) -> dict[int, Recheck]:
    if not plans:
        return {}
    known = stamps(session, {found(plan.case.phase) for plan in plans}, further=LONGEST_SPAN)
    assembled: Assembled = {}
    with fresh_session(session) as fresh:

        def afresh(plan_id: int) -> Recheck:
            stored = fresh.get_one(StoredPlan, plan_id)
            try:
                today = today_for(fresh, stored, assembled)
                key = plan_key(stored), today.key
                return _rechecks.get(key, lambda: _check_dates(stored, today))
            except BadInputError as error:
                return Recheck((TABLES,), error.faults)

        def of(plan: StoredPlan) -> Recheck:
            # A fault of the assembly is worded for its reader.
            key = plan_key(plan), known[plan.case.phase_id or 0], language()
            return _rechecks.get(key, lambda: afresh(plan.id))

        return {plan.id: of(plan) for plan in plans}


def fresh_session(session: Session) -> Session:
    """The rows that the request holds already may be older than the stamps."""
    return Session(session.connection(), join_transaction_mode="rollback_only")


def _of_phases(session: Session, phases: Collection[Phase]) -> dict[str, Input]:
    """By address. Putting a phase's case together would be most of the work of a page."""
    known = stamps(session, phases)

    @cache
    def afresh() -> dict[int, Input]:
        with fresh_session(session) as fresh:
            own = fresh.scalars(select(Phase).where(Phase.id.in_(known))).all()
            return {p.id: Input.of(tables) for p, tables in tables_of_phases(fresh, own).items()}

    def of(phase: int) -> Input:
        return _inputs.get(known[phase], lambda: afresh()[phase])

    return {phase.path: of(phase.id) for phase in phases}


def _recheck(stored: StoredPlan, today: Input) -> Recheck:
    overrides = stored.run.overrides if stored.run else {}
    # An uploaded case has no rules in force but those of each run.
    own_rules = stored.case.basic_plan_id and not all(key.startswith(_AIMS) for key in overrides)
    if today.digest == stored.case.digest and not own_rules:
        return _found((), [Violation(**fields) for fields in stored.violations], stored.summary)
    check = _check_duties if stored.case.planner == "crew" else _check_plan

    def afresh() -> Recheck:
        try:
            return check(stored, today)
        except BadInputError as error:
            return Recheck((TABLES,), error.faults)

    return _rechecks.get((plan_key(stored), today.digest), afresh)


def _check_duties(stored: StoredPlan, today: Input) -> Recheck:
    """The plan's own list of uncovered trips, and what only its run asked for, are left aside."""
    then = _cases.get(stored.case.digest, lambda: crew.read_case(from_json(stored.case.tables)))
    now = _cases.get(today.digest, lambda: crew.read_case(today.load()))
    plan, named = plan_as_named_today(stored), case_as_named_today(stored, then)
    plan = with_uncovered(now, plan, plan.duties, OTHER_INPUT)
    verdict = crew.check(case_to_judge(stored, people_aside(named, now)), plan)
    changed = changed_parts(then, named, now)
    return replace(_found(changed, verdict.violations, verdict.figures), trips=plan.uncovered)


def _check_dates(stored: StoredPlan, today: Today) -> Recheck:
    then = _cases.get(stored.case.digest, lambda: crew.read_case(from_json(stored.case.tables)))
    now = _cases.get(today.digest, lambda: crew.read_case(today.tables))
    named = case_as_named_today(stored, then)
    was, is_now, dates = presence_of(stored.case), today.presence, {*today.dates, *today.judged}
    altered = was.altered | is_now.altered
    cases = (without_duties(narrowed(case, today.dates), altered) for case in (then, named, now))
    changed = changed_parts(*cases)
    changed += (ATTENDANCE,) * (ATTENDANCE not in changed and was.on(dates) != is_now.on(dates))
    case = case_to_judge(stored, people_aside(named, now, was, is_now))
    violations, trips, rides = judge(case, plan_as_named_today(stored), today)
    amiss = not changed and bool(violations or len(trips) > (stored.summary["uncovered"] or 0))
    changed += (BORDERS,) * borders_moved(stored, named, now, today, amiss)
    shown = crew_plan(stored)
    stranded = sum(shown.duties[key].date in today.judged for key in shown.stranded)
    return Recheck(changed, (), violations, len(trips), rides, trips, stranded)


def _check_plan(stored: StoredPlan, today: Input) -> Recheck:
    planner = get_planner(stored.case.planner)
    case = planner.read_case(today.load(), stored.run.overrides if stored.run else {})
    verdict = planner.check(case, read_stored_plan(stored))
    return _found((TABLES,), verdict.violations, verdict.figures)


def _found(changed: tuple[str, ...], violations: Sequence[Violation], figures: Figures) -> Recheck:
    undone = sum(int(figures.get(key) or 0) for key in ("uncovered", "cancelled", "unassigned"))
    rides, stranded = (int(figures.get(key) or 0) for key in ("rides_on_uncovered", "stranded"))
    return Recheck(changed, (), violations, undone, rides, stranded=stranded)

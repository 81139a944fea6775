"""A stored plan, checked again against the input that it would be given today."""

from collections import Counter
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from sqlalchemy import select
from sqlalchemy.orm import Session

from app.core.cache import Recent
from app.core.tables import digest_of
from app.models import Phase, StoredCase, StoredPlan
from app.services.cases.versions import latest_versions
from app.services.incidents.assembly import tables_of_phases
from app.services.incidents.stamps import stamps
from app.services.plans.renamed import case_as_named_today, plan_as_named_today
from app.services.plans.stated_hours import case_to_judge
from app.services.plans.store import plan_key, read_stored_plan
from app.services.railways.assembly import basic_tables
from solver import crew
from solver.crew.editing import with_uncovered
from solver.crew.standby.turns import timetable_of, turns_of
from solver.crew.stated_hours import EXTRA_RULES
from solver.errors import BadInputError, Fault
from solver.messages import msg
from solver.planner import Figures, Violation
from solver.registry import get_planner
from solver.tables import Tables, from_json

TIMETABLE, NETWORK, BASIC_PLAN, RULES, CREWS, ATTENDANCE, TABLES = (
    "timetable", "network", "basic_plan", "rules", "unavailable", "attendance", "tables",
)  # fmt: skip
LIMITS, KNOWLEDGE, DISTANCES, STANDBY = "limits", "knowledge", "distances", "standby"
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
    cases = {plan.case for plan in plans}
    phases = {case.phase for case in cases if case.phase}
    basics = {case.basic_plan for case in cases if case.basic_plan and not case.phase}
    uploaded = {case.root_id or case.id for case in cases if not case.basic_plan_id}
    inputs = (
        _of_phases(session, phases)
        | {basic.path: Input.of(basic_tables(session, basic)) for basic in basics}
        | {last.path: Input.of(last) for last in latest_versions(session, uploaded).values()}
    )
    return {plan.id: _recheck(plan, inputs[plan.case.path]) for plan in plans}


def _of_phases(session: Session, phases: Collection[Phase]) -> dict[str, Input]:
    """By address. Putting a phase's case together would be most of the work of a page."""
    known = stamps(session, phases)

    @cache
    def afresh() -> dict[int, Input]:
        # The rows that the request holds already may be older than the stamps.
        with Session(session.connection(), join_transaction_mode="rollback_only") as fresh:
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
    verdict = crew.check(case_to_judge(stored, now), plan)
    # A renamed depot is a change to the network, and to nothing that merely names it.
    was = {name: part(then if name == NETWORK else named) for name, part in _PARTS.items()}
    changed = tuple(name for name, part in _PARTS.items() if was[name] != part(now))
    return replace(_found(changed, verdict.violations, verdict.figures), trips=plan.uncovered)


def _check_plan(stored: StoredPlan, today: Input) -> Recheck:
    planner = get_planner(stored.case.planner)
    case = planner.read_case(today.load(), stored.run.overrides if stored.run else {})
    verdict = planner.check(case, read_stored_plan(stored))
    return _found((TABLES,), verdict.violations, verdict.figures)


def _found(changed: tuple[str, ...], violations: Sequence[Violation], figures: Figures) -> Recheck:
    undone = sum(int(figures.get(key) or 0) for key in ("uncovered", "cancelled", "unassigned"))
    return Recheck(changed, (), violations, undone, int(figures.get("rides_on_uncovered") or 0))


def _attendance(case: crew.Case) -> object:
    """Where the next or the last phase has moved a duty is a matter for the check alone."""
    return {
        name: ({replace(one, settled=None) for one in (*b.follows, *b.precedes)}, b.day_off)
        for name, b in case.basic_duties.items()
        if b.follows or b.precedes or b.day_off is not None
    }


# As the planner reads them, so that the order and the spelling of rows make no difference.
_PARTS: dict[str, Callable[[crew.Case], object]] = {
    TIMETABLE: timetable_of,
    STANDBY: turns_of,
    NETWORK: lambda case: (
        case.stations,
        {name: (depot.homes, depot.zone) for name, depot in case.depots.items()},
        set(case.transfers),
    ),
    DISTANCES: lambda case: case.distances,
    KNOWLEDGE: lambda case: set(case.knowledge),
    BASIC_PLAN: lambda case: {
        (b.name, b.depot, b.kind, b.clock_in, b.clock_out) for b in case.basic_duties.values()
    },
    RULES: lambda case: (case.rules, {name: depot.rules for name, depot in case.depots.items()}),
    LIMITS: lambda case: Counter(case.limits),
    CREWS: lambda case: [
        {name for name, each in crews.items() if not each.available}
        for crews in (case.depots, case.basic_duties)
    ],
    ATTENDANCE: _attendance,
}

"""What a change to a railway's own data would do to the basic plans and phases that rest on it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from sqlalchemy.orm import Session

from app.core.i18n import _, ngettext
from app.models import BasicPlan, Days, Phase, Railway
from app.services.incidents import distances
from app.services.incidents.assembly import phase_tables
from app.services.incidents.lookup import (
    current_timetables,
    timetables_by_phase,
    timetables_in_force,
)
from app.services.incidents.span_assembly import span_tables
from app.services.incidents.spans import Span, span_of_case
from app.services.plans.of_phases import leading_plans
from app.services.plans.plan_dates import date_of
from app.services.plans.renamed import plan_as_named_today
from app.services.plans.stated_hours import states_own_hours
from app.services.railways.assembly import basic_tables
from app.services.railways.knowledge import for_its_duties
from app.services.railways.lookup import basic_duties_table, basic_plans_of, legs_of, phases_of
from solver import crew
from solver.crew.reading.timetable import TIMETABLE
from solver.crew.stated_hours import taking_stated_hours
from solver.errors import BadInputError, Fault
from solver.planner import Violation
from solver.tables import Tables, from_json, to_json

_EXAMPLES = 3


@dataclass(frozen=True)
class Breach:
    """The rules that a plan would break, and does not break now."""

    owner: str
    path: str
    violations: list[Violation]


@dataclass(frozen=True)
class _State:
    owner: str
    faults: Sequence[Fault] = ()
    violations: list[Violation] = field(default_factory=list)


def breaches(session: Session, row: Railway | BasicPlan, tables: Tables) -> list[Breach]:
    """Suppose that these were `row`'s tables. Raise `BadInputError` if anything that can be
    planned now could not be then."""
    before, kept = dict(_states(session, row)), row.tables
    with session.no_autoflush:
        row.tables = to_json(tables)
        try:
            after = dict(_states(session, row))
        finally:
            row.tables = kept
    broken = (state for path, state in after.items() if state.faults and not before[path].faults)
    if faults := [fault for state in broken for fault in _refusal(state)]:
        raise BadInputError(faults)
    found = []
    for path, state in after.items():
        known = {(old.rule, old.subject) for old in before[path].violations}
        if new := [v for v in state.violations if (v.rule, v.subject) not in known]:
            found.append(Breach(state.owner, path, new))
    return found


def misfits(session: Session, part: BasicPlan | Phase) -> list[Fault]:
    """Why it cannot be read beside the railway of today. No change asks those in the archive."""
    if isinstance(part, BasicPlan):
        return list(_examples(_basic_state(session, part, ())))
    tables = _tables(session, part, bool(current_timetables(session, [part])))
    return list(_examples(_state(_("Phase “%(name)s”", name=part.name), tables, ())))


def breach_figures(found: Iterable[Breach]) -> list[tuple[str, str]]:
    """For the preview of an upload."""
    return [
        (
            breach.owner,
            ngettext(
                "would break %(num)s rule", "would break %(num)s rules", len(breach.violations)
            ),
        )
        for breach in found
    ]


def broken_rules(case: crew.Case, duties: Sequence[crew.Duty]) -> list[Violation]:
    """Trips without a driver break no rule."""
    verdict = crew.check(case, crew.Plan(tuple(duties), ()))
    return [violation for violation in verdict.violations if violation.rule != "uncovered"]


def _states(session: Session, row: Railway | BasicPlan) -> Iterator[tuple[str, _State]]:
    """Of all that rests on `row`, by the address of each."""
    if isinstance(row, Railway):
        phases = phases_of(session, row)
        for basic in basic_plans_of(session, row):
            yield basic.path, _basic_state(session, basic, legs_of(basic))
    else:
        phases = [p for p in phases_of(session, row.railway) if p.basic_plan_id == row.id]
    timetables, plans = current_timetables(session, phases), leading_plans(session, phases)
    versions = timetables_by_phase(session, phases)
    for phase in phases:
        owner, plan = _("Phase “%(name)s”", name=phase.name), plans.get(phase.id)
        span = span_of_case(plan.case) if plan else None
        duties = plan_as_named_today(plan).duties if plan else ()
        tables = _tables(session, phase, phase.id in timetables)
        stated = plan is not None and states_own_hours(plan)
        state = _state(owner, tables, () if span else duties, stated)
        for version in timetables_in_force(versions[phase.id]).values():
            if version.serves != Days.DAILY and not state.faults:
                own = from_json(version.tables)
                other = _state(owner, tables | own | distances.joined(tables, own), ())
                state = replace(state, faults=other.faults)
        if span and not state.faults:
            state = replace(state, violations=_on_its_dates(session, span, phase, duties, stated))
        yield phase.path, state


def _on_its_dates(
    session: Session, span: Span, phase: Phase, duties: Sequence[crew.Duty], stated: bool
) -> list[Violation]:
    """A span that cannot be put together says so in its plan's checks."""
    try:
        tables = span_tables(session, span)
    except BadInputError:
        return []
    dates = set(phase.dates).intersection(span.dates)
    return [v for v in _state("", tables, duties, stated).violations if date_of(v) in dates]


def _basic_state(session: Session, basic: BasicPlan, duties: Sequence[crew.Duty]) -> _State:
    tables = for_its_duties(basic_tables(session, basic) | basic_duties_table(basic))
    return _state(_("Basic plan “%(name)s”", name=basic.name), tables, duties, stated=True)


def _tables(session: Session, phase: Phase, has_timetable: bool) -> Tables:
    """Until it has a timetable, the basic one stands in, so that the rest can be read."""
    tables = phase_tables(session, phase)
    if not has_timetable:
        tables[TIMETABLE.name] = from_json(phase.basic_plan.tables)[TIMETABLE.name]
    return tables


def _state(owner: str, tables: Tables, duties: Sequence[crew.Duty], stated: bool = False) -> _State:
    """With `stated`, the duties' hours may be wider than their legs need."""
    try:
        case = crew.read_case(tables)
    except BadInputError as error:
        return _State(owner, error.faults)
    case = taking_stated_hours(case) if stated else case
    return _State(owner, (), broken_rules(case, duties) if duties else [])


def _refusal(state: _State) -> Iterator[Fault]:
    yield Fault(state.owner, _("This change would break it. Change it or archive it first."))
    yield from _examples(state)


def _examples(state: _State) -> Iterator[Fault]:
    for fault in state.faults[:_EXAMPLES]:
        yield replace(fault, table=f"{state.owner}: {fault.table}")

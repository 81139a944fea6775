"""What forbids a plan's publication. No reason can override any of it."""

from dataclasses import dataclass

from sqlalchemy.orm import Session

from app.core.i18n import N_, _, solver_text
from app.models import Phase, StoredPlan
from app.services.incidents.assembly import phase_tables
from app.services.plans.crew_plan import crew_plan
from solver import crew
from solver.errors import BadInputError
from solver.planner import Violation
from solver.tables import Table, Tables, from_json

# The first that has changed takes the blame.
_CHANGES = (
    (
        ("timetable",),
        N_("The timetable has changed since the run, and the plan no longer fits it."),
    ),
    (("basic_duties",), N_("The basic plan has changed since the run, and the plan breaks it.")),
    (("rules",), N_("The labour rules have changed since the run, and the plan breaks them.")),
    (
        ("successions", "days_off"),
        N_(
            "The attendance table or a neighbouring phase has changed since the run, and the plan "
            "cuts into rest at home or a day off."
        ),
    ),
)


@dataclass(frozen=True)
class Obstacle:
    title: str
    details: tuple[str, ...] = ()


def obstacle_to(session: Session, phase: Phase, stored: StoredPlan) -> Obstacle | None:
    """The plan must pass as it was made, and again under all that holds for the phase today."""
    if phase.archived:
        return Obstacle(_("The phase is archived. Restore it to publish a plan."))
    if not stored.legal:
        broken = (Violation(**violation) for violation in stored.violations)
        return Obstacle(_("The plan breaks rules."), tuple(map(_in_words, broken)))
    tables = phase_tables(session, phase)
    try:
        case = crew.read_case(tables)
    except BadInputError as error:
        faults = tuple(f"{fault.table}: {solver_text(fault.message)}" for fault in error.faults)
        return Obstacle(_("The phase’s tables have faults, so the plan cannot be checked."), faults)
    violations = crew.check(case, crew_plan(stored).plan).violations
    if not violations:
        return None
    return Obstacle(_blame(stored, tables, violations), tuple(map(_in_words, violations)))


def _blame(stored: StoredPlan, now: Tables, violations: tuple[Violation, ...]) -> str:
    then = from_json(stored.case.tables)
    changed = {name for name in {*then, *now} if _cells(then.get(name)) != _cells(now.get(name))}
    if not changed:
        return _("The run set looser rules than the phase has. Relax the phase’s, or plan again.")
    rostered = all(violation.rule in ("min_home_rest", "day_off") for violation in violations)
    for names, title in reversed(_CHANGES) if rostered else _CHANGES[:-1]:
        if changed.intersection(names):
            return _(title)
    return _("The phase has changed since the run, and the plan no longer fits it.")


def _cells(table: Table | None) -> object:
    return table and (table.columns, table.rows)


def _in_words(violation: Violation) -> str:
    return solver_text(str(violation))

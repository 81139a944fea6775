"""Making a basic plan, and giving it other duties: uploaded ones, or those of a run's plan."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.i18n.formats import listed
from app.core.tables import filled, only
from app.models import BasicPlan, Crew, Days, Railway, StoredPlan, User
from app.services.accounts.edits import Edit
from app.services.audit.log import record
from app.services.cases.store import basic_case
from app.services.planners.crew import CREW
from app.services.plans.record import judged_record
from app.services.plans.renamed import plan_as_named_today
from app.services.plans.stated_hours import case_to_judge
from app.services.plans.store import store_plans
from app.services.railways.assembly import basic_tables, network_and_rules
from app.services.railways.knowledge import for_its_duties
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import basic_plans_of, legs_of, standby_key
from app.services.railways.naming import CREWS, DAYS, form_fault, name_faults
from app.services.rosters.lookup import rosters_on
from app.services.upkeep.impact import Breach, breaches, broken_rules
from solver import crew
from solver.crew.plan_tables import DUTIES, LEGS
from solver.crew.reading.network import BASIC_DUTIES
from solver.crew.reading.standby import STANDBY
from solver.crew.reading.timetable import TIMETABLE
from solver.crew.stated_hours import taking_stated_hours
from solver.crew.trips import uncovered_row
from solver.errors import BadInputError, Fault
from solver.messages import msg
from solver.planner import Violation
from solver.tables import Tables, from_json, to_json

BASIC_LAYOUTS = (TIMETABLE, DUTIES, LEGS, STANDBY)


@dataclass(frozen=True)
class BasicReading:
    """`violations` are those of its legs. A railway's own plan is taken even with some."""

    counts: dict[str, int]
    duties: set[str]
    violations: list[Violation]


def as_basic_tables(tables: Tables) -> Tables:
    """Its duties may come under either of their names."""
    given = filled(tables)
    duties = {DUTIES.name: given[BASIC_DUTIES.name]} if BASIC_DUTIES.name in given else {}
    return only(duties | given, *BASIC_LAYOUTS)


def read_basic(network: Tables, tables: Tables) -> BasicReading:
    """Raise `BadInputError` with every fault."""
    duties = {BASIC_DUTIES.name: tables[DUTIES.name]} if DUTIES.name in tables else {}
    faults: dict[Fault, None] = {}
    legs: tuple[crew.Duty, ...] = ()
    try:
        legs = crew.read_plan(tables, dates=False).duties if LEGS.name in tables else ()
    except BadInputError as error:
        faults = dict.fromkeys(error.faults)
    try:
        case = crew.read_case(for_its_duties(network | only(tables, TIMETABLE, STANDBY) | duties))
    except BadInputError as error:
        raise BadInputError(dict.fromkeys(error.faults) | faults) from None
    if faults:
        raise BadInputError(faults)
    counts = CREW.counts(case) | {"legs": sum(len(duty.legs) for duty in legs)}
    # Its duties are the basic duties, so they are not measured against any.
    violations = broken_by_legs(replace(case, basic_duties={}), legs)
    return BasicReading(counts, set(case.basic_duties), violations)


def broken_by_legs(case: crew.Case, duties: Sequence[crew.Duty]) -> list[Violation]:
    """A basic plan's hours are taken as it states them."""
    return broken_rules(taking_stated_hours(case), duties) if duties else []


def detail_faults(
    session: Session, railway: Railway, name: str, crew: str, days: str, own: int | None = None
) -> list[Fault]:
    """`own` is the id of the basic plan that these are for, if it exists."""
    others = [basic.name for basic in basic_plans_of(session, railway) if basic.id != own]
    choose = _("Choose one from the list.")
    rostered = [r.depot for r in rosters_on(session, own) if r.crew != crew] if own else []
    rosters = _(
        "The rosters of these depots use it for other crews: %(names)s. Add a basic plan for "
        "these crews instead.",
        names=listed(rostered),
    )
    return [
        *name_faults(name, others),
        *([form_fault(_("Who works it"), rosters)] if rostered else []),
        *([] if crew in CREWS else [form_fault(_("Who works it"), choose, crew)]),
        *([] if days in DAYS else [form_fault(_("When it applies"), choose, days)]),
    ]


def add_basic_plan(
    session: Session,
    user: User | None,
    railway: Railway,
    name: str,
    tables: Tables,
    crew: str = Crew.DRIVERS,
    days: str = Days.DAILY,
) -> BasicPlan:
    lock_to_change(session, railway)
    if faults := detail_faults(session, railway, name, crew, days):
        raise BadInputError(faults)
    basic = BasicPlan(railway=railway, name=name, crew=crew, days=days)
    _fill(session, user, basic, as_basic_tables(tables))
    record(session, user, N_("Added a basic plan"), f"{railway.name}: {name}", basic.path)
    return basic


def try_tables(
    session: Session, basic: BasicPlan, tables: Tables
) -> tuple[BasicReading, list[Breach]]:
    """What `replace_tables` would give, and do to the plans of phases."""
    merged = _merged(basic, tables)
    reading = read_basic(network_and_rules(session, basic.railway), merged)
    return reading, breaches(session, basic, merged)


def replace_tables(session: Session, user: User, basic: BasicPlan, tables: Tables) -> None:
    lock_to_change(session, basic)
    try_tables(session, basic, tables)
    _fill(session, user, basic, _merged(basic, tables))
    if STANDBY.name in as_basic_tables(tables):
        Edit.begin(session, standby_key(basic)).saved(user)
    record(session, user, N_("Changed a basic plan’s tables"), basic.name, basic.path)


def store_again(session: Session, user: User, basic: BasicPlan) -> None:
    """Bring its duty chart into line with its tables, after those were changed in place."""
    _fill(session, user, basic, from_json(basic.tables))


def try_adopting(session: Session, basic: BasicPlan, stored: StoredPlan) -> list[Breach]:
    """Raise `BadInputError` unless the plan suits the basic plan as that is now."""
    where = _("Plan %(id)s", id=stored.id)
    if stored.case.basic_plan_id != basic.id or stored.case.phase_id:
        raise BadInputError([Fault(where, _("It was not made for this basic plan."))])
    case, plan = crew.read_case(basic_tables(session, basic)), plan_as_named_today(stored)
    if not plan.duties:
        raise BadInputError([Fault(where, _("It has no duties."))])
    if violations := broken_rules(case_to_judge(stored, case), plan.duties):
        lead = Fault(where, _("It does not keep to today’s timetable and rules. Plan again."))
        raise BadInputError([lead, *(Fault(v.subject or where, v.message) for v in violations)])
    return try_tables(session, basic, crew.plan_tables(plan))[1]


def adopt(session: Session, user: User, basic: BasicPlan, stored: StoredPlan) -> None:
    """Make a plan's duties the basic duties."""
    lock_to_change(session, basic)
    try_adopting(session, basic, stored)
    tables = crew.plan_tables(plan_as_named_today(stored))
    _fill(session, user, basic, _merged(basic, tables), stored)
    record(session, user, N_("Adopted a plan as a basic plan"), basic.name, stored.path)


def _merged(basic: BasicPlan, tables: Tables) -> Tables:
    """New duties without legs make the old legs void."""
    kept, given = from_json(basic.tables), as_basic_tables(tables)
    if DUTIES.name in given:
        kept.pop(LEGS.name, None)
    return {name: replace(table, source=name) for name, table in kept.items()} | given


def _fill(
    session: Session,
    user: User | None,
    basic: BasicPlan,
    tables: Tables,
    stored: StoredPlan | None = None,
) -> None:
    with session.no_autoflush:
        basic.counts = read_basic(network_and_rules(session, basic.railway), tables).counts
    basic.tables = to_json(tables)
    session.add(basic)
    session.flush()
    if stored is None and (duties := legs_of(basic)):
        stored = _store(session, user, basic, duties)
    basic.plan_id = stored.id if stored else None


def _store(
    session: Session, user: User | None, basic: BasicPlan, duties: tuple[crew.Duty, ...]
) -> StoredPlan:
    case = taking_stated_hours(crew.read_case(basic_tables(session, basic)))
    driven = {trip for duty in duties for trip in crew.review_duty(case, duty).trips}
    left = (uncovered_row(case, trip) for n, trip in enumerate(case.trips) if n not in driven)
    plan = crew.Plan(duties, tuple(left), label=msg("Basic plan"))
    records = [judged_record(crew, case, plan)]
    return store_plans(session, basic_case(session, basic), records, author=user)[0]

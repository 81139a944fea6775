"""What the crew planner's run form adds to a case: an aim, an earlier plan, locks and absences."""

from collections.abc import Sequence
from dataclasses import replace

from sqlalchemy.orm import Session

from app.core.i18n import N_, _
from app.core.tables import records, rules_in, table_of
from app.core.text import whole_number
from app.models import BasicPlan, StoredCase, StoredPlan
from app.services.plans.renamed import plan_as_named_today
from app.services.plans.stated_hours import states_own_hours
from app.services.railways.lookup import legs_of
from app.services.railways.naming import form_fault
from app.services.rosters.almanac import on_dates
from app.services.runs import span_input
from app.services.runs.feedback import feedback_for
from app.services.runs.form import (
    BASIC,
    CHOSEN,
    GOALS,
    OFF,
    TYPED_RULES,
    UPLOAD,
    RunForm,
    form_of_run,
)
from app.services.runs.run_input import RunInput
from solver import crew
from solver.crew.dates import split_dated
from solver.crew.reading.calendar import DATES
from solver.crew.reading.limits import LIMITS
from solver.crew.reading.locks import LOCKS
from solver.crew.reading.rejected import REJECTED, rejected_rows
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.crew.stated_hours import overrides_for
from solver.errors import BadInputError, Fault
from solver.rules import OVERRIDES
from solver.tables import Table, Tables, from_json, parse_files
from solver.tables.reader import Layout, Reader

LABELS = {
    "goal": N_("Aim"),
    "spare_days_percent": N_("Spare working days"),
    "cost_early_hour": N_("Price of an early clock-in"),
    "max_working_days": N_("Working days at depot"),
}

# With dates, least change is a matter of cost, and so gets a bound.
_CHANGE, _COST_OF_A_CHANGE = "cost_changed_duty", "3"


class CrewInput(RunInput):
    def __init__(self, session: Session, case: StoredCase, form: RunForm) -> None:
        super().__init__(session, case, form)
        form = _with_feedback(session, case, form)
        self.overrides, self.typed = _overrides(form), form.model_dump()
        try:
            if earlier := earlier_plan(session, form, case.basic_plan):
                earlier = _fitted(earlier, case)
                self.tables |= crew.previous_tables(earlier)
                self.overrides |= _for_stated_hours(session, case, form, earlier)
            elif case.own_dates and (form.keep or form.goal == "least_change"):
                self.overrides |= span_input.for_hours_in_force(case)
        except BadInputError as error:
            self.faults += error.faults
            # What depends on that plan would only repeat the fault in other words.
            form = form.model_copy(update={"keep": []})
            self.overrides.pop("goal", None)
        _add_rows(self.tables, LOCKS, _lock_rows(form, DATES.name in self.tables))
        _add_rows(self.tables, UNAVAILABLE, _unavailable_rows(form, DATES.name in self.tables))
        _add_rows(self.tables, REJECTED, form.rejected)
        if form.hurried:
            limits = records(self.tables, LIMITS)
            kept = (row for row in limits if not row["penalty"] or row["measure"] == "overtime")
            self.tables[LIMITS.name] = table_of(LIMITS, kept)
        priced = DATES.name in self.tables and self.overrides.get("goal") == "least_change"
        if priced and _CHANGE not in rules_in(self.tables):
            self.overrides.setdefault(_CHANGE, _COST_OF_A_CHANGE)
        if case.own_dates:
            tables = span_input.rows_on_own_dates(self.tables)
            self.tables, self.overrides = span_input.rules_on_own_dates(
                case, tables, self.overrides
            )

    def reworded(self, fault: Fault) -> Fault:
        rule, _at, depot = (fault.column or "").partition("@")
        if fault.table != OVERRIDES or rule not in LABELS:
            return fault
        if fault.value == "least_change":
            return form_fault(
                _("Earlier plan"), _("Least change needs a plan to stay close to. Pick one")
            )
        return replace(fault, table=_("This form"), column=f"{_(LABELS[rule])} {depot}".strip())

    def settle(self, read: crew.Case) -> str:
        self.overrides["goal"] = read.rules.goal
        return GOALS[read.rules.goal][0]


def _with_feedback(session: Session, stored: StoredCase, form: RunForm) -> RunForm:
    if form.feedback in (OFF, CHOSEN):
        return form
    case = crew.read_case(from_json(stored.tables))
    given = feedback_for(session, stored.phase or stored.basic_plan or stored, case, form.previous)
    typed = {n for n in TYPED_RULES if getattr(form, n) and form.goal == "lighter_duties"}
    rules = {name: value for name, value in given.rules.items() if name not in typed}
    rejected = rejected_rows(case, [ban.rejected for ban in given.bans if ban.rejected])
    filled = {"rules": rules | form.rules, "rejected": rejected or form.rejected}
    return form.model_copy(update=filled | {"waived": given.waived})


def earlier_plan(session: Session, form: RunForm, basic: BasicPlan | None) -> crew.Plan | None:
    if not form.previous:
        return None
    if form.previous == UPLOAD:
        if files := form.uploaded_files():
            return crew.read_plan(parse_files(files))
        raise _no_earlier_plan(_("choose the plan’s duties and legs"))
    if form.previous == BASIC:
        if basic and (duties := legs_of(basic)):
            return crew.Plan(duties, ())
        raise _no_earlier_plan(_("There is no basic plan with legs to stay close to."))
    number = whole_number(form.previous)
    stored = session.get(StoredPlan, number) if number else None
    if stored is None or stored.case.planner != "crew":
        raise _no_earlier_plan(_("is not a stored plan"), form.previous)
    plan, dates = plan_as_named_today(stored), stored.case.own_dates
    return crew.Plan(on_dates(plan.duties, dates), ()) if dates else plan


def _fitted(earlier: crew.Plan, case: StoredCase) -> crew.Plan:
    if case.own_dates:
        return span_input.with_earlier(case, earlier)
    if DATES.name in case.tables or not any(duty.date for duty in earlier.duties):
        return earlier
    return crew.Plan(tuple(span_input.duties_for(earlier, None)), ())


def _for_stated_hours(
    session: Session, case: StoredCase, form: RunForm, earlier: crew.Plan
) -> dict[str, str]:
    """The overrides under which an uploaded plan's duties can stay as they are."""
    number = whole_number(form.previous)
    if number and not states_own_hours(session.get_one(StoredPlan, number)):
        return {}
    read = crew.read_case(from_json(case.tables))
    duties = on_dates(earlier.duties, case.own_dates) if case.own_dates else earlier.duties
    return overrides_for(read, duties)


def _no_earlier_plan(message: str, value: str = "") -> BadInputError:
    return BadInputError([form_fault(_("Earlier plan"), message, value)])


def next_row_number(tables: Tables, layout: Layout) -> int:
    """The form's rows are numbered on from the case's own, so a fault can name either."""
    table = tables.get(layout.name)
    return max(table.numbers, default=0) + 1 if table else 1


def form_of_plan(stored: StoredPlan) -> RunForm:
    """Its run's form, without the locks on trips that have been lifted since."""
    if stored.run is None:
        return RunForm()
    form = form_of_run(stored.run)
    rows = enumerate(form.locks, next_row_number(from_json(stored.case.tables), LOCKS))
    held = [lock for row, lock in rows if row not in stored.lifted]
    return form.model_copy(update={"locks": held})


def _overrides(form: RunForm) -> dict[str, str]:
    overrides = {"goal": form.goal}
    if form.goal == "lighter_duties":
        overrides["spare_days_percent"] = form.spare_days_percent
        overrides["cost_early_hour"] = form.cost_early_hour
        overrides |= {f"max_working_days@{depot}": days for depot, days in form.caps.items()}
    return {rule: value for rule, value in overrides.items() if value} | form.rules


def _lock_rows(form: RunForm, dated: bool) -> list[dict[str, str]]:
    trips = [lock.model_dump() | {"from": lock.origin} for lock in form.locks]
    return trips + [{"action": "keep"} | _duty_cells(duty, dated) for duty in form.keep]


def _unavailable_rows(form: RunForm, dated: bool) -> list[dict[str, str]]:
    depots = [{"depot": depot} for depot in form.unavailable_depots]
    return depots + [_duty_cells(duty, dated) for duty in form.unavailable_duties]


def _duty_cells(key: str, dated: bool) -> dict[str, str]:
    name, day = split_dated(key) if dated else (key, None)
    return {"duty": name, "date": day.isoformat() if day else ""}


def _add_rows(tables: Tables, layout: Layout, added: Sequence[dict[str, str]]) -> None:
    if not added:
        return
    columns = layout.among(tables).every_column
    rows = {row.number: tuple(map(row.text, columns)) for row in Reader(tables).rows(layout) or ()}
    for number, cells in enumerate(added, next_row_number(tables, layout)):
        rows[number] = tuple(cells.get(column, "") for column in columns)
    tables[layout.name] = Table(layout.name, columns, tuple(rows.values()), tuple(rows))

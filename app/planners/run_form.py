"""A run form with a field for each of a planner's rules."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Self

from sqlalchemy.orm import Session

from app.accounts.models import User
from app.cases.models import StoredCase
from app.cases.tables import records
from app.i18n import _, solver_text
from app.planners.desk import Desk, desk_of
from app.runs.freeze import read_seed, read_time_limit
from app.runs.frozen import FrozenInput, queue_run
from app.runs.models import Run
from app.web.requests import Submission
from solver.errors import BadInputError, Fault
from solver.registry import get_planner
from solver.rules import OVERRIDES, RULES_TABLE, Rule, Unit
from solver.tables import Tables, from_json
from solver.tables.table import key_of


@dataclass(frozen=True)
class RuleForm:
    """As it was typed. A rule that is absent or blank keeps the case's value."""

    values: dict[str, str] = field(default_factory=dict)
    seed: str = ""
    time_limit: str = ""

    @classmethod
    def from_submission(cls, desk: Desk, posted: Submission) -> Self:
        values = {name: posted.text(f"rule_{name}") for name in desk.rules}
        return cls(values, posted.text("seed"), posted.text("time_limit"))

    @classmethod
    def of_run(cls, run: Run) -> Self:
        """Only what the run set for itself, so that the rest follows the case as it is now."""
        return cls(dict(run.overrides), run.form.get("seed", ""), run.form.get("time_limit", ""))


@dataclass(frozen=True)
class Field:
    rule: Rule
    label: str
    value: str
    unit: str
    choices: list[tuple[str, str]]
    error: str
    differs: bool


def start_run(session: Session, user: User, case: StoredCase, form: RuleForm) -> Run:
    """Raise `BadInputError` with every fault, and queue nothing, unless the planner accepts it."""
    desk, tables = desk_of(case.planner), from_json(case.tables)
    faults: list[Fault] = []
    seed, limit = read_seed(form.seed, faults), read_time_limit(form.time_limit, faults)
    own = own_values(desk, tables)
    overrides = {
        name: text for name, text in form.values.items() if text not in ("", own.get(name))
    }
    try:
        get_planner(desk.name).read_case(tables, overrides)
    except BadInputError as error:
        faults += error.faults
    if faults:
        raise BadInputError(faults)
    frozen = FrozenInput(desk.plan_title, tables, overrides, seed, limit, asdict(form))
    return queue_run(session, case, frozen, user)


def own_values(desk: Desk, tables: Tables) -> dict[str, str]:
    """Each rule as the case's table gives it, or else its default."""
    given = {key_of(row["rule"]): row["value"] for row in records(tables, RULES_TABLE)}
    return {name: given.get(name) or rule.default for name, rule in desk.rules.items()}


def fields_of(
    desk: Desk, own: Mapping[str, str], form: RuleForm, faults: Sequence[Fault]
) -> dict[str, list[Field]]:
    """By their group's heading."""
    errors = {f.column: solver_text(f.message) for f in faults if f.table == OVERRIDES}
    groups: dict[str, list[Field]] = {}
    for name, rule in desk.rules.items():
        value, label = form.values.get(name) or own[name], label_of(desk, name)
        choices = [("yes", _("Yes")), ("no", _("No"))] if rule.unit is Unit.FLAG else []
        choices += ((choice, label_of(desk, choice)) for choice in rule.choices)
        error, differs = errors.get(name, ""), value != own[name]
        made = Field(rule, label, value, unit_of(rule), choices, error, differs)
        groups.setdefault(solver_text(rule.group) if rule.group else _("Rules"), []).append(made)
    return groups


def in_the_forms_words(desk: Desk, fault: Fault) -> Fault:
    if fault.table != OVERRIDES:
        return fault
    return replace(fault, table=_("This form"), column=label_of(desk, fault.column or ""))


def label_of(desk: Desk, name: str) -> str:
    return _(desk.labels[name]) if name in desk.labels else name


def unit_of(rule: Rule) -> str:
    return {
        Unit.MINUTES: _("min"),
        Unit.HOURS: _("hours"),
        Unit.DAYS: _("days"),
        Unit.CLOCK: _("H:MM"),
        Unit.PERCENT: "%",
    }.get(rule.unit, "")

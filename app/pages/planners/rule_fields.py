"""A run form with a field for each of a planner's rules."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from app.core.i18n import _, solver_text
from app.pages.rules.words import unit_of
from app.services.planners.profile import Profile
from app.services.runs.form import RunForm
from solver.errors import Fault
from solver.rules import OVERRIDES, Rule, Unit


@dataclass(frozen=True)
class Field:
    rule: Rule
    label: str
    value: str
    unit: str
    choices: list[tuple[str, str]]
    error: str
    differs: bool
    suggestions: Sequence[str]


def fields_of(
    profile: Profile,
    own: Mapping[str, str],
    form: RunForm,
    faults: Sequence[Fault],
    suggestions: Mapping[str, Sequence[str]],
) -> dict[str, list[Field]]:
    """By their group's heading."""
    errors = {f.column: solver_text(f.message) for f in faults if f.table == OVERRIDES}
    groups: dict[str, list[Field]] = {}
    typed = {**own, **profile.spelt(form.rules)}
    for name, rule in profile.rules.items():
        value, label = typed[name] or (rule.default and own[name]), profile.label(name)
        choices = [("yes", _("Yes")), ("no", _("No"))] if rule.unit is Unit.FLAG else []
        choices += ((choice, profile.label(choice)) for choice in rule.choices)
        error, differs = errors.get(name, ""), value != own[name]
        made = Field(
            rule, label, value, unit_of(rule), choices, error, differs, suggestions.get(name, ())
        )
        groups.setdefault(solver_text(rule.group) if rule.group else _("Rules"), []).append(made)
    return groups


def in_the_forms_words(profile: Profile, fault: Fault) -> Fault:
    if fault.table != OVERRIDES:
        return fault
    return replace(fault, table=_("This form"), column=profile.label(fault.column or ""))

"""The limits that a new railway starts with."""

from dataclasses import replace

from app.core.i18n import _, solver_text
from app.models import RuleVersion
from solver.crew import Limit
from solver.crew.starter_limits import STARTER_LIMITS


def starter_limits() -> list[Limit]:
    """Named in the language of whoever makes the railway, as if they had typed the names."""
    return [
        replace(limit, name=solver_text(limit.name) or _name(limit)) for limit in STARTER_LIMITS
    ]


def is_untouched(version: RuleVersion) -> bool:
    """Whether it is the one that its railway was given unasked."""
    return version.number == 1 and version.author is None and not version.values


def _name(limit: Limit) -> str:
    if limit.scope != "duty":
        return _("Work for every depot")
    names = {"changes": _("Stay with the train"), "stint": _("Regular breaks")}
    return names.get(limit.measure, "")

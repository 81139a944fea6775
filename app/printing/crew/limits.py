"""A duty against its limits, in the words that its panel and its card share."""

from babel.numbers import format_decimal

from app.core.i18n import _, language, solver_text
from solver.crew import MEASURES, Limit, Standing
from solver.crew.checking.limit_words import bounded_amount, bounds, demand


def name_of(limit: Limit) -> str:
    """A name is the user's, and is never translated."""
    return limit.name or solver_text(demand(limit))


def short_name(limit: Limit) -> str:
    return limit.name or solver_text(MEASURES[limit.measure].label)


def value_of(standing: Standing) -> str:
    value = standing.value
    return "–" if value is None else solver_text(bounded_amount(standing.limit, value))


def against(standing: Standing) -> str:
    """Such as "5, at most 3"."""
    allowed = solver_text(bounds(standing.limit))
    return _("%(used)s, %(allowed)s", used=value_of(standing), allowed=allowed)


def paid(penalty: float) -> str:
    """To the places that a plan's figures keep, since a price by the minute is small."""
    return format_decimal(penalty, "#,##0.####", locale=language())

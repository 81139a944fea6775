"""Limits, and the lists from which they are written, in the words of the pages."""

from app.core.i18n import _, pgettext, solver_text
from app.core.i18n.formats import number
from app.services.rules.changes import LimitChange
from solver.crew import MEASURES, Limit
from solver.crew.checking import limit_words
from solver.crew.checking.measures import Unit
from solver.errors import Fault
from solver.messages import msg

Options = list[tuple[str, str]]
# The measures that are missed by minutes.
TIMES = {m.name for m in MEASURES.values() if m.unit in (Unit.MINUTES, Unit.CLOCK)}


def sentence(limit: Limit) -> str:
    return solver_text(limit_words.sentence(limit))


def title(limit: Limit) -> str:
    return solver_text(limit_words.title(limit))


def numbers(limit: Limit) -> str:
    """Such as "at most 8:00; hard"."""
    return solver_text(
        msg("{demand}; {price}", limit_words.bounds(limit), limit_words.price(limit))
    )


def relaxed(change: LimitChange) -> str:
    """For the log."""
    if change.new:
        return sentence(change.new)
    return _("%(limit)s: lifted", limit=title(change.old)) if change.old else ""


def amount(limit: Limit, value: float) -> str:
    """An amount of what it bounds."""
    return solver_text(limit_words.bounded_amount(limit, value))


def penalty(value: float) -> str:
    """To two places, unless that would make it nothing."""
    return f"{value:.4f}".rstrip("0") if 0.00005 < value < 0.005 else number(value)


def about(limit: Limit) -> tuple[str, str]:
    """The label and the help of what it bounds."""
    if limit.scope == "share":
        return _("Share of duties"), _(
            "The percentage of a depot’s duties that meet the conditions"
        )
    measure = MEASURES[limit.measure]
    return solver_text(measure.label), solver_text(measure.help)


def measures(counting: bool = True) -> Options:
    """Each with the way in which its amounts are typed."""
    units = {Unit.MINUTES: _("H:MM"), Unit.CLOCK: _("H:MM"), Unit.KM: "km"}
    labels = (
        (m, solver_text(m.label)) for m in MEASURES.values() if counting or m.name != "duties"
    )
    return [
        (
            m.name,
            _("%(what)s (%(unit)s)", what=label, unit=units[m.unit]) if m.unit in units else label,
        )
        for m, label in labels
    ]


def signs() -> Options:
    return [
        (">", pgettext("sign", "over")),
        (">=", pgettext("sign", "at least")),
        ("<", pgettext("sign", "under")),
        ("<=", pgettext("sign", "at most")),
    ]


def scopes() -> Options:
    return [
        ("", _("Each duty")),
        ("total", _("A depot’s total")),
        ("mean", _("A depot’s mean")),
        ("share", _("A depot’s share (%)")),
    ]


def kinds() -> Options:
    return [("", _("All duties")), ("day", _("Day duties")), ("overnight", _("Overnight duties"))]


def labels() -> dict[str, str]:
    """Of the form's fields, by their columns in a table."""
    return {
        "depot": _("Depot"),
        "kind": _("Kind of duty"),
        "when": _("Conditions"),
        "scope": _("Holds for"),
        "measure": pgettext("of a limit", "Measure"),
        "min": _("At least"),
        "max": _("At most"),
        "penalty": pgettext("of a limit", "Price"),
        "name": _("Name"),
    }


def fault(found: Fault) -> str:
    """With the field that it is in, and the basic plan or phase for which it holds."""
    cause = solver_text(found.message)
    if found.value:
        cause = _("“%(value)s” %(cause)s", value=found.value, cause=cause)
    return ": ".join(filter(None, (found.table, labels().get(found.column or ""), cause)))

"""The faults of a run, moved from the form that its request became to the request's own fields."""

from dataclasses import replace

from app.api.run_request import RulesRequest, RunRequest
from app.core.i18n import _
from app.services.runs.crew_input import LABELS, next_row_number
from solver.crew.reading.locks import LOCKS
from solver.crew.reading.unavailable import UNAVAILABLE
from solver.errors import Fault
from solver.rules import OVERRIDES
from solver.tables import Tables


def in_request(fault: Fault, asked: RunRequest | RulesRequest, own: Tables) -> Fault:
    """`own` are the case's tables. A fault in one of those stays as it is."""
    field = _setting(fault, asked)
    if not field and isinstance(asked, RunRequest):
        field = _row(fault, asked, own)
    return replace(fault, table="body", row=None, column=field) if field else fault


def _setting(fault: Fault, asked: RunRequest | RulesRequest) -> str:
    column = fault.column or ""
    if fault.table == OVERRIDES and isinstance(asked, RunRequest):
        # Of the crew's settings, only the caps name a depot.
        return "max_working_days" if column == "depot" else ""
    if fault.table == OVERRIDES:
        return "rules" if column in ("", "rule", "depot") else f"rules.{column}"
    if fault.table != _("This form"):
        return ""
    fields = {_("Seed"): "seed", _("Time limit"): "time_limit", _("Earlier plan"): "previous_plan"}
    fields |= {_(label): rule for rule, label in LABELS.items()}
    cap = _(LABELS["max_working_days"]) + " "
    if column.startswith(cap):
        return f"max_working_days.{column.removeprefix(cap)}"
    return fields.get(column, column)


def _row(fault: Fault, asked: RunRequest, own: Tables) -> str:
    """The request's rows follow the case's own, in the order in which the form adds them."""
    column = "origin" if fault.column == "from" else fault.column
    if fault.table == LOCKS.name:
        layout = LOCKS
        fields = [
            f"locks.{n}.{column}" if column else f"locks.{n}" for n in range(len(asked.locks))
        ]
        fields += _items("keep", asked.keep)
    elif fault.table == UNAVAILABLE.name:
        layout = UNAVAILABLE
        fields = _items("unavailable_depots", asked.unavailable_depots)
        fields += _items("unavailable_duties", asked.unavailable_duties)
    else:
        return ""
    return dict(enumerate(fields, next_row_number(own, layout))).get(fault.row or 0, "")


def _items(field: str, values: list[str]) -> list[str]:
    return [f"{field}.{place}" for place in range(len(values))]

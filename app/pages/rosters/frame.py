"""What the pages of one roster share."""

from collections.abc import Iterable
from datetime import date
from typing import Annotated

from fastapi import Depends, HTTPException, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _, solver_text
from app.models import Roster
from app.services.railways.locking import lock_to_change
from app.services.railways.naming import CREWS
from app.services.rosters.dates import parse_month, today
from app.services.rosters.optimising import depot_rule
from app.web.paths import named_by
from app.web.replies import page
from app.web.requests import Id, Transaction
from solver.errors import Fault


def _month(month: str = "") -> date:
    chosen = parse_month(month) if month else today().replace(day=1)
    if chosen is None:
        raise HTTPException(404, _("Write the month as in 2026-09."))
    return chosen


# From the query, so that a month has its own address. It is this month if none is given.
ChosenMonth = Annotated[date, Depends(_month)]


TheRoster = Annotated[Roster, named_by("roster_id", Roster)]


def _to_change(session: Transaction, roster_id: Id) -> Roster:
    lock_to_change(session, found(session.get(Roster, roster_id)).railway)
    return found(session.get(Roster, roster_id))


# Read while its railway is held, so that it is as the last change left it.
HeldRoster = Annotated[Roster, Depends(_to_change)]


def title_of(roster: Roster) -> str:
    return _("%(crew)s of depot %(depot)s", crew=_(CREWS[roster.crew]), depot=roster.depot)


def roster_page(roster: Roster, template: str, status: int = 200, /, **context: object) -> Response:
    """`template` extends rosters/frame.html."""
    return page(f"rosters/{template}", status, roster=roster, title=title_of(roster), **context)


def least_rest(session: Session, roster: Roster) -> int:
    """The depot's `min_home_rest` in normal times, in seconds."""
    return depot_rule(session, roster, "min_home_rest")


def by_cell(faults: Iterable[Fault]) -> dict[tuple[int, str], str]:
    """Faults of a table that was made from a form, as sentences for the form's own cells."""
    return {
        (fault.row or 0, fault.column or ""): cell_error(fault.value or "", fault.message)
        for fault in faults
    }


def cell_error(value: str, message: str) -> str:
    if not value:
        return _("This cell %(problem)s", problem=solver_text(message))
    return _("“%(value)s” %(problem)s", value=value, problem=solver_text(message))

"""A railway's limits: reading those in force, and replacing them."""

from dataclasses import replace
from typing import Annotated

from fastapi import APIRouter, HTTPException
from pydantic import Field, StringConstraints
from sqlalchemy.orm import Session

from app.api.shapes import Reply, Request, Sentence, Text
from app.core.errors import found
from app.core.i18n import _
from app.core.tables import table_of
from app.models import Railway
from app.services.railways.locking import lock_to_change
from app.services.railways.lookup import depots_of
from app.services.rules import store
from app.services.rules.limits import identified
from app.services.rules.reading import read_limits_table, without_rows
from app.services.upkeep.limit_checks import MOST_LIMITS, limit_faults
from app.web.access import Admin, Reader
from app.web.requests import Id, Transaction
from solver import crew
from solver.crew.checking.limit_words import sentence
from solver.crew.reading.limits import LIMITS, cells_of
from solver.errors import BadInputError, Fault

router = APIRouter(tags=["Railways"])
_Filled = Annotated[Text, StringConstraints(strip_whitespace=True, min_length=1)]
_Cell = Text | Annotated[float, Field(strict=True)] | None


class Limit(Reply):
    """A row of a limits table, in which a blank cell is an empty string."""

    name: str
    measure: str
    min: str
    max: str
    when: str
    scope: str
    depot: str
    kind: str
    penalty: str
    """Blank for a hard limit."""
    sentence: Sentence

    @classmethod
    def of(cls, limit: crew.Limit) -> "Limit":
        return cls.model_validate(cells_of(limit) | {"sentence": sentence(limit)})


class Limits(Reply):
    version: int
    """The number of the rule version in force, or 0 if there is none."""
    limits: list[Limit]


class GivenLimit(Request):
    """Written as in a limits table."""

    measure: _Filled
    name: Text | None = None
    min: _Cell = None
    max: _Cell = None
    when: Text | None = None
    scope: Text | None = None
    depot: Text | None = None
    kind: Text | None = None
    penalty: _Cell = None
    sentence: str | None = None
    """Passed over, so that a limit which was read can be sent back."""

    def cells(self) -> dict[str, str]:
        given = self.model_dump(exclude_none=True).items()
        return {name: f"{x:.12g}" if isinstance(x, float) else str(x) for name, x in given}


class LimitsRequest(Request):
    limits: Annotated[list[GivenLimit], Field(max_length=MOST_LIMITS)]
    """All that the railway is to have."""
    reason: _Filled
    version: int | None = None
    """The version that was read. If another is in force by now, the answer is 409."""


@router.get("/railways/{railway_id}/limits")
def get_limits(_user: Reader, session: Transaction, railway_id: Id) -> Limits:
    return _in_force(session, found(session.get(Railway, railway_id)))


@router.post("/railways/{railway_id}/limits")
def replace_limits(
    user: Admin, session: Transaction, railway_id: Id, asked: LimitsRequest
) -> Limits:
    """Save a version of the rules with these limits, unless they are those in force."""
    railway = found(session.get(Railway, railway_id))
    lock_to_change(session, railway)
    current, depots = store.lock_rules(session, railway.id), depots_of(railway)
    if asked.version not in (None, current.number if current else 0):
        raise HTTPException(409, _("Someone has saved the rules since. Read them again."))
    old = store.agreement_of(current).for_depots(depots)
    table = table_of(LIMITS, (limit.cells() for limit in asked.limits))
    try:
        limits = read_limits_table(table, old.values, depots)
    except BadInputError as error:
        places = {row: place for place, row in enumerate(table.numbers)}
        raise BadInputError(_in_body(f, places.get(f.row or 0)) for f in error.faults) from None
    new = replace(old, limits=identified(limits, old.limits))
    if faults := limit_faults(session, railway, new):
        raise BadInputError(_in_body(f, list(new.limits).index(key)) for key, f in faults.items())
    if new != old:
        store.save_version(session, railway.id, new.values, user, asked.reason, limits=new.limits)
    return _in_force(session, railway)


def _in_force(session: Session, railway: Railway) -> Limits:
    version = store.current_version(session, railway.id)
    limits = store.agreement_of(version).for_depots(depots_of(railway)).limits.values()
    return Limits(version=version.number if version else 0, limits=list(map(Limit.of, limits)))


def _in_body(fault: Fault, place: int | None) -> Fault:
    field = ".".join(str(part) for part in ("limits", place, fault.column) if part is not None)
    return replace(without_rows(fault), table="body", column=field)

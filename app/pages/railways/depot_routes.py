"""Renaming a depot, which first shows all that the name is in."""

from collections.abc import Sequence

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import _
from app.models import Railway
from app.services.railways.lookup import depots_of
from app.services.upkeep import dependants
from app.services.upkeep.depot_names import duties_named_after, rename_depot
from app.web.access import Dispatcher
from app.web.paths import TheRailway
from app.web.replies import page, see_other
from app.web.requests import Posted, Transaction
from solver.errors import BadInputError, Fault

router = APIRouter(prefix="/railways/{railway_id}/depots/rename")


@router.get("")
def show_form(
    _user: Dispatcher, session: Transaction, railway: TheRailway, depot: str = "", name: str = ""
) -> Response:
    return _form_page(session, railway, depot, name or depot, with_duties=True)


@router.post("")
def rename(user: Dispatcher, session: Transaction, railway: TheRailway, posted: Posted) -> Response:
    old, typed = posted.text("depot"), posted.text("name")
    with_duties = bool(posted.text("duties"))
    try:
        new = rename_depot(session, user, railway, old, typed, with_duties)
    except BadInputError as error:
        return _form_page(session, railway, old, typed, with_duties, error.faults)
    notice = _("Depot “%(old)s” is now “%(new)s”", old=old, new=new)
    return see_other(f"{railway.path}/network/depots", notice)


def _form_page(
    session: Session,
    railway: Railway,
    depot: str,
    name: str,
    with_duties: bool,
    faults: Sequence[Fault] = (),
) -> Response:
    found(depots_of(railway).get(depot))
    return page(
        "railways/rename_depot.html",
        422 if faults else 200,
        railway=railway,
        depot=depot,
        name=name,
        uses=dependants.of_depot(session, railway, depot),
        duties=duties_named_after(session, railway, depot),
        with_duties=with_duties,
        faults=faults,
    )

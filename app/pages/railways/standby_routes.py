"""A basic plan's standby turns."""

from collections.abc import Sequence

from fastapi import APIRouter, Response

from app.core.i18n import _
from app.models import BasicPlan
from app.pages.railways.grid import Grid
from app.services.accounts.edits import Edit
from app.services.railways.locking import lock
from app.services.railways.lookup import standby_key, stations_of
from app.services.upkeep.basic_standby import save_standby, try_standby
from app.services.upkeep.impact import Breach
from app.web.access import Dispatcher, Reader
from app.web.paths import TheBasicPlan
from app.web.replies import page, see_other
from app.web.requests import Posted, Transaction
from solver.crew.reading.standby import STANDBY
from solver.errors import BadInputError, Fault
from solver.tables import from_json

router = APIRouter(prefix="/basic-plans/{basic_id}/standby")


@router.get("")
def show_turns(_user: Reader, session: Transaction, basic: TheBasicPlan) -> Response:
    edit = Edit.begin(session, standby_key(basic))
    return _page(basic, Grid.of(STANDBY, from_json(basic.tables)), edit)


@router.post("")
def save_turns(
    user: Dispatcher, session: Transaction, basic: TheBasicPlan, posted: Posted
) -> Response:
    lock(session, basic)
    edit = Edit.resume(session, standby_key(basic), posted.edit_version)
    grid = Grid.posted(STANDBY, posted)
    if edit.conflict or posted.text("more"):
        return _page(basic, grid.longer() if posted.text("more") else grid, edit)
    try:
        if not posted.text("anyway") and (broken := try_standby(session, basic, grid.tables())):
            return _page(basic, grid, edit, breaches=broken)
        save_standby(session, user, basic, grid.tables())
    except BadInputError as error:
        return _page(basic, grid, edit, error.faults)
    edit.saved(user)
    return see_other(basic.path, _("Saved."))


def _page(
    basic: BasicPlan,
    grid: Grid,
    edit: Edit,
    faults: Sequence[Fault] = (),
    breaches: Sequence[Breach] = (),
) -> Response:
    return page(
        "railways/standby.html",
        409 if edit.conflict or breaches else 422 if faults else 200,
        basic=basic,
        stations=stations_of(basic.railway),
        grid=grid,
        edit=edit,
        faults=faults,
        breaches=breaches,
    )

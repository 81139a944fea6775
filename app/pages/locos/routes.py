from functools import partial
from typing import Annotated

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.core.errors import found
from app.core.i18n import N_, _
from app.models import StoredCase, StoredPlan
from app.pages.locos.views import PAGES
from app.pages.runs.planning import View
from app.printing.locos.chart import Axis, row_of
from app.services.cases.versions import latest_version, read_case, revise
from app.services.locos.delays import DelayForm, find_task, note_of, with_delay
from app.services.locos.fleet import fleet_of
from app.services.locos.instructions import instructions
from app.web.access import Dispatcher, Reader
from app.web.paths import case_for, plan_for
from app.web.replies import see_other
from app.web.requests import Posted, Transaction
from solver.errors import BadInputError

router = APIRouter()
Own = Annotated[StoredPlan, plan_for("locos")]
OwnCase = Annotated[StoredCase, case_for("locos")]


@router.post("/cases/{case_id}/delays")
def enter_delay(user: Dispatcher, session: Transaction, root: OwnCase, posted: Posted) -> Response:
    form = posted.read(DelayForm)
    try:
        task = find_task(read_case(latest_version(session, root)), form.task)
        action = N_("Cancelled a train") if form.cancelled else N_("Entered a train’s delay")
        change = partial(with_delay, form=form)
        revise(session, user, root, change, action, note_of(task, form))
    except BadInputError as error:
        return _refused(session, root, form, error)
    return see_other(root.path, _("Saved for %(task)s.", task=task.name))


@router.get("/plans/{plan_id}/loco")
def show_loco(_user: Reader, session: Transaction, stored: Own, name: str = "") -> Response:
    fleet = fleet_of(stored)
    life, names, axis = (
        found(fleet.lives.get(name)),
        list(fleet.lives),
        Axis(fleet.case, whole=True),
    )
    place = names.index(name)
    return PAGES.plan_page(
        session,
        stored,
        "locos/loco.html",
        fleet=fleet,
        axis=axis,
        row=row_of(fleet, life, axis),
        before=names[place - 1] if place else "",
        after=names[place + 1] if place + 1 < len(names) else "",
    )


@router.get("/plans/{plan_id}/depots")
def show_depots(_user: Reader, session: Transaction, stored: Own) -> Response:
    return PAGES.plan_page(session, stored, "locos/depots.html", fleet=fleet_of(stored))


@router.get("/plans/{plan_id}/instructions")
def show_instructions(
    _user: Reader, session: Transaction, stored: Own, station: str = ""
) -> Response:
    fleet = fleet_of(stored)
    every = instructions(fleet)
    return PAGES.plan_page(
        session,
        stored,
        "locos/instructions.html",
        fleet=fleet,
        station=station,
        stations=sorted({(one.station, one.station) for one in every}),
        instructions=[one for one in every if station in ("", one.station)],
    )


def _refused(session: Session, root: StoredCase, form: DelayForm, error: BadInputError) -> Response:
    """A fault with no table is the form's own. The others are what it would do to the case."""
    return PAGES.case_page(
        session,
        root,
        View(),
        status=422,
        delay_form=form,
        delay_errors={fault.column: fault.message for fault in error.faults if not fault.table},
        delay_faults=[fault for fault in error.faults if fault.table],
    )

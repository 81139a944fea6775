from functools import partial

from fastapi import APIRouter, Response
from sqlalchemy.orm import Session

from app.accounts.access import Dispatcher, Reader
from app.i18n import N_, _
from app.locos.chart import Axis, row_of
from app.locos.delays import DelayForm, find_task, note_of, with_delay
from app.locos.fleet import Fleet, fleet_of
from app.locos.instructions import instructions
from app.planners import cases
from app.planners.guard import Made, Root, own
from app.planners.pages import case_page, plan_page
from app.plans.models import StoredPlan
from app.web.pages import see_other
from app.web.requests import Posted, Transaction, found
from solver.errors import BadInputError

router = APIRouter()


@router.post("/cases/{case_id}/delays")
def enter_delay(user: Dispatcher, session: Transaction, root: Root, posted: Posted) -> Response:
    own("locos", root)
    form = DelayForm.from_submission(posted)
    try:
        task = find_task(cases.read_case(cases.latest(session, root)), form.task)
        action = N_("Cancelled a train") if form.cancelled else N_("Entered a train’s delay")
        change = partial(with_delay, form=form)
        cases.revise(session, user, root, change, action, note_of(task, form))
    except BadInputError as error:
        return _refused(session, root, form, error)
    return see_other(root.path, _("Saved for %(task)s.", task=task.name))


@router.get("/plans/{plan_id}/loco")
def show_loco(_user: Reader, session: Transaction, stored: Made, name: str = "") -> Response:
    fleet = _fleet(stored)
    life, names, axis = (
        found(fleet.lives.get(name)),
        list(fleet.lives),
        Axis(fleet.case, whole=True),
    )
    place = names.index(name)
    return plan_page(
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
def show_depots(_user: Reader, session: Transaction, stored: Made) -> Response:
    return plan_page(session, stored, "locos/depots.html", fleet=_fleet(stored))


@router.get("/plans/{plan_id}/instructions")
def show_instructions(
    _user: Reader, session: Transaction, stored: Made, station: str = ""
) -> Response:
    fleet = _fleet(stored)
    every = instructions(fleet)
    return plan_page(
        session,
        stored,
        "locos/instructions.html",
        fleet=fleet,
        station=station,
        stations=sorted({(one.station, one.station) for one in every}),
        instructions=[one for one in every if station in ("", one.station)],
    )


def _fleet(stored: StoredPlan) -> Fleet:
    own("locos", stored)
    return fleet_of(stored)


def _refused(session: Session, root: Root, form: DelayForm, error: BadInputError) -> Response:
    """A fault with no table is the form's own. The others are what it would do to the case."""
    return case_page(
        session,
        root,
        status=422,
        delay_form=form,
        delay_errors={fault.column: fault.message for fault in error.faults if not fault.table},
        delay_faults=[fault for fault in error.faults if fault.table],
    )

"""The locomotive planner's own pages, and what it shows on the shared ones."""

from functools import partial
from typing import Annotated

from fastapi import APIRouter, Response

from app.core.errors import found
from app.core.i18n import N_, _
from app.core.i18n.formats import day_and_time
from app.core.paging import page_of
from app.core.text import whole_number
from app.models import StoredCase, StoredPlan
from app.pages.planners.frames import Context, PlannerPages, Query, neighbours
from app.pages.runs.planning import View
from app.printing.locos.chart import Axis, row_of
from app.printing.locos.workbook import fleet_workbook
from app.services.cases.versions import latest_version, read_case, revise
from app.services.locos.delays import DelayForm, entered_delays, find_task, note_of, with_delay
from app.services.locos.fleet import fleet_of
from app.services.locos.instructions import instructions
from app.services.locos.words import journey, train_of
from app.web.access import Dispatcher, Reader
from app.web.paths import case_for, plan_for
from app.web.replies import see_other
from app.web.requests import Posted, Transaction
from app.web.templating import templates
from solver.errors import BadInputError
from solver.locos import Case, missed_trains
from solver.locos.forecast import alerts
from solver.tables import Tables

router = APIRouter()
Own = Annotated[StoredPlan, plan_for("locos")]
OwnCase = Annotated[StoredCase, case_for("locos")]

_ROWS_A_PAGE = 150


def case_view(case: Case, tables: Tables, query: Query) -> Context:
    """`?task=` fills the form with what is entered for that task."""
    entered, asked = entered_delays(tables), case.timetable.get(query.get("task", ""))
    tasks = sorted(case.timetable.values(), key=lambda task: task.departure)
    form = DelayForm()
    if asked:
        delay = str(entered.get(asked.name, ""))
        form = DelayForm(task=asked.name, delay=delay, cancelled=asked.cancelled)
    return {
        "missed": missed_trains(case),
        "alerts": alerts(case),
        "choices": [t for t in tasks if t.arrival > case.start and t.departure <= case.end],
        "disturbed": [task for task in tasks if task.cancelled or task.name in entered],
        "entered": entered,
        "delay_form": form,
        "delay_errors": {},
        "delay_faults": [],
    }


def chart_view(stored: StoredPlan, query: Query) -> Context:
    """The query may keep to a `type` or to the `changed`, `find` a name, or ask for the `whole`."""
    fleet = fleet_of(stored)
    chosen = {name: query.get(name, "").strip() for name in ("type", "changed", "find", "whole")}
    axis, wanted = Axis(fleet.case, bool(chosen["whole"])), chosen["find"].casefold()
    lives = [
        life
        for life in fleet.lives.values()
        if chosen["type"] in ("", life.loco.type)
        and (life.differs or not chosen["changed"])
        and any(
            wanted in name.casefold()
            for name in (life.loco.name, *(move.task.train for move in life.walk.moves))
        )
    ]
    shown = page_of(lives, whole_number(query.get("page", "")) or 1, _ROWS_A_PAGE)
    return {
        "fleet": fleet,
        "axis": axis,
        "chosen": chosen,
        "types": sorted({(loco.type, loco.type) for loco in fleet.case.locos.values()}),
        "lives": shown,
        "rows": [row_of(fleet, life, axis) for life in shown],
    }


PAGES = PlannerPages(
    tabs=(
        ("", N_("Locomotives")),
        ("/depots", N_("Inspection depots")),
        ("/instructions", N_("Instructions")),
    ),
    case_view=case_view,
    plan_view=chart_view,
    workbook=lambda _session, stored: fleet_workbook(fleet_of(stored)),
)
templates.filters.update(when=day_and_time, train_of=train_of, journey=journey)


@router.post("/cases/{case_id}/delays")
def enter_delay(user: Dispatcher, session: Transaction, root: OwnCase, posted: Posted) -> Response:
    form = posted.read(DelayForm)
    try:
        task = find_task(read_case(latest_version(session, root)), form.task)
        action = N_("Cancelled a train") if form.cancelled else N_("Entered a train’s delay")
        change = partial(with_delay, form=form)
        revise(session, user, root, change, action, note_of(task, form))
    except BadInputError as error:
        # A fault with no table is the form's own. The others are what it would do to the case.
        own = {fault.column: fault.message for fault in error.faults if not fault.table}
        others = [fault for fault in error.faults if fault.table]
        shown = {"delay_form": form, "delay_errors": own, "delay_faults": others}
        return PAGES.case_page(session, root, View(), 422, **shown)
    return see_other(root.path, _("Saved for %(task)s.", task=task.name))


@router.get("/plans/{plan_id}/loco")
def show_loco(_user: Reader, session: Transaction, stored: Own, name: str = "") -> Response:
    fleet = fleet_of(stored)
    life, axis = found(fleet.lives.get(name)), Axis(fleet.case, whole=True)
    context = {"fleet": fleet, "axis": axis, "row": row_of(fleet, life, axis)}
    context |= neighbours(fleet.lives, name)
    return PAGES.plan_page(session, stored, "locos/loco.html", **context)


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

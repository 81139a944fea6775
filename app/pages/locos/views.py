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
from app.services.locos.delays import DelayForm, disturbed, logged_as, meant, with_delay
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
from solver.locos.absent_trains import absent_trains
from solver.locos.entries import Entries
from solver.locos.forecast import alerts
from solver.tables import Tables, from_json

router = APIRouter()
Own = Annotated[StoredPlan, plan_for("locos")]
OwnCase = Annotated[StoredCase, case_for("locos")]

_ROWS_A_PAGE = 150


def case_view(case: Case, tables: Tables, query: Query) -> Context:
    """`?task=` fills the form with the delay entered for that task."""
    entries, asked = Entries(tables, case), query.get("task", "")
    tasks = sorted(case.timetable.values(), key=lambda task: task.departure)
    form = DelayForm()
    if (entry := entries.own.get(asked)) is not None:
        onward = entry.onward or not entry.delay
        form = DelayForm(task=asked, delay=str(entry.delay or ""), onward=onward)
    return {
        "missed": missed_trains(case),
        "alerts": alerts(case),
        "absent": absent_trains(case, case.scope.tasks.values()),
        "choices": [t for t in tasks if t.arrival > case.start and t.departure <= case.end],
        "disturbed": disturbed(entries),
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
    frame="locos/frame.html",
    frame_view=lambda stored: {"fleet": fleet_of(stored)},
)
templates.filters.update(when=day_and_time, train_of=train_of, journey=journey)


@router.post("/cases/{case_id}/delays")
def enter_delay(user: Dispatcher, session: Transaction, root: OwnCase, posted: Posted) -> Response:
    form = posted.read(DelayForm)
    try:
        settled = meant(_entries(latest_version(session, root)), form)
        saved = revise(session, user, root, partial(with_delay, form=settled), *logged_as(settled))
    except BadInputError as error:
        # A fault with no table is the form's own. The others are what it would do to the case.
        own = {fault.column: fault.message for fault in error.faults if not fault.table}
        others = [fault for fault in error.faults if fault.table]
        shown = {"delay_form": form, "delay_errors": own, "delay_faults": others}
        return PAGES.case_page(session, root, View(), 422, **shown)
    return see_other(root.path, _saved(_entries(saved), settled))


def _entries(stored: StoredCase) -> Entries:
    return Entries(from_json(stored.tables), read_case(stored))


def _saved(entries: Entries, form: DelayForm) -> str:
    """It also says where another entry outweighs this one."""
    task = entries.case.timetable[form.task]
    effect, name = entries.effect(task), task.name
    if effect.cancelled and not form.cancelled:
        return _("Saved for %(task)s, which stays cancelled.", task=name)
    if effect.delayed_with and form.delay:
        facts = {"task": name, "minutes": f"{effect.delay:+d}", "other": effect.delayed_with.name}
        return _("Saved for %(task)s, which keeps %(minutes)s min from %(other)s.", **facts)
    return _("Saved for %(task)s.", task=name)


@router.get("/plans/{plan_id}/loco")
def show_loco(_user: Reader, session: Transaction, stored: Own, name: str = "") -> Response:
    fleet = fleet_of(stored)
    life, axis = found(fleet.lives.get(name)), Axis(fleet.case, whole=True)
    context = {"axis": axis, "row": row_of(fleet, life, axis)}
    context |= neighbours(fleet.lives, name)
    return PAGES.plan_page(session, stored, "locos/loco.html", **context)


@router.get("/plans/{plan_id}/depots")
def show_depots(_user: Reader, session: Transaction, stored: Own) -> Response:
    return PAGES.plan_page(session, stored, "locos/depots.html")


@router.get("/plans/{plan_id}/instructions")
def show_instructions(
    _user: Reader, session: Transaction, stored: Own, station: str = ""
) -> Response:
    every = instructions(fleet_of(stored))
    return PAGES.plan_page(
        session,
        stored,
        "locos/instructions.html",
        station=station,
        stations=sorted({(one.station, one.station) for one in every}),
        instructions=[one for one in every if station in ("", one.station)],
    )

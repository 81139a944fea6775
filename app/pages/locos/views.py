"""What the case page and the chart show."""

from app.core.i18n import N_
from app.core.i18n.formats import day_and_time
from app.core.paging import page_of
from app.core.text import whole_number
from app.models import StoredPlan
from app.pages.planners.frames import Context, PlannerPages, Query
from app.printing.locos.chart import Axis, row_of
from app.printing.locos.workbook import fleet_workbook
from app.services.locos.delays import DelayForm, entered_delays
from app.services.locos.fleet import fleet_of
from app.services.locos.words import journey, train_of
from app.web.templating import templates
from solver.locos import Case, missed_trains
from solver.locos.forecast import alerts
from solver.tables import Tables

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
